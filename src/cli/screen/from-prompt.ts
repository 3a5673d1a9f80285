// Edit, at the question that ends a phase of a tidy or an absorb.

import { chooseAdvisor } from "../../pipeline/choose-advisor.ts";
import type { Proposal, Reviewing } from "../../pipeline/contract.ts";
import type { Prepared } from "../../pipeline/prepare.ts";
import type { Plan } from "../../plan/plan.ts";
import { workspaceFor } from "../../rewrite/workspace.ts";
import { notesOf, resume } from "../../workflows/edit/edit.ts";
import { KeptPlan } from "../../workflows/edit/kept-plans.ts";
import { PlanEditor } from "../../workflows/edit/plan-editor.ts";
import { readRewriteOptions } from "../commands/rewrite.ts";
import type { Context } from "../context.ts";
import { showScreen } from "./screen.ts";

/** Gives the way to open the screen, again and again on the same plan. That gives undefined if the user quits. */
export async function screenFor(
  context: Context,
  proposal: Proposal,
  { rules, isEdited }: Reviewing,
  { branch, ui }: Pick<Prepared, "branch" | "ui">,
): Promise<() => Promise<Plan | undefined>> {
  const { session } = context;
  const { scratch, history, mailmap } = proposal.workspace;
  // Hunks of its own, since cutting one into lines would leave the proposal naming hunks that are no more.
  const workspace = workspaceFor(scratch, history, mailmap);
  const tip = history.at(-1)?.commit.id ?? "";
  const isStackBelowTop = branch.commits.at(-1)?.id !== branch.ref.id;
  const editor = await PlanEditor.open(
    {
      session,
      branch,
      workspace,
      rules,
      offered: proposal.offered,
      notes: notesOf(proposal),
      advisor: () => {
        const options = { ...readRewriteOptions(context), planFile: undefined };
        return chooseAdvisor({ session, scratch, branch, options, ui }, workspace);
      },
      kept: rules.staged
        ? undefined
        : new KeptPlan(session.repo, branch.ref.name, isStackBelowTop ? branch.ref.id : tip),
      merges: "stay",
    },
    [...proposal.rehearsal.plan, ...proposal.later],
  );
  // A plan that the user has just given comes before one from last time.
  let notice = isEdited || context.flags.plan ? undefined : await resume(editor);
  return async () => {
    const leaving = await showScreen(context, editor, notice);
    notice = undefined;
    return leaving === "apply" ? editor.plan : undefined;
  };
}
