import type { Lineage } from "../../../branches/lineage.ts";
import { type Graph, straightLine } from "../../../branches/straight-line.ts";
import { type Commit, isAncestor, isMerge, readCommits } from "../../../git/commits.ts";
import { readChanges } from "../../../git/diffs.ts";
import { listReverts } from "../../../git/first-parents.ts";
import type { Git } from "../../../git/git.ts";
import { readObjects } from "../../../git/objects.ts";

function namedBy({ message }: Commit): string[] {
  return [...message.matchAll(/This reverts commit ([0-9a-f]{7,})/g)].flatMap(([, id]) => id ?? []);
}

/** The paths changed by commits that were written on the branch and that the base has taken as they are. */
async function mergedPaths(git: Git, { written, claims }: Lineage): Promise<Set<string>> {
  const merged = await readCommits(
    git,
    [...written].filter((id) => !claims.has(id)),
  );
  return new Set([...(await readChanges(git, merged)).values()].flat().map(({ path }) => path));
}

async function isWorkOf(git: Git, { tip, written }: Lineage, commit: Commit): Promise<boolean> {
  const work = commit.parents[1] ?? commit.id;
  if (written.has(work) || work === tip) return isAncestor(git, work, tip);
  return isMerge(commit) && (await isAncestor(git, work, tip)) && !(await isAncestor(git, commit.id, tip));
}

async function findByName(git: Git, branch: Lineage, reverts: readonly Commit[]): Promise<Commit[]> {
  const named = await readObjects(git, reverts.flatMap(namedBy));
  const ids = named.flatMap((object) => (object?.type === "commit" ? [object.id] : []));
  const undone: string[] = [];
  for (const commit of await readCommits(git, ids)) if (await isWorkOf(git, branch, commit)) undone.push(commit.id);
  return reverts.filter((revert) => namedBy(revert).some((name) => undone.some((id) => id.startsWith(name))));
}

/** A forge's squashed revert names a pull request, not a commit. */
async function findByPaths(git: Git, branch: Lineage, reverts: readonly Commit[]): Promise<Commit[]> {
  const unnamed = reverts.filter(
    (each) => namedBy(each).length === 0 && /^revert\b/i.test(each.subject) && !isMerge(each),
  );
  if (unnamed.length === 0) return [];
  const [paths, changes] = await Promise.all([mergedPaths(git, branch), readChanges(git, unnamed)]);
  return unnamed.filter(({ id }) => changes.get(id)?.length && changes.get(id)?.every(({ path }) => paths.has(path)));
}

/** Gives the commits that speak of a revert, among those that the base has and a tip lacks. */
export function revertReader(git: Git, graph: Graph, base: string): (tip: string) => Promise<Commit[]> {
  const byStart = new Map<string, Commit[]>();
  return async (tip) => {
    // Branches that leave the base at one commit, and merge nothing, lack the same commits of it.
    const start = straightLine(graph, tip)?.start ?? tip;
    const reverts = byStart.get(start) ?? (await readCommits(git, await listReverts(git, `${start}..${base}`)));
    byStart.set(start, reverts);
    return reverts;
  };
}

/** Those of the base's `reverts` that undo merged work of the branch. The base holds those commits, so none is replayed. */
export async function findReverts(git: Git, branch: Lineage, reverts: readonly Commit[]): Promise<Commit[]> {
  const standing: Commit[] = [];
  for (const revert of reverts.toReversed())
    if (!standing.flatMap(namedBy).some((name) => revert.id.startsWith(name))) standing.unshift(revert);
  return [...(await findByName(git, branch, standing)), ...(await findByPaths(git, branch, standing))];
}
