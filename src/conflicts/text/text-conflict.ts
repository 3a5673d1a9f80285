import type { ThreeVersions } from "../../git/merges.ts";
import { memberOf, unique } from "../../runtime/collections.ts";
import { required } from "../../runtime/failure.ts";
import { countLines } from "../../runtime/lines.ts";
import type { OtherFiles } from "../independence/other-files.ts";
import { changedOne, mapVersions } from "../tree/sides.ts";
import {
  type ConflictHunk,
  isHunk,
  joinPieces,
  type Labels,
  type Piece,
  parseConflicts,
  safeMarkerSize,
  splitLines,
  withMarkers,
} from "./hunks.ts";
import { type JobInput, type JobName, type JobRunner, type RestOfInput, runJob } from "./jobs.ts";
import type { Answer, FileFacts } from "./rules.ts";

const BOM = "\xef\xbb\xbf";
const CONTEXT_LINES = 12;
/** Answers are checked one by one while they are few, and that means reading no more than this. */
const SEPARATE_CHECK_BYTES = 128 * 1024;
const MOST_SEPARATE_CHECKS = 8;

export type LineMerger = (versions: ThreeVersions, markerSize: number) => Promise<Buffer>;
export type TextAnswers = ReadonlyMap<ConflictHunk, Answer>;

type Texts = Record<keyof ThreeVersions, string>;

/** A habit of the whole file, merged as one fact: whichever side changed it wins. */
function mergedHabit(texts: Texts, has: (text: string) => boolean): boolean {
  const { ancestor, onto, replayed } = mapVersions(texts, has);
  return changedOne(ancestor, onto, replayed);
}

/** Takes away the byte-order mark, line endings and final line break, and says how to put them back. */
function unwrap(texts: Texts): { plain: Texts; wrap: (text: string) => string } {
  const isMixed = (text: string) => text.includes("\r\n") && /(?<!\r)\n/.test(text);
  const uniform = !Object.values(texts).some(isMixed);
  const crlf = uniform && mergedHabit(texts, (text) => text.includes("\r\n"));
  const bom = mergedHabit(texts, (text) => text.startsWith(BOM));
  const unterminated = mergedHabit(texts, (text) => /[^\n]$/.test(text));
  return {
    plain: mapVersions(texts, (text) => {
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
    mapVersions(texts, (text) => Buffer.from(text, "latin1")),
    size,
  );
  return parseConflicts(merged.toString("latin1"), size);
}

/** Pairs each hunk with its answer, if it has one. */
function answersOf(
  hunks: readonly ConflictHunk[],
  found: readonly (Answer | undefined)[] = [],
): Map<ConflictHunk, Answer> {
  return new Map(hunks.flatMap((hunk, index) => (found[index] ? [[hunk, found[index]] as const] : [])));
}

/** The line on which each hunk starts, if every hunk is as `onto` has it. */
function startsOf(pieces: readonly Piece[]): Map<ConflictHunk, number> {
  const starts = new Map<ConflictHunk, number>();
  let line = 1;
  for (const piece of pieces) {
    if (isHunk(piece)) starts.set(piece, line);
    line += isHunk(piece) ? piece.onto.length : countLines(piece);
  }
  return starts;
}

/** One file's three-way conflict. Answers replace hunks; every other byte is as git merged it. */
export class TextConflict {
  readonly facts: FileFacts;
  hunks: ConflictHunk[];
  private readonly texts: Texts;
  private pieces: Piece[];
  /** What the syntax allows, but a person should confirm. */
  private dependent = new Map<ConflictHunk, Answer>();
  private readonly wrap: (text: string) => string;
  private readonly runner: JobRunner;
  private starts: Map<ConflictHunk, number> | undefined;
  private ontoLines: string[] | undefined;
  /** Some rule or check was cut short, so less is settled or proposed than might have been. */
  tooCostly = false;

  private constructor(
    facts: FileFacts,
    texts: Texts,
    pieces: Piece[],
    wrap: (text: string) => string,
    runner: JobRunner,
  ) {
    this.runner = runner;
    this.facts = facts;
    this.texts = texts;
    this.pieces = pieces;
    this.hunks = pieces.filter(isHunk);
    this.wrap = wrap;
  }

  static async read(
    facts: FileFacts,
    versions: ThreeVersions,
    merge: LineMerger,
    runner: JobRunner = runJob,
  ): Promise<TextConflict> {
    const { plain, wrap } = unwrap(mapVersions(versions, (bytes) => bytes.toString("latin1")));
    return new TextConflict(facts, plain, await mergeIntoPieces(plain, merge), wrap, runner);
  }

  /** The hunks that can be merged unattended. This comes first, as it can widen hunks and join them. */
  async applySafeRules(otherFiles?: OtherFiles | (() => Promise<OtherFiles>)): Promise<Map<ConflictHunk, Answer>> {
    // Where a side changed only line endings or the mode, there is nothing for the other to depend on.
    const { ancestor, onto, replayed } = this.texts;
    if (new Set([ancestor, onto, replayed]).size < 3) return new Map();
    const readRest = async () => ({ otherFiles: typeof otherFiles === "function" ? await otherFiles() : otherFiles });
    const resolved = (await this.run("resolveHunks", this.data(), readRest))?.value;
    if (!resolved) return new Map();
    let { pieces, answers, dependence } = resolved;
    if (dependence && answers.length === 0) {
      // The lines merged once their endings were alike. To be proposed, that merge needs a hunk.
      answers = [{ text: pieces.join(""), how: "the sides changed different lines" }];
      pieces = [mapVersions(this.texts, splitLines)];
    }
    this.pieces = pieces;
    this.hunks = pieces.filter(isHunk);
    if (!dependence) return answersOf(this.hunks, answers);
    this.dependent = answersOf(
      this.hunks,
      answers.map((answer) => answer && { ...answer, how: `${answer.how}, but ${dependence}` }),
    );
    return new Map();
  }

  /** Merges of these hunks that need a person's approval. They are not checked yet. */
  async proposeMerges(hunks: readonly ConflictHunk[]): Promise<Map<ConflictHunk, Answer>> {
    const isAsked = memberOf(hunks);
    const wanted = this.hunks.flatMap((hunk, index) => (isAsked(hunk) && !this.dependent.has(hunk) ? index : []));
    const found = await this.run("proposeMerges", { conflict: this.data(), wanted });
    return new Map([...answersOf(this.hunks, found?.value), ...[...this.dependent].filter(([hunk]) => isAsked(hunk))]);
  }

  /** The offers that would not damage the file. Many are checked together, and halved on a fault. */
  async keepSound(offers: readonly [ConflictHunk, Answer][], answers: TextAnswers): Promise<[ConflictHunk, Answer][]> {
    if (offers.length === 0 || this.tooCostly) return [];
    const areMany =
      offers.length > MOST_SEPARATE_CHECKS || offers.length * this.texts.onto.length > SEPARATE_CHECK_BYTES;
    if (offers.length === 1 || areMany) {
      if (!(await this.findFault(new Map([...answers, ...offers])))) return [...offers];
      if (offers.length === 1) return [];
    }
    const half = offers.length >> 1;
    const first = await this.keepSound(offers.slice(0, half), answers);
    return [...first, ...(await this.keepSound(offers.slice(half), answers))];
  }

  /** What these answers would break. A hunk with no answer yet counts as either side, whichever does less harm. */
  async findFault(answers: TextAnswers): Promise<string | undefined> {
    const fault = await this.findFaultIn(this.join(answers, (hunk) => hunk.onto.join("")));
    if (!fault || answers.size === this.hunks.length) return fault;
    return this.findFaultIn(this.join(answers, (hunk) => hunk.replayed.join("")));
  }

  /** The file with these answers, and markers around the other hunks. */
  render(answers: TextAnswers, labels: Labels): Buffer {
    return Buffer.from(this.wrap(this.join(answers, (hunk) => withMarkers(hunk, labels))), "latin1");
  }

  describe(answers: TextAnswers): string {
    return (
      unique([...answers.values()].map(({ how }) => how)).join("; ") || "the sides clash only in line endings or mode"
    );
  }

  /** Where a hunk is in the version being built on. */
  lineOf(hunk: ConflictHunk): number {
    this.starts ??= startsOf(this.pieces);
    return required(this.starts.get(hunk), "the place of a hunk");
  }

  /** The text around a hunk in that version. */
  surroundings(hunk: ConflictHunk): { before: string; after: string } {
    this.ontoLines ??= joinPieces(this.pieces, ({ onto }) => onto.join("")).split("\n");
    const lines = this.ontoLines;
    const start = this.lineOf(hunk) - 1;
    const end = start + hunk.onto.length;
    return {
      before: [...lines.slice(Math.max(0, start - CONTEXT_LINES), start), ""].join("\n"),
      after: lines.slice(end, end + CONTEXT_LINES).join("\n"),
    };
  }

  private join(answers: TextAnswers, unanswered: (hunk: ConflictHunk) => string): string {
    return joinPieces(this.pieces, (hunk) => answers.get(hunk)?.text ?? unanswered(hunk));
  }

  private data() {
    return { facts: this.facts, texts: this.texts, pieces: this.pieces };
  }

  private async findFaultIn(merged: string): Promise<string | undefined> {
    const check = await this.run("findFault", { conflict: this.data(), merged });
    return check ? check.value : "it could not be checked in time";
  }

  private async run<Name extends JobName>(name: Name, input: JobInput<Name>, readRest?: RestOfInput<Name>) {
    const result = await this.runner(name, input, readRest);
    if (result.kind === "done") return result;
    this.tooCostly = true;
    return undefined;
  }
}
