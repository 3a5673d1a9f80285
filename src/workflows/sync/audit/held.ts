// Proves, by merging, that a line of history has had a commit's changes.

import { type Commit, isAncestor, isMerge, listCommits, mergeBase, readCommits } from "../../../git/commits.ts";
import { commitsTouching, readChanges } from "../../../git/diffs.ts";
import type { Git } from "../../../git/git.ts";
import { treeOf } from "../../../git/objects.ts";
import { tryPicks } from "../../../git/picks.ts";
import { unique } from "../../../runtime/collections.ts";
import { handMadePaths } from "./merges.ts";
import { findSamePatches } from "./same-patches.ts";

const MOST_HOLDERS = 40;

/** The trees in `range` that are likeliest to hold a change to these paths: those of commits that touch most of them. */
async function findHolders(git: Git, range: string, paths: readonly string[]): Promise<string[]> {
  const commits = await readCommits(git, await commitsTouching(git, range, paths));
  const changes = await readChanges(git, commits);
  const wanted = new Set(paths);
  const fit = new Map(
    commits.map(({ id }) => [id, changes.get(id)?.filter(({ path }) => wanted.has(path)).length ?? 0]),
  );
  const best = commits.toSorted((a, b) => (fit.get(b.id) ?? 0) - (fit.get(a.id) ?? 0)).slice(0, MOST_HOLDERS);
  return unique([...best, ...commits.slice(-1)].map(({ tree }) => tree));
}

/**
 * Whether one commit of `target` has all of `series`, as `end` left it. Picking the series from any of its commits
 * on must change nothing there, so a line that it added and took out again counts too.
 */
export async function isHeld(git: Git, series: readonly Commit[], end: string, target: string): Promise<boolean> {
  const [first] = series;
  const paths = unique([...(await readChanges(git, series)).values()].flat().map(({ path }) => path));
  if (!first || paths.length === 0) return true;
  // What the series has merged in from the target is not its own.
  const fork = (await mergeBase(git, end, target)) ?? [];
  const addNothing = async (picks: { tree: string; since: string[] }[]) => {
    const picked = await tryPicks(
      git,
      picks.map((pick) => ({ ...pick, since: unique(pick.since.concat(fork)), commit: end })),
    );
    return picks.filter(({ tree }, index) => picked[index]?.clean && picked[index].tree === tree);
  };
  const holders = await findHolders(git, `${end}..${target}`, paths);
  for (const { tree } of await addNothing(holders.map((holder) => ({ tree: holder, since: first.parents })))) {
    const rest = series.slice(1).map(({ parents }) => ({ tree, since: parents }));
    if ((await addNothing(rest)).length === rest.length) return true;
  }
  return false;
}

/** Whether `target` has had all the work of the branch at `tip`. */
export async function isBranchHeld(git: Git, tip: string, target: string): Promise<boolean> {
  const commits = await readCommits(git, await listCommits(git, [`${target}..${tip}`]));
  const series = commits.filter((commit) => !isMerge(commit));
  if (series.length > 0 && (await isHeld(git, series, tip, target))) return true;
  for (const merge of commits.filter(isMerge)) if ((await handMadePaths(git, merge)).length > 0) return false;
  const same = await findSamePatches(git, tip, target);
  return series.every(({ id }) => same.has(id));
}

/** Whether `target` has had what was changed by hand in a merge, as the merge or the branch left it. */
export async function isMergeHeld(
  git: Git,
  merge: Commit,
  { tip, cut }: { tip: string; cut: string | undefined },
  target: string,
): Promise<boolean> {
  const paths = await handMadePaths(git, merge);
  if (paths.length === 0) return true;
  for (const end of unique([merge.id, tip, cut ?? tip])) {
    const fork = await mergeBase(git, end, target);
    if (!fork || !(await isAncestor(git, merge.id, end))) continue;
    const trees = unique([await treeOf(git, fork), ...(await findHolders(git, `${end}..${target}`, paths))]);
    const picked = await tryPicks(
      git,
      trees.map((tree) => ({ tree, since: [fork], commit: end })),
    );
    if (picked.some(({ clean, tree }, index) => clean && tree === trees[index])) return true;
  }
  return false;
}
