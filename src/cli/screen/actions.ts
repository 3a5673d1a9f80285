// What the keys of several modes share: asking for a change, and showing what came of it.

import { bodyOf } from "../../messages/message.ts";
import { unusedName } from "../../pipeline/plan-operations.ts";
import { isSamePlan } from "../../plan/plan.ts";
import { count } from "../../runtime/words.ts";
import { likeliestTarget, move, reword, type Selection, split, toggle, widen } from "../../workflows/edit/changes.ts";
import type { Attempt, Refused } from "../../workflows/edit/plan-editor.ts";
import type { PlannedCommit, SolvedPlan } from "../../workflows/edit/solved-plan.ts";
import type { Key } from "./keys.ts";
import type { RefusedMode, ScreenState, SubjectMode, TargetMode, WayOut } from "./state.ts";
import { fieldWith, typeInto } from "./text-field.ts";
import { newBreakage } from "./wording.ts";

export const STEPS: Record<string, number> = {
  j: 1,
  down: 1,
  k: -1,
  up: -1,
  G: Infinity,
  end: Infinity,
  g: -Infinity,
  home: -Infinity,
};

/** Takes a change, or shows what forbids it. `step` names it, as in "the fold of 77c01de". */
export function conclude(
  state: ScreenState,
  attempt: Attempt,
  step: string,
  select: (string | undefined)[] = [],
): boolean {
  const { editor, row } = state;
  if (!("solved" in attempt)) {
    state.enter({ name: "refused", refused: attempt, step, ways: [], back: state.mode });
    return false;
  }
  const broken = newBreakage(state, attempt.solved);
  // Where the selected commit goes away, the next one is where the work goes on.
  const next = editor.rows.slice(state.at + 1).find(({ kind }) => kind === "commit");
  const last = attempt.solved.commits.at(-1);
  if (!isSamePlan(attempt.solved.plan, editor.solved.plan)) editor.accept(attempt.solved, step);
  state.select(...select, row?.key, row?.id, next?.key, last?.id);
  if (broken) state.warn(`${broken} u undoes ${step}.`);
  return true;
}

async function findWays(state: ScreenState, refused: Refused, selection: Selection, target: PlannedCommit | undefined) {
  const { editor } = state;
  const ways: WayOut[] = [];
  const wider = widen(editor.solved, selection, target);
  const along = wider && (await move(editor, wider, target));
  if (along && "solved" in along) {
    const label = `take along the ${count(wider.hunks.length - selection.hunks.length, "hunk")} in the way`;
    ways.push({ key: "t", label, solved: along.solved });
  }
  const nearest = target && refused.nearest && (await editor.attempt(refused.nearest));
  const placesOf = ({ assignment }: SolvedPlan) =>
    selection.hunks.map((hunk) => assignment.series.idAt(assignment.placement.of(hunk))).join();
  if (nearest && "solved" in nearest && placesOf(nearest.solved) !== placesOf(editor.solved))
    ways.push({ key: "c", label: "go as close as each hunk can", solved: nearest.solved });
  return ways;
}

/** Without a target, the selection is uncommitted. */
export async function moveTo(
  state: ScreenState,
  selection: Selection,
  target: PlannedCommit | undefined,
  step: string,
  known?: Attempt,
) {
  const attempt = known ?? (await move(state.editor, selection, target));
  if ("solved" in attempt) conclude(state, attempt, step);
  else {
    const ways = await findWays(state, attempt, selection, target);
    state.enter({ name: "refused", refused: attempt, step, ways, back: state.mode });
  }
}

export function chooseTarget(state: ScreenState, selection: Selection, verb: TargetMode["verb"], what: string): void {
  const { rows, solved } = state.editor;
  const from = state.commitOf(state.row);
  const offered = rows.find((row) => row.kind === "offer" && row.id === from?.id && row.target && verb === "fold");
  const target =
    (offered?.kind === "offer" && offered.target) || likeliestTarget(solved, selection, from?.place ?? Infinity);
  const at = rows.findIndex(({ key }) => key === target?.id);
  if (at < 0) state.warn("There is no other commit.");
  else state.enter({ name: "target", selection, what, verb, at, preview: undefined, back: state.mode });
}

/** Works out what the target at the cursor would give. */
export async function preview(state: ScreenState, mode: TargetMode): Promise<void> {
  mode.preview ??= await move(state.editor, mode.selection, state.commitOf(state.editor.rows[mode.at]));
}

/** Tries one of the offers in view that has not been tried on this plan. False if there is none. */
export async function tryOffer(state: ScreenState, height: number): Promise<boolean> {
  const { editor, seriesTop } = state;
  if (state.trials?.solved !== editor.solved) state.trials = { solved: editor.solved, breakages: new Map() };
  const { breakages } = state.trials;
  const row = editor.rows
    .slice(seriesTop, seriesTop + height)
    .find(({ kind, key }) => kind === "offer" && !breakages.has(key));
  if (!row) return false;
  const attempt = await toggle(editor, row);
  breakages.set(row.key, attempt && "solved" in attempt ? newBreakage(state, attempt.solved) : undefined);
  return true;
}

export async function pressInTarget(state: ScreenState, mode: TargetMode, { name }: Key): Promise<void> {
  const { rows } = state.editor;
  const step = STEPS[name];
  if (name === "escape" || name === "q") state.enter(mode.back);
  else if (name === "enter" || name === "f" || name === "m")
    await moveTo(
      state,
      mode.selection,
      state.commitOf(rows[mode.at]),
      `the ${mode.verb} of ${mode.what}`,
      mode.preview,
    );
  else if (step) {
    const own = state.commitOf(state.row)?.id;
    const ahead = [...rows.keys()].filter(
      (at) => rows[at]?.kind === "commit" && rows[at].id !== own && Math.sign(at - mode.at) === Math.sign(step),
    );
    const at = step === 1 || step === -Infinity ? ahead[0] : ahead.at(-1);
    if (at !== undefined) state.enter({ ...mode, at, preview: undefined });
  }
}

export async function splitOut(state: ScreenState, selection: Selection): Promise<void> {
  const { editor } = state;
  const from = state.commitOf(state.row) ?? editor.solved.commits.at(-1);
  if (!from) return state.warn("There is no commit to put it beside. Space puts the hunks back.");
  const id = unusedName(editor.solved.outline, editor.solved.plan);
  const attempt = await split(editor, selection, from, id);
  if ("solved" in attempt)
    state.enter({ name: "subject", id, field: fieldWith(""), solved: attempt.solved, back: state.mode });
  else conclude(state, attempt, "the split");
}

export async function pressInSubject(state: ScreenState, mode: SubjectMode, key: Key): Promise<void> {
  const { editor } = state;
  const subject = (mode.field.before + mode.field.after).trim();
  const commit = mode.solved.commits.find(({ id }) => id === mode.id);
  const isSplit = mode.solved !== editor.solved;
  if (key.name === "escape") state.enter(mode.back);
  else if (key.name !== "enter") mode.field = typeInto(mode.field, key);
  else if (!isSplit && subject === commit?.subject) state.enter(mode.back);
  else if (subject !== "") {
    const attempt = await reword(editor, mode.solved, mode.id, `${subject}\n\n${bodyOf(commit?.message ?? "")}`);
    conclude(
      state,
      attempt,
      isSplit ? `the split of ${state.nameOf(state.row?.id ?? "")}` : `the new subject of ${state.nameOf(mode.id)}`,
      [mode.id],
    );
  }
}

/** Says whether the key is used up. One that means nothing here goes on to the mode before. */
export function pressInRefused(state: ScreenState, mode: RefusedMode, { name }: Key): boolean {
  const way = mode.ways.find(({ key }) => key === name);
  state.enter(mode.back);
  if (way) conclude(state, way, mode.step);
  return way !== undefined || ["escape", "enter", "q"].includes(name);
}
