import { type Lineage, type Lineages, OWN } from "./lineage.ts";
import type { Parents } from "./parents.ts";

/** A branch's place in the stack. */
export interface StackPosition {
  branch: Lineage;
  /** Undefined for a branch that sits on the base. */
  parent: Lineage | undefined;
  /** The newest commit that it has from its parent. */
  fork: string | undefined;
}

export interface Stack {
  /** Parents before children. */
  members: StackPosition[];
  /** Branches that grow from one below the current branch, and are left as they are. */
  siblings: string[];
}

/** Where two branches share `commit`, whether `branch` has it from `other`, and not the other way round. */
function hasFrom(branch: Lineage, other: Lineage, commit: string, parents: Parents): boolean {
  const claim = other.claims.get(commit);
  if (claim === undefined) return false;
  const recorded = (child: Lineage, parent: Lineage) => {
    const record = parents.of(child.name);
    return record?.parent === parent.name && (record.chosen || child.chain.includes(record.tip ?? ""));
  };
  if (recorded(branch, other) || recorded(other, branch)) return recorded(branch, other);
  // It had more of the other's commits and let them go, so it is a rival and must not get them back.
  if (branch.wasReset && other.chain.some((id) => branch.claims.has(id) && !branch.chain.includes(id))) return false;
  if (branch.bornOf === other.name || other.bornOf === branch.name) return branch.bornOf === other.name;
  if (other.tip !== branch.tip) {
    if (other.tip === commit) return true;
    if (other.chain.includes(branch.tip)) return false;
  }
  return claim >= OWN && claim > (branch.claims.get(commit) ?? 0);
}

function place(
  branch: Lineage,
  { branches, base }: Lineages,
  parents: Parents,
  baseNames: readonly string[],
): StackPosition {
  const record = parents.of(branch.name);
  const recorded = branches.find(({ name }) => name === record?.parent);
  const forkFrom = (parent: Lineage) =>
    branch.chain.find((id) => parent.claims.has(id) || (parent === recorded && id === record?.tip));
  const onBase = { branch, parent: undefined, fork: forkFrom(base) };
  if (record?.chosen && recorded) return { branch, parent: recorded, fork: forkFrom(recorded) };
  if (record?.chosen && baseNames.includes(record.parent)) return onBase;
  for (const commit of branch.chain) {
    if (recorded && commit === record?.tip) return { branch, parent: recorded, fork: commit };
    const strength = (other: Lineage) => (other.name === branch.bornOf ? Infinity : (other.claims.get(commit) ?? 0));
    const [parent] = branches
      .filter((other) => other !== branch && hasFrom(branch, other, commit, parents))
      .sort((a, b) => strength(b) - strength(a));
    if (parent) return { branch, parent, fork: commit };
  }
  return onBase;
}

/** The branches below and above `current`. */
export function findStack(current: Lineage, lineages: Lineages, parents: Parents, baseNames: readonly string[]): Stack {
  const placements = new Map(lineages.branches.map((branch) => [branch, place(branch, lineages, parents, baseNames)]));
  const members: StackPosition[] = [];
  const isMember = (branch: Lineage | undefined) => members.some((member) => member.branch === branch);
  for (let next = placements.get(current); next; next = next.parent && placements.get(next.parent)) {
    // Evidence that runs in a circle is cut here.
    if (isMember(next.parent) || next.parent === next.branch) next = { ...next, parent: undefined, fork: undefined };
    members.unshift(next);
  }
  const below = members.slice(0, -1).map(({ branch }) => branch);
  const addChildren = (parent: Lineage) => {
    for (const child of placements.values()) {
      // With no commit of its own, and never worked on, a branch is somebody's bookmark.
      const isBookmark = child.fork === child.branch.tip && !child.branch.bornOf && !parents.of(child.branch.name);
      if (child.parent !== parent || isMember(child.branch) || isBookmark) continue;
      members.push(child);
      addChildren(child.branch);
    }
  };
  addChildren(current);
  const siblings = [...placements.values()].filter(
    ({ branch, parent }) => parent && below.includes(parent) && !isMember(branch),
  );
  return { members, siblings: siblings.map(({ branch }) => branch.name) };
}
