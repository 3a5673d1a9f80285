// Reads from the reflogs which commits another branch replaced, and did not just hand over.
import { type Commit, listCommits, readCommits, readGraph } from "../../../git/commits.ts";
import type { Git } from "../../../git/git.ts";
import { type ReflogEntry, readReflogs, withStart } from "../../../git/reflog.ts";
import { REMOTES, type Ref } from "../../../git/refs.ts";

/** A parent or base, here or on a remote, as it was last seen. */
export interface Owner {
  tip: string;
  /** For its reflog, if it still exists. */
  ref?: Ref | undefined;
  /** Commits that it is known to have had, for when there is no reflog. */
  had?: readonly string[];
  hasLanded?: boolean;
}

/** A branch that was reset may have given its commits away, and a push only passes that on. */
const MAY_HAND_OVER = /^(reset: |branch: Reset|update by push)/;

function ancestorsOf(graph: ReadonlyMap<string, readonly string[]>, ...tips: string[]): Set<string> {
  const found = new Set(tips);
  for (const id of found) for (const parent of graph.get(id) ?? []) found.add(parent);
  return found;
}

async function logOf(git: Git, { tip, ref }: Owner): Promise<ReflogEntry[]> {
  const now = { id: tip, action: "" };
  if (!ref) return [now];
  const stored = (await readReflogs(git, [ref.fullName])).get(ref.fullName) ?? [];
  return [now, ...(ref.fullName.startsWith(REMOTES) ? await withStart(git, ref.fullName, stored) : stored)];
}

/** Those of `commits` that the owner lost in a rewrite, or committed again after a reset. */
export async function findOldVersions(
  git: Git,
  commits: readonly Commit[],
  owner: Owner,
  base: string,
): Promise<Commit[]> {
  const { tip, had = [] } = owner;
  const log = await logOf(git, owner);
  const graph = await readGraph(git, [...had, ...log.map(({ id }) => id)], base);
  const found: Commit[] = [];
  let unseen = commits;
  for (const [age, { id }] of log.entries()) {
    const held = ancestorsOf(graph, id);
    const last = unseen.filter((commit) => held.has(commit.id));
    unseen = unseen.filter((commit) => !held.has(commit.id));
    if (age === 0 || last.length === 0) continue;
    if (!MAY_HAND_OVER.test(log[age - 1]?.action ?? "")) {
      found.push(...last);
      continue;
    }
    // Going back to an earlier version replaces nothing.
    const earlier = ancestorsOf(graph, ...log.slice(age).map((entry) => entry.id));
    const newer = (await listCommits(git, [`${id}..${tip}`])).filter((each) => !earlier.has(each));
    const subjects = new Set((await readCommits(git, newer)).map(({ subject }) => subject));
    found.push(...last.filter(({ subject }) => subjects.has(subject)));
  }
  const remembered = ancestorsOf(graph, ...had);
  return [...found, ...unseen.filter(({ id }) => remembered.has(id))];
}
