// The right side: the diff that the selected commit will have, or the hunks that forbid a change.

import type { Hunk } from "../../hunks/hunk.ts";
import { bodyOf } from "../../messages/message.ts";
import type { Refused } from "../../workflows/edit/plan-editor.ts";
import { type DiffLine, diffOfHunks } from "../../workflows/edit/planned-diff.ts";
import type { PlannedCommit, SolvedPlan } from "../../workflows/edit/solved-plan.ts";
import { fileList } from "./file-list.ts";
import { type Cell, type Look, look, wrap } from "./paint.ts";
import { clamp, type HunksMode, type Mode, type ScreenState } from "./state.ts";

const BODY_ROWS = 4;
const LINE_LOOKS: Record<DiffLine["kind"], [sign: string, look: Look | undefined]> = {
  file: ["", "bold"],
  place: ["", "cyan"],
  note: ["", "cyan"],
  context: [" ", undefined],
  added: ["+", "green"],
  removed: ["-", "red"],
};

/** A diff is drawn only as far as it is in view. */
interface Content {
  above: Cell[];
  lines: readonly DiffLine[];
}

function lineCell({ kind, text, piece }: DiffLine, width: number, mode?: HunksMode): Cell {
  const [sign, name] = LINE_LOOKS[kind];
  // The end of a path says more than its start.
  const fitted = kind === "file" && text.length > width - 3 ? `…${[...text].slice(4 - width).join("")}` : text;
  const part = name ? look(name, sign + fitted) : sign + fitted;
  if (!mode) return { parts: [part] };
  const isAt = piece !== undefined && piece === mode.diff.pieces[mode.at];
  const isMarked = piece !== undefined && mode.marked.has(piece);
  return { parts: [isAt ? look("inverse", ">") : " ", isMarked ? look("yellow", "*") : " ", part] };
}

function commitContent(state: ScreenState, solved: SolvedPlan, commit: PlannedCommit, width: number): Content {
  const { lines } = state.diffOfCommit(solved, commit);
  const { series } = solved.assignment;
  const body = bodyOf(commit.message).split("\n").filter(Boolean);
  const shownBody = body.length > BODY_ROWS ? [...body.slice(0, BODY_ROWS - 1), "…"] : body;
  const isMerge = series.at(commit.place).entry.commit.parents.length > 1;
  const above = [
    ...wrap(commit.subject, width, 3).map((text) => look("bold", text)),
    ...shownBody.map((text) => look("dim", text)),
    "",
    ...(lines.length > 0 ? [] : [look("dim", isMerge ? "A merge." : "It changes nothing.")]),
  ];
  return { above: state.isStaged(commit.id) ? [] : above.map((part) => ({ parts: [part] })), lines };
}

/** Both hunks, each in half of the pane. */
function refusalContent(state: ScreenState, { refusal }: Refused, width: number, height: number): Content | undefined {
  if (!refusal?.cause) return undefined;
  const half = (title: string, hunk: Hunk): Cell[] => {
    const { lines, pieces } = diffOfHunks(state.editor.solved, [hunk]);
    const room = Math.max(2, Math.floor(height / 2) - 2);
    const rest = lines.length > room ? lines.slice(Math.max(1, (pieces[0]?.first ?? 0) - 1)) : lines.slice(1);
    const some = [...lines.slice(0, 1), ...rest].slice(0, room);
    return [{ parts: [look("yellow", title)] }, ...some.map((line) => lineCell(line, width)), { parts: [] }];
  };
  const { hunk, need } = refusal.cause;
  const above = [
    ...half(`This hunk of ${state.holderOf(hunk)}`, hunk),
    ...half(`needs this one of ${state.holderOf(need)}`, need),
  ];
  return { above, lines: [] };
}

function contentOf(state: ScreenState, mode: Mode, width: number, height: number): Content {
  const { solved, rows } = state.editor;
  const commitIn = (plan: SolvedPlan, id: string | undefined) => {
    const commit = plan.commits.find((each) => each.id === id);
    return commit
      ? commitContent(state, plan, commit, width)
      : { above: [{ parts: ["Together they change nothing."] }], lines: [] };
  };
  if (mode.name === "hunks") return { above: [], lines: mode.diff.lines };
  if (mode.name === "subject") return { above: [], lines: commitIn(mode.solved, mode.id).lines };
  if (mode.name === "refused")
    return refusalContent(state, mode.refused, width, height) ?? contentOf(state, mode.back, width, height);
  if (mode.name === "target") {
    const { preview = { solved } } = mode;
    const id = rows[mode.at]?.id;
    return "solved" in preview
      ? commitIn(preview.solved, id)
      : (refusalContent(state, preview, width, height) ?? commitIn(solved, id));
  }
  const { row } = state;
  if (row?.kind === "commit") return commitIn(solved, row.id);
  const title =
    row && !state.isStaged(row.id) ? [...wrap(`From ${state.nameOf(row.id)} ${row.subject}`, width, 3), ""] : [];
  return { above: title.map((text) => ({ parts: [look("dim", text)] })), lines: row ? state.diffOf(row).lines : [] };
}

/** Scrolls as little as shows the piece at the cursor, with its file's name if that is near. */
function followCursor(state: ScreenState, { diff, at }: HunksMode, height: number): void {
  const piece = diff.pieces[at];
  if (!piece || !state.followsCursor) return;
  const start = piece.first - Math.min(5, Math.floor(height / 3));
  state.diffTop = Math.min(start, Math.max(state.diffTop, piece.last + 3 - height));
}

function filesPane(state: ScreenState, mode: HunksMode, height: number) {
  const { cells, cursor } = fileList(mode);
  const wanted = state.followsCursor ? clamp(state.diffTop, cursor + 1 - height, cursor) : state.diffTop;
  state.diffTop = clamp(wanted, 0, Math.max(0, cells.length - height));
  return {
    cells: cells.slice(state.diffTop, state.diffTop + height),
    position: `file ${cursor + 1} of ${cells.length}`,
  };
}

export function diffPane(state: ScreenState, width: number, height: number): { cells: Cell[]; position: string } {
  const mode = state.mode.name === "hunks" ? state.mode : undefined;
  if (mode?.isFileList) return filesPane(state, mode, height);
  const { above, lines } = contentOf(state, state.mode, width, height);
  const total = above.length + lines.length;
  if (mode) followCursor(state, mode, height);
  const top = clamp(state.diffTop, 0, Math.max(0, total - height));
  state.diffTop = top;
  const inView = lines.slice(Math.max(0, top - above.length), Math.max(0, top + height - above.length));
  const cells = [...above.slice(top, top + height), ...inView.map((line) => lineCell(line, width, mode))];
  return { cells, position: total > height ? `${top + 1}-${top + height} of ${total}, PgUp PgDn` : "" };
}
