import { type CleanText, clip, ownWords, prefixed } from "../../model/clean-text.ts";

const LONGEST_LINE = 200;
const OPENING = 50;
const LEAD_IN = 40;
const CUT = "[…]";
/** How far from its own position a line's other version is looked for. */
const FURTHEST_COUNTERPART = 20;

function sharedStart(a: string, b: string): number {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length++;
  return length;
}

/** Cuts a long line, keeping its start and the text at `focus`. */
export function shorten(line: CleanText, focus = 0): CleanText {
  if (line.length <= LONGEST_LINE) return line;
  const from = focus > OPENING + LEAD_IN * 2 ? focus - LEAD_IN : 0;
  const opening = from > 0 ? clip(line, OPENING) + CUT : "";
  const length = LONGEST_LINE - opening.length;
  return prefixed(opening + clip(line, length, from), ownWords(from + length < line.length ? CUT : ""));
}

/** Cuts the long lines of one side of a hunk, each around where it starts to differ from the other side. */
export function shortenAgainst(lines: readonly CleanText[], others: readonly CleanText[]): CleanText[] {
  return lines.map((line, at) => {
    if (line.length <= LONGEST_LINE) return line;
    const near = others.slice(Math.max(0, at - FURTHEST_COUNTERPART), at + FURTHEST_COUNTERPART);
    return shorten(line, Math.max(0, ...near.map((other) => sharedStart(line, other))));
  });
}
