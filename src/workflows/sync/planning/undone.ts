import { type Commit, mergeBase } from "../../../git/commits.ts";
import { changedPaths } from "../../../git/diffs.ts";
import type { Git } from "../../../git/git.ts";
import { treeOf } from "../../../git/objects.ts";
import { tryPicks } from "../../../git/picks.ts";
import { unique } from "../../../runtime/collections.ts";
import type { BranchPlan } from "./plan-branch.ts";

/** The first and last of each unbroken series. */
function seriesOf(commits: readonly Commit[]): { first: Commit; last: Commit }[] {
  const series: { first: Commit; last: Commit }[] = [];
  for (const commit of commits) {
    const open = series.at(-1);
    if (open && commit.parents.includes(open.last.id)) open.last = commit;
    else series.push({ first: commit, last: commit });
  }
  return series;
}

/** The files to which replaying `landed` on `target` would bring something back. */
async function undoneIn(git: Git, landed: readonly Commit[], target: string): Promise<string[]> {
  const tree = await treeOf(git, target);
  const paths: string[] = [];
  for (const { first, last } of seriesOf(landed)) {
    const since = unique([...first.parents, (await mergeBase(git, last.id, target)) ?? []].flat());
    for (const picked of await tryPicks(git, [{ tree, since, commit: last.id }])) {
      // A conflict between two versions means that the lines were worked on further.
      const reworked = new Set(picked.conflicts.filter(({ onto }) => onto).map(({ path }) => path));
      paths.push(...(await changedPaths(git, tree, picked.tree)).filter((path) => !reworked.has(path)));
    }
  }
  return unique(paths);
}

/** The files in which the base took the work of the commits that are dropped, and later took it out again. */
export async function findUndone(git: Git, { landed, parent }: BranchPlan, base: string): Promise<string[]> {
  if (landed.length === 0) return [];
  const undone = await undoneIn(git, landed, base);
  if (!parent || undone.length === 0) return undone;
  const inParent = new Set(await undoneIn(git, landed, parent.tip));
  return undone.filter((path) => inParent.has(path));
}
