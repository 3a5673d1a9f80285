import { isDeepStrictEqual } from "node:util";
import { isAncestor } from "../git/commits.ts";
import type { Git } from "../git/git.ts";
import { readObjects } from "../git/objects.ts";
import { heldElsewhere } from "../git/operations.ts";
import { headBranch, Refs } from "../git/refs.ts";
import type { Repository } from "../git/repository.ts";
import { filesChanged, stagedAgainst } from "../git/uncommitted.ts";
import { type Failure, refusal, required } from "../runtime/failure.ts";
import { uninterrupted } from "../runtime/interrupt.ts";
import { shortId } from "../runtime/words.ts";
import type { Session } from "../store/session.ts";
import { backupName } from "./backups.ts";
import { type Checkout, untrackedInTheWay } from "./checkout.ts";
import type { JournalRun } from "./journal.ts";
import { commitsToKeep, filesToKeep, type KeptWork, keep } from "./kept-work.ts";
import { changedMeanwhile } from "./meanwhile.ts";
import { moveBack } from "./publisher.ts";

/** One branch going back. `from` is undefined if it has been deleted since. */
export interface Reversal {
  branch: string;
  from: string | undefined;
  to: string;
  /** False after a tidy, which keeps the final tree, and after an absorb, whose lines are to be staged again. */
  changesFiles: boolean;
}

/** How to put back what a run moved. Refuses if that would lose a newer commit. */
async function planReversals(repo: Repository, run: JournalRun): Promise<Reversal[]> {
  const refs = await Refs.read(repo.git);
  const reversals: Reversal[] = [];
  for (const { branch, from: original, to: ours, fastForward, staged } of run.moves) {
    const ref = refs.local(branch);
    if (ref?.id === original) continue;
    const movedOn = ref !== undefined && !ours.includes(ref.id);
    const holder = ref && heldElsewhere(repo, ref);
    // A base that only caught up with its remote has nothing to get back.
    if (fastForward && (movedOn || holder || !ref)) continue;
    // The run was killed before it moved this branch, and the user has worked on.
    if (movedOn && (await isAncestor(repo.git, original, ref.id))) continue;
    if (movedOn) {
      throw refusal(
        `${branch} has newer commits or changes since that ${run.command}, and going back would lose them.`,
        refs.local(backupName(branch, run.id))?.id === original
          ? `Its earlier history is in ${backupName(branch, run.id)} (${shortId(original)}). Take what you need from there.`
          : `Its backup has been moved or deleted, but it ended at the commit ${shortId(original)}. Take what you need from there.`,
      );
    }
    const [before, now] = await readObjects(repo.git, [`${original}^{tree}`, `${ref?.id ?? original}^{tree}`]);
    if (!before) {
      throw refusal(
        `The earlier commits of ${branch} no longer exist.`,
        "Git cleared them after their backup was deleted.",
      );
    }
    const changesFiles = !staged && before.id !== now?.id;
    if (holder && changesFiles) {
      throw refusal(`${branch} is checked out in ${holder}.`, "Switch that work tree to another branch first.");
    }
    reversals.push({ branch, from: ref?.id, to: original, changesFiles });
  }
  return reversals;
}

/** Whether the index has the absorbed files as the absorb's result has them, so that going back stages it all again. */
async function isStillStaged(git: Git, original: string, result: string): Promise<boolean> {
  const [absorbed, differing] = await Promise.all([filesChanged(git, original, result), stagedAgainst(git, result)]);
  return [...absorbed.keys()].every((path) => !differing.has(path));
}

/** Everything that going back would do. */
export interface Rollback {
  reversals: Reversal[];
  keptWork: KeptWork[];
}

/** How to put back what a run moved, and what of the user's has to be kept first. */
export async function planRollback(repo: Repository, run: JournalRun | undefined, now: Date): Promise<Rollback> {
  const reversals = run ? await planReversals(repo, run) : [];
  const current = await headBranch(repo.git);
  const keptWork: KeptWork[] = [];
  for (const { branch, from, to, changesFiles } of reversals) {
    const { byHand, fastForward, staged } = required(
      run?.moves.find((move) => move.branch === branch),
      "the move",
    );
    // A journal that does not say is from a release that did not know.
    const isHandMade = byHand ?? (run?.command === "sync" && !fastForward);
    if (from && (isHandMade || (staged && (branch !== current || !(await isStillStaged(repo.git, to, from))))))
      keptWork.push(
        ...(await commitsToKeep(repo, branch, from, now)).map((kept) => ({ ...kept, absorbed: staged === true })),
      );
    if (branch === current && changesFiles) keptWork.push(...filesToKeep(repo, await untrackedInTheWay(repo, to), now));
  }
  return { reversals, keptWork };
}

/** Asks, and then makes sure that what was agreed to is still what there is to do. */
export async function confirmRollback(
  plan: Rollback,
  ask: () => Promise<boolean>,
  replan: () => Promise<Rollback>,
): Promise<boolean> {
  if (!(await ask())) return false;
  if (isDeepStrictEqual(plan, await replan())) return true;
  throw changedMeanwhile("The repository changed");
}

/** Moves the branches in one transaction, then returns the work tree. Gives the failure of a kept stash. */
export function rollBackRun(
  session: Session,
  checkout: Checkout,
  plan: Rollback,
  move: (repo: Repository, reversals: readonly Reversal[]) => Promise<void> = moveBack,
): Promise<Failure | undefined> {
  const { repo } = session;
  return uninterrupted(async () => {
    await keep(session, plan.keptWork);
    const current = await headBranch(repo.git);
    const checkedOut = plan.reversals.find(({ branch, changesFiles }) => branch === current && changesFiles);
    try {
      if (checkedOut) {
        checkout.borrow(checkedOut.branch);
        await checkout.moveTo(checkedOut.to);
      }
      await move(repo, plan.reversals);
    } catch (error) {
      if (checkedOut) await checkout.giveBack();
      throw error;
    }
    return checkout.giveBack();
  });
}
