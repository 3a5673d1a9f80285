// An absorb's plan as text. It says where uncommitted hunks go, and nothing else.

import type { Git } from "../../git/git.ts";
import type { PlanFile } from "../../pipeline/contract.ts";
import type { UncommittedCommit } from "../../pipeline/uncommitted-work.ts";
import { readPlanOption } from "../../pipeline/written-plan.ts";
import { abbreviatorFor, formatPlan } from "../../plan/format.ts";
import type { Edit, Plan } from "../../plan/plan.ts";
import { isNewCommit, wholeLabel } from "../../plan/plan.ts";
import type { LineFault } from "../../plan/read-written.ts";
import { parseWritten } from "../../plan/read-written.ts";
import type { Workspace } from "../../rewrite/workspace.ts";
import { unique } from "../../runtime/collections.ts";
import { Failure, refusal } from "../../runtime/failure.ts";
import { listOf, shortId } from "../../runtime/words.ts";

export const STAGED = "staged";

function whyNot(edit: Edit): string | undefined {
  if (edit.kind === "reword") return isNewCommit(edit.commit) ? undefined : "absorb changes no message";
  if (edit.kind === "order") return edit.commits.every(isNewCommit) ? undefined : "absorb orders only its new commits";
  if (edit.kind === "uncommit") return "absorb uncommits nothing, and what a plan does not name stays uncommitted";
  const takesStaged = edit.kind === "drop" ? edit.commits.includes(STAGED) : edit.commit === STAGED;
  return takesStaged ? undefined : "absorb takes only uncommitted hunks, such as staged.2";
}

/** Refuses a plan that is tidy's to apply. Says whether it only adds commits, and so rewrites nothing. */
export function vetPlan({ name, bytes }: PlanFile): { onlyAdds: boolean } {
  const { edits, flatten } = parseWritten(bytes);
  const errors: LineFault[] = edits.flatMap((edit) => {
    const reason = whyNot(edit);
    return reason ? { line: edit.line, reason } : [];
  });
  const sentences = unique(errors.map(({ line, reason }) => `line ${line}: ${reason}.`)).slice(0, 20);
  if (flatten) sentences.push("FLATTEN: absorb takes out no merge.");
  if (sentences.length > 0)
    throw refusal(
      `${name}, ${sentences.join(" And ")}`,
      "Absorb without that first. Then apply it to the commits with `ai-rebase tidy --plan FILE`.",
      { data: { errors } },
    );
  return { onlyAdds: edits.every(({ kind }) => kind === "split" || kind === "order" || kind === "reword") };
}

export async function readAbsorbPlan(git: Git, workspace: Workspace, planFile: PlanFile): Promise<Plan> {
  const { plan } = await readPlanOption(git, workspace, planFile, true);
  const messages = new Map(plan.flatMap((edit) => (edit.kind === "reword" ? [[edit.commit, edit.message]] : [])));
  return plan
    .filter(({ kind }) => kind !== "reword")
    .map((edit) => (edit.kind === "split" ? { ...edit, message: messages.get(edit.into) ?? edit.message } : edit));
}

/** The user knows the uncommitted work by its name in a plan, and not by the id of the commit that stands for it. */
export function byName(text: string, staged: string): string {
  return text
    .replaceAll(staged, STAGED)
    .replaceAll(shortId(staged), STAGED)
    .replaceAll("`ai-rebase hunks`", "`ai-rebase hunks --all`");
}

export function rethrowByName(error: unknown, staged: string): never {
  if (!(error instanceof Failure)) throw error;
  const { message, hint, kind, output, data } = error;
  const named: object = JSON.parse(byName(JSON.stringify(data), staged));
  throw new Failure(byName(message, staged), hint, { kind, output, data: named });
}

/** `plan` names each hunk, since all of "staged" would take in whatever else is uncommitted when it is read. */
export function formatAbsorbPlan(plan: Plan, { history }: Workspace, staged: UncommittedCommit): string {
  const unlisted = plan.flatMap((edit) =>
    "hunks" in edit ? edit.hunks.filter((label) => staged.unlisted.has(wholeLabel(label))) : [],
  );
  if (unlisted.length > 0)
    throw refusal(
      `No plan can name ${listOf(unlisted.map((label) => `${STAGED}.${label}`))}: the files on disk differ there from what is staged.`,
      "Stage or stash those edits first, or leave --save-plan out.",
    );
  const subjects = new Map(history.map(({ original }) => [original.id, original.subject]));
  const abbreviate = abbreviatorFor([...subjects.keys()]);
  return formatPlan(plan, {
    abbreviate: (id) => (id === staged.id ? STAGED : abbreviate(id)),
    subjectOf: (id) => subjects.get(id) ?? id,
  });
}
