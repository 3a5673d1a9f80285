import { bracketsOpened } from "../../hunks/dependencies.ts";
import { looksGenerated } from "../../runtime/generated.ts";

const SHORTEST_CUT = 12;
const SHORTEST_PIECE = 3;
const MOST_PIECES = 40;
/** These go on with what stands above them. */
const CONTINUES =
  /^\s*([)}\]]|(else|elif|elsif|except|finally|catch|rescue|end|done|fi|and|in)\b|#\s*(else|elif|endif))/;

/** Cuts a long addition where one outermost definition has ended and the next begins. Gives each piece's length. */
export function cutBetweenDefinitions(added: readonly string[], path: string): number[] {
  if (added.length < SHORTEST_CUT || looksGenerated(path, added.slice(0, 5).join(""))) return [added.length];
  const indents = added.map((line) => line.search(/\S/));
  const outermost = indents.reduce((least, indent) => (indent < 0 ? least : Math.min(least, indent)), Infinity);
  const shortest = Math.max(SHORTEST_PIECE, added.length / MOST_PIECES);
  const pieces: number[] = [];
  let [start, opened] = [0, 0];
  added.forEach((line, at) => {
    const begins = indents[at] === outermost && indents[at - 1] === -1 && opened === 0 && !CONTINUES.test(line);
    if (begins && at - start >= shortest && added.length - at >= SHORTEST_PIECE) {
      pieces.push(at - start);
      start = at;
    }
    opened += bracketsOpened([line]);
  });
  return [...pieces, added.length - start];
}
