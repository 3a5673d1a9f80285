// The question that ends each phase, and the ways of changing the plan from there.

import { type History, scopeOf } from "../branches/history.ts";
import { readPlan } from "../pipeline/choose-advisor.ts";
import type { Proposal, ReviewAnswer } from "../pipeline/contract.ts";
import { abbreviatorFor, formatPlan } from "../plan/format.ts";
import { commitsOf, type Edit, editsOf, type Plan } from "../plan/plan.ts";
import { parseWritten } from "../plan/read-written.ts";
import { refusal } from "../runtime/failure.ts";
import { count, shortId } from "../runtime/words.ts";
import type { Context } from "./context.ts";
import { editUntilValid } from "./editor.ts";
import { select } from "./prompts.ts";
import { BLANK, clip, clipped, type Line, padded } from "./text.ts";
import { commitSpans } from "./views/commit.ts";
import { hunkLines } from "./views/hunks.ts";
import { commitIn, proposalView, rewordLines, transferLines, type ViewOptions } from "./views/plan.ts";
import { checklist, type Ticks } from "./widgets/checklist.ts";
import { menu } from "./widgets/menu.ts";
import { page } from "./widgets/pager.ts";

const HALF_A_ROW = 35;

export function planText(plan: Plan, history: History): string {
  const ids = history.map(({ original }) => original.id);
  const abbreviate = abbreviatorFor(scopeOf(history).ids);
  return formatPlan(plan, { abbreviate, subjectOf: (id) => commitIn(history, id).subject, ids });
}

export async function commitDiff({ history, lines: readLines }: Proposal["workspace"], id: string): Promise<Line[]> {
  const position = history.findIndex(({ original }) => original.id === id);
  const lines = await readLines();
  await lines.load([position], { all: true });
  return hunkLines(lines.hunksAt(position), `${shortId(id)}.`, 2);
}

/** The nearest comes first. Undefined if the user goes back. */
export function askTarget(earlier: History, backLabel: string): Promise<string | undefined> {
  const choices = earlier
    .toReversed()
    .map(({ original, commit }) => ({ label: `${shortId(original.id)} ${commit.subject}`, value: original.id }));
  return select<string | undefined>("Into which commit?", [...choices, { label: backLabel, value: undefined }]);
}

function rowOf(edit: Edit, history: History): string {
  const name = (id: string) => `${shortId(id)} ${commitIn(history, id).subject}`;
  const [source, outcome] = [
    name(commitsOf(edit)[0] ?? ""),
    edit.kind === "reword" ? edit.message.split("\n", 1).join("") : "",
  ];
  if (edit.kind === "drop") return `drop ${edit.commits.map((id) => clip(name(id), HALF_A_ROW)).join(" and ")}`;
  return `${padded(edit.kind === "move" ? `part of ${source}` : source, HALF_A_ROW)} -> ${edit.kind === "reword" ? outcome : name(edit.into)}`;
}

async function diffOf(edit: Edit, proposal: Proposal, options: ViewOptions): Promise<Line[]> {
  const { workspace, rehearsal } = proposal;
  const title = (id: string) => clipped(2, ...commitSpans(commitIn(workspace.history, id)));
  if (edit.kind === "fold" || edit.kind === "move") {
    const own = rehearsal.transfers.filter(({ commit, into }) => commit === edit.commit && into === edit.into);
    return [
      title(edit.into),
      ...own.flatMap((transfer) => transferLines(transfer, proposal, { ...options, diff: true })),
    ];
  }
  const lines: Line[] = [];
  for (const id of commitsOf(edit))
    lines.push(
      ...(edit.kind === "reword" ? rewordLines(edit, workspace.history) : [title(id)]),
      BLANK,
      ...(await commitDiff(workspace, id)),
      BLANK,
    );
  return lines;
}

async function chooseSome(proposal: Proposal, options: ViewOptions): Promise<ReviewAnswer> {
  const { history } = proposal.workspace;
  const suggested = proposal.rehearsal.plan;
  const plan = [...suggested];
  const actions = proposal.phase === "fixups" ? (["diff", "target"] as const) : (["diff"] as const);
  for (let ticks: Ticks = { at: 0, ticked: plan.map(() => true) }; ; ) {
    const { action, ...now } = await checklist(
      "Which ones?",
      plan.map((edit) => rowOf(edit, history)),
      ticks,
      actions,
    );
    const [edit, original] = [plan[now.at], suggested[now.at]];
    ticks = now;
    if (!action || !edit || !original) return { kind: "choose", plan: plan.filter((_, index) => now.ticked[index]) };
    if (action === "diff") await page(await diffOf(original, proposal, options));
    else if ("into" in edit) {
      const into = await askTarget(
        history.slice(
          0,
          history.findIndex((entry) => entry.original.id === edit.commit),
        ),
        "Leave it as it is",
      );
      if (into) plan[now.at] = { ...edit, into, reason: "your choice" };
    }
  }
}

function editPlan(context: Context, { workspace, rehearsal, later }: Proposal): Promise<ReviewAnswer> {
  const name = "The edited plan";
  return editUntilValid(context, planText([...rehearsal.plan, ...later], workspace.history), async (content) => {
    const plan = (await readPlan(workspace, parseWritten(content, name), name)) ?? [];
    const going = new Set([...editsOf(plan, "fold"), ...editsOf(plan, "drop")].flatMap(commitsOf));
    const lost = editsOf(plan, "reword").find(({ commit }) => going.has(commit));
    if (!lost) return { kind: "edit", plan };
    throw refusal(
      `${shortId(lost.commit)} is folded or dropped, so its new message would be lost.`,
      "Give the message to the commit that stays.",
    );
  });
}

export async function review(context: Context, proposal: Proposal, options: ViewOptions): Promise<ReviewAnswer> {
  const { phase, rehearsal } = proposal;
  for (;;) {
    const answer = await menu(
      context.terminal,
      `Apply ${count(rehearsal.plan.length, phase === "fixups" ? "fixup" : "reword")}?`,
      [
        { label: "Yes", value: "apply" },
        { label: "No", value: "decline" },
        { label: "Diff", value: "diff", isHarmless: true },
        { label: "Choose", value: "choose" },
        { label: "Edit", value: "edit" },
      ] as const,
    );
    if (answer === "choose") return chooseSome(proposal, options);
    if (answer === "edit") return editPlan(context, proposal);
    if (answer !== "diff") return { kind: answer };
    const lines = phase === "fixups" ? proposalView(proposal, { ...options, diff: true }).slice(1) : [];
    for (const edit of rehearsal.plan)
      if (edit.kind === "reword" || edit.kind === "drop") lines.push(...(await diffOf(edit, proposal, options)));
    await page(lines);
  }
}
