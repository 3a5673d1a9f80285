import { undo } from "../../undo/undo.ts";
import { type Context, EXIT, type ExitCode } from "../context.ts";
import { prose } from "../text.ts";
import { reversalLines, reversalsJson } from "../views/undo.ts";

export async function undoCommand(context: Context): Promise<ExitCode> {
  const { session, terminal } = context;
  const { status, command, reversals } = await undo(session, (last, planned) => {
    terminal.show([prose(0, `Undoing the last ${last} puts back:`), ...reversalLines(planned)]);
    return context.confirm("Undo it?");
  });
  const endings = {
    undone: "Undone. Pushes are not undone, and the backup branches stay.",
    declined: "Nothing was changed.",
    unchanged: command ? `Nothing to undo: the last ${command} left no branch moved.` : "Nothing to undo.",
  };
  terminal.show([prose(0, endings[status])]);
  const undone = status === "undone";
  terminal.emit({
    status: undone ? "undone" : "unchanged",
    command: command ?? null,
    branches: reversalsJson(undone ? reversals : []),
  });
  return EXIT.done;
}
