import { isAncestor } from "../../../git/commits.ts";
import { discardChanges, isRebasing, leaveRebase } from "../../../git/rebase.ts";
import { HEADS, headBranch, resolveCommit } from "../../../git/refs.ts";
import type { Repository } from "../../../git/repository.ts";
import { listUnmerged } from "../../../git/staging.ts";
import { Checkout } from "../../../publish/checkout.ts";
import { Journal } from "../../../publish/journal.ts";
import { commitsToKeep, keep } from "../../../publish/kept-work.ts";
import { Publisher } from "../../../publish/publisher.ts";
import { planRollback, type Rollback, rollBackRun } from "../../../publish/restore.ts";
import { errorText, Failure, refusal } from "../../../runtime/failure.ts";
import { uninterrupted } from "../../../runtime/interrupt.ts";
import type { Session } from "../../../store/session.ts";
import { clearState, pausedJob, type SyncState, stateFile } from "../state.ts";
import { findRebasedTip, ownsRebase } from "./finished-rebase.ts";
import { rememberPausedWork } from "./remember.ts";
import { findPausedWork } from "./rescue.ts";

export function requireState(repo: Repository): SyncState {
  const file = stateFile(repo);
  const state = file.read();
  if (!state)
    throw refusal(
      "No sync is in progress.",
      "Start one with `ai-rebase sync`, or reverse the last run with `ai-rebase undo`.",
    );
  if (state.workTree === repo.workTree) return state;
  throw refusal(
    `The sync in progress belongs to the work tree at ${state.workTree}.`,
    `Run this command there. If that work tree is gone, delete ${file.path}.`,
  );
}

/** If the user finished git's rebase themselves, that counts as the sync's doing. */
async function recordFinishedRebase(repo: Repository, journal: Journal, state: SyncState): Promise<void> {
  const job = pausedJob(state);
  if (!job || !state.inWorkTree) return;
  const rebased = await findRebasedTip(repo, job, state.inWorkTree.onto).catch((error: unknown) => {
    if (error instanceof Failure && error.kind === "refused") return undefined;
    throw error;
  });
  const move = rebased && { branch: job.name, from: job.from, to: rebased.finishedAt, byHand: true };
  if (move) new Publisher(repo, journal, "sync", state.id).record([move]);
}

/** `git rebase --quit` ends the rebase, and leaves its commits and files on no branch. */
async function wasQuit({ git }: Repository, { inWorkTree }: SyncState): Promise<boolean> {
  return inWorkTree !== undefined && !(await headBranch(git)) && isAncestor(git, inWorkTree.onto, "HEAD");
}

/** Git can neither stash such a conflict nor switch away from it. */
async function hasStrandedConflict(repo: Repository, state: SyncState): Promise<boolean> {
  return (await wasQuit(repo, state)) && (await listUnmerged(repo.git)).length > 0;
}

/** What aborting would put back, and what it would keep. The same `now` gives the same names. */
export async function planAbort(
  session: Session,
  state: SyncState,
  now: Date,
  journal = new Journal(session.repo),
): Promise<Rollback> {
  const { repo } = session;
  const rebasing = (await ownsRebase(repo, state)) || (await hasStrandedConflict(repo, state));
  await recordFinishedRebase(repo, journal, state);
  const { reversals, keptWork } = await planRollback(repo, journal.find(state.id), now);
  for (const { name, outcome } of state.jobs) {
    const isUnpublished = outcome?.byHand && !reversals.some(({ branch }) => branch === name);
    if (isUnpublished && !rebasing) keptWork.push(...(await commitsToKeep(repo, name, outcome.to, now)));
  }
  const home =
    reversals.find(({ branch }) => branch === state.current)?.to ??
    (await resolveCommit(repo.git, HEADS + state.current));
  const paused = rebasing ? await findPausedWork(session, state, home ?? "HEAD", now) : [];
  if (!rebasing && !pausedJob(state)?.outcome && (await wasQuit(repo, state)))
    paused.push(
      ...(await findPausedWork(session, state, home ?? "HEAD", now)).filter(({ kind }) => kind === "commits"),
    );
  return { reversals, keptWork: [...keptWork, ...paused] };
}

/** Puts back every branch, the checkout and the uncommitted work. Safe to run again after a kill. */
export function abortSync(session: Session, state: SyncState, now = new Date()): Promise<Rollback> {
  const { repo } = session;
  return uninterrupted(async () => {
    const plan = await planAbort(session, state, now);
    await keep(session, plan.keptWork);
    await rememberPausedWork(session, state, { aborting: true }).catch((error: unknown) =>
      session.reporter.warn(`Your resolutions will not be offered again: ${errorText(error)}`),
    );
    if (isRebasing(repo)) {
      await discardChanges(repo);
      await leaveRebase(repo);
    } else if (await hasStrandedConflict(repo, state)) await discardChanges(repo);
    const stashFailure = await rollBackRun(session, new Checkout(session), { ...plan, keptWork: [] });
    new Journal(repo).forget(state.id);
    clearState(repo);
    if (stashFailure) throw stashFailure;
    return plan;
  });
}
