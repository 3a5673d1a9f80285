// Leaves out of a wide data file the entries that have no bearing on its conflict, so that the parsers read little.
// An entry goes only if every version has it alike, and the text that is left does not spell its key.
import { sum, tallyOf } from "../../runtime/collections.ts";
import { languageOf } from "../../syntax/parsers.ts";
import type { Conflict } from "../tree/resolve.ts";
import { mapVersions } from "../tree/sides.ts";
import { ENTRY_FORMATS, type EntryRun, findEntryRuns } from "./entry-runs.ts";
import { isHunk, type Piece, splitLines } from "./hunks.ts";

/** A smaller file is parsed whole. */
const FEWEST_BYTES = 64 * 1024;
/** Each search that fails reads the rest of the file. */
const MOST_MISSES = 200;
const WORDS = /[a-z\d\x80-\xff]+/gi;

export interface Abridged {
  conflict: Conflict;
  merged: string;
  /** Puts the entries back among pieces that were cut anew. Undefined if a hunk has grown over their place. */
  restore(pieces: readonly Piece[]): Piece[] | undefined;
}

interface SharedRun extends EntryRun {
  piece: number;
  /** Where it starts in each whole text. */
  starts: Map<string, number>;
}

const ontoLength = (piece: Piece) => (isHunk(piece) ? piece.onto.join("") : piece).length;

function without(text: string, runs: readonly SharedRun[], startOf: (run: SharedRun) => number): string {
  let [kept, position] = ["", 0];
  for (const run of runs) {
    kept += text.slice(position, startOf(run));
    position = startOf(run) + run.text.length;
  }
  return kept + text.slice(position);
}

/** The runs that each of the texts has, in the same order. */
function findShared(runs: readonly (EntryRun & { piece: number })[], texts: Map<string, string>): SharedRun[] {
  const copies = tallyOf(runs.map(({ text }) => text));
  const shared: SharedRun[] = [];
  let misses = 0;
  for (const run of runs) {
    if (copies.get(run.text) !== 1) continue;
    const last = shared.at(-1);
    const sought = `\n${run.text}${run.next}`;
    const starts = new Map<string, number>();
    for (const [name, text] of texts) {
      const found = text.indexOf(sought, last ? (last.starts.get(name) ?? 0) + last.text.length - 1 : 0);
      if (found < 0) break;
      starts.set(name, found + 1);
    }
    if (starts.size === texts.size) shared.push({ ...run, starts });
    else if (++misses > MOST_MISSES) break;
  }
  return shared;
}

/** Tells whether a text may spell a key, however it is quoted: each two words of the key follow each other there too. */
function spellingsIn(text: string): (key: string) => boolean {
  const words = text.match(WORDS) ?? [];
  const known = new Set(words);
  const pairs = new Set(words.map((word, index) => `${words[index - 1]} ${word}`));
  return (key) =>
    (key.match(WORDS) ?? []).every(
      (word, index, own) => known.has(word) && (index === 0 || pairs.has(`${own[index - 1]} ${word}`)),
    );
}

function restore(original: readonly Piece[], runs: readonly SharedRun[], pieces: readonly Piece[]) {
  let [offset, removed] = [0, 0];
  const offsets = original.map((piece) => {
    offset += ontoLength(piece);
    return offset - ontoLength(piece);
  });
  const gaps = runs.map(({ piece, start, text }) => {
    removed += text.length;
    return { at: (offsets[piece] ?? 0) + start - (removed - text.length), text };
  });
  let [end, filled] = [0, 0];
  const restored = pieces.map((piece) => {
    const start = end;
    end += ontoLength(piece);
    if (isHunk(piece)) return piece;
    let [text, position] = ["", 0];
    for (let gap = gaps[filled]; gap && gap.at > start && gap.at < end; gap = gaps[++filled]) {
      text += piece.slice(position, gap.at - start) + gap.text;
      position = gap.at - start;
    }
    return text + piece.slice(position);
  });
  return filled === gaps.length ? restored : undefined;
}

/** `merged` is a result to be checked, and loses the same entries. Undefined if little can be left out. */
export function abridge(conflict: Conflict, merged = ""): Abridged | undefined {
  const { facts, texts, pieces } = conflict;
  const format = ENTRY_FORMATS.get(languageOf(facts.path));
  if (!format || texts.onto.length < FEWEST_BYTES) return undefined;
  const wholes = new Map(Object.entries(merged ? { ...texts, merged } : texts));
  const shared = findShared(
    pieces.flatMap((text, piece) =>
      isHunk(text) ? [] : findEntryRuns(splitLines(text), format).map((run) => ({ ...run, piece })),
    ),
    wholes,
  );
  if (sum(shared.map(({ text }) => text.length)) < texts.onto.length / 2) return undefined;
  const cut = (name: string, runs: readonly SharedRun[]) =>
    without(wholes.get(name) ?? "", runs, ({ starts }) => starts.get(name) ?? 0);
  const isSpelt = spellingsIn([...wholes.keys()].map((name) => cut(name, shared)).join("\n"));
  const runs = shared.filter(({ keys }) => !keys.some(isSpelt));
  const runsIn = (index: number) => runs.filter(({ piece }) => piece === index);
  return {
    conflict: {
      ...conflict,
      texts: mapVersions(texts, (_, name) => cut(name, runs)),
      pieces: pieces.map((piece, index) => (isHunk(piece) ? piece : without(piece, runsIn(index), (run) => run.start))),
    },
    merged: merged && cut("merged", runs),
    restore: (settled) => restore(pieces, runs, settled),
  };
}
