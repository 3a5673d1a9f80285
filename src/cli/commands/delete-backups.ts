import { count, shortId } from "../../base/words.ts";
import { deleteBackups } from "../../tidy/delete-backups.ts";
import { type Context, EXIT, type ExitCode } from "../context.ts";
import { prose, styled } from "../text.ts";

export async function deleteBackupsCommand(context: Context): Promise<ExitCode> {
  const { session, terminal } = context;
  const { branch, found, deleted } = await deleteBackups(session, (backups) => {
    terminal.show(backups.map(({ id, name }) => prose(2, styled("yellow", shortId(id)), ` ${name}`)));
    return context.confirm(`Delete ${count(backups.length, "backup")}?`, { byDefault: false });
  });
  terminal.show([
    prose(
      0,
      found.length === 0 ? `${branch} has no backups.` : `Deleted ${count(deleted.length, "backup")} of ${branch}.`,
    ),
  ]);
  terminal.emit({
    status: deleted.length > 0 ? "deleted" : "unchanged",
    branch,
    deleted: deleted.map(({ name }) => name),
  });
  return EXIT.done;
}
