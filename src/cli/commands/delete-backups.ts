import { count, shortId } from "../../runtime/words.ts";
import { deleteBackups } from "../../workflows/backups/delete-backups.ts";
import { type Context, EXIT, type ExitCode } from "../context.ts";
import { prose, styled } from "../text.ts";

export async function deleteBackupsCommand(context: Context): Promise<ExitCode> {
  const { flags, session, terminal } = context;
  const isDryRun = flags["dry-run"] === true;
  let listed: string[] = [];
  const { branch, found, deleted } = await deleteBackups(session, { all: flags.all === true }, async (backups) => {
    listed = backups.map(({ name }) => name);
    terminal.show(backups.map(({ id, name }) => prose(2, styled("yellow", shortId(id)), ` ${name}`)));
    return !isDryRun && context.confirm(`Delete ${count(backups.length, "backup")}?`, { byDefault: false });
  });
  const none = branch ? `${branch} has no backups.` : "No branch has a backup.";
  const [verb, amount] = isDryRun ? ["Would delete", listed.length] : ["Deleted", deleted.length];
  const some = `${verb} ${count(amount, "backup")}${branch ? ` of ${branch}` : ""}.`;
  terminal.show([prose(0, found.length === 0 ? none : some)]);
  if (deleted.length > 0) context.tips.forget("backups");
  terminal.emit({
    status: amount === 0 ? "unchanged" : isDryRun ? "dry_run" : "deleted",
    branch: branch ?? null,
    deleted: deleted.map(({ name }) => name),
    ...(isDryRun && { would_delete: listed }),
  });
  return EXIT.done;
}
