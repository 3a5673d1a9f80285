// What each key asks for, as an attempt at a new plan.

import type { Hunk } from "../../hunks/hunk.ts";
import { cleanMessage } from "../../messages/message.ts";
import type { HunkName } from "../../pipeline/plan-operations.ts";
import {
  moveHunks,
  NO_HUNKS,
  setMessage,
  splitOff,
  swapCommits,
  withoutDropOf,
} from "../../pipeline/plan-operations.ts";
import { WORK_TREE } from "../../rewrite/series.ts";
import type { Attempt, PlanEditor } from "./plan-editor.ts";
import type { Row } from "./rows.ts";
import { contentsOf, namesOf, type PlannedCommit, type SolvedPlan, withHunksInTheWay } from "./solved-plan.ts";

/** Hunks that are to go somewhere. `names` also has the commits without any that go with them. */
export interface Selection {
  hunks: readonly Hunk[];
  names: readonly HunkName[];
}

export function selectHunks(solved: SolvedPlan, hunks: readonly Hunk[]): Selection {
  return { hunks, names: namesOf(solved, hunks) };
}

export function selectRow(solved: SolvedPlan, row: Row): Selection {
  if (row.kind === "commit") return { hunks: row.hunks, names: contentsOf(solved, row.commit.place) };
  return row.hunks.length > 0
    ? selectHunks(solved, row.hunks)
    : { hunks: [], names: [{ commit: row.id, label: NO_HUNKS }] };
}

/** All that the branch does to the files of these hunks, dropped commits aside. */
export function selectFiles(solved: SolvedPlan, hunks: readonly Hunk[]): Selection {
  const { lines, assignment } = solved;
  const files = new Set(hunks.map((hunk) => lines.fileHistoryOf(hunk)));
  const dropped = new Set(assignment.requests.flatMap((each) => (each.edit.kind === "drop" ? each.hunks : [])));
  return selectHunks(
    solved,
    lines.all.filter((hunk) => files.has(lines.fileHistoryOf(hunk)) && !dropped.has(hunk)),
  );
}

/** Without a target, the hunks are uncommitted. */
export function move(editor: PlanEditor, { names }: Selection, target: PlannedCommit | undefined): Promise<Attempt> {
  const { outline, plan } = editor.solved;
  return editor.attempt(moveHunks(outline, plan, names, target?.id ?? WORK_TREE));
}

/** The same selection with whatever is in its way. Undefined if no line is. */
export function widen(solved: SolvedPlan, { hunks, names }: Selection, target: PlannedCommit | undefined) {
  const all = withHunksInTheWay(solved, hunks, target?.place ?? solved.assignment.series.end);
  const added = all.slice(hunks.length);
  return added.length > 0 ? { hunks: all, names: [...names, ...namesOf(solved, added)] } : undefined;
}

/** The new commit goes after `from`, unless only the other order is possible or leaves every commit whole. */
export async function split(
  editor: PlanEditor,
  { names }: Selection,
  from: PlannedCommit,
  id: string,
): Promise<Attempt> {
  const { outline, plan } = editor.solved;
  const attemptAt = (side: "before" | "after") =>
    editor.attempt(splitOff(outline, plan, names, { id, message: "New commit\n", beside: from.id, side }));
  if (outline.staged) return attemptAt("before");
  const faultsOf = (attempt: Attempt) => ("solved" in attempt ? attempt.solved.assignment.breakages.length : Infinity);
  const after = await attemptAt("after");
  if (faultsOf(after) <= editor.solved.assignment.breakages.length) return after;
  const before = await attemptAt("before");
  return faultsOf(before) < faultsOf(after) ? before : after;
}

export async function swap(editor: PlanEditor, a: PlannedCommit, b: PlannedCommit): Promise<Attempt> {
  const { outline, plan } = editor.solved;
  const attempt = await editor.attempt(swapCommits(outline, plan, a.id, b.id));
  if ("solved" in attempt || Math.abs(a.place - b.place) === 1) return attempt;
  // A dropped commit between them may need the earlier one.
  const other = await editor.attempt(swapCommits(outline, plan, a.id, b.id, { overtake: true }));
  return "solved" in other ? other : attempt;
}

/** `solved` may be a plan that has yet to be accepted. */
export function reword(editor: PlanEditor, solved: SolvedPlan, id: string, text: string | undefined, reason?: string) {
  const message = text === undefined ? undefined : cleanMessage(text);
  const old = solved.outline.history.find(({ original }) => original.id === id)?.commit.message;
  return editor.attempt(setMessage(solved.plan, id, message === old ? undefined : message, reason));
}

/** Takes an offer, or takes back what a row stands for. Undefined if there is nothing to take back. */
export function toggle(editor: PlanEditor, row: Row): Promise<Attempt> | undefined {
  const { solved } = editor;
  const { outline, plan } = solved;
  switch (row.kind) {
    case "offer": {
      if (row.offer.kind === "drop") return editor.attempt([...plan, row.offer]);
      const into = row.target?.id ?? WORK_TREE;
      const moved = moveHunks(outline, plan, selectRow(solved, row).names, into, row.offer);
      // An offer says where a correction belongs, and the advisor counted on its hunks going only as far as they can.
      return row.target ? editor.attemptNearest(moved) : editor.attempt(moved);
    }
    case "dropped":
      return editor.attempt(moveHunks(outline, withoutDropOf(plan, row.id), contentsOf(solved, row.place), undefined));
    case "commit":
      return plan.some((edit) => edit.kind === "reword" && edit.commit === row.id)
        ? reword(editor, solved, row.id, undefined)
        : undefined;
    default:
      return editor.attempt(moveHunks(outline, plan, selectRow(solved, row).names, undefined));
  }
}

/** Where a selection most likely belongs: the last earlier commit whose lines it changes, else whose files it does. */
export function likeliestTarget(solved: SolvedPlan, { hunks }: Selection, from: number): PlannedCommit | undefined {
  const { lines, commits, assignment } = solved;
  const earlier = commits.filter(({ place }) => place < from);
  const needed = new Set(hunks.flatMap(({ needs }) => needs.map((need) => assignment.placement.of(need))));
  const files = new Set(hunks.map((hunk) => lines.fileHistoryOf(hunk)));
  return (
    earlier.findLast(({ place }) => needed.has(place)) ??
    earlier.findLast((commit) => commit.hunks.some((hunk) => files.has(lines.fileHistoryOf(hunk)))) ??
    earlier.at(-1) ??
    commits.find(({ place }) => place !== from)
  );
}
