// Shortens what a model learns little from, so that a tight budget goes to the real changes.
import { type CleanText, ownWords, prefixed } from "../../model/clean-text.ts";
import { REDACTED } from "../../model/secrets.ts";
import { withoutBoilerplate } from "./boilerplate.ts";
import type { CommitSummary, FileExcerpt } from "./commit-summary.ts";

/** Kept of a file's shortened hunks, so that they can still be moved. */
const MOST_HUNK_NOTES = 10;
const WHITE_SPACE = ownWords("[changes of white space alone are not shown]");
const REPEATS = ownWords("[hunks that repeat one above are not shown]");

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

/** A file's lines, from each "@@" line to the next. */
function sectionsOf({ lines }: FileExcerpt): CleanText[][] {
  const sections: CleanText[][] = [];
  for (const line of lines) {
    if (sections.length === 0 || line.startsWith("@@")) sections.push([]);
    sections.at(-1)?.push(line);
  }
  return sections;
}

function withoutSections(
  file: FileExcerpt,
  isDull: (section: readonly string[]) => boolean,
  notice: CleanText,
): FileExcerpt {
  const sections = sectionsOf(file);
  const dull = new Set(sections.filter(isDull));
  if (dull.size === 0) return file;
  const notes = [...dull].flat().filter(isNote).slice(0, MOST_HUNK_NOTES);
  return { ...file, lines: [...sections.filter((section) => !dull.has(section)).flat(), notice, ...notes] };
}

/** Says of each section whether an earlier one made the same change. */
function repeatFinder(): (section: readonly string[]) => boolean {
  const seen = new Set<string>();
  return (section) => {
    const change = section.filter((line) => /^[-+]/.test(line)).join("\n");
    if (change === "" || change.includes(REDACTED)) return false;
    const isRepeat = seen.has(change);
    seen.add(change);
    return isRepeat;
  };
}

/** Puts a pointer in place of a diff that repeats or reverses an earlier one. */
function pointerToEarlier(): (label: string, file: FileExcerpt) => FileExcerpt {
  const pointers = new Map<string, CleanText>();
  return (label, file) => {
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
}

/** Leaves out changes of white space, imports, licences, and what repeats or reverses an earlier diff of the request. */
export function condense(batch: readonly CommitSummary[]): CommitSummary[] {
  const pointTo = pointerToEarlier();
  return batch.map((commitSummary) => {
    // A hunk that repeats another commit's may be a second try at it, which is worth seeing.
    const isRepeat = repeatFinder();
    const files = commitSummary.files.map((whole) => {
      const pointed = pointTo(commitSummary.label, withoutSections(whole, isWhiteSpaceOnly, WHITE_SPACE));
      const file = withoutSections(pointed, isRepeat, REPEATS);
      const lines = withoutBoilerplate(file.path, file.lines);
      return lines.length < file.lines.length ? { ...file, lines } : file;
    });
    return { ...commitSummary, files };
  });
}
