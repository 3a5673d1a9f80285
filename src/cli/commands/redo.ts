import { redo } from "../../workflows/undo/redo.ts";
import { type Context, EXIT, type ExitCode } from "../context.ts";
import { prose } from "../text.ts";
import { stepJson } from "../views/undo.ts";
import { confirmStep } from "./undo.ts";

export async function redoCommand(context: Context): Promise<ExitCode> {
  const { session, terminal } = context;
  const step = await redo(session, confirmStep(context, "Redo"));
  const nothing = step.overtaken
    ? "Nothing to redo: there has been a new run since the last undo."
    : "Nothing to redo.";
  const endings = {
    moved: "Redone. To go back again: ai-rebase undo",
    declined: "Nothing was changed.",
    unchanged: step.run ? `No branch had to move: that ${step.run.command} is in effect again.` : nothing,
  };
  terminal.show([prose(0, endings[step.status])]);
  terminal.emit(stepJson(step, "redone"));
  return EXIT.done;
}
