// Whether two changes to one file are close. Their line numbers count in different versions, so it goes mostly by text.
import { sum } from "../../../runtime/collections.ts";
import { codeOf } from "../../../syntax/names/declaring-lines.ts";
import type { ChangedFile } from "./changed-words.ts";

const NEAR = 2;

/** Changed lines that follow each other, with the lines near them. */
interface Run {
  /** Where its hunk starts and ends in the new base, give or take what the branch changes. */
  span: [number, number];
  removed: string[];
  added: string[];
  next: string | undefined;
  surroundings: string[];
}

const textOf = (lines: readonly string[], signs: string) =>
  lines.flatMap((line) => (signs.includes(line[0] ?? "@") && /\S/.test(line.slice(1)) ? line.slice(1) : []));

function spanOf(hunk: readonly string[], sign: "+" | "-"): Run["span"] {
  const start = Number(new RegExp(`\\${sign}(\\d+)`).exec(hunk[1] ?? "")?.[1]);
  return [start, start + hunk.length];
}

/** `sign` is that of the side of the diff which is the new base. */
function runsOf({ hunks }: ChangedFile, sign: "+" | "-"): Run[] {
  return hunks
    .map((hunk) => hunk.split("\n"))
    .flatMap((hunk) =>
      Array.from(
        hunk
          .map((line) => line[0] ?? " ")
          .join("")
          .matchAll(/[+-]+/g),
        ({ index: start, 0: signs }) => {
          const end = start + signs.length;
          const near = textOf(hunk.slice(Math.max(0, start - NEAR), end + NEAR), " +");
          return {
            span: spanOf(hunk, sign),
            removed: textOf(hunk.slice(start, end), "-"),
            added: textOf(hunk.slice(start, end), "+"),
            next: textOf(hunk.slice(end), " +")[0],
            surroundings: near.filter((line) => /\w/.test(line)),
          };
        },
      ),
    );
}

/** It does more than put whole statements in the place of others. */
function changesNesting(path: string, { removed, added, next }: Run): boolean {
  const balance = (lines: string[]) => {
    const code = lines.map(codeOf).join("");
    return code.split(/[([{]/).length - code.split(/[)\]}]/).length;
  };
  if (balance(removed) !== balance(added)) return true;
  if (!/\.pyi?$/.test(path)) return false;
  const indent = (lines: string[]) => lines.reduce((least, line) => Math.min(least, line.search(/\S/)), Infinity);
  if (removed.length === 0) return indent(added) < (next?.search(/\S/) ?? 0);
  return indent(removed) !== (added.length > 0 ? indent(added) : 0);
}

/** `own` is each commit's change to the file. */
export function mayBreakSyntax(own: readonly ChangedFile[], base: ChangedFile): boolean {
  const drift = sum(own.map((file) => file.lines("+").length + file.lines("-").length));
  const meet = (one: Run, other: Run) =>
    one.span[0] <= other.span[1] + drift &&
    other.span[0] <= one.span[1] + drift &&
    one.surroundings.some((line) => other.surroundings.includes(line));
  const theirs = runsOf(base, "+");
  return own
    .flatMap((file) => runsOf(file, "-"))
    .some((one) =>
      theirs.some((other) => meet(one, other) && [one, other].some((run) => changesNesting(base.path, run))),
    );
}

/** Their hunks have a line of context in common. */
export function shareLines(one: ChangedFile, other: ChangedFile): boolean {
  const lines = new Set(one.lines(" "));
  return other.lines(" ").some((line) => /\w/.test(line) && lines.has(line));
}
