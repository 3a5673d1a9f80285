import { type Commit, isMerge } from "../../../git/commits.ts";
import { isSourceFile } from "../../../syntax/names/source-files.ts";
import type { SyncOptions } from "../contract.ts";
import type { Job, SyncState } from "../state.ts";
import type { SyncPlan } from "./plan.ts";
import type { BranchPlan } from "./plan-branch.ts";

export function briefly({ id, subject }: Commit): { id: string; subject: string } {
  return { id, subject };
}

type Choices = Pick<Job, "keepMerges" | "remote" | "mergedAs">;

/** Turns a plan into the plain data that a run works through, and that outlives a pause or a crash. */
export function initialState(
  plan: SyncPlan,
  { id, workTree }: Pick<SyncState, "id" | "workTree">,
  { push, resolve, acceptVerified, sign, hooks, verify }: SyncOptions,
  choicesFor: (branch: BranchPlan) => Choices,
): SyncState {
  const { base, branches, current } = plan;
  const jobs = branches
    .filter(({ action }) => action === "rebase" || action === "stay")
    .map((branch) => ({
      name: branch.name,
      from: branch.tip,
      parent: branch.parent?.name ?? null,
      cut: branch.cut,
      commits: branch.commits.map((commit) => commit.id),
      landed: branch.landed.map(briefly),
      superseded: branch.superseded.map(briefly),
      formerParent: branch.formerParent,
      hasMerges: branch.commits.some(isMerge),
      moves: branch.action === "rebase",
      overlap: branch.overlap,
      sourceFiles: branch.paths.filter(isSourceFile),
      ...choicesFor(branch),
    }));
  const skipped = branches.flatMap(({ name, action, reason = "it has been merged, and can be deleted" }) =>
    action === "skip" || action === "merged" ? [{ name, reason, merged: action === "merged" }] : [],
  );
  return {
    id,
    workTree,
    current,
    base: { name: base.name, id: base.id },
    fastForward: base.fastForward,
    jobs,
    skipped,
    resolutions: [],
    usedWorkTree: false,
    options: { push, resolve, acceptVerified, sign, hooks, verify },
  };
}
