// What `hunks` lists: the branch's commits, its net change or the uncommitted work, and the filters on them.

import type { Branch } from "../branches/branch.ts";
import { type Commit, isMerge } from "../git/commits.ts";
import { readDiffs } from "../git/diffs.ts";
import type { Git } from "../git/git.ts";
import { resolveCommit } from "../git/refs.ts";
import { usersGit } from "../git/repository.ts";
import type { Scratch } from "../git/scratch.ts";
import { BranchHunks } from "../hunks/branch-hunks.ts";
import type { Hunk } from "../hunks/hunk.ts";
import { abbreviatorFor } from "../plan/format.ts";
import { refusal } from "../runtime/failure.ts";
import { readNetChange } from "../workflows/compose/net-change.ts";
import { traceSources } from "../workflows/compose/provenance.ts";

export interface HunkGroup {
  kind: "commit" | "net" | "uncommitted";
  /** For the last two kinds it is made for the purpose. */
  commit: Commit;
  /** What goes before a hunk's label, to make its id. */
  prefix: string;
  hunks: Hunk[];
  /** The commits that wrote a hunk of a net change, oldest first. */
  writersOf?: (hunk: Hunk) => Commit[];
}

const RANGE = /\.\.\.?/;

/** A comma may also be part of a branch's name. */
export async function isRevisionList(git: Git, written: string): Promise<boolean> {
  if (!written.includes(",")) return false;
  return (await Promise.all(written.split(RANGE).map((name) => resolveCommit(git, name || "HEAD")))).includes(
    undefined,
  );
}

/** `written` is FIRST[..LAST], both included, or several of those with commas between. */
export async function positionsNamed(git: Git, { commits }: Branch, written: string): Promise<number[]> {
  const hint = "Write FIRST..LAST, both included, or a list such as A,B. `ai-rebase hunks --stat` lists the commits.";
  const positionOf = async (name: string) => {
    const id = await resolveCommit(git, name);
    const position = commits.findIndex((commit) => commit.id === id);
    if (position < 0) throw refusal(`${name || "That"} is not one of the branch's own commits.`, hint);
    return position;
  };
  const items = (await isRevisionList(git, written)) ? written.split(",").filter((item) => item.trim()) : [written];
  if (items.length === 0) throw refusal("--commits names no commit.", hint);
  const spans: [number, number][] = [];
  for (const item of items) {
    const [first = "", last = first, extra] = item.trim().split(RANGE);
    if (extra !== undefined) throw refusal(`${item} names more than two commits.`, hint);
    const [from, to] = [await positionOf(first), await positionOf(last || "HEAD")];
    if (from > to) throw refusal(`${first} comes after ${last}.`, "Name the older commit first.");
    spans.push([from, to]);
  }
  return [...commits.keys()].filter((position) => spans.some(([from, to]) => from <= position && position <= to));
}

export async function listByCommit(git: Git, { commits }: Branch, positions: readonly number[]): Promise<HunkGroup[]> {
  const lines = await BranchHunks.read(git, commits);
  await lines.load(positions, { all: true });
  const abbreviate = abbreviatorFor(commits.map(({ id }) => id));
  return positions.map((position) => {
    const commit = lines.commitAt(position);
    return { kind: "commit", commit, prefix: `${abbreviate(commit.id)}.`, hunks: lines.hunksAt(position) };
  });
}

export async function listNet(git: Git, branch: Branch, olds: Commit[]): Promise<HunkGroup[]> {
  if (olds.length === 0) return [];
  const own = olds.filter((commit) => !isMerge(commit));
  const [{ squashed, hunks }, diffs] = await Promise.all([readNetChange(git, branch, olds), readDiffs(git, own)]);
  const sourcesOf = traceSources(olds, diffs);
  const writersOf = (hunk: Hunk) => {
    const sources = sourcesOf(hunk);
    return olds.filter((old) => sources.has(old));
  };
  return [{ kind: "net", commit: squashed, prefix: "", hunks, writersOf }];
}

/** Git matches the paths, as it does for any of its commands in the current folder. A rename goes by both names. */
export async function withinPaths(
  scratch: Scratch,
  groups: HunkGroup[],
  paths: readonly string[],
): Promise<HunkGroup[]> {
  const git = usersGit(process.cwd()).with({ GIT_OBJECT_DIRECTORY: `${scratch.gitDir}/objects` });
  const input = groups.map(({ commit }) => `${[commit.id, ...commit.parents].join(" ")}\n`).join("");
  const args = ["diff-tree", "--stdin", "-r", "-z", "--root", "--name-only", "--no-commit-id", "--no-renames"];
  // In a sparse checkout, a path such as :(attr:x) needs the attributes in the index.
  const env = { GIT_INDEX_FILE: undefined };
  const { code, stdout, stderr } = await git.attempt([...args, "--", ...paths], { input, env });
  if (code !== 0) throw refusal("Git does not take those paths.", "Name files of this repository.", { output: stderr });
  const matched = new Set(stdout.toString("latin1").split("\0"));
  const isMatched = ({ diff }: Hunk) => [diff.before, diff.after].some((side) => side && matched.has(side.path));
  return groups
    .map((group) => ({ ...group, hunks: group.hunks.filter(isMatched) }))
    .filter(({ hunks }) => hunks.length > 0);
}
