// Choosing among the hunks and lines of the selected row.

import { count } from "../../runtime/words.ts";
import { selectFiles, selectHunks } from "../../workflows/edit/changes.ts";
import { hunksOfPieces, type Piece } from "../../workflows/edit/planned-diff.ts";
import { chooseTarget, moveTo, STEPS, splitOut } from "./actions.ts";
import { inFolderOf } from "./file-list.ts";
import type { Key } from "./keys.ts";
import { clamp, type HunksMode, type ScreenState, SERIES } from "./state.ts";

/** In the list of files, the keys for a hunk do what those for a file do. */
const FILE_KEYS: Record<string, string> = { j: "n", down: "n", k: "p", up: "p", space: "a" };

export function chooseHunks(state: ScreenState, verb: HunksMode["verb"]): void {
  const { row } = state;
  const diff = row && row.kind !== "dropped" ? state.diffOf(row) : undefined;
  if (!diff?.pieces.length) state.warn("There are no hunks to choose from here.");
  else state.enter({ name: "hunks", verb, byLine: false, isFileList: false, diff, at: 0, marked: new Set() });
}

/** Cuts the hunks of the file at the cursor into lines, or joins them again. The cursor and the marks stay on their lines. */
async function switchGrain(state: ScreenState, mode: HunksMode): Promise<void> {
  const piece = mode.diff.pieces[mode.at];
  const byLine = !mode.byLine;
  if (byLine && !(await state.editor.cutIntoLines(piece?.hunks ?? [])))
    return state.warn("Parts of this hunk are in different commits already. Bring them together first.");
  if (!state.row) return;
  const diff = state.diffOf(state.row, byLine);
  // Cutting may interleave a hunk's removed and added lines, but leaves it the same rows of the diff.
  const within = (old: Piece) => diff.pieces.filter(({ first, last }) => first <= old.last && last >= old.first);
  const at = Math.max(
    0,
    diff.pieces.findIndex((each) => piece && each.last >= piece.first),
  );
  const isCovered = (each: Piece) =>
    diff.lines.every((line, index) => {
      const old = mode.diff.lines[index]?.piece;
      return line.piece !== each || (old !== undefined && mode.marked.has(old));
    });
  state.mode = {
    ...mode,
    byLine,
    isFileList: false,
    diff,
    at,
    marked: new Set([...mode.marked].flatMap(within).filter(isCovered)),
  };
}

function goTo(state: ScreenState, mode: HunksMode, at: number): void {
  mode.at = clamp(at, 0, mode.diff.pieces.length - 1);
  state.followsCursor = true;
}

function toggleMarks({ marked }: HunksMode, pieces: readonly Piece[]): void {
  const areMarked = pieces.every((piece) => marked.has(piece));
  for (const piece of pieces) {
    if (areMarked) marked.delete(piece);
    else marked.add(piece);
  }
}

export async function pressInHunks(state: ScreenState, mode: HunksMode, key: Key): Promise<void> {
  const { diff, marked, at } = mode;
  const { pieces } = diff;
  const { solved } = state.editor;
  const inFile = pieces.filter(({ file }) => file === pieces[at]?.file);
  const nextFile = pieces.findLastIndex(({ file }) => file === pieces[at]?.file) + 1;
  const chosen = marked.size > 0 ? [...marked] : mode.isFileList ? inFile : pieces.slice(at, at + 1);
  const selection = () => selectHunks(solved, hunksOfPieces(diff, chosen));
  const what = count(chosen.length, mode.byLine ? "line" : "hunk");
  const name = key.name === "enter" ? mode.verb.charAt(0) : (mode.isFileList && FILE_KEYS[key.name]) || key.name;
  const step = STEPS[name];
  if (step) return goTo(state, mode, at + step);
  switch (name) {
    case "space":
      toggleMarks(mode, pieces.slice(at, at + 1));
      return goTo(state, mode, at + 1);
    case "a":
      toggleMarks(mode, inFile);
      return goTo(state, mode, nextFile < pieces.length ? nextFile : at);
    case "d": {
      const inFolder = inFolderOf(pieces, pieces[at]?.path ?? "");
      toggleMarks(mode, inFolder);
      const next = pieces.findIndex((piece, index) => index > at && !inFolder.includes(piece));
      return goTo(state, mode, next < 0 ? at : next);
    }
    case "z":
      return state.enter({ ...mode, isFileList: !mode.isFileList });
    case "A":
      return toggleMarks(mode, pieces);
    case "n":
      return goTo(state, mode, nextFile < pieces.length ? nextFile : at);
    case "p": {
      const from = mode.isFileList ? nextFile - inFile.length : at;
      return goTo(
        state,
        mode,
        pieces.findIndex(({ file }) => file === pieces[Math.max(0, from - 1)]?.file),
      );
    }
    case "l":
      return switchGrain(state, mode);
    case "m":
    case "f":
      return chooseTarget(state, selection(), "move", what);
    case "s":
      if (chosen.length < pieces.length || state.row?.kind !== "commit" || state.isStaged(state.row.id))
        return splitOut(state, selection());
      return state.warn("That is all of the commit. Leave some of it out; l chooses single lines.");
    case "x":
      return moveTo(state, selection(), undefined, `the uncommit of ${what}`);
    case "X":
      return moveTo(state, selectFiles(solved, selection().hunks), undefined, `the uncommit of ${chosen[0]?.path}`);
    case "escape":
    case "tab":
    case "left":
    case "q":
      return state.enter(SERIES);
  }
}
