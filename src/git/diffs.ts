import { sum } from "../runtime/collections.ts";
import { refusal } from "../runtime/failure.ts";
import { LIMITS, megabytes } from "../runtime/limits.ts";
import { DiffParser, type FileDiff } from "./diff-parser.ts";
import type { Git } from "./git.ts";

/** A commit, and what to compare it with. With no parent it is compared with an empty tree. */
export interface Comparison {
  id: string;
  parents: readonly string[];
}

export type Diffs = ReadonlyMap<string, readonly FileDiff[]>;

interface DiffOptions {
  context?: number;
  paths?: readonly string[];
  ignoreSpace?: boolean;
}

const DIFF_TREE = ["diff-tree", "--stdin", "-r", "--root", "--always", "--no-ext-diff", "--no-textconv"];

function comparisonLines(comparisons: readonly Comparison[]): string {
  return comparisons.map(({ id, parents }) => `${[id, ...parents.slice(0, 1)].join(" ")}\n`).join("");
}

/** Each commit's own diff, from one process and in bounded memory. */
export async function readDiffs(git: Git, commits: readonly Comparison[], options: DiffOptions = {}): Promise<Diffs> {
  const { context = 3, paths = [] } = options;
  const parser = new DiffParser(commits.length);
  if (commits.length === 0) return parser.diffs;
  const spacing = options.ignoreSpace ? ["--ignore-all-space", "--ignore-blank-lines"] : ["--raw"];
  const args = [
    "--literal-pathspecs",
    ...DIFF_TREE,
    "--find-renames",
    "--full-index",
    `--unified=${context}`,
    ...spacing,
    "--",
    ...paths,
  ];
  let unfinished: Buffer[] = [];
  let total = 0;
  for await (const piece of git.stream(args, { input: comparisonLines(commits) })) {
    total += piece.length;
    if (total > LIMITS.diffBytes) {
      throw refusal(
        `These commits change more than ${megabytes(LIMITS.diffBytes)} of text, which is the limit.`,
        "Name a nearer upstream, or apply a plan of your own with --plan.",
      );
    }
    unfinished.push(piece);
    if (!piece.includes("\n")) continue;
    const bytes = Buffer.concat(unfinished);
    let start = 0;
    for (let end = bytes.indexOf(10); end >= 0; end = bytes.indexOf(10, start)) {
      parser.readLine(bytes, start, end);
      start = end + 1;
    }
    unfinished = [bytes.subarray(start)];
  }
  return parser.diffs;
}

type KnownDiffs = ReadonlyMap<string, Promise<readonly FileDiff[]>>;

const known = new WeakMap<Git, { first: KnownDiffs; last: KnownDiffs }>();

/**
 * `readDiffs`, but for what the first or the last such call read or is reading. The branch as it was, a rewrite's audit
 * and its closing check want many of the same diffs.
 */
export async function readDiffsAgain(git: Git, commits: readonly Comparison[]): Promise<Diffs> {
  const keyOf = (commit: Comparison) => comparisonLines([commit]);
  const { first, last } = known.get(git) ?? {};
  const recall = (commit: Comparison) => last?.get(keyOf(commit)) ?? first?.get(keyOf(commit));
  const fresh = readDiffs(
    git,
    commits.filter((commit) => !recall(commit)),
  );
  const all = commits.map(
    (commit) => [commit, recall(commit) ?? fresh.then((diffs) => diffs.get(commit.id) ?? [])] as const,
  );
  const now = new Map(all.map(([commit, diffs]) => [keyOf(commit), diffs]));
  known.set(git, { first: first ?? now, last: now });
  return new Map(await Promise.all(all.map(async ([{ id }, diffs]) => [id, await diffs] as const)));
}

/** Starts on diffs that will soon be asked for. A failure surfaces then. */
export function readDiffsAhead(git: Git, commits: readonly Comparison[]): void {
  readDiffsAgain(git, commits).catch(() => {});
}

/** `before` and `after` are each a mode and an object id, so equal values mean an equal file. */
export interface PathChange {
  path: string;
  before: string;
  after: string;
}

/** One side of a change as a mode and an id; undefined if there is no file. */
export function entryOf(side: string | undefined): { mode: string; id: string } | undefined {
  const [mode, id] = side?.split(" ") ?? [];
  return mode && id && Number(mode) !== 0 ? { mode, id } : undefined;
}

/** The paths that each commit changes, without reading any file. A rename counts as both of its names. */
export async function readChanges(git: Git, commits: readonly Comparison[]): Promise<Map<string, PathChange[]>> {
  const changes = new Map<string, PathChange[]>();
  if (commits.length === 0) return changes;
  const fields = await git.fields([...DIFF_TREE, "--raw", "--no-renames", "-z"], { input: comparisonLines(commits) });
  let current: PathChange[] = [];
  for (let at = 0; at < fields.length; at++) {
    const field = fields[at] ?? "";
    if (field.startsWith(":")) {
      const [oldMode, newMode, oldId, newId] = field.slice(1).split(" ");
      current.push({ path: fields[++at] ?? "", before: `${oldMode} ${oldId}`, after: `${newMode} ${newId}` });
    } else {
      current = [];
      changes.set(field, current);
    }
  }
  return changes;
}

/** The same for any two commits or trees. */
export async function changesBetween(git: Git, from: string, to: string): Promise<PathChange[]> {
  const raw = await git.text(["diff-tree", "-r", "--raw", "--no-renames", "-z", from, to, "--"]);
  return [...raw.matchAll(/:(\d+) (\d+) (\w+) (\w+) \w\0([^\0]*)\0/g)].map(
    ([, oldMode, newMode, oldId, newId, path = ""]) => ({
      path,
      before: `${oldMode} ${oldId}`,
      after: `${newMode} ${newId}`,
    }),
  );
}

export function changedPaths(git: Git, from: string, to: string): Promise<string[]> {
  return git.fields(["diff-tree", "-r", "--name-only", "--no-renames", "-z", from, to, "--"]);
}

/** The paths that differ between two commits, each by its old name, with its new one. */
export async function followPaths(git: Git, from: string, to: string): Promise<Map<string, string>> {
  const fields = await git.fields(["diff-tree", "-r", "--name-status", "--find-renames", "-z", from, to, "--"]);
  const names = new Map<string, string>();
  for (let at = 0; at < fields.length; ) {
    const isRename = fields[at++]?.startsWith("R");
    const oldName = fields[at++] ?? "";
    names.set(oldName, isRename ? (fields[at++] ?? "") : oldName);
  }
  return names;
}

/** The commits of `range` that change any of these paths, oldest first. */
export function commitsTouching(git: Git, range: string, paths: readonly string[]): Promise<string[]> {
  // Paths go through standard input, where there is no limit on their number but no way to write a line break.
  const input = [range, "--", ...paths.filter((path) => !path.includes("\n")), ""].join("\n");
  return git.lines(["--literal-pathspecs", "rev-list", "--reverse", "--no-merges", "--full-history", "--stdin"], {
    input,
  });
}

export interface CommitSize {
  paths: string[];
  lines: number;
}

/** What each of the newest commits from `tip` down changes. */
export async function recentSizes(git: Git, tip: string, most = 60): Promise<CommitSize[]> {
  const format = ["--no-renames", "--numstat", "--format=%x00"];
  const log = await git.text(["log", "--no-merges", `--max-count=${most}`, ...format, tip, "--"]);
  return log
    .split("\0")
    .slice(1)
    .map((commit) => {
      const files = [...commit.matchAll(/^(\d+|-)\t(\d+|-)\t(.*)/gm)];
      return {
        paths: files.map(([, , , path = ""]) => path),
        lines: sum(files.map(([, added, removed]) => (Number(added) || 0) + (Number(removed) || 0))),
      };
    });
}
