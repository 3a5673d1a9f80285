import type { Git } from "../../git/git.ts";
import { refuseDuringOperation } from "../../git/operations.ts";
import { headBranch, Refs } from "../../git/refs.ts";
import { describeMovedBackups } from "../../publish/backups.ts";
import { Checkout } from "../../publish/checkout.ts";
import { Journal, type JournalRun, wasLeft } from "../../publish/journal.ts";
import { recover } from "../../publish/recover.ts";
import { isIndexLost, restage } from "../../publish/restage.ts";
import { confirmRollback, planRollback, type Reversal, type Rollback, rollBackRun } from "../../publish/restore.ts";
import { asFailure } from "../../runtime/failure.ts";
import { uninterrupted } from "../../runtime/interrupt.ts";
import type { Session } from "../../store/session.ts";
import type { ConfirmStep, UndoStep } from "./preview.ts";
import { refuseUnmerged } from "./unmerged.ts";

/** The run, with what a redo needs to know. A branch that had been deleted is redone to the run's result. */
async function withWayForward(git: Git, run: JournalRun, reversals: readonly Reversal[]): Promise<JournalRun> {
  const current = await headBranch(git);
  const isStagedHere = run.moves.some(({ branch, staged }) => staged && branch === current);
  // An index with conflicts has no tree.
  const index = isStagedHere ? (await git.attempt(["write-tree"])).stdout.toString().trim() || undefined : undefined;
  const moves = run.moves.map((move) => {
    const reversal = reversals.find(({ branch }) => branch === move.branch);
    const tip = reversal && (reversal.from ?? move.to.at(-1));
    return tip ? { ...move, left: { tip, index: move.staged ? index : undefined } } : move;
  });
  return { ...run, moves };
}

/** Whether any branch got to where the plan has it. Git may fail with its work done. */
export async function hasArrived(git: Git, { reversals }: Rollback): Promise<boolean> {
  const refs = await Refs.read(git);
  return reversals.some(({ branch, to }) => refs.local(branch)?.id === to);
}

/** Puts back every branch that the last run moved. Each call goes back one run, and never two. */
export async function undo(session: Session, confirm: ConfirmStep): Promise<UndoStep> {
  const { repo, reporter } = session;
  await refuseDuringOperation(repo);
  const isRolledBack = await recover(session);
  if (isRolledBack) return { reversals: [], keptWork: [], run: undefined, status: "unchanged" };
  const journal = new Journal(repo);
  const checkout = new Checkout(session);
  checkout.refuseOtherWorkTree();
  const run = journal.runs.at(-1);
  for (const warning of describeMovedBackups(await Refs.read(repo.git), journal.runs.slice(-1))) reporter.warn(warning);
  const now = new Date();
  const replan = async () => refuseUnmerged(repo.git, await planRollback(repo, run, now));
  const plan = await replan();
  const movesBranches = plan.reversals.length > 0;
  if (run && movesBranches && (await isIndexLost(repo.git, run)))
    reporter.warn("Git has cleared its record of what was staged before that absorb, so the index cannot be put back.");
  if (run && movesBranches && !(await confirmRollback(plan, () => confirm(run, plan), replan)))
    return { ...plan, run, status: "declined" };
  const leaving = run && (await withWayForward(repo.git, run, plan.reversals));
  await uninterrupted(async () => {
    if (leaving && movesBranches) journal.save(leaving);
    const stashFailure = await rollBackRun(session, checkout, plan).catch(async (error: unknown) => {
      if (run && movesBranches && !(await hasArrived(repo.git, plan))) journal.save(run);
      throw error;
    });
    if (leaving) {
      await restage(repo.git, leaving, "back").catch((error: unknown) => {
        throw asFailure(error).withAftermath(
          "The branches are back, and `ai-rebase undo` then finishes with the index.",
        );
      });
      if (wasLeft(leaving) || journal.redoable.length > 0) journal.markUndone(leaving);
      else journal.forget(leaving.id);
    }
    if (stashFailure) throw stashFailure.withAftermath("The branches are back.");
  });
  return { ...plan, run, status: movesBranches ? "moved" : "unchanged" };
}
