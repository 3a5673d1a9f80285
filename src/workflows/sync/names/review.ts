// Checks the names of a replayed branch before it moves, and offers the fix.
import { readCommits } from "../../../git/commits.ts";
import { HEADS, resolveCommit } from "../../../git/refs.ts";
import { keepCommits, type Scratch } from "../../../git/scratch.ts";
import { plainWriter, signingWriter, wantsSignatures } from "../../../rewrite/seal.ts";
import { Failure, required } from "../../../runtime/failure.ts";
import type { Session } from "../../../store/session.ts";
import { undisturbed } from "../running/meanwhile.ts";
import type { RunContext } from "../running/run.ts";
import { trialsOf } from "../running/verify.ts";
import type { Broken, Job, JobOutcome, SyncState } from "../state.ts";
import { prefetchBaseDiff } from "./base-diff.ts";
import { BreakageSearch } from "./broken.ts";
import { type Fix, findFix } from "./fix.ts";
import { isPartialClone, type Move, readMove } from "./move.ts";

interface Examination {
  move?: Move;
  broken: Broken[];
  fix?: Fix | undefined;
}

/** Has git make the base's diff during `replay`. A partial clone would fetch the same files twice. */
export async function whilePreparingNames<T>(
  { repo }: Session,
  { git }: Scratch,
  { job, onto }: { job: Job; onto: string },
  replay: () => Promise<T>,
): Promise<T> {
  const prefetch = isPartialClone(repo) || job.keepMerges || prefetchBaseDiff(git, job, onto);
  try {
    return await replay();
  } finally {
    await prefetch;
  }
}

/** What it finds is only a warning, so a search that fails does not stop the sync. */
export async function examine(
  { repo, reporter }: Session,
  { git }: Scratch,
  state: SyncState,
  job: Job,
  outcome: JobOutcome,
): Promise<Examination> {
  try {
    const move = await readMove(repo, git, state, job, outcome);
    const search = new BreakageSearch(git, move);
    const found = await search.run();
    const fix = job.keepMerges || !state.options.resolve ? undefined : await findFix(git, search, found);
    const broken = found.map((each) => {
      const renaming = fix?.edits.find((edit) => edit.broken === each)?.renaming;
      return { ...each, cure: renaming && { from: renaming.from, to: renaming.to } };
    });
    return { move, broken, fix };
  } catch (error) {
    if (!(error instanceof Failure) || error.kind === "interrupted") throw error;
    reporter.warn(`The names of ${job.name} were not checked. ${error.message}`);
    return { broken: [] };
  }
}

/** The outcome with the drafts' trees. Commits before the first edit stay as they are. */
async function withFix({ session, scratch }: RunContext, state: SyncState, outcome: JobOutcome, move: Move, fix: Fix) {
  const write = wantsSignatures(session.repo, state.options)
    ? signingWriter(session.repo, scratch)
    : plainWriter(scratch);
  const made = await readCommits(
    scratch.git,
    move.commits.map(({ id }) => id),
  );
  const sealed = new Map<string, string>();
  let tip = outcome.onto;
  for (const [index, { id, tree, parents, raw }] of made.entries()) {
    const draft = required(fix.drafts[index], "a draft");
    tip = draft.tree === tree && parents[0] === tip ? id : await write({ tree: draft.tree, parents: [tip], raw });
    sealed.set(id, tip).set(draft.id, tip);
  }
  const current = (id: string) => sealed.get(id) ?? id;
  const moved = <T extends Pick<Broken, "commit">>(each: T) => ({
    ...each,
    commit: { ...each.commit, id: current(each.commit.id) },
  });
  // After git's own rebase, the notes are on the commits that it made.
  const rewrites: JobOutcome["rewrites"] = outcome.reached ? made.map(({ id }) => [id, id]) : outcome.rewrites;
  const edited = outcome.rewrites.flatMap(([old, id]) => {
    const subject = fix.lines.find(({ commit }) => commit.id === id)?.commit.subject;
    return subject === undefined || outcome.changed.some((each) => each.id === old) ? [] : { id: old, subject };
  });
  return {
    ...outcome,
    to: tip,
    rewrites: rewrites.flatMap(([old, id]): JobOutcome["rewrites"] =>
      outcome.reached && old === current(id) ? [] : [[old, current(id)]],
    ),
    changed: [...outcome.changed, ...edited],
    broken: fix.left.map(moved),
    cured: fix.lines.map(moved),
  };
}

async function passes({ session, scratch, verifier }: RunContext, job: Job): Promise<boolean> {
  if (!verifier) return false;
  try {
    await verifier.verify(await trialsOf(scratch.git, [job], verifier.settings.each), "");
    return true;
  } catch (error) {
    if (!(error instanceof Failure && error.kind === "unverified")) throw error;
    session.reporter.warn(`The base's renames were not made in ${job.name}. With them, ${error.message}`);
    return false;
  }
}

/** Gives the outcome with what is broken in it, or its fixed version if the user or the check accepts that. */
export async function reviewNames(
  context: RunContext,
  state: SyncState,
  job: Job,
  outcome: JobOutcome,
  { mayFix } = { mayFix: true },
): Promise<JobOutcome> {
  const { session, scratch, checkout, confirmFix } = context;
  const { move, broken, fix } = await examine(session, scratch, state, job, outcome);
  const unfixed = { ...outcome, broken };
  if (!move || !fix || !mayFix || !(state.options.acceptVerified || confirmFix)) return unfixed;
  const decide = async () => {
    const fixed = state.options.acceptVerified ? await withFix(context, state, outcome, move, fix) : undefined;
    if (fixed && (await passes(context, { ...job, outcome: fixed }))) return fixed;
    const isWanted = !fixed && (await confirmFix?.(job.name, broken, fix.lines));
    return isWanted ? withFix(context, state, outcome, move, fix) : unfixed;
  };
  return checkout.isBorrowed ? undisturbed(session, state, decide) : decide();
}

/** The same for a branch that was finished in the work tree. Once it has moved, it is too late for a fix. */
export async function reviewTakenIn(context: RunContext, state: SyncState): Promise<void> {
  const { session, scratch } = context;
  for (const job of state.jobs) {
    const { outcome } = job;
    if (!outcome || outcome.broken) continue;
    const mayFix = (await resolveCommit(session.repo.git, HEADS + job.name)) === (outcome.reached ?? job.from);
    const reviewed = await reviewNames(context, state, job, outcome, { mayFix });
    if (reviewed.to !== outcome.to) await keepCommits(session.repo, scratch, [reviewed.to], [outcome.onto]);
    job.outcome = reviewed;
  }
}
