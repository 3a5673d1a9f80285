// What the user must hear when work that has landed is not in the base as they left it.

import type { Base } from "../../../branches/base.ts";
import type { Lineage } from "../../../branches/lineage.ts";
import type { Commit } from "../../../git/commits.ts";
import type { Git } from "../../../git/git.ts";
import { listOf, shortId } from "../../../runtime/words.ts";
import { isBranchHeld } from "../audit/held.ts";
import type { AuditedPlan } from "../audit/omissions.ts";
import { findLostMessages } from "./empty-commits.ts";
import type { BranchPlan } from "./plan-branch.ts";
import { findReverts } from "./reverts.ts";
import { findUndone } from "./undone.ts";

const MOST_FILES_NAMED = 20;

/** Undefined if the base has had every line and empty commit of a merged branch, so that it can be deleted. */
export async function reasonToKeep(
  git: Git,
  plan: AuditedPlan,
  parent: BranchPlan | undefined,
  base: Base,
): Promise<string | undefined> {
  const isInDoubt = plan.parent || parent?.reason || plan.superseded.length > 0 || plan.reviewEdits.length > 0;
  if (isInDoubt && !(await isBranchHeld(git, plan.tip, base.id)))
    return `it has been merged, though it has lines that ${base.name} never had`;
  const lost = await findLostMessages(git, plan, base.id);
  return lost.length > 0 ? `it has been merged, though ${base.name} lacks the message of an empty commit` : undefined;
}

export async function findWarnings(
  git: Git,
  plan: AuditedPlan,
  branch: Lineage,
  base: Base,
  reverts: readonly Commit[],
): Promise<string[]> {
  const { name, tip, action, reviewEdits } = plan;
  const warnings: string[] = [];
  if (reviewEdits.length > 0 && action !== "skip") {
    warnings.push(
      `${base.name} has a squash of commits of ${name} with some lines rewritten, in ${listOf(reviewEdits, MOST_FILES_NAMED)}. The sync takes its version; yours is in ${shortId(tip)}.`,
    );
  }
  if (action !== "rebase") return warnings;
  for (const { id, message } of await findLostMessages(git, plan, base.id)) {
    warnings.push(
      `The empty commit ${shortId(id)} leaves ${name} with the merged work, though ${base.name} lacks its message: "${message.trim().replace(/\s+/g, " ")}". To bring it back afterwards: git cherry-pick --allow-empty ${shortId(id)}`,
    );
  }
  for (const { id, subject } of await findReverts(git, branch, reverts)) {
    warnings.push(
      `${base.name} reverted merged work of ${name} in ${shortId(id)} (${subject}), so the sync takes that work off the branch. To bring it back afterwards: git revert ${shortId(id)}`,
    );
  }
  const undone = await findUndone(git, plan, base.id);
  if (undone.length > 0) {
    warnings.push(
      `${base.name} merged work of ${name} and later removed it from ${listOf(undone, MOST_FILES_NAMED)}, so the sync takes that work off the branch. It is still in ${shortId(tip)}.`,
    );
  }
  return warnings;
}
