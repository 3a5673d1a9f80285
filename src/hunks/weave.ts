// Every line that a file ever had, in order, with the hunk that added it and the one that removed it. A version of
// the file is then just a choice of hunks, and no merge is ever needed.

import type { LineChange } from "../git/diff-parser.ts";
import { unique } from "../runtime/collections.ts";
import { required } from "../runtime/failure.ts";
import { cutByLine, cutByOwner, type HunkPart } from "./cut.ts";
import type { FileHistory, Revision } from "./file-histories.ts";
import { type Hunk, partSuffix, type WovenLine } from "./hunk.ts";

const FURTHEST_OPENING = 500;

/** Says where a run of added lines may be cut, as the length of each piece. */
export type AdditionCutter = (added: readonly string[], path: string) => number[];

/** The lines of `content` from `start`, each a string of its own, so that the content itself can be freed. */
export function linesIn(content: Buffer, ranges: readonly (readonly [start: number, count: number])[]): string[][] {
  let [offset, line] = [0, 0];
  const next = () => {
    const start = offset;
    offset = content.indexOf(10, offset) + 1 || content.length;
    line++;
    return start;
  };
  return ranges.map(([start, count]) => {
    while (line < start && offset < content.length) next();
    const lines: string[] = [];
    while (lines.length < count && offset < content.length) lines.push(content.toString("latin1", next(), offset));
    return lines;
  });
}

/** The hunk since which there has been a line in this place, or undefined if there was one from the start. */
function originOf(line: WovenLine | undefined): Hunk | undefined {
  let hunk = line?.addedBy;
  while (hunk?.removed[0]) hunk = hunk.removed[0].addedBy;
  return hunk;
}

function indentOf(text: string): number {
  return text.search(/\S/) < 0 ? Infinity : text.search(/\S/);
}

function openersAbove(live: readonly WovenLine[], start: number, own: readonly string[]): Hunk[] {
  let indent = own.reduce((least, text) => Math.min(least, indentOf(text)), Infinity);
  const openers: Hunk[] = [];
  for (let at = start - 1; at >= Math.max(0, start - FURTHEST_OPENING) && indent > 0; at--) {
    const depth = indentOf(live[at]?.text ?? "");
    if (depth >= indent) continue;
    indent = depth;
    openers.push(...[originOf(live[at]) ?? []].flat());
  }
  return openers;
}

function partsOf(whole: Hunk, change: LineChange, parts: readonly HunkPart[], isByLine: boolean): Hunk[] {
  if (parts.length === 1) return [whole];
  const { label } = whole;
  let { oldStart, newStart } = change;
  return parts.map((part, index) => {
    // Other files may need a creation, so that stays the same object.
    const hunk =
      index === 0
        ? whole
        : { ...whole, kind: "lines" as const, needs: whole.kind === "create" ? [whole] : [...whole.needs] };
    hunk.label = label + (isByLine ? `/${index + 1}` : partSuffix(index));
    hunk.change = { oldStart, newStart, ...part };
    oldStart += part.oldCount;
    newStart += part.newCount;
    return hunk;
  });
}

/** Lines put between two that came later would have no place to be. */
function surroundingsOf(live: readonly WovenLine[], at: number): Hunk[] {
  const [above, below] = [originOf(live[at - 1]), originOf(live[at])];
  return above && below ? [above.position <= below.position ? above : below] : [];
}

function weaveRevision(
  lines: readonly WovenLine[],
  revision: Revision,
  texts: readonly string[][],
  cutAddition?: AdditionCutter,
): WovenLine[] {
  const live = lines.filter((line) => !line.removedBy);
  /** The new lines that follow each old one, or come first. */
  const following = new Map<WovenLine | undefined, WovenLine[]>();
  const remaining = texts.values();
  revision.hunks = revision.hunks.flatMap((whole) => {
    const { change } = whole;
    if (!change) return whole;
    const text: string[] = required(remaining.next().value, "a hunk's lines");
    const removed = live.slice(change.oldStart, change.oldStart + change.oldCount);
    const pieces = removed.length === 0 ? cutAddition?.(text, whole.diff.path) : undefined;
    const isByLine = revision.cutByLine.has(whole.label);
    const cut = () =>
      isByLine
        ? cutByLine(change)
        : (pieces?.map((newCount) => ({ oldCount: 0, newCount })) ?? cutByOwner(removed, text));
    const hunks = partsOf(whole, change, whole.kind === "delete" ? [change] : cut(), isByLine);
    for (const hunk of hunks) {
      const { oldStart, oldCount, newStart, newCount } = required(hunk.change, "a part's place");
      const own = text.slice(newStart - change.newStart, newStart - change.newStart + newCount);
      hunk.removed = live.slice(oldStart, oldStart + oldCount);
      hunk.added = own.map((line) => ({ text: line, addedBy: hunk, removedBy: undefined }));
      hunk.within = openersAbove(live, oldStart, own.length > 0 ? own : hunk.removed.map((line) => line.text));
      const owners =
        oldCount > 0 ? hunk.removed.flatMap(({ addedBy }) => addedBy ?? []) : surroundingsOf(live, oldStart);
      hunk.needs = unique([...hunk.needs, ...owners]);
      for (const line of hunk.removed) line.removedBy = hunk;
      const anchor = live[oldStart + oldCount - 1];
      following.set(anchor, (following.get(anchor) ?? []).concat(hunk.added));
    }
    return hunks;
  });
  const woven = following.get(undefined) ?? [];
  for (const line of lines) {
    woven.push(line);
    for (const added of following.get(line) ?? []) woven.push(added);
  }
  return woven;
}

/** `added` has, for each revision, the lines that each of its changes adds. */
export function weave(
  history: FileHistory,
  start: readonly string[],
  added: readonly string[][][],
  cutAddition?: AdditionCutter,
): void {
  let lines: WovenLine[] = start.map((text) => ({ text, addedBy: undefined, removedBy: undefined }));
  history.revisions.forEach((revision, index) => {
    lines = weaveRevision(lines, revision, added[index] ?? [], cutAddition);
  });
  history.lines = lines;
  const hunks = history.revisions.flatMap((revision) => revision.hunks);
  const last = hunks.at(-1);
  if (last?.kind === "delete") last.needs = unique([...last.needs, ...hunks.slice(0, -1)]);
}
