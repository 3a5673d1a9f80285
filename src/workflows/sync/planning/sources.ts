import { type Lineage, OWN } from "../../../branches/lineage.ts";
import type { Parents } from "../../../branches/parents.ts";
import type { StackPosition } from "../../../branches/stack.ts";
import { REMOTES, type Ref, type Refs } from "../../../git/refs.ts";
import type { Owner } from "../audit/old-versions.ts";
import type { ContentSources } from "../audit/omissions.ts";
import type { Submission } from "../audit/reviewed.ts";
import type { BranchPlan, PlanContext } from "./plan-branch.ts";

/** The commits that were made on a branch and that it cannot have handed over. Those that it only started from are not. */
function madeOn({ claims, wasReset, withdrawn }: Lineage): string[] {
  return [...claims].flatMap(([id, claim]) => (claim >= OWN && (!wasReset || withdrawn.has(id)) ? [id] : []));
}

/** Tells the audit where to look: at the branch's parents and base, here and on the remotes. */
export function contentSourcesFor(
  { repo, git, refs, live, base, lineages }: PlanContext,
  { branch, parent }: StackPosition,
  { existing, parents, merged }: { existing: Refs; parents: Parents; merged: readonly BranchPlan[] },
): ContentSources {
  const copiesOf = ({ name }: Lineage) =>
    refs.all.filter((ref) => ref.fullName.startsWith(REMOTES) && `/${ref.name}`.endsWith(`/${name}`));
  const ownerAt = (ref: Ref): Owner => ({ tip: ref.id, ref: existing.get(ref.fullName) });
  const submissionsOf = (lineage: Lineage): Submission[] => {
    const { name, tip, ref, chain, claims } = lineage;
    const [copies, versions] = [copiesOf(lineage), [...claims.keys()]];
    if (copies.length > 0)
      return copies.filter(({ fullName }) => !live.get(fullName)).map(({ id }) => ({ tip: id, versions }));
    // Once its copy is pruned, nothing says which version was pushed, unless there has only been one.
    return ref?.upstream.endsWith(`/${name}`) && claims.size === chain.length ? [{ tip, versions }] : [];
  };
  const gone = lineages.deleted.filter(({ claims }) => branch.chain.some((id) => claims.has(id)));
  const record = parents.of(branch.name);
  const remembered = record?.tip && record.parent === parent?.name ? [record.tip] : [];
  const isOpen = parent !== undefined && merged.length === 0;
  const others = [branch, ...gone, ...(parent && !isOpen ? [parent] : [])];
  return {
    git: repo.git,
    scratchGit: git,
    base: base.id,
    owners: [
      ...base.refs.map(ownerAt),
      ...(parent ? [{ tip: parent.tip, ref: parent.ref, had: remembered, hasLanded: !isOpen }] : []),
      ...(isOpen ? copiesOf(parent).map(ownerAt) : []),
    ],
    claimants: [
      ...others.flatMap(copiesOf).map(ownerAt),
      ...gone.map((lineage) => ({ tip: lineage.tip, had: madeOn(lineage) })),
    ],
    merged,
    submissions: others.flatMap(submissionsOf),
  };
}
