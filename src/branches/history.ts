import { type Commit, isMerge } from "../git/commits.ts";
import type { Scope } from "../plan/scope.ts";
import { groupBy, tallyOf } from "../runtime/collections.ts";

/** A commit of the branch as it stands now, and where it came from. */
export interface Entry {
  commit: Commit;
  /** The commit that it was when the run began. Plans name it by this id. */
  original: Commit;
  /** The original commits that were folded into it. */
  folded: readonly Commit[];
  /** Some of its hunks went to other commits, so its message may no longer fit. */
  isRemainder: boolean;
  /** Set if a split made it. Then `original` is no real commit, and has the name that the plan gave it as its id. */
  splitFrom?: Commit;
}

/** Parents before children; the last entry is the tip. */
export type History = readonly Entry[];

export function untouchedHistory(commits: readonly Commit[]): History {
  return commits.map((commit) => ({ commit, original: commit, folded: [], isRemainder: false }));
}

/**
 * Names the straight run that each commit is in. A merge is a run of its own, and a fork ends one.
 * Folding inside a run keeps the run's last tree, so every merge can keep its tree too.
 */
export function straightRuns(commits: readonly Commit[]): Map<string, string> {
  const childCount = tallyOf(commits.flatMap((commit) => commit.parents));
  const merges = new Set(commits.filter(isMerge).map((commit) => commit.id));
  const runs = new Map<string, string>();
  for (const { id, parents } of commits) {
    const [parent = ""] = parents;
    const continues = !merges.has(id) && !merges.has(parent) && childCount.get(parent) === 1;
    runs.set(id, (continues ? runs.get(parent) : undefined) ?? id);
  }
  return runs;
}

export function splitIntoRuns(history: History): Entry[][] {
  const runs = straightRuns(history.map((entry) => entry.commit));
  return [...groupBy(history, (entry) => runs.get(entry.commit.id)).values()];
}

export function scopeOf(history: History): Scope {
  const rewritten = history.filter(({ commit, original }) => commit.id !== original.id);
  return {
    ids: history.map(({ original }) => original.id),
    aliases: new Map(rewritten.map(({ commit, original }) => [commit.id, original.id])),
  };
}

/** The commits as they are now, under the ids that a plan knows them by. */
export function asPlanned(history: History): Commit[] {
  return history.map(({ commit, original }) => ({ ...commit, id: original.id }));
}
