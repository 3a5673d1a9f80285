import { readObjects } from "../../git/objects.ts";
import { heldElsewhere, refuseDuringOperation } from "../../git/operations.ts";
import { Refs } from "../../git/refs.ts";
import type { Repository } from "../../git/repository.ts";
import { Checkout, untrackedInTheWay } from "../../publish/checkout.ts";
import { asDone, Journal, type JournalRun } from "../../publish/journal.ts";
import { filesToKeep } from "../../publish/kept-work.ts";
import { moveForward } from "../../publish/publisher.ts";
import { recover } from "../../publish/recover.ts";
import { restage } from "../../publish/restage.ts";
import type { Reversal } from "../../publish/restore.ts";
import { confirmRollback, type Rollback, rollBackRun } from "../../publish/restore.ts";
import { refuseUnfinishedSync } from "../../publish/unfinished.ts";
import { refusal } from "../../runtime/failure.ts";
import { uninterrupted } from "../../runtime/interrupt.ts";
import { shortId } from "../../runtime/words.ts";
import type { Session } from "../../store/session.ts";
import type { ConfirmStep, UndoStep } from "./preview.ts";
import { isStillUncommitted } from "./staged-work.ts";
import { hasArrived } from "./undo.ts";
import { refuseUnmerged } from "./unmerged.ts";

/** How to return each branch to where the undo found it. Refuses if that would lose a newer commit. */
export async function planRedo(repo: Repository, run: JournalRun | undefined, now: Date): Promise<Rollback> {
  const plan: Rollback = { reversals: [], keptWork: [] };
  if (!run) return plan;
  const refs = await Refs.read(repo.git);
  const afresh = `Run \`ai-rebase ${run.command}\` afresh instead.`;
  for (const move of run.moves) {
    const { branch, from: original, left, fastForward, staged } = move;
    const ref = refs.local(branch);
    if (!left || ref?.id === left.tip) continue;
    const movedOn = ref !== undefined && ref.id !== original;
    const holder = ref && heldElsewhere(repo, ref);
    // A base only caught up with its remote, which it can do at any time.
    if (fastForward && (movedOn || holder || !ref)) continue;
    if (movedOn) {
      throw refusal(
        `${branch} has newer commits or changes since the undo, and a redo would lose them.`,
        `${afresh} The result that was undone is the commit ${shortId(left.tip)}.`,
      );
    }
    const [before, after] = await readObjects(repo.git, [`${original}^{tree}`, `${left.tip}^{tree}`]);
    if (!before || !after) throw refusal(`Git has cleared the commits that this would give ${branch}.`, afresh);
    const isHere = ref?.isHead === true;
    const changesFiles =
      before.id !== after.id &&
      !(staged && isHere && (move.index?.unstages || (await isStillUncommitted(repo.git, move, left.tip))));
    if (holder && changesFiles)
      throw refusal(`${branch} is checked out in ${holder}.`, "Run this there, or switch that work tree away first.");
    plan.reversals.push({ branch, from: ref?.id, to: left.tip, changesFiles });
    if (isHere && changesFiles) plan.keptWork.push(...filesToKeep(repo, await untrackedInTheWay(repo, left.tip), now));
  }
  return plan;
}

/** Reverses the last undo. Each call goes forward one run, and never two. */
export async function redo(session: Session, confirm: ConfirmStep): Promise<UndoStep & { overtaken: boolean }> {
  const { repo } = session;
  refuseUnfinishedSync(repo);
  await refuseDuringOperation(repo);
  await recover(session);
  const journal = new Journal(repo);
  const checkout = new Checkout(session);
  checkout.refuseOtherWorkTree();
  const run = journal.cutShort ?? journal.redoable.at(-1);
  const now = new Date();
  const replan = async () => refuseUnmerged(repo.git, await planRedo(repo, run, now));
  const plan = await replan();
  const result = { ...plan, run, overtaken: journal.isRedoOvertaken };
  if (!run) return { ...result, status: "unchanged" };
  const movesBranches = plan.reversals.length > 0;
  if (movesBranches && !(await confirmRollback(plan, () => confirm(run, plan), replan)))
    return { ...result, status: "declined" };
  await uninterrupted(async () => {
    // Until it is saved as done, the run counts as cut short, and either command can take it from there.
    journal.markRedone(run);
    const isUncommitted = !plan.reversals.some(({ changesFiles, branch }) => changesFiles && isAbsorbed(run, branch));
    const goForward = async (_: Repository, moves: readonly Reversal[]) => {
      if (isUncommitted) await restage(repo.git, run, "forward");
      await moveForward(repo, run, moves);
    };
    const stashFailure = await rollBackRun(session, checkout, plan, goForward).catch(async (error: unknown) => {
      if (!movesBranches || (await hasArrived(repo.git, plan))) throw error;
      if (isUncommitted) await restage(repo.git, run, "back");
      journal.markUndone(run);
      throw error;
    });
    journal.save(asDone(run));
    if (stashFailure) throw stashFailure.withAftermath("The branches have moved.");
  });
  return { ...result, status: movesBranches ? "moved" : "unchanged" };
}

function isAbsorbed({ moves }: JournalRun, name: string): boolean {
  return moves.some(({ branch, staged }) => staged && branch === name);
}
