// Between git's hunks, which are lines, and a merge of trees, whose edits can reach a little beyond them.
import { firstIndex } from "../../runtime/collections.ts";
import { type Answer, type ConflictHunk, isHunk, type Piece, splitLines } from "../text/hunks.ts";
import type { Deed, TextEdit, TextSpan, TreeMerge } from "./merge.ts";
import { mapVersions, type SideName, type Three } from "./sides.ts";

export interface Settled {
  /** Git's pieces, but with each answered hunk as wide as its answer needs. */
  pieces: Piece[];
  /** One for each hunk of those. */
  answers: (Answer | undefined)[];
}

function textOf(piece: Piece, version: SideName): string {
  return isHunk(piece) ? piece[version].join("") : piece;
}

/** The file with every change that git merged, and one version of each hunk. */
export function versionsOf(pieces: readonly Piece[]): { texts: Three<string>; hunks: Three<TextSpan>[] } {
  const texts = { ancestor: "", onto: "", replayed: "" };
  const hunks: Three<TextSpan>[] = [];
  for (const piece of pieces) {
    const spans = mapVersions(texts, ({ length }, version) => {
      texts[version] += textOf(piece, version);
      return { start: length, end: texts[version].length };
    });
    if (isHunk(piece)) hunks.push(spans);
  }
  return { texts, hunks };
}

function describe(deeds: ReadonlySet<Deed>, { onto, replayed }: ConflictHunk): string {
  const sides = new Set([...deeds].map((deed) => deed.split(" ")[0]));
  const words = (lines: string[]) => lines.join("").replace(/[\s,;]/g, "");
  if (sides.size === 2)
    return [...deeds].every((deed) => deed.endsWith("adds"))
      ? "kept both sides' additions"
      : "the sides changed different members";
  if (words(onto) === words(replayed)) return "both sides made the same change";
  return "one side changed only formatting, or nothing that the other did not";
}

/** Some neighbouring lines and hunks, from `first` to `last`, that are answered together. */
interface Region {
  first: number;
  last: number;
  edits: TextEdit[];
}

export function settle(pieces: readonly Piece[], { edits, clashes, deeds }: TreeMerge): Settled {
  let [offset, count] = [0, 0];
  const cells = pieces
    .flatMap((piece): Piece[] => (isHunk(piece) ? [piece] : splitLines(piece)))
    .map((piece) => {
      const start = offset;
      offset += textOf(piece, "onto").length;
      return { piece, start, end: offset, hunk: isHunk(piece) ? count++ : undefined };
    });
  const hunkCells = cells.flatMap(({ hunk }, index) => (hunk === undefined ? [] : index));
  const cellAt = (position: number) =>
    Math.min(
      cells.length - 1,
      firstIndex(cells, ({ end }) => end > position),
    );
  // An edit that answers no hunk by itself, such as a comma, goes with the nearest.
  const nearest = (cell: number) => {
    const next = firstIndex(hunkCells, (index) => index >= cell);
    const [above = -Infinity, below = Infinity] = [hunkCells[next - 1], hunkCells[next]];
    return cell - above < below - cell ? above : below;
  };
  const claims = edits.map((edit): Region => {
    const answered =
      edit.hunks.length > 0 ? edit.hunks.map((hunk) => hunkCells[hunk] ?? 0) : [nearest(cellAt(edit.start))];
    const reach = [cellAt(edit.start), cellAt(edit.end), ...answered].sort((a, b) => a - b);
    return { first: reach[0] ?? 0, last: reach.at(-1) ?? 0, edits: [edit] };
  });
  const regions: Region[] = [];
  for (const claim of [...claims, ...hunkCells.map((cell) => ({ first: cell, last: cell, edits: [] }))].sort(
    (a, b) => a.first - b.first,
  )) {
    const open = regions.at(-1);
    if (open && claim.first <= open.last) {
      open.last = Math.max(open.last, claim.last);
      open.edits.push(...claim.edits);
    } else regions.push(claim);
  }

  const settled: Settled = { pieces: [], answers: [] };
  let copied = 0;
  const copyUpTo = (end: number) => {
    for (const { piece } of cells.slice(copied, end)) {
      const last = settled.pieces.at(-1);
      if (isHunk(piece)) settled.answers.push(undefined);
      if (typeof last === "string" && !isHunk(piece)) settled.pieces[settled.pieces.length - 1] = last + piece;
      else settled.pieces.push(piece);
    }
  };
  for (const { first, last, edits: own } of regions) {
    const inside = cells.slice(first, last + 1);
    const indexes = inside.flatMap(({ hunk }) => hunk ?? []);
    const hunk = mapVersions({ ancestor: 0, onto: 0, replayed: 0 }, (_, version) =>
      inside.flatMap(({ piece }) => (isHunk(piece) ? piece[version] : piece)),
    );
    const text = applyEdits(hunk.onto.join(""), inside[0]?.start ?? 0, own);
    if (indexes.some((index) => clashes.has(index)) || /[^\n]$/.test(text)) continue;
    copyUpTo(first);
    settled.pieces.push(hunk);
    settled.answers.push({
      text,
      how: describe(new Set(indexes.flatMap((index) => [...(deeds.get(index) ?? [])])), hunk),
    });
    copied = last + 1;
  }
  copyUpTo(cells.length);
  return settled;
}

function applyEdits(text: string, offset: number, edits: readonly TextEdit[]): string {
  let [result, position] = ["", 0];
  for (const edit of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    result += text.slice(position, edit.start - offset) + edit.text;
    position = edit.end - offset;
  }
  return result + text.slice(position);
}
