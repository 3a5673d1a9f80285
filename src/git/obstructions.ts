import { readdirSync } from "node:fs";
import { join } from "node:path";
import { unique } from "../runtime/collections.ts";
import { entryAt, foldersAbove } from "../runtime/files.ts";
import type { PathChange } from "./diffs.ts";
import type { Git } from "./git.ts";
import { listTracked } from "./staging.ts";

type Writing = Pick<PathChange, "path" | "after">;

const DELETED = "000000";
const SUBMODULE = "160000";

/** The untracked files and folders, ignored or not, that making these changes in the work tree would destroy. */
export async function findObstructions(git: Git, changes: readonly Writing[]): Promise<string[]> {
  const isFolder = (path: string) => entryAt(git.folder, path)?.isDirectory();
  const occupied = unique(
    changes.flatMap(({ path, after }) => {
      if (after.startsWith(DELETED)) return [];
      const blocker = [...foldersAbove(path), path].find((step) => isFolder(step) === false);
      return blocker ?? (isFolder(path) && !after.startsWith(SUBMODULE) ? path : []);
    }),
  );
  if (occupied.length === 0) return [];
  const tracked = await listTracked(git);
  const trackedFolders = new Set(occupied.some(isFolder) ? [...tracked].flatMap(foldersAbove) : []);
  const untrackedAt = (path: string): string[] => {
    if (tracked.has(path) && !isFolder(path)) return [];
    if (!isFolder(path)) return [path];
    const names = readdirSync(join(git.folder, path));
    if (names.length > 0 && !trackedFolders.has(path)) return [path];
    return names.flatMap((name) => untrackedAt(`${path}/${name}`));
  };
  return unique(occupied.flatMap(untrackedAt));
}

/** Those of `paths` that are ignored or hold something ignored. No stash takes these. */
export async function withIgnoredContent(git: Git, paths: readonly string[]): Promise<string[]> {
  if (paths.length === 0) return [];
  const list = ["--literal-pathspecs", "ls-files", "--others", "--ignored", "--exclude-standard", "-z", "--"];
  const ignored = await git.fields([...list, ...unique(paths.map((path) => path.split("/", 1)[0] ?? path))]);
  const holders = new Set(ignored.flatMap((path) => [path, ...foldersAbove(path)]));
  return paths.filter((path) => holders.has(path));
}

/** The changes that would bring back the files of HEAD that have become folders, or whose folders have become files. */
export async function listDeleted(git: Git): Promise<Writing[]> {
  const deleted = await git.fields([
    "diff-index",
    "--name-only",
    "--diff-filter=D",
    "--ignore-submodules",
    "-z",
    "HEAD",
    "--",
  ]);
  // One that has only left the index is still on disk, and a stash holds it.
  return deleted.flatMap((path) =>
    entryAt(git.folder, path)?.isDirectory() === false ? [] : [{ path, after: "100644" }],
  );
}
