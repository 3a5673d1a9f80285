import { straightRuns } from "../branches/history.ts";
import { streamBlobs } from "../git/blobs.ts";
import { type Commit, isMerge } from "../git/commits.ts";
import type { FileDiff } from "../git/diff-parser.ts";
import type { Diffs } from "../git/diffs.ts";
import { readDiffsAgain } from "../git/diffs.ts";
import type { Git } from "../git/git.ts";
import { groupBy, unique } from "../runtime/collections.ts";
import { required } from "../runtime/failure.ts";
import { type FileHistory, followFiles, type LabelOf } from "./file-histories.ts";
import type { Hunk } from "./hunk.ts";
import { type AdditionCutter, linesIn, weave } from "./weave.ts";

/** A commit that stands for uncommitted work. It brings its own diffs, and the numbers of their hunks. */
export interface StandIn extends Commit {
  own: { id: string; diffs: readonly FileDiff[]; labelOf: LabelOf };
}

export function isStandIn(commit: Commit): boolean {
  return ownOf(commit) !== undefined;
}

/** A commit that was made from a stand-in has another id, and is read like any other. */
function ownOf({ id, own }: Commit & Partial<StandIn>): StandIn["own"] | undefined {
  return own?.id === id ? own : undefined;
}

/** A file that one commit adds, deletes or changes in one place can only move whole, so its lines need no reading. */
function isIndivisible({ revisions: [first, second] }: FileHistory): boolean {
  return !second && (first?.hunks.filter(({ change }) => change).length ?? 0) <= 1;
}

/** The hunks of a list of commits. A file's lines are read only when some hunk of it may move. */
export class BranchHunks {
  readonly commits: readonly Commit[];
  /** A merge's diff is other people's work, and is left out. */
  readonly diffs: Diffs;
  /** Where the commits can be read. They need not be in the user's repository. */
  readonly git: Git;
  /** Grows whenever the hunks are cut or woven, which outdates what was worked out from them. */
  generation = 0;
  private readonly runs: Map<string, string>;
  private readonly histories = new Map<FileDiff, FileHistory>();
  private readonly hunks = new Map<number, Hunk[]>();

  private readonly lineCuts = new Map<number, Set<string>>();

  private constructor(git: Git, commits: readonly Commit[], diffs: Diffs) {
    this.git = git;
    this.commits = commits;
    this.diffs = diffs;
    this.runs = straightRuns(commits);
    this.follow();
  }

  private follow(): void {
    const placed = this.commits.map((commit, position) => ({
      position,
      diffs: this.diffsAt(position),
      cutByLine: this.lineCuts.get(position),
      labelOf: ownOf(commit)?.labelOf,
    }));
    for (const run of groupBy(placed, ({ position }) => this.runAt(position)).values())
      for (const [diff, history] of followFiles(run)) this.histories.set(diff, history);
    this.forgetHunks();
  }

  private forgetHunks(): void {
    this.hunks.clear();
    this.generation++;
  }

  static async read(git: Git, commits: readonly Commit[]): Promise<BranchHunks> {
    const read = await readDiffsAgain(
      git,
      commits.filter((commit) => !isMerge(commit) && !ownOf(commit)),
    );
    const given = commits.flatMap((commit) => ownOf(commit) ?? []).map(({ id, diffs }) => [id, diffs] as const);
    return new BranchHunks(git, commits, new Map([...read, ...given]));
  }

  commitAt(position: number): Commit {
    return required(this.commits[position], "a commit of the range");
  }

  /** Names the straight run that a commit is in. No hunk leaves its run. */
  runAt(position: number): string | undefined {
    return this.runs.get(this.commitAt(position).id);
  }

  diffsAt(position: number): readonly FileDiff[] {
    return this.diffs.get(this.commitAt(position).id) ?? [];
  }

  fileHistoryOf({ diff }: Pick<Hunk, "diff">): FileHistory {
    return required(this.histories.get(diff), "a file's history");
  }

  /** In git's order. Ask after `load`, which may cut some into parts. */
  hunksAt(position: number): Hunk[] {
    const hunks =
      this.hunks.get(position) ??
      this.diffsAt(position).flatMap(
        (diff) => this.fileHistoryOf({ diff }).revisions.find((each) => each.diff === diff)?.hunks ?? [],
      );
    this.hunks.set(position, hunks);
    return hunks;
  }

  get all(): Hunk[] {
    return this.commits.flatMap((_, position) => this.hunksAt(position));
  }

  /** Cuts these hunks into single lines, "3/1" and so on. If any was whole, all hunks are new objects afterwards. */
  async cutIntoLines(hunks: readonly Pick<Hunk, "position" | "label">[]): Promise<void> {
    const fresh = hunks.filter(({ position, label }) => !this.lineCuts.get(position)?.has(label));
    if (fresh.length === 0) return;
    for (const { position, label } of fresh)
      this.lineCuts.set(position, new Set(this.lineCuts.get(position)).add(label));
    const woven = [...this.histories].flatMap(([diff, { lines }]) => (lines ? diff : []));
    this.follow();
    await this.weave(
      [...woven, ...fresh.flatMap(({ position }) => this.diffsAt(position))].map((diff) =>
        this.fileHistoryOf({ diff }),
      ),
    );
  }

  /** Weaves the files that these commits change. `all` also reads those that could only move whole. */
  async load(
    positions: Iterable<number>,
    { all = false, cutAddition }: { all?: boolean; cutAddition?: AdditionCutter } = {},
  ): Promise<void> {
    const touched = [...positions].flatMap((position) =>
      this.diffsAt(position).map((diff) => this.fileHistoryOf({ diff })),
    );
    await this.weave(
      touched.filter((history) => all || !isIndivisible(history)),
      cutAddition,
    );
  }

  private async weave(files: readonly FileHistory[], cutAddition?: AdditionCutter): Promise<void> {
    const histories = unique(files).filter((history) => history.isText && !history.lines);
    const addsLines = (diff: FileDiff) => diff.added > 0 && diff.after !== undefined;
    const ids = histories.flatMap(({ start, revisions }) => [
      ...(start ? [start.id] : []),
      ...revisions.flatMap(({ diff }) => (addsLines(diff) ? (diff.after?.id ?? []) : [])),
    ]);
    const blobs = streamBlobs(this.git, ids);
    const next = async () => required((await blobs.next()).value ?? undefined, "a file's content");
    for (const history of histories) {
      const [start = []] = history.start ? linesIn(await next(), [[0, Infinity]]) : [];
      const added: string[][][] = [];
      for (const { diff } of history.revisions) {
        const ranges = diff.edits.map(({ newStart, newCount }) => [newStart, newCount] as const);
        added.push(addsLines(diff) ? linesIn(await next(), ranges) : ranges.map(() => []));
      }
      weave(history, start, added, cutAddition);
    }
    await blobs.return();
    if (histories.length > 0) this.forgetHunks();
  }
}
