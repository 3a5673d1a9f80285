import { existsSync } from "node:fs";
import { resolveCommit } from "../../git/refs.ts";
import type { Session } from "../../store/session.ts";
import { abortSync, planAbort, requireState } from "../../workflows/sync/pausing/abort.ts";
import { stateFile } from "../../workflows/sync/state.ts";
import { type ConfirmStep, previewBranches, type UndoStep } from "../../workflows/undo/preview.ts";
import { undo } from "../../workflows/undo/undo.ts";
import { type Context, EXIT, type ExitCode } from "../context.ts";
import { prose } from "../text.ts";
import { stepJson, stepView } from "../views/undo.ts";

/** An unfinished sync is the last run, and undoing it is aborting it. */
async function undoPausedSync(session: Session, confirm: ConfirmStep): Promise<UndoStep> {
  const state = requireState(session.repo);
  const run = { id: state.id, command: "sync" } as const;
  const now = new Date();
  const plan = await planAbort(session, state, now);
  if (!(await confirm(run, plan))) return { status: "declined", run, ...plan };
  return { status: "moved", run, ...(await abortSync(session, state, now)) };
}

export function confirmStep(context: Context, verb: "Undo" | "Redo"): ConfirmStep {
  return async (run, { reversals, keptWork }) => {
    context.terminal.show(stepView(verb, run, await previewBranches(context.session.repo.git, reversals), keptWork));
    return context.confirm(`${verb} it?`);
  };
}

export async function undoCommand(context: Context): Promise<ExitCode> {
  const { session, terminal } = context;
  const isPaused = existsSync(stateFile(session.repo).path);
  const step = await (isPaused ? undoPausedSync : undo)(session, confirmStep(context, "Undo"));
  const endings = {
    moved: "Undone. Pushes are not undone, and the backup branches stay.",
    declined: "Nothing was changed.",
    unchanged: step.run ? `Nothing to undo: the last ${step.run.command} left no branch moved.` : "Nothing to undo.",
  };
  terminal.show([prose(0, endings[step.status])]);
  if (step.status === "moved" && !isPaused) {
    const isBranchName = await resolveCommit(session.repo.git, "redo");
    terminal.show([prose(0, `To redo: ai-rebase redo${isBranchName ? " HEAD" : ""}`)]);
  }
  terminal.emit(stepJson(step, "undone"));
  return EXIT.done;
}
