import { type Commit, readCommits } from "../../../git/commits.ts";
import { readChanges } from "../../../git/diffs.ts";
import { importCommits } from "../../../git/fast-import.ts";
import type { Git } from "../../../git/git.ts";
import { hasOwnMergeDriver, readAttributes } from "../../../git/staging.ts";
import { groupBy, unique } from "../../../runtime/collections.ts";
import { Failure } from "../../../runtime/failure.ts";
import { listOf, shortId } from "../../../runtime/words.ts";
import type { Job, SyncState } from "../state.ts";
import { findMergeLosses, type MergeLoss } from "./merges.ts";
import { findLosses, findTurns } from "./replayed.ts";

/** A finished replay, before its branch moves. */
export interface Replayed {
  olds: readonly Commit[];
  onto: Commit;
  made: readonly Commit[];
  originals: readonly (Commit | undefined)[];
  /** It was in the user's work tree, where they may have resolved, skipped or amended anything. */
  byHand: boolean;
}

export interface SyncAccount {
  /** What the user left out. */
  leftOut: { commit: Commit; paths: string[] }[];
  /** One more commit, with the changes made in merges that the replay forgot. */
  supplement: Commit | undefined;
  /** The files that the new commits change, that one included. */
  paths: string[];
}

type Missing = { commit: Commit; path: string };

function byCommit(missing: readonly Missing[]): SyncAccount["leftOut"] {
  return [...groupBy(missing, ({ commit }) => commit)].map(([commit, group]) => ({
    commit,
    paths: group.map(({ path }) => path),
  }));
}

function refuseLoss(job: Job, missing: readonly Missing[], hint: string): void {
  const [first] = byCommit(missing);
  if (!first) return;
  const changes = `the changes of ${shortId(first.commit.id)} to ${listOf(first.paths)}`;
  throw new Failure(`The rebased ${job.name} would lack ${changes}, so it was not moved.`, hint);
}

async function writeSupplement(git: Git, tip: Commit, losses: readonly MergeLoss[]): Promise<Commit | undefined> {
  const merges = unique(losses.map(({ merge }) => merge));
  if (!merges[0]) return undefined;
  const files = losses.map(({ path, fix }) => [path, fix?.entry] as const);
  const [spec] = await readCommits(git, await importCommits(git, [{ parents: [tip.id], files }]));
  const sources = merges.map(({ id }) => shortId(id)).join(", ");
  const message = Buffer.from(`Keep the changes made by hand while merging\n\nThey were made in ${sources}.\n`);
  return spec && { ...spec, raw: { author: merges[0].raw.author, encoding: merges[0].raw.encoding, message } };
}

/**
 * Accounts for each change of each replayed commit: it is in the new branch, or the base has it, or the user
 * decided on it. Anything else stops the branch from moving.
 */
export async function auditReplay(git: Git, state: SyncState, job: Job, replayed: Replayed): Promise<SyncAccount> {
  const { olds, onto, made, byHand } = replayed;
  const decided = state.resolutions.filter(
    ({ commit, method, vouched, partial }) =>
      job.commits.includes(commit) && !partial && (vouched || method !== "rule"),
  );
  const changes = await readChanges(git, [...olds, ...made]);
  const found = await findLosses(git, await findTurns(git, olds, replayed, changes, job));
  const attributes = await readAttributes(git, ["merge"], unique(found.map(({ path }) => path)));
  const losses = found.filter(({ path, conflicted }) => conflicted || !hasOwnMergeDriver(attributes.get(path)));
  const isDecided = (loss: Missing) =>
    decided.some(({ commit, path }) => commit === loss.commit.id && path === loss.path);
  if (!byHand) {
    refuseLoss(
      job,
      losses.filter((loss) => !isDecided(loss)),
      "Try again with --no-resolve, and please report this as a bug.",
    );
  }

  const tip = made.at(-1) ?? onto;
  const since = [job.cut, state.jobs.find(({ name }) => name === job.parent)?.from].flatMap((id) => id ?? []);
  const inMerges = await findMergeLosses(git, olds, { from: job.from, onto, since, result: tip.id });
  const resolvedAgain = new Set([...decided, ...(byHand ? losses : [])].map(({ path }) => path));
  const fixable = inMerges.filter(({ path, fix }) => fix && !resolvedAgain.has(path));
  const rest = inMerges.filter((loss) => !fixable.includes(loss)).map(({ merge, path }) => ({ commit: merge, path }));
  if (!byHand) {
    const hint = `They were made by hand in that merge. Merge ${job.parent ?? state.base.name} instead, or make them a commit of their own.`;
    refuseLoss(
      job,
      rest.filter(({ path }) => !resolvedAgain.has(path)),
      hint,
    );
  }
  return {
    leftOut: byCommit([...(byHand ? losses.filter(({ wholly }) => wholly) : []), ...rest]),
    supplement: await writeSupplement(git, tip, fixable),
    paths: [...made.flatMap(({ id }) => changes.get(id) ?? []), ...fixable].map(({ path }) => path),
  };
}
