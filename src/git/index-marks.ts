import { Failure } from "../runtime/failure.ts";
import { commandLine, listOf } from "../runtime/words.ts";
import type { Git, GitResult } from "./git.ts";
import { listTracked, listUnstaged, nulSeparated } from "./staging.ts";

/** Index entries that `git stash` mishandles. It throws away edits to the first kind, and fails on the second. */
export interface IndexMarks {
  assumedUnchanged: string[];
  intendedToAdd: string[];
}

export function listIntendedToAdd(git: Git): Promise<string[]> {
  return git.fields(["diff-files", "--name-only", "--diff-filter=A", "-z"]);
}

export async function readMarks(git: Git): Promise<IndexMarks> {
  const [entries, intendedToAdd] = await Promise.all([
    git.fields(["ls-files", "-v", "--sparse", "-z"]),
    listIntendedToAdd(git),
  ]);
  return {
    assumedUnchanged: entries.flatMap((entry) => (entry.startsWith("h ") ? entry.slice(2) : [])),
    intendedToAdd,
  };
}

async function updateIndex(git: Git, flag: string, paths: readonly string[]): Promise<void> {
  if (paths.length > 0) await git.bytes(["update-index", flag, "-z", "--stdin"], { input: nulSeparated(paths) });
}

/** Makes them ordinary modified and untracked files. */
export async function removeMarks(git: Git, { assumedUnchanged, intendedToAdd }: IndexMarks): Promise<void> {
  await updateIndex(git, "--no-assume-unchanged", assumedUnchanged);
  await updateIndex(git, "--force-remove", intendedToAdd);
}

/** Leaves out the files that have since gone. */
export async function assumeUnchanged(git: Git, paths: readonly string[], assumed: boolean): Promise<void> {
  if (paths.length === 0) return;
  const tracked = await listTracked(git);
  const stillTracked = paths.filter((path) => tracked.has(path));
  await updateIndex(git, assumed ? "--assume-unchanged" : "--no-assume-unchanged", stillTracked);
}

export async function restoreMarks(git: Git, { assumedUnchanged, intendedToAdd }: IndexMarks): Promise<void> {
  await assumeUnchanged(git, assumedUnchanged, true);
  for (const path of intendedToAdd) await git.attempt(["--literal-pathspecs", "add", "-N", "--force", "--", path]);
}

/**
 * Files that are exactly as committed and still look modified, as their line endings break .gitattributes.
 * No stash clears them, and git refuses to rebase over them.
 */
export async function findPhantomEdits(git: Git): Promise<string[]> {
  const unstaged = new Set(await listUnstaged(git));
  if (unstaged.size === 0) return [];
  const raw = await git.text(["diff-files", "--raw", "--diff-filter=M", "-z"]);
  const edits = [...raw.matchAll(/:(100\d+) \1 (\w+) \w+ M\0([^"\0\n][^\0\n]*)\0/g)]
    .map(([, , id, path = ""]) => ({ id, path }))
    .filter(({ path }) => unstaged.has(path));
  const input = edits.map(({ path }) => `${path}\n`).join("");
  const ids = await git.lines(["hash-object", "--no-filters", "--stdin-paths"], { input });
  return edits.filter(({ id }, index) => id === ids[index]).map(({ path }) => path);
}

/** Git says to stash the edits that are in its way, but a stash passes over skip-worktree files. Undefined if it names none. */
export async function skipWorktreeFailure(git: Git, { stderr }: GitResult): Promise<Failure | undefined> {
  const named = new Set(stderr.split("\n").flatMap((line) => (line.startsWith("\t") ? line.slice(1) : [])));
  const entries = named.size > 0 ? await git.fields(["ls-files", "-v", "--sparse", "-z"]) : [];
  const paths = entries.flatMap((entry) => (/^[Ss] /.test(entry) && named.has(entry.slice(2)) ? entry.slice(2) : []));
  if (paths.length === 0) return undefined;
  return new Failure(
    `Your edits to ${listOf(paths)} are in the way, and skip-worktree hides them from \`git stash\`.`,
    `Run \`${commandLine("git", "update-index", "--no-skip-worktree", "--", ...paths)}\` at the top of the work tree, and try again. Set the flag again afterwards.`,
  );
}
