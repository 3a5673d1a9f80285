import { copyFileSync, statSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { entryAt } from "../runtime/files.ts";
import { changesBetween } from "./diffs.ts";
import type { Git } from "./git.ts";
import { readMarks } from "./index-marks.ts";
import type { RebaseSite } from "./rebase.ts";
import { listUnmerged, nulSeparated, setEntries, writeTree } from "./staging.ts";

/** Uncommitted work as git objects: the commit that it is on, and the trees of the index and the tracked files. */
export interface Snapshot {
  head: string;
  index: string;
  files: string;
}

/** Git with a copy of the index, which it may change freely. */
export function withIndexCopy({ git, gitDir }: RebaseSite, tempDir: string): Git {
  const [index, copy] = [join(gitDir, "index"), join(tempDir, "index-copy")];
  copyFileSync(index, copy);
  // Git rereads the files that are no older than the index, so a newer date would hide edits.
  const { atime, mtimeMs } = statSync(index);
  utimesSync(copy, atime, Math.floor(mtimeMs / 1000));
  return git.with({ GIT_INDEX_FILE: copy });
}

/** Works in the middle of a conflict, where `git stash` does not, and changes neither the index nor a file. */
export async function takeSnapshot(site: RebaseSite, tempDir: string): Promise<Snapshot> {
  const git = withIndexCopy(site, tempDir);
  const update = (flags: string[], paths: readonly string[]) =>
    paths.length > 0 && git.bytes(["update-index", ...flags, "-z", "--stdin"], { input: nulSeparated(paths) });
  const [head, unmerged, marks] = await Promise.all([
    git.text(["rev-parse", "HEAD"]),
    listUnmerged(git),
    readMarks(git),
  ]);
  const conflicted = unmerged.map(({ path }) => path);
  await update(["--force-remove"], conflicted);
  await setEntries(
    git,
    unmerged.flatMap(({ path, onto }) => (onto ? [{ path, ...onto }] : [])),
  );
  const index = await writeTree(git);
  await update(["--no-assume-unchanged"], marks.assumedUnchanged);
  await git.bytes(["add", "--update"]);
  await update(
    ["--add", "--replace"],
    conflicted.filter((path) => entryAt(git.folder, path)?.isDirectory() === false),
  );
  return { head, index, files: await writeTree(git) };
}

/** The same snapshot with only its changes to `paths`. */
export async function narrowSnapshot(site: RebaseSite, tempDir: string, snapshot: Snapshot, paths: readonly string[]) {
  const git = site.git.with({ GIT_INDEX_FILE: join(tempDir, "index-narrowed") });
  const { head } = snapshot;
  const wanted = new Set(paths);
  const narrow = async (tree: string) => {
    const changes = (await changesBetween(git, head, tree)).filter(({ path }) => wanted.has(path));
    await git.bytes(["read-tree", head]);
    const input = nulSeparated(changes.map(({ path, after }) => `${after}\t${path}`));
    await git.bytes(["update-index", "--replace", "-z", "--index-info"], { input });
    return writeTree(git);
  };
  return { head, index: await narrow(snapshot.index), files: await narrow(snapshot.files) };
}

/** Puts a snapshot on the stash list, in the form that `git stash apply` takes. */
export async function stashSnapshot(git: Git, { head, index, files }: Snapshot, name: string): Promise<void> {
  const env = { GIT_AUTHOR_NAME: "ai-rebase", GIT_AUTHOR_EMAIL: "stash@invalid" };
  const identity = {
    env: { ...env, GIT_COMMITTER_NAME: env.GIT_AUTHOR_NAME, GIT_COMMITTER_EMAIL: env.GIT_AUTHOR_EMAIL },
  };
  const commit = (tree: string, message: string, ...parents: string[]) =>
    git.text(["commit-tree", "--no-gpg-sign", "-m", message, ...parents.flatMap((id) => ["-p", id]), tree], identity);
  const message = `On (no branch): ${name}`;
  const stash = await commit(files, message, head, await commit(index, `index of ${name}`, head));
  await git.bytes(["stash", "store", "--quiet", "--message", message, stash]);
}
