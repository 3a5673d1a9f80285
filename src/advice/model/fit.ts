import type { CleanText } from "../../model/clean-text.ts";
import { fence } from "../../model/fence.ts";
import { sum } from "../../runtime/collections.ts";
import { count } from "../../runtime/words.ts";
import type { CommitSummary, FileExcerpt } from "./commit-summary.ts";
import { condense } from "./condense.ts";
import { labelsShownIn } from "./unseen-hunks.ts";

/** A branch this short goes in one request whenever its messages fit, since the free tier counts requests. */
const ONE_REQUEST_COMMITS = 50;
/** In a longer one, each commit is given at least this many bytes if it needs them. */
const FAIR_SHARE = 2400;
const SMALLEST_SHARE = 500;
/** Less of a diff than this says nothing, so fewer files are shown instead. */
const USEFUL_DIFF = 400;
const INDEX_SHARE = 0.25;
const NOTICE_BYTES = 40;
const FRAME_BYTES = 70;

export interface Batch {
  /** The commits to decide on. */
  ids: string[];
  text: string;
  /** Files of which only a part is shown. */
  trimmed: string[];
  /** For each commit, the labels of the hunks whose lines are shown. */
  shown: Map<string, Set<string>>;
}

function sizeOf(lines: readonly string[]): number {
  return sum(lines.map((line) => Buffer.byteLength(line) + 1));
}

/** Divides `total` equally. What a small claim does not need goes to the larger ones. */
function splitByTarget(claims: readonly number[], total: number): number[] {
  const ascending = [...claims].sort((a, b) => a - b);
  let left = total;
  for (const [index, claim] of ascending.entries()) {
    const level = left / (ascending.length - index);
    if (claim > level) return claims.map((each) => Math.min(each, level));
    left -= claim;
  }
  return [...claims];
}

function leadingLines(lines: readonly CleanText[], bytes: number): string[] {
  let left = bytes;
  const end = lines.findIndex((line) => {
    left -= Buffer.byteLength(line) + 1;
    return left < 0;
  });
  return end < 0 ? [...lines] : lines.slice(0, end);
}

function cut(lines: readonly CleanText[], bytes: number, noun: string, alreadyCut = 0): string[] {
  if (alreadyCut === 0 && sizeOf(lines) <= bytes) return [...lines];
  const kept = leadingLines(lines, bytes - NOTICE_BYTES);
  return [...kept, `[${count(lines.length - kept.length + alreadyCut, `more ${noun}`)} not shown]`];
}

function bodyClaim({ lines, linesNotKept }: FileExcerpt): number {
  return sizeOf(lines) + (linesNotKept > 0 ? NOTICE_BYTES : 0);
}

/** Unchanged lines are the first to go. */
function cutDiff({ lines, linesNotKept }: FileExcerpt, bytes: number): string[] {
  if (sizeOf(lines) <= bytes) return cut(lines, bytes, "line", linesNotKept);
  const changes = lines.filter((line) => !line.startsWith(" "));
  return cut(changes, bytes, "line", linesNotKept + lines.length - changes.length);
}

function claimOf({ remarks, description, files }: CommitSummary): number {
  return (
    FRAME_BYTES + sizeOf([...remarks, ...description, ...files.map((file) => file.heading)]) + sum(files.map(bodyClaim))
  );
}

function leastClaim(file: FileExcerpt): number {
  return sizeOf([file.heading]) + Math.min(bodyClaim(file), USEFUL_DIFF);
}

/** All the files if each can have a useful part of its diff. Otherwise those that change most. */
function filesToShow(files: readonly FileExcerpt[], bytes: number): readonly FileExcerpt[] {
  if (sum(files.map(leastClaim)) <= bytes) return files;
  const weight = ({ lines }: FileExcerpt) => lines.filter((line) => /^[-+]/.test(line)).length;
  const chosen = new Set<FileExcerpt>();
  // The names of the other files get half at most.
  let left = Math.max(bytes / 2, bytes - sizeOf(files.map((file) => file.heading)));
  for (const file of files.toSorted((a, b) => weight(b) - weight(a))) {
    const isFirstThatFits = chosen.size === 0 && sizeOf([file.heading]) + 4 * NOTICE_BYTES <= bytes;
    if (file.lines.length === 0 || !(isFirstThatFits || leastClaim(file) <= left)) continue;
    chosen.add(file);
    left -= leastClaim(file);
  }
  return files.filter((file) => chosen.has(file));
}

function renderFiles(files: readonly FileExcerpt[], bytes: number, trimmed: string[]): string[] {
  const shown = new Set(filesToShow(files, bytes));
  const others = files.filter((file) => !shown.has(file));
  const forNames = bytes - sum([...shown].map(leastClaim)) - NOTICE_BYTES;
  const headings = others.map((file) => file.heading);
  const names = others.length > 0 ? ["[diffs not shown:]", ...cut(headings, forNames, "file")] : [];
  const forBodies = bytes - sizeOf([...names, ...[...shown].map((file) => file.heading)]);
  const shares = splitByTarget([...shown].map(bodyClaim), Math.max(0, forBodies));
  const isCut = (file: FileExcerpt, share = 0) => file.linesNotKept > 0 || share < bodyClaim(file);
  const shortened = [
    ...[...shown].filter((file, at) => isCut(file, shares[at])),
    ...others.filter((file) => isCut(file)),
  ];
  trimmed.push(...shortened.map((file) => file.path));
  return [...[...shown].flatMap((file, at) => [file.heading, ...cutDiff(file, shares[at] ?? 0)]), ...names];
}

function render({ label, remarks, description, files }: CommitSummary, bytes: number, trimmed: string[]): string {
  const room = bytes - FRAME_BYTES - sizeOf(remarks);
  const headings = files.map((file) => file.heading);
  const [forMessage = 0, forFiles = 0] = splitByTarget(
    [sizeOf(description), sizeOf(headings) + sum(files.map(bodyClaim))],
    room,
  );
  const message = cut(description, forMessage, "line");
  const diff = renderFiles(files, forFiles, trimmed);
  return [`Commit ${label}`, ...remarks, fence([...message, ...diff].join("\n"))].join("\n");
}

/** One line for each commit before the batch. If not all fit, those that the evidence points at come first. */
function renderIndex(earlier: readonly CommitSummary[], batch: readonly CommitSummary[], bytes: number): string[] {
  if (earlier.length === 0) return [];
  const related = new Set(batch.flatMap((commitSummary) => commitSummary.related));
  const byImportance = earlier.toReversed().sort((a, b) => Number(related.has(b.id)) - Number(related.has(a.id)));
  const summaries = byImportance.map((commitSummary) => commitSummary.summary);
  const kept = new Set(leadingLines(summaries, bytes - 2 * FRAME_BYTES));
  const lines = earlier.map((commitSummary) => commitSummary.summary).filter((summary) => kept.has(summary));
  return [`Earlier commits, as possible targets only:\n${fence(lines.join("\n"))}`];
}

function splitIntoBatches(summaries: readonly CommitSummary[], bytes: number): CommitSummary[][] {
  const least = summaries.length <= ONE_REQUEST_COMMITS ? SMALLEST_SHARE : FAIR_SHARE;
  const batches: CommitSummary[][] = [];
  let left = 0;
  for (const commitSummary of summaries) {
    const needed = Math.min(claimOf(commitSummary), least + sizeOf(commitSummary.remarks));
    if (needed > left) {
      batches.push([]);
      left = bytes;
    }
    batches.at(-1)?.push(commitSummary);
    left -= needed;
  }
  return batches;
}

/** Lays the commits out in as few requests of `bytes` as keeps each readable. `withIndex` lists earlier ones too. */
export function fitIntoBatches(summaries: readonly CommitSummary[], bytes: number, withIndex: boolean): Batch[] {
  const indexBytes = Math.min(
    bytes * INDEX_SHARE,
    sizeOf(summaries.map((commitSummary) => commitSummary.summary)) + 2 * FRAME_BYTES,
  );
  const whole = splitIntoBatches(summaries, bytes);
  const indexed = withIndex && whole.length > 1;
  const room = indexed ? bytes - indexBytes : bytes;
  let position = 0;
  return (indexed ? splitIntoBatches(summaries, room) : whole).map((batch) => {
    const index = indexed ? renderIndex(summaries.slice(0, position), batch, indexBytes) : [];
    position += batch.length;
    const fitted = sum(batch.map(claimOf)) > room ? condense(batch) : batch;
    const shares = splitByTarget(fitted.map(claimOf), room);
    const untouched = new Set(batch.flatMap((commitSummary) => commitSummary.files));
    const trimmed = fitted.flatMap(({ files }) => files.flatMap((file) => (untouched.has(file) ? [] : file.path)));
    const commits = fitted.map((commitSummary, at) => render(commitSummary, shares[at] ?? 0, trimmed));
    const text = [...index, "The commits, oldest first:", ...commits].join("\n\n");
    const shown = new Map(batch.map(({ id }, at) => [id, labelsShownIn(commits[at]?.split("\n") ?? [])]));
    return { ids: batch.map((commitSummary) => commitSummary.id), text, trimmed, shown };
  });
}
