import { changedLines, type FileDiff, type LineChange } from "../git/diff-parser.ts";
import { wholeLabel } from "../plan/plan.ts";

/** A line that a file had at some time. Its text is one character a byte, with its line break. */
export interface WovenLine {
  text: string;
  addedBy: Hunk | undefined;
  removedBy: Hunk | undefined;
}

/**
 * The smallest change that can be given to another commit.
 * - `lines`: one run of changed lines, or a part of one.
 * - `content`: all of a file that has no lines, such as a binary or a submodule.
 */
export interface Hunk {
  kind: "lines" | "content" | "create" | "delete" | "rename" | "mode";
  /** Where its commit is in the history. */
  position: number;
  /** What comes after the commit in its id: "2", or "2a" for a part. */
  label: string;
  diff: FileDiff;
  change: LineChange | undefined;
  /** These three are known once its file is woven. */
  removed: WovenLine[];
  added: WovenLine[];
  /** The hunks that opened the blocks around it. */
  within: Hunk[];
  /** It cannot be applied before any of these. */
  needs: Hunk[];
}

/** "a" to "z", then "aa". */
export function partSuffix(index: number): string {
  return (index >= 26 ? partSuffix(Math.floor(index / 26) - 1) : "") + String.fromCharCode(97 + (index % 26));
}

/** The hunks that a plan's labels mean: each by its own, or by that of the whole which it is a part of. */
export function hunksNamed(hunks: readonly Hunk[], labels: readonly string[]): Hunk[] {
  const named = new Set(labels);
  return hunks.filter(({ label }) => named.has(label) || named.has(wholeLabel(label)));
}

export function sizeOf({ change }: Hunk): number {
  return Math.max(1, (change?.oldCount ?? 0) + (change?.newCount ?? 0));
}

/** Whether its own lines are known. */
export function isWoven({ added, removed }: Hunk): boolean {
  return added.length + removed.length > 0;
}

/** The lines that it adds or removes, readable and without line breaks. Past what the diff kept, only some. */
export function textOf(hunk: Hunk, side: "added" | "removed"): string[] {
  if (isWoven(hunk)) return hunk[side].map(({ text }) => Buffer.from(text.replace(/\n$/, ""), "latin1").toString());
  return hunk.change ? changedLines(hunk.diff, side === "added" ? "+" : "-") : [];
}

/** Until a file is woven, each of its hunks has the text of them all, so the first stands for the others. */
export function withOwnText(hunks: readonly Hunk[]): Hunk[] {
  const seen = new Set<FileDiff>();
  return hunks.filter((hunk) => !hunk.change || isWoven(hunk) || (!seen.has(hunk.diff) && seen.add(hunk.diff)));
}
