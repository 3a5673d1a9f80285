import type { Branch } from "../../branches/branch.ts";
import { type Edit, editsOf } from "../../plan/plan.ts";
import type { Rules } from "../../rewrite/requests.ts";
import type { SolvedPlan } from "./solved-plan.ts";

/** Why a plan that the lines allow could still not be applied by this run. */
export function findOverreach(
  { plan, commits, outline }: SolvedPlan,
  branch: Branch,
  rules: Rules,
): string | undefined {
  if (commits.length === 0 && !branch.base) return "the branch would have no commit at all";
  const [parent] = editsOf(plan, "reword").flatMap(({ commit }) => rules.frozen.get(commit) ?? []);
  if (parent) return `that would change the branch ${parent}; --stack does that`;
  if (editsOf(plan, "uncommit").length > 0 && branch.commits.at(-1)?.id !== branch.ref.id)
    return `only the top branch of the stack can uncommit, and ${branch.ref.name} is not it`;
  const staged = outline.history.at(-1)?.original.id ?? "";
  const isOfStaged = (edit: Edit) =>
    edit.kind === "drop" ? edit.commits.includes(staged) : "into" in edit && edit.commit === staged;
  if (rules.staged && !plan.every(isOfStaged))
    return "absorb moves only the staged hunks; `ai-rebase edit` changes the rest";
  return undefined;
}
