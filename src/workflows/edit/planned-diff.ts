// The diff that a commit will have, read off the weave, in pieces that can be chosen.

import type { BranchHunks } from "../../hunks/branch-hunks.ts";
import type { FileHistory } from "../../hunks/file-histories.ts";
import type { Hunk, WovenLine } from "../../hunks/hunk.ts";
import { patchOf } from "../../hunks/patch.ts";
import type { IsApplied } from "../../hunks/placement.ts";
import { versionOf } from "../../hunks/versions.ts";
import { wholeLabel } from "../../plan/plan.ts";
import { groupBy, unique } from "../../runtime/collections.ts";
import type { SolvedPlan } from "./solved-plan.ts";

const CONTEXT = 3;

/** Hunks that show as one change: one, with those that corrected its lines in the same commit. */
export interface Piece {
  hunks: Hunk[];
  file: FileHistory;
  path: string;
  /** The indexes of its first and last line in the diff. */
  first: number;
  last: number;
}

export interface DiffLine {
  kind: "file" | "place" | "context" | "added" | "removed" | "note";
  text: string;
  piece?: Piece | undefined;
}

export interface PlannedDiff {
  lines: DiffLine[];
  pieces: Piece[];
  /** Hunks that show nowhere, since they cancel each other. */
  unseen: Hunk[][];
}

interface Sides {
  before: IsApplied;
  after: IsApplied;
  /** The hunks that were cut into lines are to be chosen line by line. */
  byLine: boolean;
}

interface ShownLine {
  kind: "context" | "added" | "removed";
  line: WovenLine;
  hunk: Hunk | undefined;
  number: number;
}

const decode = (bytes: string) => Buffer.from(bytes, "latin1").toString();

/** Gives each hunk the list of those that it cannot be told from. */
function groupHunks(hunks: readonly Hunk[], byLine: boolean): Map<Hunk, Hunk[]> {
  const groups = new Map(hunks.map((hunk) => [hunk, [hunk]]));
  const join = (a: Hunk, b: Hunk | undefined) => {
    const [small, large] = [groups.get(a), b && groups.get(b)].sort((x, y) => (x?.length ?? 0) - (y?.length ?? 0));
    if (!small || !large || small === large) return;
    for (const hunk of small) {
      large.push(hunk);
      groups.set(hunk, large);
    }
  };
  hunks.forEach((hunk, index) => {
    for (const { addedBy } of hunk.removed) join(hunk, addedBy);
    const previous = hunks[index - 1];
    const isSameWhole = previous?.position === hunk.position && wholeLabel(previous.label) === wholeLabel(hunk.label);
    if (!byLine && isSameWhole && hunk.label.includes("/")) join(hunk, previous);
  });
  return groups;
}

function linesOfBothSides(woven: readonly WovenLine[], { before, after }: Sides): ShownLine[] {
  const isIn = ({ addedBy, removedBy }: WovenLine, isApplied: IsApplied) =>
    (!addedBy || isApplied(addedBy)) && !(removedBy && isApplied(removedBy));
  const shown: ShownLine[] = [];
  let number = 1;
  for (const line of woven) {
    const [was, is] = [isIn(line, before), isIn(line, after)];
    if (was && is) shown.push({ kind: "context", line, hunk: undefined, number });
    else if (is) shown.push({ kind: "added", line, hunk: line.addedBy, number });
    else if (was) shown.push({ kind: "removed", line, hunk: line.removedBy, number });
    number += Number(is);
  }
  return shown;
}

function addFile(diff: PlannedDiff, file: FileHistory, hunks: readonly Hunk[], sides: Sides): void {
  const [old, made] = [versionOf(file, sides.before), versionOf(file, sides.after)];
  const path = decode((made ?? old)?.path ?? "");
  const groups = groupHunks(hunks, sides.byLine);
  const pieces = new Map<Hunk[], Piece>();
  const start = diff.lines.length;
  const add = (kind: DiffLine["kind"], text: string, hunk?: Hunk) => {
    const group = hunk && groups.get(hunk);
    const at = diff.lines.length;
    const piece = group && (pieces.get(group) ?? { hunks: group, file, path, first: at, last: at });
    if (group && piece) pieces.set(group, Object.assign(piece, { last: at }));
    diff.lines.push({ kind, text, piece });
  };
  add("file", path + (old && made ? "" : made ? " (new)" : " (deleted)"));
  for (const hunk of old || made ? hunks : [])
    if (!hunk.change) for (const text of patchOf(hunk)) add("note", text, hunk);
  const shown = linesOfBothSides(file.lines ?? [], sides);
  let next = 0;
  for (const [at, { kind }] of shown.entries()) {
    if (kind === "context") continue;
    const from = Math.max(next, at - CONTEXT);
    if (old && made && (from > next || next === 0)) add("place", `@@ ${shown[from]?.number}`);
    for (next = from; next <= at + CONTEXT && next < shown.length; next++) {
      const each = shown[next];
      if (each) add(each.kind, decode(each.line.text).replace(/\r?\n$/, ""), each.hunk);
    }
  }
  if (pieces.size === 0) diff.lines.length = start;
  for (const piece of pieces.values()) diff.pieces.push(piece);
  for (const group of unique(groups.values())) if (!pieces.has(group)) diff.unseen.push(group);
}

function diffBetween(lines: BranchHunks, hunks: readonly Hunk[], sides: Sides): PlannedDiff {
  const diff: PlannedDiff = { lines: [], pieces: [], unseen: [] };
  const pathOf = ([first]: readonly Hunk[]) => first?.diff.path ?? "";
  const files = [...groupBy(hunks, (hunk) => lines.fileHistoryOf(hunk))];
  files.sort(([, a], [, b]) => Number(pathOf(a) > pathOf(b)) - Number(pathOf(a) < pathOf(b)));
  for (const [file, own] of files) addFile(diff, file, own, sides);
  return diff;
}

/** That of the commit at a place of the result. */
export function diffAt({ lines, holdings, assignment }: SolvedPlan, place: number, byLine = false): PlannedDiff {
  const [before, after] = [assignment.placement.appliedAt(place - 1), assignment.placement.appliedAt(place)];
  return diffBetween(lines, holdings.get(place) ?? [], { before, after, byLine });
}

/** Some hunks alone, among the lines that they were written for. */
export function diffOfHunks({ lines }: SolvedPlan, hunks: readonly Hunk[], byLine = false): PlannedDiff {
  const own = new Set(hunks);
  const last = hunks.reduce((latest, { position }) => Math.max(latest, position), 0);
  const needed = new Set(hunks.flatMap(({ needs }) => needs));
  const before: IsApplied = (hunk) => !own.has(hunk) && (hunk.position < last || needed.has(hunk));
  return diffBetween(lines, hunks, { before, after: (hunk) => own.has(hunk) || before(hunk), byLine });
}

/** The hunks of some pieces, with the unseen ones that cannot stay behind. */
export function hunksOfPieces({ pieces, unseen }: PlannedDiff, chosen: readonly Piece[]): Hunk[] {
  const hunks = new Set(chosen.flatMap((piece) => piece.hunks));
  const follows = (group: readonly Hunk[]) =>
    chosen.length === pieces.length || group.some(({ needs }) => needs.some((need) => hunks.has(need)));
  return [...hunks, ...unseen.filter(follows).flat()];
}
