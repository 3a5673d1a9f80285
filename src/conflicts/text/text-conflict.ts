import { unique } from "../../base/collections.ts";
import type { ThreeVersions } from "../../git/merges.ts";
import { findNewDuplicate } from "./declarations.ts";
import { isProse } from "./entries.ts";
import {
  type Hunk,
  isHunk,
  type Labels,
  markerLines,
  type Piece,
  parseConflicts,
  safeMarkerSize,
  withMarkers,
} from "./hunks.ts";
import { faithfulMerge, mergeJsonHunk, withCommas, withoutCommas } from "./json.ts";
import { endsInLiteral } from "./literals.ts";
import { type Answer, applySafeRule, type FileFacts } from "./rules.ts";
import { breaksSyntax } from "./syntax.ts";

const BOM = "\xef\xbb\xbf";
const CONTEXT_LINES = 12;

export type LineMerger = (versions: ThreeVersions, markerSize: number) => Promise<Buffer>;
export type Answers = ReadonlyMap<Hunk, Answer>;

type Texts = Record<keyof ThreeVersions, string>;

function mapSides<A, B>(sides: Record<keyof ThreeVersions, A>, change: (side: A) => B): Record<keyof ThreeVersions, B> {
  return { ancestor: change(sides.ancestor), onto: change(sides.onto), replayed: change(sides.replayed) };
}

/** A habit of the whole file, merged as one fact: whichever side changed it wins. */
function mergedHabit(texts: Texts, has: (text: string) => boolean): boolean {
  const { ancestor, onto, replayed } = mapSides(texts, has);
  return onto === ancestor ? replayed : onto;
}

/** Takes away the byte-order mark, line endings and final line break, and says how to put them back. */
function unwrap(texts: Texts): { plain: Texts; wrap: (text: string) => string } {
  const isMixed = (text: string) => text.includes("\r\n") && /(?<!\r)\n/.test(text);
  const uniform = !Object.values(texts).some(isMixed);
  const crlf = uniform && mergedHabit(texts, (text) => text.includes("\r\n"));
  const bom = mergedHabit(texts, (text) => text.startsWith(BOM));
  const unterminated = mergedHabit(texts, (text) => /[^\n]$/.test(text));
  return {
    plain: mapSides(texts, (text) => {
      const body = text.startsWith(BOM) ? text.slice(BOM.length) : text;
      return (uniform ? body.replaceAll("\r\n", "\n") : body).replace(/[^\n]$/, "$&\n");
    }),
    wrap(text) {
      const body = unterminated ? text.replace(/\n$/, "") : text;
      return (bom ? BOM : "") + (crlf ? body.replaceAll("\n", "\r\n") : body);
    },
  };
}

async function mergeIntoPieces(texts: Texts, merge: LineMerger): Promise<Piece[]> {
  const size = safeMarkerSize(Object.values(texts));
  const merged = await merge(
    mapSides(texts, (text) => Buffer.from(text, "latin1")),
    size,
  );
  return parseConflicts(merged.toString("latin1"), size);
}

/** One file's three-way conflict. Answers replace hunks; every other byte is as git merged it. */
export class TextConflict {
  readonly facts: FileFacts;
  readonly hunks: Hunk[];
  private readonly texts: Texts;
  private readonly pieces: Piece[];
  private readonly wrap: (text: string) => string;

  private constructor(facts: FileFacts, texts: Texts, pieces: Piece[], wrap: (text: string) => string) {
    this.facts = facts;
    this.texts = texts;
    this.pieces = pieces;
    this.hunks = pieces.filter(isHunk);
    this.wrap = wrap;
  }

  static async read(facts: FileFacts, versions: ThreeVersions, merge: LineMerger): Promise<TextConflict> {
    const { plain, wrap } = unwrap(mapSides(versions, (bytes) => bytes.toString("latin1")));
    return new TextConflict(facts, plain, await mergeIntoPieces(plain, merge), wrap);
  }

  /** The whole file, if it is JSON whose sides changed different keys. */
  async mergeAsJson(merge: LineMerger): Promise<Buffer | undefined> {
    if (!this.facts.path.endsWith(".json") || this.hunks.length === 0) return undefined;
    const pieces = await mergeIntoPieces(mapSides(this.texts, withoutCommas), merge);
    const byLines = withCommas(pieces.map((piece) => (isHunk(piece) ? mergeJsonHunk(piece) : piece)).join(""));
    const merged = faithfulMerge(byLines, this.texts);
    return merged && !(await this.findFaultIn(merged)) ? Buffer.from(this.wrap(merged), "latin1") : undefined;
  }

  /** The hunks that a safe rule settles. If together they would damage the file, none is trusted. */
  async applySafeRules(): Promise<Map<Hunk, Answer>> {
    const answers = new Map<Hunk, Answer>();
    let above = "";
    for (const piece of this.pieces) {
      const answer = isHunk(piece) && applySafeRule(piece, this.facts, endsInLiteral(above, this.facts.path));
      if (answer) answers.set(piece, answer);
      above += isHunk(piece) ? piece.onto.join("") : piece;
    }
    return answers.size > 0 && (await this.findFault(answers)) ? new Map() : answers;
  }

  /** What these answers would break. A hunk with no answer yet counts as either side, whichever does less harm. */
  async findFault(answers: Answers): Promise<string | undefined> {
    const fault = await this.findFaultIn(this.join(answers, (hunk) => hunk.onto.join("")));
    if (!fault || answers.size === this.hunks.length) return fault;
    return this.findFaultIn(this.join(answers, (hunk) => hunk.replayed.join("")));
  }

  /** The file with these answers, and markers around the other hunks. */
  render(answers: Answers, labels: Labels): Buffer {
    return Buffer.from(this.wrap(this.join(answers, (hunk) => withMarkers(hunk, labels))), "latin1");
  }

  describe(answers: Answers): string {
    return (
      unique([...answers.values()].map(({ how }) => how)).join("; ") || "the sides clash only in line endings or mode"
    );
  }

  /** Where a hunk is in the version being built on, and the text around it. */
  surroundings(hunk: Hunk): { line: number; before: string; after: string } {
    const asOnto = (pieces: Piece[]) =>
      pieces
        .map((piece) => (isHunk(piece) ? piece.onto.join("") : piece))
        .join("")
        .split("\n");
    const index = this.pieces.indexOf(hunk);
    const above = asOnto(this.pieces.slice(0, index));
    const below = asOnto(this.pieces.slice(index + 1));
    return {
      line: above.length,
      before: above.slice(-CONTEXT_LINES - 1).join("\n"),
      after: below.slice(0, CONTEXT_LINES).join("\n"),
    };
  }

  private join(answers: Answers, unanswered: (hunk: Hunk) => string): string {
    return this.pieces
      .map((piece) => (isHunk(piece) ? (answers.get(piece)?.text ?? unanswered(piece)) : piece))
      .join("");
  }

  private async findFaultIn(merged: string): Promise<string | undefined> {
    const sides = [this.texts.onto, this.texts.replayed];
    if (markerLines(merged, sides).length > 0) return "it still has conflict markers";
    const duplicate = isProse(this.facts.path) ? undefined : findNewDuplicate(this.facts.path, merged, sides);
    if (duplicate !== undefined) return `it would declare ${duplicate} twice`;
    return (await breaksSyntax(this.facts.path, merged, sides)) ? "it would no longer parse" : undefined;
  }
}
