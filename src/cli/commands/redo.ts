import { dryRedo } from "../../workflows/undo/dry-run.ts";
import { redo } from "../../workflows/undo/redo.ts";
import { type Context, EXIT, type ExitCode } from "../context.ts";
import { prose } from "../text.ts";
import { stepJson } from "../views/undo.ts";
import { confirmStep, showStep } from "./undo.ts";

export async function redoCommand(context: Context): Promise<ExitCode> {
  const { flags, session, terminal } = context;
  const step = await (flags["dry-run"] ? dryRedo(session) : redo(session, confirmStep(context, "Redo")));
  if (step.status === "previewed" && step.run) await showStep(context, "Redo", step.run, step);
  const nothing = step.overtaken
    ? "Nothing to redo: there has been a new run since the last undo."
    : "Nothing to redo.";
  const endings = {
    moved: "Redone. To go back again: ai-rebase undo",
    previewed: "Nothing was changed, as this is a dry run.",
    declined: "Nothing was changed.",
    unchanged: step.run ? `No branch had to move: that ${step.run.command} is in effect again.` : nothing,
  };
  terminal.show([prose(0, endings[step.status])]);
  terminal.emit(stepJson(step, "redone"));
  return EXIT.done;
}
