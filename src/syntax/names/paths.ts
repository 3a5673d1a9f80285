// Paths within a tree, where the top folder is "".
import { posix } from "node:path";
import type { SourceTree } from "./source-tree.ts";

export function folderOf(path: string): string {
  return path.slice(0, Math.max(0, path.lastIndexOf("/")));
}

export function joinPath(...parts: string[]): string {
  return posix.join(".", ...parts).replace(/^\.\/?$|\/$/, "");
}

/** The folders that hold a file, from its own to the top. */
export function foldersAbove(path: string): string[] {
  return path === "" ? [] : [folderOf(path), ...foldersAbove(folderOf(path))];
}

export async function existing(tree: SourceTree, paths: readonly string[]): Promise<string[]> {
  const files = await Promise.all(paths.map((path) => tree.read(path)));
  return paths.filter((_, index) => files[index]);
}
