// The list in which suggestions are ticked, unticked and given other targets.

import type { History } from "../branches/history.ts";
import { subjectOf } from "../git/commits.ts";
import type { Hunk } from "../hunks/hunk.ts";
import { hunksNamed } from "../hunks/hunk.ts";
import { placeOf } from "../hunks/patch.ts";
import type { Proposal, ReviewAnswer } from "../pipeline/contract.ts";
import type { Edit, Fold, Move, Plan, Split, Uncommit } from "../plan/plan.ts";
import { commitsOf, isNewCommit } from "../plan/plan.ts";
import type { Workspace } from "../rewrite/workspace.ts";
import { groupBy } from "../runtime/collections.ts";
import { shortId } from "../runtime/words.ts";
import { select } from "./prompts.ts";
import type { Line } from "./text.ts";
import { BLANK, clip, clipped, padded, prose, styled } from "./text.ts";
import { commitSpans } from "./views/commit.ts";
import { hunkLines } from "./views/hunks.ts";
import type { ViewOptions } from "./views/plan.ts";
import { commitIn, fateOf, rewordLines } from "./views/plan.ts";
import type { Ticks } from "./widgets/checklist.ts";
import { checklist } from "./widgets/checklist.ts";
import { page } from "./widgets/pager.ts";

const HALF_A_ROW = 35;

/** A suggestion, or for staged work one hunk of one. */
interface Row {
  suggestion: Edit;
  edit: Edit;
  hunk?: Hunk;
}

function labelOf({ edit, hunk }: Row, history: History): string {
  const name = (id: string) => `${shortId(id)} ${commitIn(history, id).subject}`;
  if (edit.kind === "drop") return `drop ${edit.commits.map((id) => clip(name(id), HALF_A_ROW)).join(" and ")}`;
  if (edit.kind === "order") return `put in the order ${edit.commits.map(shortId).join(" ")}`;
  const target =
    "into" in edit && !isNewCommit(edit.into) ? name(edit.into) : "into" in edit ? edit.into : "the work tree";
  const outcome = "message" in edit ? subjectOf(edit.message) : target;
  const whole = "hunks" in edit ? `part of ${name(edit.commit)}` : name(edit.commit);
  return `${padded(hunk ? placeOf(hunk) : whole, HALF_A_ROW)} -> ${outcome}`;
}

async function hunksOf(edit: Fold | Move | Split | Uncommit, { history, lines }: Workspace): Promise<Hunk[]> {
  const all = (await lines()).hunksAt(history.findIndex(({ original }) => original.id === edit.commit));
  return "hunks" in edit ? hunksNamed(all, edit.hunks) : all;
}

export async function diffOf(edit: Edit, { workspace }: Proposal, { staged }: ViewOptions): Promise<Line[]> {
  const title = (id: string) => clipped(2, ...commitSpans(commitIn(workspace.history, id)));
  if (edit.kind === "order") return [];
  if (edit.kind === "fold" || "hunks" in edit) {
    const hunks = hunkLines(await hunksOf(edit, workspace), `${staged ? "staged" : shortId(edit.commit)}.`, 6);
    const source = staged
      ? []
      : [clipped(4, styled("green", "+ "), ...commitSpans(commitIn(workspace.history, edit.commit)))];
    return [clipped(2, ...fateOf(edit, workspace.history)), ...source, prose(6, styled("dim", edit.reason)), ...hunks];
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

async function rowsOf(suggestion: Edit, workspace: Workspace, { staged }: ViewOptions): Promise<Row[]> {
  if (!staged || (suggestion.kind !== "fold" && suggestion.kind !== "move")) return [{ suggestion, edit: suggestion }];
  const hunks = await hunksOf(suggestion, workspace);
  return hunks.map((hunk) => ({ suggestion, hunk, edit: { ...suggestion, kind: "move", hunks: [hunk.label] } }));
}

/** A suggestion whose rows are all ticked and unchanged is itself again. */
function planOf(rows: readonly Row[], ticked: readonly boolean[]): Plan {
  const chosen = new Set(rows.filter((_, index) => ticked[index]));
  const targetOf = (edit: Edit) => ("into" in edit ? edit.into : undefined);
  return [...groupBy(rows, ({ suggestion }) => suggestion)].flatMap(([suggestion, own]) =>
    own.every((row) => chosen.has(row) && targetOf(row.edit) === targetOf(suggestion))
      ? [suggestion]
      : own.flatMap((row) => (chosen.has(row) ? row.edit : [])),
  );
}

export async function chooseSome(proposal: Proposal, options: ViewOptions): Promise<ReviewAnswer> {
  const { workspace, rehearsal, offered } = proposal;
  const { history } = workspace;
  const rows = (
    await Promise.all([...rehearsal.plan, ...offered].map((edit) => rowsOf(edit, workspace, options)))
  ).flat();
  const actions = proposal.phase === "fixups" ? (["diff", "target"] as const) : (["diff"] as const);
  for (let ticks: Ticks = { at: 0, ticked: rows.map(({ suggestion }) => !offered.includes(suggestion)) }; ; ) {
    const { action, ...now } = await checklist(
      "Which ones?",
      rows.map((row) => labelOf(row, history)),
      ticks,
      actions,
    );
    const row = rows[now.at];
    ticks = now;
    if (!action || !row) return { kind: "choose", plan: planOf(rows, now.ticked) };
    const { edit } = row;
    if (action === "diff") await page(await diffOf(edit, proposal, options));
    else if (edit.kind === "fold" || edit.kind === "move") {
      const earlier = history.slice(
        0,
        history.findIndex((entry) => entry.original.id === edit.commit),
      );
      const into = await askTarget(earlier, "Leave it as it is");
      if (into) row.edit = { ...edit, into, reason: "your choice", likelihood: undefined };
    }
  }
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
