import type { NamedCommit, Ref, Refs } from "../git/refs.ts";
import { branchOf } from "../git/remotes.ts";
import type { Repository } from "../git/repository.ts";
import { isBackup } from "../publish/backups.ts";
import { readLineages } from "./lineage.ts";
import { Parents } from "./parents.ts";
import { findStack, type StackPosition } from "./stack.ts";

/** A local branch, and the one that it sits on. */
export interface StackedBranch {
  ref: Ref;
  parent: Ref | undefined;
  /** The newest commit that it has from its parent. */
  fork: string | undefined;
}

/** The stack around a branch, parents first. */
export interface Neighbours {
  below: StackedBranch[];
  own: StackedBranch;
  above: StackedBranch[];
}

/** Offline, and with no process where the repository has no other branch. */
export async function findNeighbours(
  repo: Repository,
  refs: Refs,
  ref: Ref,
  upstream: NamedCommit,
): Promise<Neighbours> {
  const named = refs.local(upstream.name) ?? refs.remote(upstream.name);
  const line = named && branchOf(repo.config, named);
  const baseRefs = refs.all.filter((other) => other !== ref && !other.target && branchOf(repo.config, other) === line);
  const alone = { below: [], own: { ref, parent: undefined, fork: undefined }, above: [] };
  if (refs.branches.every((other) => other === ref || isBackup(other.name) || baseRefs.includes(other))) return alone;
  const lineages = await readLineages(repo.git, refs, {
    ...upstream,
    refs: baseRefs,
    fastForward: undefined,
    isGone: false,
  });
  const current = lineages.branches.find(({ name }) => name === ref.name);
  if (!current) return alone;
  const parents = new Parents(repo);
  const { members } = findStack(current, lineages, parents, [upstream.name, ...baseRefs.map(({ name }) => name)]);
  // A branch that was never worked on only marks a commit, and is no parent.
  const isReal = ({ branch }: StackPosition) =>
    branch.written.size > 0 ||
    Boolean(branch.ref?.upstream.endsWith(`/${branch.name}`)) ||
    members.some((member) => parents.of(member.branch.name)?.parent === branch.name);
  const at = members.findIndex(({ branch }) => branch === current);
  const real = members.filter((member, index) => index >= at || isReal(member));
  const stackedOf = (member: StackPosition): StackedBranch[] => {
    let lowest = member;
    const placementOf = ({ parent }: StackPosition) => members.find(({ branch }) => branch === parent);
    for (let next = placementOf(lowest); next && !real.includes(next); next = placementOf(lowest)) lowest = next;
    const parent = lowest.parent?.ref;
    return member.branch.ref ? [{ ref: member.branch.ref, parent, fork: parent && lowest.fork }] : [];
  };
  const stacked = real.flatMap(stackedOf);
  const own = stacked.findIndex((member) => member.ref === ref);
  return { below: stacked.slice(0, own), own: stacked[own] ?? alone.own, above: stacked.slice(own + 1) };
}
