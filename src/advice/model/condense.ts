// Shortens what a model learns little from, so that a tight budget goes to the real changes.
import { type CleanText, ownWords, prefixed } from "../../model/clean-text.ts";
import { REDACTED } from "../../model/secrets.ts";
import type { CommitSummary, FileExcerpt } from "./commit-summary.ts";

/** Kept of a file's shortened hunks, so that they can still be moved. */
const MOST_HUNK_NOTES = 10;
const WHITE_SPACE = ownWords("[changes of white space alone are not shown]");

const isNote = (line: string) => line.startsWith("[hunk ");

/** The text before or after a change: all but the lines with the other side's sign. */
function side(lines: readonly string[], sign: "-" | "+"): string {
  return lines.flatMap((line) => (line[0] === sign || line[0] === " " ? line.slice(1) : [])).join("\n");
}

function isWhiteSpaceOnly(section: readonly string[]): boolean {
  const changed = section.filter((line) => /^[-+]/.test(line));
  // Two redacted lines look alike, whatever they held.
  if (changed.length === 0 || changed.some((line) => line.includes(REDACTED))) return false;
  return side(section, "-").replace(/\s/g, "") === side(section, "+").replace(/\s/g, "");
}

function withoutWhiteSpace(file: FileExcerpt): FileExcerpt {
  const sections: CleanText[][] = [];
  for (const line of file.lines) {
    if (sections.length === 0 || line.startsWith("@@")) sections.push([]);
    sections.at(-1)?.push(line);
  }
  const blank = new Set(sections.filter(isWhiteSpaceOnly));
  if (blank.size === 0) return file;
  const notes = [...blank].flat().filter(isNote).slice(0, MOST_HUNK_NOTES);
  return { ...file, lines: [...sections.filter((section) => !blank.has(section)).flat(), WHITE_SPACE, ...notes] };
}

/** Leaves out changes of white space, and diffs that repeat or reverse an earlier one of the same request. */
export function condense(batch: readonly CommitSummary[]): CommitSummary[] {
  const pointers = new Map<string, CleanText>();
  const shorten = (label: string, whole: FileExcerpt): FileExcerpt => {
    const file = withoutWhiteSpace(whole);
    const changed = file.lines.filter((line) => /^[-+]/.test(line));
    if (changed.length === 0 || file.linesNotKept > 0 || changed.some((line) => line.includes(REDACTED))) return file;
    const [before, after] = [side(changed, "-"), side(changed, "+")];
    const pointer = pointers.get(`${before}\0${after}`);
    if (!pointer) {
      pointers.set(`${after}\0${before}`, prefixed(`Not shown: the reverse of ${label}, `, file.heading));
      pointers.set(`${before}\0${after}`, prefixed(`Not shown: the same changed lines as ${label}, `, file.heading));
      return file;
    }
    const lines = [pointer, ...file.lines.filter(isNote).slice(0, MOST_HUNK_NOTES)];
    return lines.join("").length < file.lines.join("").length ? { ...file, lines } : file;
  };
  return batch.map((commitSummary) => ({
    ...commitSummary,
    files: commitSummary.files.map((file) => shorten(commitSummary.label, file)),
  }));
}
