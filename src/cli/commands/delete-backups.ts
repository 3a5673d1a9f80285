import { count, shortId } from "../../runtime/words.ts";
import { deleteBackups } from "../../workflows/backups/delete-backups.ts";
import { type Context, EXIT, type ExitCode } from "../context.ts";
import { prose, styled } from "../text.ts";

export async function deleteBackupsCommand(context: Context): Promise<ExitCode> {
  const { session, terminal } = context;
  const { branch, found, deleted } = await deleteBackups(session, { all: context.flags.all === true }, (backups) => {
    terminal.show(backups.map(({ id, name }) => prose(2, styled("yellow", shortId(id)), ` ${name}`)));
    return context.confirm(`Delete ${count(backups.length, "backup")}?`, { byDefault: false });
  });
  const none = branch ? `${branch} has no backups.` : "No branch has a backup.";
  const some = `Deleted ${count(deleted.length, "backup")}${branch ? ` of ${branch}` : ""}.`;
  terminal.show([prose(0, found.length === 0 ? none : some)]);
  terminal.emit({
    status: deleted.length > 0 ? "deleted" : "unchanged",
    branch: branch ?? null,
    deleted: deleted.map(({ name }) => name),
  });
  return EXIT.done;
}
