// Finds commits that seem to cancel each other. The engine proves it before anything is dropped.
import type { FileDiff } from "../../git/diff-parser.ts";
import type { BranchHunks } from "../../hunks/branch-hunks.ts";

/** Three commits are tried together only among this many that share files. */
const MOST_NEIGHBOURS = 30;

function hash(text: string, seed: number): number {
  let value = seed;
  for (let at = 0; at < text.length; at++) value = Math.imul(value ^ text.charCodeAt(at), 16777619);
  return Math.imul(value ^ (value >>> 15), 2246822519);
}

function signatureOfFile({ before, after, kind, lines, linesNotKept, path }: FileDiff): number {
  const byLine = kind === "text" && linesNotKept === 0;
  const state = (side: FileDiff["before"]) =>
    side ? hash(`${side.mode} ${byLine ? "" : side.id} ${side.path}`, 1) : 0;
  const seed = hash(path.slice(path.lastIndexOf(".") + 1), 2);
  let signature = state(after) - state(before);
  for (const line of byLine ? lines : []) {
    if (line[0] === "+") signature += hash(line.slice(1), seed);
    if (line[0] === "-") signature -= hash(line.slice(1), seed);
  }
  return signature | 0;
}

class Search {
  private readonly lines: BranchHunks;
  private readonly signatures = new Map<number, number>();
  private readonly editors = new Map<string, number[]>();
  readonly taken = new Set<number>();

  constructor(lines: BranchHunks) {
    this.lines = lines;
    lines.commits.forEach((_, position) => {
      for (const path of this.pathsAt(position)) this.editors.set(path, [...(this.editors.get(path) ?? []), position]);
    });
  }

  /** The fewest and nearest earlier commits that, with this one, add up to nothing. */
  partnersOf(last: number): number[] | undefined {
    const near = this.neighboursOf([last], last);
    if (near.length === 0 || this.signatureAt(last) === 0) return undefined;
    const cancels = (others: readonly number[]) =>
      others.reduce((all, each) => (all + this.signatureAt(each)) | 0, this.signatureAt(last)) === 0;
    const pair = near.find((other) => cancels([other]));
    if (pair !== undefined) return [pair];
    const wider = this.neighboursOf([last, ...near.slice(0, MOST_NEIGHBOURS)], last).slice(0, MOST_NEIGHBOURS);
    const triples = wider.flatMap((one, index) => wider.slice(0, index).map((other) => [one, other]));
    const chains = [near.slice(0, MOST_NEIGHBOURS), wider].flatMap((list) =>
      list.map((_, index) => list.slice(0, index + 1)),
    );
    return [...triples, ...chains].find(cancels);
  }

  private pathsAt(position: number): string[] {
    return this.lines.diffsAt(position).flatMap(({ path, oldPath }) => (path === oldPath ? path : [path, oldPath]));
  }

  /** The commits before `last`, in its run, that share a file with any of these. Newest first. */
  private neighboursOf(positions: readonly number[], last: number): number[] {
    const sharing = new Set(
      positions.flatMap((position) => this.pathsAt(position)).flatMap((path) => this.editors.get(path) ?? []),
    );
    const run = this.lines.runAt(last);
    return [...sharing]
      .filter((each) => each < last && !this.taken.has(each) && this.lines.runAt(each) === run)
      .sort((a, b) => b - a);
  }

  /** Adds up its lines so that a change and its opposite sum to zero. */
  private signatureAt(position: number): number {
    const signature =
      this.signatures.get(position) ??
      this.lines.diffsAt(position).reduce((all, diff) => (all + signatureOfFile(diff)) | 0, 0);
    this.signatures.set(position, signature);
    return signature;
  }
}

/** Sets of positions, each oldest first. Of a commit, its revert and its return, the first is the one that stays. */
export function findCancelling(lines: BranchHunks): number[][] {
  const search = new Search(lines);
  const sets: number[][] = [];
  for (let last = lines.commits.length - 1; last > 0; last--) {
    const partners = search.taken.has(last) ? undefined : search.partnersOf(last);
    if (!partners) continue;
    const set = [...partners, last].sort((a, b) => a - b);
    for (const position of set) search.taken.add(position);
    sets.unshift(set);
  }
  return sets;
}
