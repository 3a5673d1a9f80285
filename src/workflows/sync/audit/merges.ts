// Git's rebase forgets what was changed by hand inside a merge commit.

import { type Commit, isMerge } from "../../../git/commits.ts";
import { changedPaths, changesBetween, entryOf, followPaths } from "../../../git/diffs.ts";
import type { Git } from "../../../git/git.ts";
import { tryMerge } from "../../../git/merges.ts";
import { findEntry } from "../../../git/objects.ts";
import { tryPicks } from "../../../git/picks.ts";
import type { IndexEntry } from "../../../git/staging.ts";
import { required } from "../../../runtime/failure.ts";
import { keepsChange } from "./words.ts";

export interface MergeLoss {
  merge: Commit;
  path: string;
  /** The file as merging the old tip would give it; undefined if that conflicts. */
  fix: { entry: IndexEntry | undefined } | undefined;
}

export async function handMadePaths(git: Git, { parents: [first = "", second = ""], tree }: Commit): Promise<string[]> {
  return changedPaths(git, (await tryMerge(git, first, second)).tree, tree);
}

/** The files that a merge changed by hand, and whose final version lacks something of the old tip's. */
export async function findMergeLosses(
  git: Git,
  olds: readonly Commit[],
  { from, onto, since, result }: { from: string; onto: Commit; since: readonly string[]; result: string },
): Promise<MergeLoss[]> {
  const suspects = new Map<string, Commit>();
  for (const merge of olds.filter(isMerge)) {
    const paths = await handMadePaths(git, merge);
    const names = paths.length > 0 ? await followPaths(git, merge.id, result) : undefined;
    for (const path of paths) suspects.set(names?.get(path) ?? path, merge);
  }
  if (suspects.size === 0) return [];
  const [picked] = await tryPicks(git, [{ tree: onto.tree, since: [onto.id, ...since], commit: from }]);
  const { tree, conflicts } = required(picked, "the whole branch, merged");
  const differences = await changesBetween(git, result, tree);
  const losses: MergeLoss[] = [];
  for (const [path, merge] of suspects) {
    const conflict = conflicts.find((file) => file.path === path);
    const difference = differences.find((change) => change.path === path);
    if (!conflict && difference) losses.push({ merge, path, fix: { entry: entryOf(difference.after) } });
    if (conflict && !(await keepsChange(git, conflict, await findEntry(git, result, path))))
      losses.push({ merge, path, fix: undefined });
  }
  return losses;
}
