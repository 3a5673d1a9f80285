import { countLines } from "../../runtime/lines.ts";
import { count } from "../../runtime/words.ts";
import { block, type Line, prose, type Span } from "../text.ts";

/** A few long lines fill a screen as well as many short ones. */
const CHARACTERS_PER_LINE = 200;

/** The start of a text, as a `block`, and how much more there is. `where` says how to see that. */
export function excerpt(indent: number, text: string, margin: Span, mostLines: number, where: string): Line[] {
  const lines = text.slice(0, mostLines * CHARACTERS_PER_LINE).match(/[^\n]*\n|[^\n]+/g) ?? [];
  const start = lines.slice(0, mostLines).join("");
  if (start.length === text.length) return block(indent, text, "keep", margin);
  // Only the first line is ever cut, and not within a character.
  const shown = start.slice(0, start.lastIndexOf("\n") + 1) || start.replace(/[\ud800-\udbff]$/, "");
  const rest = text.slice(shown.length);
  const amount = shown.endsWith("\n")
    ? count(countLines(rest), "more line")
    : count(Buffer.byteLength(rest), "more byte");
  return [...block(indent, shown, "keep", margin), prose(indent, `And ${amount}, ${where}.`)];
}
