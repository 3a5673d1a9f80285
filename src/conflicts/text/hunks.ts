import { decodeBytes } from "../../runtime/decode.ts";

/**
 * Text here is bytes read as Latin-1, so that any encoding passes through unchanged, and each line keeps its own
 * ending. `onto` is the branch being built on and `replayed` is the user's commit.
 */
export interface ConflictHunk {
  ancestor: string[];
  onto: string[];
  replayed: string[];
}

export interface Answer {
  text: string;
  /** What was done, in words for the user. */
  how: string;
}

/** A file after git's line merge: text that merged, and hunks that did not. */
export type Piece = string | ConflictHunk;

export function isHunk(piece: Piece): piece is ConflictHunk {
  return typeof piece !== "string";
}

export function joinPieces(pieces: readonly Piece[], textFor: (hunk: ConflictHunk) => string): string {
  return pieces.map((piece) => (isHunk(piece) ? textFor(piece) : piece)).join("");
}

/** The same text as a person or a model should see it. */
export function readable(latin1: string): string {
  return decodeBytes(Buffer.from(latin1, "latin1"));
}

export function splitLines(text: string): string[] {
  const lines: string[] = [];
  for (let start = 0, end = 0; start < text.length; start = end) {
    end = text.indexOf("\n", start) + 1 || text.length;
    lines.push(text.slice(start, end));
  }
  return lines;
}

/** The shortest marker length that no line of these texts could be mistaken for. */
export function safeMarkerSize(texts: readonly string[]): number {
  const taken = new Set<number>();
  for (const text of texts) for (const [run] of text.matchAll(/^(?:<{7,}|\|{7,}|={7,}|>{7,})/gm)) taken.add(run.length);
  let size = 7;
  while (taken.has(size)) size++;
  return size;
}

/** The lines that begin as a marker does, without their "\n". A large file is not split to find these few. */
function markerLikeLines(text: string): { line: string; start: number }[] {
  return Array.from(text.matchAll(/(?:^|\n)([<|=>]{7}[^\n]*)/g), ({ 0: found, 1: line = "", index }) => ({
    line,
    start: index + found.length - line.length,
  }));
}

/** Reads diff3-style output. Markers out of order stay text, so no input loses a byte. */
export function parseConflicts(text: string, markerSize: number): Piece[] {
  const markers = [..."<|=>"].map((character) => character.repeat(markerSize));
  const pieces: Piece[] = [];
  let sections: string[] = [];
  let [hunkEnd, sectionStart] = [0, 0];
  for (const { line, start } of markerLikeLines(text)) {
    const marker = markers[sections.length] ?? "";
    if (!line.startsWith(marker) || line[markerSize] === marker[0]) continue;
    sections.push(text.slice(sectionStart, start));
    sectionStart = start + line.length + 1;
    if (sections.length < markers.length) continue;
    const [plain = "", onto = "", ancestor = "", replayed = ""] = sections;
    pieces.push(plain, { onto: splitLines(onto), ancestor: splitLines(ancestor), replayed: splitLines(replayed) });
    sections = [];
    hunkEnd = sectionStart;
  }
  return [...pieces, text.slice(hunkEnd)];
}

export interface Labels {
  onto: string;
  replayed: string;
}

export function withMarkers({ ancestor, onto, replayed }: ConflictHunk, labels: Labels): string {
  const end = (onto[0] ?? replayed[0])?.endsWith("\r\n") ? "\r\n" : "\n";
  const marker = (text: string) => Buffer.from(text.replace(/[\r\n]/g, " ")).toString("latin1") + end;
  return [
    marker(`<<<<<<< ${labels.onto}`),
    onto.join(""),
    marker("||||||| before either change"),
    ancestor.join(""),
    marker("======="),
    replayed.join(""),
    marker(`>>>>>>> ${labels.replayed}`),
  ].join("");
}

const MARKER_KINDS = [/^<{7,}( |\r?$)/, /^>{7,}( |\r?$)/, /^\|{7,} /];

/** The numbers of the lines that are conflict markers, leaving out those that the sides themselves contain. */
export function markerLines(text: string, sides: readonly string[]): number[] {
  const bare = (line: string) => line.trimEnd();
  const ownLines = sides.flatMap(markerLikeLines).map(({ line }) => bare(line));
  const own = new Set(ownLines);
  let [number, position] = [1, 0];
  const lines = markerLikeLines(text).map(({ line, start }) => {
    for (; position < start; number++) position = text.indexOf("\n", position) + 1;
    return { line, number };
  });
  const numbersOf = (matches: (line: string) => boolean) =>
    lines.filter(({ line }) => matches(line)).map((each) => each.number);
  for (const kind of MARKER_KINDS) {
    const found = numbersOf((line) => kind.test(line) && !own.has(bare(line)));
    if (found.length > 0) return found;
  }
  // A row of "=" also underlines headings, so it counts only if there are more than the sides can explain.
  const isDivider = (line: string) => bare(line) === "=======";
  const dividers = numbersOf(isDivider);
  const explained = ownLines.filter(isDivider).length;
  return dividers.length > explained ? dividers : [];
}
