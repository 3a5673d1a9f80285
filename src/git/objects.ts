import type { GitObject } from "./cat-file.ts";
import { askCatFile } from "./cat-file.ts";
import type { Git } from "./git.ts";

/** A name that matches nothing gives undefined. */
export function readObjects(git: Git, names: readonly string[]): Promise<(GitObject | undefined)[]> {
  return askCatFile(git, "contents", names);
}

export function readBlob(git: Git, id: string): Promise<Buffer> {
  return git.bytes(["cat-file", "blob", id]);
}

export function writeBlob(git: Git, content: Buffer): Promise<string> {
  return git.text(["hash-object", "-w", "--no-filters", "--stdin"], { input: content });
}

export interface TreeEntry {
  mode: string;
  id: string;
  size: number;
}

/** The entry at exactly this path of a commit. */
export async function findEntry(git: Git, commit: string, path: string): Promise<TreeEntry | undefined> {
  const listing = await git.attempt(["--literal-pathspecs", "ls-tree", "-z", "-l", "--full-tree", commit, "--", path]);
  const [, mode, id, size, name] = /^(\d+) \w+ (\w+) +(\S+)\t([^\0]*)\0$/.exec(listing.stdout.toString()) ?? [];
  return mode && id && name === path ? { mode, id, size: Number(size) } : undefined;
}

export function isRegularFile(mode: string): boolean {
  return mode.startsWith("100");
}

/** Git's own test: a zero byte near the start. */
export function isBinary(content: Buffer): boolean {
  return content.subarray(0, 8000).includes(0);
}

export function isLfsPointer(text: string): boolean {
  return /^[ +-]?version https:\/\/git-lfs\.github\.com\/spec\//.test(text);
}

export function treeOf(git: Git, commit: string): Promise<string> {
  return git.text(["rev-parse", `${commit}^{tree}`]);
}
