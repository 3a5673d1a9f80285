import { type Base, findBase } from "../../../branches/base.ts";
import { type Lineages, readLineages } from "../../../branches/lineage.ts";
import { Parents } from "../../../branches/parents.ts";
import { findStack } from "../../../branches/stack.ts";
import { isMerge } from "../../../git/commits.ts";
import type { Git } from "../../../git/git.ts";
import { heldElsewhere } from "../../../git/operations.ts";
import { branchOrHead, Refs, requireBranch } from "../../../git/refs.ts";
import { isBackup } from "../../../publish/backups.ts";
import { Failure, refusal, required } from "../../../runtime/failure.ts";
import { didYouMean } from "../../../runtime/nearest.ts";
import type { Session } from "../../../store/session.ts";
import { auditOmissions } from "../audit/omissions.ts";
import type { SyncOptions } from "../contract.ts";
import { findWarnings, reasonToKeep } from "./cautions.ts";
import { hasBranchLanded } from "./landed.ts";
import { type BranchPlan, planBranch } from "./plan-branch.ts";
import { revertReader } from "./reverts.ts";
import { contentSourcesFor } from "./sources.ts";

export interface SyncPlan {
  current: string;
  base: Base;
  refs: Refs;
  /** Also has the remote branches that have been deleted. */
  lastSeen: Refs;
  /** The remotes that were fetched. */
  fetched: string[];
  /** Parents before children. */
  branches: BranchPlan[];
  siblings: string[];
}

export function toRebase(plan: SyncPlan): BranchPlan[] {
  return plan.branches.filter(({ action }) => action === "rebase");
}

function chooseParent(
  parents: Parents,
  branch: string,
  parent: string,
  lineages: Lineages,
  refs: Refs,
  baseNames: string[],
): void {
  const names = [...lineages.branches.map(({ name }) => name), ...baseNames].filter((name) => name !== branch);
  if (!names.includes(parent)) {
    throw refusal(
      `${parent} cannot be the parent of ${branch}.`,
      `${didYouMean(parent, names)}Name another local branch, or the base.`,
    );
  }
  const tipOf = (name: string) => lineages.branches.find((lineage) => lineage.name === name);
  const isAbove = tipOf(parent)?.tip !== tipOf(branch)?.tip && tipOf(parent)?.chain.includes(tipOf(branch)?.tip ?? "");
  const ownsWork = tipOf(branch)?.bornOf !== parent;
  if ((isAbove && ownsWork) || (parents.of(parent)?.chosen && parents.of(parent)?.parent === branch)) {
    throw refusal(`${parent} sits on ${branch}, so it cannot be its parent too.`, `Set the parent of ${parent} first.`);
  }
  parents.remember([{ branch, parent, chosen: true }], (name) => refs.local(name) !== undefined);
}

/** Gathers the facts: the base, the stack, and what each branch would replay. Moves nothing. */
export async function planSync(session: Session, git: Git, options: SyncOptions): Promise<SyncPlan> {
  const { repo } = session;
  const knownRefs = await Refs.read(repo.git);
  const currentRef = await (options.readOnly && options.parent === undefined ? branchOrHead : requireBranch)(
    repo.git,
    knownRefs,
  );
  const current = currentRef.name;
  if (isBackup(current))
    throw refusal(`${current} is a backup, and backups never move.`, "Switch to the branch that it was made from.");
  const parents = new Parents(repo);
  const hasLanded = (tip: string, trunk: string) => hasBranchLanded(git, tip, trunk);
  const { base, view, remoteParents } = await findBase(session, currentRef, { ...options, hasLanded }, knownRefs);
  const [refs, live] = [view.refs.with(currentRef), view.live];
  const lastSeen = refs.over(knownRefs);
  const lineages = await readLineages(repo.git, refs, base, remoteParents);
  const baseNames = [base.name, ...base.refs.map(({ name }) => name)];
  if (options.parent !== undefined) {
    chooseParent(parents, current, options.parent, lineages, refs, baseNames);
    session.reporter.note(`Recorded ${options.parent} as the parent of ${current}.`);
  }
  const own = required(
    lineages.branches.find(({ name }) => name === current),
    "the current branch",
  );
  const { members, siblings } = findStack(own, lineages, parents, baseNames);

  const readReverts = revertReader(git, lineages.graph, base.id);
  const plans = new Map<string, BranchPlan>();
  for (const placement of members) {
    const { name, ref } = placement.branch;
    const parent = plans.get(placement.parent?.name ?? "");
    const onto = parent?.action === "merged" ? parent.parent : parent;
    const context = { repo, git, refs: lastSeen, live, base, lineages };
    const merged = parent?.action === "merged" ? [parent] : [];
    const contentSources = contentSourcesFor(context, placement, { existing: refs, parents, merged });
    const draft = await planBranch(context, placement, onto);
    const plan = await auditOmissions(contentSources, draft);
    if (plan.superseded.length > draft.superseded.length) plan.formerParent = merged[0]?.name ?? "its merged parent";
    const isMerged =
      name !== current && plan.isSpent && (plan.landed.length > 0 || placement.branch.chain.length === 0);
    const holder = ref && heldElsewhere(repo, ref);
    if (options.merges === "flatten" && plan.commits.some(isMerge)) plan.action = "rebase";
    if (isMerged) Object.assign(plan, { action: "merged", reason: await reasonToKeep(git, plan, parent, base) });
    else if (onto?.action === "skip")
      Object.assign(plan, { action: "skip", reason: `its parent ${onto.name} is skipped` });
    else if (holder && plan.action === "rebase")
      Object.assign(plan, { action: "skip", reason: `it is checked out in ${holder}` });
    plans.set(name, plan);
    const reverts = plan.action === "rebase" ? await readReverts(plan.tip) : [];
    for (const warning of await findWarnings(git, plan, placement.branch, base, reverts))
      session.reporter.warn(warning);
  }
  if (base.isGone && ![...plans.values()].some(({ action }) => action === "rebase")) {
    throw new Failure(
      `${base.name} is gone from its remote, so there is nothing to be up to date with.`,
      "Name the branch that took its place, or use the copy that you have with --no-fetch.",
    );
  }
  return {
    current,
    base,
    refs: live,
    lastSeen,
    fetched: [...view.fetched.keys()],
    branches: [...plans.values()],
    siblings,
  };
}
