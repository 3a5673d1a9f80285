// Knows a private file by its content: in a copy under another name, or quoted in a program's output.
import { sum } from "../runtime/collections.ts";

/** A shorter line, such as "end", may be from any file. */
const SHORTEST_TELLING_LINE = 8;
/** So that a one-line private file does not make private every file that has that line. */
const SHORTEST_EMBEDDED = 40;
const MOST_LINES_KEPT = 500_000;
const LINES_KEPT_AFTER_THAT = 50;
/** In letters and digits. */
const SHORTEST_QUOTE = 12;
const SHORTEST_FIELD = 6;

function tellingLines(text: string): string[] {
  const lines = text.split("\n").map((line) => line.trim());
  return [...new Set(lines.filter((line) => line.length >= SHORTEST_TELLING_LINE))];
}

const sizeOf = (lines: readonly string[]) => sum(lines.map((line) => line.length));

export class CopyFinder {
  /** For each line, the originals that have it. */
  private readonly owners = new Map<string, { size: number }[]>();

  get isEmpty(): boolean {
    return this.owners.size === 0;
  }

  addOriginal(text: string): void {
    const lines = tellingLines(text).slice(0, Math.max(MOST_LINES_KEPT - this.owners.size, LINES_KEPT_AFTER_THAT));
    const original = { size: sizeOf(lines) };
    for (const line of lines) {
      const owners = this.owners.get(line);
      if (owners) owners.push(original);
      // A slice would keep its whole file in memory.
      else this.owners.set(Buffer.from(line).toString(), [original]);
    }
  }

  /** As with git's renames, half is enough: half of this text is from one original, or it holds half of one. */
  isCopy(text: string): boolean {
    const lines = tellingLines(text);
    const shared = new Map<{ size: number }, number>();
    for (const line of lines)
      for (const owner of this.owners.get(line) ?? []) shared.set(owner, (shared.get(owner) ?? 0) + line.length);
    const whole = sizeOf(lines);
    return [...shared].some(
      ([{ size }, common]) => common >= Math.min(whole / 2, Math.max(size / 2, SHORTEST_EMBEDDED)),
    );
  }
}

/** As a whole, so that "process.env" is not ".env". */
export function mentions(output: string, name: string): boolean {
  return output.split(name).some((before, index, pieces) => index + 1 < pieces.length && !/\w/.test(before.slice(-1)));
}

/** Programs wrap, escape and space out what they quote, so only letters and digits are compared. */
function* stretchesOf(text: string): Generator<string> {
  const letters = text.replace(/[^\p{L}\p{N}]+/gu, "");
  for (let at = 0; at + SHORTEST_QUOTE <= letters.length; at++) yield letters.slice(at, at + SHORTEST_QUOTE);
}

/** A test of whether `output` has a stretch of a file, or one of its shorter values. */
export function quotedIn(output: string): (content: string) => boolean {
  const stretches = new Set(stretchesOf(output));
  // A word in small letters may be anybody's.
  const isTelling = (field: string) => field.length >= SHORTEST_FIELD && /[\p{Lu}\p{N}]/u.test(field);
  return (content) => {
    for (const stretch of stretchesOf(content)) if (stretches.has(stretch)) return true;
    return content.split(/[\s,;:="'|<>]+/).some((field) => isTelling(field) && output.includes(field));
  };
}
