import { existsSync } from "node:fs";
import { resolveCommit } from "../../git/refs.ts";
import type { Rollback } from "../../publish/restore.ts";
import type { Session } from "../../store/session.ts";
import { abortSync, planAbort, requireState } from "../../workflows/sync/pausing/abort.ts";
import { stateFile } from "../../workflows/sync/state.ts";
import { copyOfJournal, dryUndo, withPrivateObjects } from "../../workflows/undo/dry-run.ts";
import { type ConfirmStep, previewBranches, type RunName, type UndoStep } from "../../workflows/undo/preview.ts";
import { undo } from "../../workflows/undo/undo.ts";
import { type Context, EXIT, type ExitCode } from "../context.ts";
import { prose } from "../text.ts";
import { stepJson, stepView } from "../views/undo.ts";

type Verb = "Undo" | "Redo";

/** An unfinished sync is the last run, and undoing it is aborting it. */
async function undoPausedSync(session: Session, confirm: ConfirmStep): Promise<UndoStep> {
  const state = requireState(session.repo);
  const run = { id: state.id, command: "sync" } as const;
  const now = new Date();
  const plan = await planAbort(session, state, now);
  if (!(await confirm(run, plan))) return { status: "declined", run, ...plan };
  return { status: "moved", run, ...(await abortSync(session, state, now)) };
}

async function dryUndoPausedSync(session: Session): Promise<UndoStep> {
  const state = requireState(session.repo);
  const plan = await planAbort(withPrivateObjects(session), state, new Date(), copyOfJournal(session));
  return { status: "previewed", run: { id: state.id, command: "sync" }, ...plan };
}

export async function showStep(
  { terminal, session }: Context,
  verb: Verb,
  run: RunName,
  plan: Rollback,
): Promise<void> {
  terminal.show(stepView(verb, run, await previewBranches(session.repo.git, plan.reversals), plan.keptWork));
}

export function confirmStep(context: Context, verb: Verb): ConfirmStep {
  return async (run, plan) => {
    await showStep(context, verb, run, plan);
    return context.confirm(`${verb} it?`);
  };
}

export async function undoCommand(context: Context): Promise<ExitCode> {
  const { flags, session, terminal } = context;
  const isPaused = existsSync(stateFile(session.repo).path);
  const step = flags["dry-run"]
    ? await (isPaused ? dryUndoPausedSync : dryUndo)(session)
    : await (isPaused ? undoPausedSync : undo)(session, confirmStep(context, "Undo"));
  if (step.status === "previewed" && step.run) await showStep(context, "Undo", step.run, step);
  const endings = {
    moved: "Undone. Pushes are not undone, and the backup branches stay.",
    previewed: "Nothing was changed, as this is a dry run.",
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
