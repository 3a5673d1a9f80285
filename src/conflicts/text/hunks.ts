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
  return text === "" ? [] : text.split(/(?<=\n)/);
}

/** The shortest marker length that no line of these texts could be mistaken for. */
export function safeMarkerSize(texts: readonly string[]): number {
  const taken = new Set<number>();
  for (const text of texts) for (const [run] of text.matchAll(/^(?:<{7,}|\|{7,}|={7,}|>{7,})/gm)) taken.add(run.length);
  let size = 7;
  while (taken.has(size)) size++;
  return size;
}

/** Reads diff3-style output. Markers out of order stay text, so no input loses a byte. */
export function parseConflicts(text: string, markerSize: number): Piece[] {
  const markers = [..."<|=>"].map((character) => character.repeat(markerSize));
  const pieces: Piece[] = [];
  let plain = "";
  let open: { raw: string; sections: string[][] } | undefined;
  for (const line of splitLines(text)) {
    const marker = markers[open?.sections.length ?? 0] ?? "";
    const isNextMarker = line.startsWith(marker) && line[markerSize] !== marker[0];
    if (!open) {
      if (isNextMarker) open = { raw: line, sections: [[]] };
      else plain += line;
      continue;
    }
    open.raw += line;
    if (!isNextMarker) open.sections.at(-1)?.push(line);
    else if (open.sections.length < 3) open.sections.push([]);
    else {
      const [onto = [], ancestor = [], replayed = []] = open.sections;
      pieces.push(plain, { onto, ancestor, replayed });
      plain = "";
      open = undefined;
    }
  }
  return [...pieces, plain + (open?.raw ?? "")];
}

export interface Labels {
  onto: string;
  replayed: string;
}

export function withMarkers({ ancestor, onto, replayed }: ConflictHunk, labels: Labels): string {
  const end = [...onto, ...replayed][0]?.endsWith("\r\n") ? "\r\n" : "\n";
  const marker = (text: string) => Buffer.from(text.replace(/[\r\n]/g, " ")).toString("latin1") + end;
  return [
    marker(`<<<<<<< ${labels.onto}`),
    ...onto,
    marker("||||||| before either change"),
    ...ancestor,
    marker("======="),
    ...replayed,
    marker(`>>>>>>> ${labels.replayed}`),
  ].join("");
}

const MARKER_KINDS = [/^<{7,}( |\r?$)/, /^>{7,}( |\r?$)/, /^\|{7,} /];

/** The numbers of the lines that are conflict markers, leaving out those that the sides themselves contain. */
export function markerLines(text: string, sides: readonly string[]): number[] {
  const bare = (line: string) => line.trimEnd();
  const own = new Set(
    sides.flatMap((side) =>
      side
        .split("\n")
        .filter((line) => /^[<|>]{7}/.test(line))
        .map(bare),
    ),
  );
  const lines = text.split("\n");
  const numbersOf = (matches: (line: string) => boolean) =>
    lines.flatMap((line, at) => (matches(line) ? [at + 1] : []));
  for (const kind of MARKER_KINDS) {
    const found = numbersOf((line) => kind.test(line) && !own.has(bare(line)));
    if (found.length > 0) return found;
  }
  // A row of "=" also underlines headings, so it counts only if there are more than the sides can explain.
  const isDivider = (line: string) => bare(line) === "=======";
  const dividers = numbersOf(isDivider);
  const explained = sides.flatMap((side) => side.split("\n").filter(isDivider)).length;
  return dividers.length > explained ? dividers : [];
}
