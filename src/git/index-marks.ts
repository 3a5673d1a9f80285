import type { Git } from "./git.ts";
import { nulSeparated } from "./staging.ts";

/** Index entries that `git stash` mishandles. It throws away edits to the first kind, and fails on the second. */
export interface IndexMarks {
  assumedUnchanged: string[];
  intendedToAdd: string[];
}

export async function readMarks(git: Git): Promise<IndexMarks> {
  const [entries, intendedToAdd] = await Promise.all([
    git.fields(["ls-files", "-v", "--sparse", "-z"]),
    git.fields(["diff-files", "--name-only", "--diff-filter=A", "-z"]),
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

/** Leaves out the files that have since gone, or been committed. */
export async function restoreMarks(git: Git, { assumedUnchanged, intendedToAdd }: IndexMarks): Promise<void> {
  if (assumedUnchanged.length > 0) {
    const tracked = new Set(await git.fields(["ls-files", "--sparse", "-z"]));
    const stillTracked = assumedUnchanged.filter((path) => tracked.has(path));
    await updateIndex(git, "--assume-unchanged", stillTracked);
  }
  for (const path of intendedToAdd) await git.attempt(["--literal-pathspecs", "add", "-N", "--force", "--", path]);
}
