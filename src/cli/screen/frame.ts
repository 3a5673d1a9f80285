// The whole picture: a heading, the two panes, what there is to say, and the keys.

import { count, listOf } from "../../runtime/words.ts";
import { charactersOf, widthOf } from "../width.ts";
import { diffPane } from "./diff-pane.ts";
import type { Frame, Size } from "./full-screen.ts";
import { helpCells } from "./help.ts";
import { type Cell, look, type Part, paint, shown, wrap } from "./paint.ts";
import { seriesPane } from "./series-pane.ts";
import { clamp, type HunksMode, type ScreenState, type SubjectMode, type TargetMode } from "./state.ts";
import { describeRefusal, newBreakage, type Remark, remarksOn, verdictOf } from "./wording.ts";

const SMALLEST = { columns: 40, rows: 10 };
/** Below this, the hunks take the whole width while they are being chosen. */
const ROOM_FOR_BOTH = 120;

const remarkRows = ({ rows }: Size) => (rows >= 32 ? 3 : 2);

/** All but the heading, the rule, the remarks and the keys. */
export function paneHeight(size: Size): number {
  return Math.max(1, size.rows - remarkRows(size) - 3);
}

function heading(state: ScreenState): Cell {
  const { solved, setup } = state.editor;
  const { ref, upstream, tips, commits } = setup.branch;
  const before =
    setup.merges === "flattened" ? commits.length : solved.outline.history.length - Number(solved.outline.staged);
  const after = solved.commits.filter(({ id }) => !state.isStaged(id)).length;
  const change = before === after ? "" : ` ${before === 1 ? "becomes" : "become"} ${after}`;
  const name = tips.length > 1 ? listOf(tips.map((tip) => tip.name)) : ref.name;
  const flat = setup.merges === "flattened" ? ", flattened" : "";
  const verdict = verdictOf(state);
  return {
    parts: [
      look("bold", name),
      `: ${count(before, "commit")}${change}${flat}${upstream ? `, on ${upstream.name}` : ""}`,
    ],
    right: [look(verdict.look ?? "dim", verdict.text)],
  };
}

function targetRemarks(state: ScreenState, { verb, what, at, preview }: TargetMode): Remark[] {
  const row = state.editor.rows[at];
  const question = `${verb === "fold" ? "Fold" : "Move"} ${what} into ${state.nameOf(row?.id ?? "")} ${row?.subject}?`;
  if (preview && !("solved" in preview)) return [{ text: describeRefusal(state, preview), look: "red" }];
  const broken = preview && newBreakage(state, preview.solved);
  return [{ text: question, look: "bold" }, ...(broken ? [{ text: broken, look: "red" as const }] : [])];
}

function hunkRemarks(state: ScreenState, { diff, at, marked, byLine, verb, isFileList }: HunksMode): Remark[] {
  const where = `${state.nameOf(state.row?.id ?? "")}, ${byLine ? "line" : "hunk"} ${at + 1} of ${diff.pieces.length}`;
  const which = marked.size > 0 ? `the ${marked.size} marked` : isFileList ? "this file" : "this one";
  return [
    { text: `${where}: ${diff.pieces[at]?.path}`, look: "bold" },
    {
      text: `Enter ${verb === "split" ? `makes a new commit of ${which}` : `moves ${which} to another commit`}.`,
      look: undefined,
    },
  ];
}

function remarksOf(state: ScreenState): Remark[] {
  const { mode, notice, row, editor } = state;
  if (notice) return [{ text: notice.text, look: notice.isWarning ? "red" : "green" }];
  if (mode.name === "refused") return [{ text: describeRefusal(state, mode.refused), look: "red" }];
  if (mode.name === "target") return targetRemarks(state, mode);
  if (mode.name === "hunks") return hunkRemarks(state, mode);
  const { solved, failure } = editor.checker.latest ?? {};
  if (failure && solved === editor.solved) return [{ text: failure, look: "red" }];
  return row && mode.name === "series" ? remarksOn(state, row) : [];
}

function remarkCells(remarks: readonly Remark[], width: number, height: number): Cell[] {
  const cells: Cell[] = [];
  for (const [index, { text, look: name }] of remarks.slice(0, height).entries()) {
    const room = Math.max(1, height - cells.length - (remarks.length - index - 1));
    for (const row of wrap(text, width, room)) cells.push({ parts: [name ? look(name, row) : row] });
  }
  return cells;
}

/** A long subject scrolls, so that the cursor stays in view. */
function subjectCells(state: ScreenState, { id, field }: SubjectMode, width: number) {
  const before = charactersOf(shown(field.before)).slice(-width);
  while (widthOf(before.join("")) > width - 2) before.shift();
  const text = before.join("") + field.after;
  const title = state.editor.rows.some(({ key }) => key === id)
    ? `Subject of ${state.nameOf(id)}:`
    : "Subject of the new commit:";
  const length = charactersOf(field.before + field.after).length;
  const cells: Cell[] = [
    { parts: [look("bold", title)], right: [look(length > 72 ? "yellow" : "dim", String(length))] },
    { parts: [field.isFresh ? look("inverse", text) : text] },
  ];
  return { cells, column: widthOf(before.join("")) };
}

/** The last ones matter most, and the others give way to them in a narrow terminal. */
function keysOf({ mode, row, editor }: ScreenState): string[] {
  switch (mode.name) {
    case "help":
      return ["Esc back"];
    case "subject":
      return [...(mode.field.isFresh ? ["Type to replace it", "Arrows edit it"] : []), "Enter done", "Esc cancel"];
    case "target":
      return ["j k choose the commit", `Enter ${mode.verb}`, "Esc cancel"];
    case "refused":
      return [...mode.ways.map(({ key, label }) => `${key} ${label}`), "Esc back"];
    case "hunks":
      return [
        "Space mark",
        mode.isFileList ? "d folder" : "a file",
        mode.isFileList ? "z hunks" : "z files",
        mode.byLine ? "l hunks" : "l lines",
        "m move",
        "s split",
        "x uncommit",
        "? help",
        "Esc back",
      ];
    default: {
      const own =
        row?.kind === "commit" || !row
          ? [
              "f fold",
              "m move",
              "s split",
              "J K order",
              "r reword",
              "x uncommit",
              "u undo",
              "Tab diff",
              editor.isBrief ? "z show +" : "z hide +",
              "q quit",
            ]
          : [
              row.kind === "offer" ? "Space take it" : "Space put it back",
              ...(row.kind === "dropped" ? [] : ["f fold elsewhere", "m move"]),
              "u undo",
              "q quit",
            ];
      return [...own, "? help", "Enter apply"];
    }
  }
}

function keyParts(keys: readonly string[]): Part[] {
  return keys.flatMap((text, index) => {
    const [, key = "", meaning = ""] = /^(\S+(?: \S(?= ))?)(.*)$/.exec(text) ?? [];
    return [index > 0 ? "  " : "", look("cyan", key), meaning];
  });
}

/** The keys that the last row has no room for go into the rule. */
function footer(keys: readonly string[], position: string, width: number): { rule: Cell; keys: Cell } {
  const [fitting, others] = [[...keys], [] as string[]];
  while (fitting.length > 2 && fitting.join("  ").length > width) others.unshift(...fitting.splice(-3, 1));
  const end = `${position && ` ${position} `}──`;
  const room = width - end.length - others.join("  ").length - 4;
  const parts =
    others.length > 0 && room >= 0
      ? [look("dim", "── "), ...keyParts(others), look("dim", ` ${"─".repeat(room)}${end}`)]
      : [look("dim", end.padStart(width, "─"))];
  return { rule: { parts }, keys: { parts: keyParts(fitting) } };
}

function panes(state: ScreenState, { columns }: Size, height: number, colour: boolean) {
  const rowsOf = (cells: readonly Cell[], width: number) =>
    Array.from({ length: height }, (_, at) => paint(cells[at] ?? { parts: [] }, width, colour));
  if (state.mode.name === "help") return { rows: rowsOf(helpCells(), columns), position: "" };
  if (state.mode.name === "hunks" && columns < ROOM_FOR_BOTH) {
    const { cells, position } = diffPane(state, columns, height);
    return { rows: rowsOf(cells, columns), position };
  }
  const left = Math.min(Math.floor(columns * 0.55), clamp(Math.floor(columns * 0.42), 44, 84));
  const right = columns - left - 3;
  const { cells, position } = diffPane(state, right, height);
  const diff = rowsOf(cells, right);
  // Terminals differ on the width of some characters, so the divider is put in its column outright.
  const divider = `\x1b[${left + 1}G${paint({ parts: [look("dim", " │ ")] }, 3, colour)}`;
  return { rows: rowsOf(seriesPane(state, height), left).map((row, at) => row + divider + diff[at]), position };
}

export function frameOf(state: ScreenState, size: Size, colour: boolean): Frame {
  const { columns } = size;
  const fill = (cells: readonly Cell[], height: number) =>
    Array.from({ length: height }, (_, at) => paint(cells[at] ?? { parts: [] }, columns, colour));
  if (columns < SMALLEST.columns || size.rows < SMALLEST.rows)
    return { rows: fill([{ parts: ["Too small. q quits."] }], size.rows) };
  // What went wrong is worth some of the panes' room.
  const remarks = remarksOf(state);
  const isUrgent = state.notice !== undefined || state.mode.name === "refused";
  const most = isUrgent && state.mode.name !== "subject" ? Math.floor(size.rows / 3) : remarkRows(size);
  const said = remarkCells(remarks, columns, most);
  const below = Math.max(remarkRows(size), said.length);
  const height = paneHeight(size) + remarkRows(size) - below;
  const { rows, position } = panes(state, size, height, colour);
  const subject = state.mode.name === "subject" ? subjectCells(state, state.mode, columns) : undefined;
  const { rule, keys } = footer(keysOf(state), position, columns);
  return {
    rows: [
      ...fill([heading(state)], 1),
      ...rows,
      ...fill([rule], 1),
      ...fill(subject?.cells ?? said, below),
      ...fill([keys], 1),
    ],
    cursor: subject && { row: height + 3, column: subject.column },
  };
}
