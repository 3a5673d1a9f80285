// The keys on a row of the series.

import { Failure } from "../../runtime/failure.ts";
import { count } from "../../runtime/words.ts";
import { reword, selectRow, swap, toggle } from "../../workflows/edit/changes.ts";
import type { Leaving } from "../../workflows/edit/edit.ts";
import type { Row } from "../../workflows/edit/rows.ts";
import type { PlannedCommit } from "../../workflows/edit/solved-plan.ts";
import { chooseTarget, conclude, moveTo, STEPS } from "./actions.ts";
import { chooseHunks } from "./hunk-keys.ts";
import type { Key } from "./keys.ts";
import { clamp, type ScreenState, SERIES } from "./state.ts";
import { fieldWith } from "./text-field.ts";
import { faultsOf } from "./wording.ts";

/** What takes the terminal for itself. */
export interface Outside {
  lend<T>(work: () => Promise<T>): Promise<T>;
  /** Gives "" if the message is to stay. */
  writeMessage(message: string, diff: readonly string[]): Promise<string>;
  editText<T>(text: string | Buffer, read: (content: Buffer) => Promise<T>): Promise<T>;
}

const SIGNS: Record<string, string> = { added: "+", removed: "-", context: " " };

/** An editor or a model that fails is no reason to close the screen. */
async function lendOrWarn(state: ScreenState, outside: Outside, work: () => Promise<unknown>): Promise<void> {
  try {
    await outside.lend(work);
  } catch (error) {
    if (!(error instanceof Failure) || error.kind === "interrupted") throw error;
    state.warn(`${error.message} ${state.unfinishedText ? "e opens what you wrote." : error.hint}`);
  }
}

async function editPlanText(state: ScreenState, outside: Outside): Promise<void> {
  const { editor, row } = state;
  const bent = await outside
    .editText(state.unfinishedText ?? editor.text(), (content) => {
      state.unfinishedText = content;
      return editor.acceptText(content, "The edited plan", "the changes made in the editor");
    })
    .finally(() => state.select(row?.key));
  state.unfinishedText = undefined;
  if (bent[0]) state.warn(`${state.nameOf(bent[0].commit)}: ${bent[0].reason}.`);
}

async function writeMessage(state: ScreenState, outside: Outside, commit: PlannedCommit): Promise<void> {
  const { editor } = state;
  const diff = state.diffOfCommit(editor.solved, commit).lines.map(({ kind, text }) => (SIGNS[kind] ?? "") + text);
  const message = await outside.writeMessage(commit.message, diff);
  if (message !== "" && message !== commit.message)
    conclude(
      state,
      await reword(editor, editor.solved, commit.id, message),
      `the new message of ${state.nameOf(commit.id)}`,
    );
}

async function askAdvisor(state: ScreenState, { id }: PlannedCommit): Promise<void> {
  const { editor } = state;
  const answer = await editor.askForMessage(id);
  if (typeof answer === "string") return state.warn(`${answer} r lets you write one.`);
  const attempt = await reword(editor, editor.solved, id, answer.message, answer.reason);
  conclude(state, attempt, `the new message of ${state.nameOf(id)}`);
}

async function reorder(state: ScreenState, commit: PlannedCommit, step: number): Promise<void> {
  const { editor } = state;
  const { commits } = editor.solved;
  const other = commits[commits.indexOf(commit) + step];
  if (!other) return state.warn(`It is the ${step > 0 ? "last" : "first"} commit already.`);
  conclude(state, await swap(editor, commit, other), `the reordering of ${state.nameOf(commit.id)}`, [commit.id]);
}

function goToNextRemark(state: ScreenState): void {
  const { rows } = state.editor;
  const needsLook = (row: Row) =>
    row.kind === "offer" || (row.kind === "commit" && faultsOf(state, row.commit).length > 0);
  const next = [...rows.slice(state.at + 1), ...rows.slice(0, state.at + 1)].find(needsLook);
  if (next) state.select(next.key);
  else state.say("No commit has a finding or a suggestion.");
}

function goToCommit(state: ScreenState, step: number): void {
  const { rows } = state.editor;
  const ahead = step > 0 ? rows.slice(state.at + 1) : rows.slice(0, state.at).reverse();
  state.select(ahead.find(({ kind }) => kind === "commit")?.key);
}

async function travel(state: ScreenState, way: "undo" | "redo"): Promise<void> {
  const { editor, row } = state;
  const known = new Set(editor.rows.map(({ key }) => key));
  const step = await editor[way]();
  state.select(editor.rows.find(({ key, kind }) => kind !== "offer" && !known.has(key))?.key, row?.key);
  if (!step) state.warn(`There is nothing to ${way}.`);
  else state.say(way === "undo" ? `Undid ${step}. U redoes it.` : `Redid ${step}.`);
}

async function pressOnCommit(state: ScreenState, outside: Outside, commit: PlannedCommit, name: string): Promise<void> {
  const { id, subject } = commit;
  if (name === "J" || name === "shift-down") await reorder(state, commit, 1);
  else if (name === "K" || name === "shift-up") await reorder(state, commit, -1);
  else if (name === "r" || name === "R" || name === "a") {
    // Before anything is typed for a commit that cannot take it.
    const { editor } = state;
    const trial = await reword(editor, editor.solved, id, `${commit.message}.`);
    if (!("solved" in trial)) conclude(state, trial, "the new message");
    else if (name === "r")
      state.enter({ name: "subject", id, field: fieldWith(subject), solved: editor.solved, back: SERIES });
    else
      await lendOrWarn(state, outside, () =>
        name === "R" ? writeMessage(state, outside, commit) : askAdvisor(state, commit),
      );
  }
}

async function pressOnRow(state: ScreenState, outside: Outside, row: Row, name: string): Promise<void> {
  const { editor } = state;
  const own = state.nameOf(row.id);
  const what =
    row.kind === "commit" || ("isWhole" in row && row.isWhole) ? own : `${count(row.hunks.length, "hunk")} of ${own}`;
  const commit = state.commitOf(row);
  if (name === "space") {
    const attempt = await toggle(editor, row);
    if (!attempt) state.warn("Space takes a suggestion (?), or puts back what was folded (+), dropped or reworded.");
    else if (row.kind !== "offer") conclude(state, attempt, `putting back ${own}`);
    else {
      const next = editor.rows[state.at + 1];
      conclude(state, attempt, `the suggestion for ${own}`, [next?.kind === "offer" ? next.key : undefined]);
    }
  } else if (row.kind === "dropped") {
    if (/^[fmsxrRaJK]$/.test(name)) state.warn("This commit is dropped. Space puts it back.");
  } else if (name === "f") chooseTarget(state, selectRow(editor.solved, row), "fold", what);
  else if (name === "x") await moveTo(state, selectRow(editor.solved, row), undefined, `the uncommit of ${what}`);
  else if (["m", "s", "tab", "right"].includes(name)) chooseHunks(state, name === "s" ? "split" : "move");
  else if (name === "d")
    state.warn("No line is thrown away here. x takes it out of the history, and leaves it in your files.");
  else if (commit) await pressOnCommit(state, outside, commit, name);
}

export async function pressInSeries(state: ScreenState, outside: Outside, { name }: Key): Promise<Leaving | undefined> {
  const { editor, row } = state;
  const step = STEPS[name];
  if (name === "enter") return "apply";
  if (name === "q") return "quit";
  if (name === "M" && editor.setup.merges !== "stay") return "merges";
  if (step) state.select(editor.rows[clamp(state.at + step, 0, editor.rows.length - 1)]?.key);
  else if (name === "]" || name === "[") goToCommit(state, name === "]" ? 1 : -1);
  else if (name === "M") state.warn("There are no merges to take out here.");
  else if (name === "z") {
    const commit = state.commitOf(row);
    editor.switchBrevity();
    state.select(row?.key, commit?.id);
  } else if (name === "n") goToNextRemark(state);
  else if (name === "u") await travel(state, "undo");
  else if (name === "U" || name === "ctrl-r") await travel(state, "redo");
  else if (name === "e") await lendOrWarn(state, outside, () => editPlanText(state, outside));
  else if (row) await pressOnRow(state, outside, row, name);
  return undefined;
}
