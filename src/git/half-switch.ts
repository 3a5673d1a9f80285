import { rmSync } from "node:fs";
import { join } from "node:path";
import { entryAt } from "../runtime/files.ts";
import { changedPaths } from "./diffs.ts";
import type { Git } from "./git.ts";
import { listTracked, nulSeparated } from "./staging.ts";

/** Makes the files that a failed switch wrote agree with HEAD again, and says whether there were any. */
export type MendSwitch = (head: { arrived: boolean }) => Promise<boolean>;

/**
 * On a full disk `git switch` stops with some files written and one cut short. It writes only files that had no
 * uncommitted changes, so noting beforehand how each looks tells its work from the user's.
 */
export async function watchSwitch(git: Git, from: string, to: string): Promise<MendSwitch> {
  const look = (path: string) => {
    const entry = entryAt(git.folder, path);
    return entry && !entry.isDirectory() ? `${entry.ino} ${entry.size} ${entry.ctimeMs}` : undefined;
  };
  const before = new Map((await changedPaths(git, from, to)).map((path) => [path, look(path)]));
  return async ({ arrived }) => {
    const written = [...before].flatMap(([path, looked]) => (look(path) === looked ? [] : [path]));
    if (written.length === 0) return false;
    const tracked = await listTracked(git);
    const modified = new Set(await git.fields(["ls-files", "--modified", "-z"]));
    for (const path of written) if (!tracked.has(path)) rmSync(join(git.folder, path), { force: true });
    const damaged = written.filter((path) => modified.has(path));
    await git.bytes(["checkout-index", "--force", ...(arrived ? [] : ["--index"]), "-z", "--stdin"], {
      input: nulSeparated(damaged),
    });
    // The index may have gone ahead, with only HEAD left to write.
    if (!arrived) await git.bytes(["read-tree", "-m", "-u", to, from]);
    return true;
  };
}
