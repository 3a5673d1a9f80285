// What a parser can settle in a conflicted file, and what it has against any answer.

import { isUtf8 } from "node:buffer";
import { bracketsOpened } from "../../hunks/dependencies.ts";
import type { Language } from "../../syntax/language.ts";
import { haveSameShape } from "../../syntax/node.ts";
import { errorsIn, hasBrackets, languageOf, type TreeOf, withTrees } from "../../syntax/parsers.ts";
import { findDependence } from "../independence/independence.ts";
import type { OtherFiles } from "../independence/other-files.ts";
import type { OtherChanges } from "../independence/other-uses.ts";
import { readOtherChanges } from "../independence/other-uses.ts";
import { type Answer, type ConflictHunk, isHunk, joinPieces, markerLines, type Piece } from "../text/hunks.ts";
import { type FileFacts, proposeMerge } from "../text/rules.ts";
import { examine, type MergeFaults } from "./check.ts";
import { mergeTrees } from "./merge.ts";
import { type Settled, settle, versionsOf } from "./regions.ts";
import { mapVersions, type Three } from "./sides.ts";

/** All its text is bytes read as Latin-1. */
export interface Conflict {
  facts: FileFacts;
  texts: Three<string>;
  pieces: Piece[];
}

export interface Resolved extends Settled {
  /** Why the sides are not independent, which makes the answers proposals. */
  dependence?: string | undefined;
}

type Answers = readonly (Answer | undefined)[];

const NO_FINDINGS: MergeFaults = { duplicate: undefined, misplaced: [] };

function recode(pieces: readonly Piece[], convert: (text: string) => string): Piece[] {
  return pieces.map((piece) => (isHunk(piece) ? mapVersions(piece, (lines) => lines.map(convert)) : convert(piece)));
}

/** One file as its parser sees it. Its methods take and give Latin-1. */
class TreeReading {
  private readonly language: Language;
  private readonly treeOf: TreeOf;
  private readonly conflict: Conflict;
  private readonly encoding: BufferEncoding;

  constructor(conflict: Conflict, language: Language, treeOf: TreeOf) {
    this.conflict = conflict;
    this.language = language;
    this.treeOf = treeOf;
    this.encoding = Object.values(conflict.texts).every((text) => isUtf8(Buffer.from(text, "latin1")))
      ? "utf8"
      : "latin1";
  }

  private readonly decode = (text: string) => Buffer.from(text, "latin1").toString(this.encoding);
  private readonly encode = (text: string) => Buffer.from(text, this.encoding).toString("latin1");

  merge(): Settled | undefined {
    const { facts } = this.conflict;
    const pieces = recode(this.conflict.pieces, this.decode);
    const { texts, hunks } = versionsOf(pieces);
    const { ancestor, onto, replayed } = mapVersions(texts, this.treeOf);
    if (!ancestor || !onto || !replayed || (facts.isNew && !haveSameShape(onto, replayed))) return undefined;
    const settled = settle(pieces, mergeTrees(facts.path, this.language, { ancestor, onto, replayed }, hunks));
    const answers = settled.answers.map((answer) => answer && { ...answer, text: this.encode(answer.text) });
    return { pieces: recode(settled.pieces, this.encode), answers };
  }

  /** Hunks that stay open are a person's to judge, so they count as unchanged. */
  findDependence({ pieces, answers }: Settled, others: OtherChanges): string | undefined {
    let index = 0;
    const applied = pieces.map((piece) => (isHunk(piece) && !answers[index++] ? piece.onto.join("") : piece));
    const [whole, contested] = [this.conflict.texts, versionsOf(applied).texts].map((texts) => {
      const { ancestor, onto, replayed } = mapVersions(texts, (text) => this.treeOf(this.decode(text)));
      return onto && replayed && { ancestor: ancestor ?? onto, onto, replayed };
    });
    const { language, conflict } = this;
    // With no hunk, the lines are merged as git would have merged them.
    if (!whole || !contested) return answers.length > 0 ? "one side does not parse" : undefined;
    return findDependence({ path: conflict.facts.path, language, whole, contested, others });
  }

  /** A grammar may stumble over a macro or a new feature, so only more errors than the sides explain count. */
  breaks(merged: string): boolean {
    const errors = (text: string) => errorsIn(this.treeOf(this.decode(text)), this.language);
    const found = errors(merged);
    if (found === 0) return false;
    const { ancestor, onto, replayed } = mapVersions(this.conflict.texts, errors);
    return found > Math.max(onto, replayed, onto + replayed - ancestor || 0) || unbalances(this.conflict, merged);
  }

  examine(text: string): MergeFaults {
    const { ancestor, onto, replayed } = mapVersions(this.conflict.texts, (version) =>
      this.treeOf(this.decode(version)),
    );
    const merged = this.treeOf(this.decode(text));
    if (!onto || !replayed || !merged) return NO_FINDINGS;
    const found = examine({ ancestor: ancestor ?? onto, onto, replayed, merged }, this.language);
    return { ...found, misplaced: found.misplaced.map(this.encode) };
  }
}

function unbalances({ facts, texts }: Conflict, merged: string): boolean {
  const [onto, replayed, result] = [texts.onto, texts.replayed, merged].map((text) => bracketsOpened([text]));
  return hasBrackets(facts.path) && onto === replayed && result !== onto;
}

function read<T>(conflict: Conflict, use: (reading: TreeReading) => T): Promise<T> | undefined {
  const language = languageOf(conflict.facts.path);
  return language && withTrees(language, (treeOf) => use(new TreeReading(conflict, language, treeOf)));
}

/** The file with these answers, and with the other hunks as the side being built on has them. */
function withAnswers({ pieces, answers }: Settled): string {
  let index = 0;
  return joinPieces(pieces, (hunk) => answers[index++]?.text ?? hunk.onto.join(""));
}

/** The answered hunks that one of these tokens is in. What git merged, or nobody has yet, is not theirs to answer for. */
function holding(tokens: readonly string[], { pieces, answers }: Settled): ConflictHunk[] {
  const hunks = pieces.filter(isHunk);
  const flatten = (text: string) => text.replace(/\s+/g, " ").trim();
  const lines = tokens.map((token) =>
    token
      .split("\n")
      .map(flatten)
      .filter((line) => /\w/.test(line) || line === token),
  );
  const has = (hunk: ConflictHunk, answer = "") => {
    const text = flatten([...hunk.ancestor, ...hunk.onto, ...hunk.replayed, answer].join(""));
    return (token: string[]) => token.some((line) => text.includes(line));
  };
  const open = hunks.filter((_, index) => !answers[index]).map((hunk) => has(hunk));
  const suspects = lines.filter((token) => !open.some((holds) => holds(token)));
  return suspects.length > 0
    ? hunks.filter((hunk, index) => answers[index] && suspects.some(has(hunk, answers[index].text)))
    : [];
}

/** The hunks that the syntax can merge. If together the answers would damage the file, none is given. */
export async function resolveHunks(
  conflict: Conflict & { otherFiles?: OtherFiles | undefined },
): Promise<Resolved | undefined> {
  const others = await readOtherChanges(conflict.otherFiles);
  return read(conflict, (reading) => {
    const hasHunks = conflict.pieces.some(isHunk);
    const settled = hasHunks ? reading.merge() : { pieces: conflict.pieces, answers: [] };
    if (!settled || (hasHunks && !(settled.answers.some(Boolean) && isSound(reading, settled)))) return undefined;
    return { ...settled, dependence: reading.findDependence(settled, others) };
  });
}

function isSound(reading: TreeReading, settled: Settled): boolean {
  const merged = withAnswers(settled);
  const { duplicate, misplaced } = reading.examine(merged);
  return !reading.breaks(merged) && duplicate === undefined && holding(misplaced, settled).length === 0;
}

/** Merges by lines or words, for the `wanted` hunks. An addition that would land under another parent is not offered. */
export async function proposeMerges({ conflict, wanted }: { conflict: Conflict; wanted: number[] }): Promise<Answers> {
  const { pieces, facts } = conflict;
  const isWanted = new Set(wanted);
  const hunks = pieces.filter(isHunk);
  const answers = hunks.map((hunk, index) => (isWanted.has(index) ? proposeMerge(hunk, facts) : undefined));
  if (!hunks.some((hunk, index) => answers[index] && hunk.ancestor.length === 0)) return answers;
  const offered = { pieces, answers };
  const astray = new Set(
    await read(conflict, (reading) => holding(reading.examine(withAnswers(offered)).misplaced, offered)),
  );
  return hunks.map((hunk, index) => (hunk.ancestor.length === 0 && astray.has(hunk) ? undefined : answers[index]));
}

/** What is wrong with a merged file, whoever wrote it. With no parser to ask, brackets are counted. */
export async function findFault({
  conflict,
  merged,
}: {
  conflict: Conflict;
  merged: string;
}): Promise<string | undefined> {
  const unparsed = "it would no longer parse";
  if (markerLines(merged, [conflict.texts.onto, conflict.texts.replayed]).length > 0)
    return "it still has conflict markers";
  const verdict = read(conflict, (reading) => {
    const { duplicate } = reading.examine(merged);
    if (duplicate !== undefined) return `it would declare ${duplicate} twice`;
    return reading.breaks(merged) ? unparsed : undefined;
  });
  return verdict ?? (unbalances(conflict, merged) ? unparsed : undefined);
}
