// The question that ends each phase, and the ways of changing the plan from there.

import { type History, scopeOf } from "../branches/history.ts";
import type { Proposal, ReviewAnswer, Reviewing } from "../pipeline/contract.ts";
import type { Prepared } from "../pipeline/prepare.ts";
import { readPlan } from "../pipeline/written-plan.ts";
import { abbreviatorFor, formatPlan } from "../plan/format.ts";
import { commitsOf, editsOf, type Plan } from "../plan/plan.ts";
import { parseWritten } from "../plan/read-written.ts";
import { assignHunks } from "../rewrite/assign.ts";
import { refuseImpossible } from "../rewrite/rehearse.ts";
import { refusal } from "../runtime/failure.ts";
import { count, shortId } from "../runtime/words.ts";
import { chooseSome, diffOf } from "./choose.ts";
import type { Context } from "./context.ts";
import { editUntilValid, hasFullScreen } from "./editor.ts";
import { BLANK } from "./text.ts";
import { commitIn, proposalView, type ViewOptions } from "./views/plan.ts";
import { menu } from "./widgets/menu.ts";
import { page } from "./widgets/pager.ts";

export function planText(plan: Plan, history: History, options = { flatten: false }): string {
  const ids = history.map(({ original }) => original.id);
  const abbreviate = abbreviatorFor(scopeOf(history).ids);
  return formatPlan(plan, { abbreviate, subjectOf: (id) => commitIn(history, id).subject, ids }, options);
}

function editAsText(context: Context, { workspace, rehearsal, later }: Proposal, { rules }: Reviewing): Promise<Plan> {
  const name = "The edited plan";
  return editUntilValid(context, planText([...rehearsal.plan, ...later], workspace.history), async (content) => {
    const plan = (await readPlan(context.session.repo.git, workspace, parseWritten(content), name, rules.staged)) ?? [];
    // Here the editor can still reopen on what was typed.
    refuseImpossible(
      (await assignHunks(workspace.scratch.git, await workspace.lines(), workspace.history, plan, rules)).skipped,
    );
    const going = new Set([...editsOf(plan, "fold"), ...editsOf(plan, "drop")].flatMap(commitsOf));
    const lost = editsOf(plan, "reword").find(({ commit }) => going.has(commit));
    if (!lost) return plan;
    throw refusal(
      `${shortId(lost.commit)} is folded or dropped, so its new message would be lost.`,
      "Give the message to the commit that stays.",
    );
  });
}

/** Lets the user edit the plan, and gives it, or undefined if they go back to the question. */
type Editing = () => Promise<Plan | undefined>;

export function editingOf(
  context: Context,
  proposal: Proposal,
  reviewing: Reviewing,
  run: Pick<Prepared, "branch" | "ui">,
): Editing {
  if (!hasFullScreen()) return () => editAsText(context, proposal, reviewing);
  let openScreen: Editing | undefined;
  return async () => {
    openScreen ??= await (await import("./screen/from-prompt.ts")).screenFor(context, proposal, reviewing, run);
    return openScreen();
  };
}

export async function review(
  context: Context,
  proposal: Proposal,
  options: ViewOptions,
  editPlan: Editing,
): Promise<ReviewAnswer> {
  const { phase, rehearsal, offered } = proposal;
  const isOnlyOffered = rehearsal.plan.length === 0;
  const question = isOnlyOffered
    ? `Take any of ${count(offered.length, "likely fixup")}?`
    : `Apply ${count(rehearsal.plan.length, phase === "fixups" ? "fixup" : "reword")}?`;
  const answers = [
    { label: "Yes", value: "apply" },
    { label: "No", value: "decline" },
    { label: "Diff", value: "diff", isHarmless: true },
    { label: "Choose", value: "choose" },
    { label: "Edit", value: "edit" },
  ] as const;
  for (;;) {
    const answer = await menu(context.terminal, question, answers.slice(Number(isOnlyOffered)));
    if (answer === "choose") return chooseSome(proposal, options);
    if (answer === "edit") {
      const plan = await editPlan();
      if (plan) return { kind: "edit", plan };
      continue;
    }
    if (answer !== "diff") return { kind: answer };
    const lines = phase === "fixups" ? proposalView(proposal, { ...options, diff: true }) : [];
    for (const edit of rehearsal.plan)
      if (edit.kind === "reword" || edit.kind === "drop") lines.push(...(await diffOf(edit, proposal, options)));
    for (const edit of offered) lines.push(BLANK, ...(await diffOf(edit, proposal, options)));
    await page(lines[0] === BLANK ? lines.slice(1) : lines);
  }
}
