import { existsSync, lstatSync, readFileSync, type Stats, statSync } from "node:fs";
import { join } from "node:path";

/** A pipe or a device, even behind a link, counts as absent: reading it might never end. */
export function readIfPresent(...path: string[]): string | undefined {
  const file = join(...path);
  return existsSync(file) && statSync(file, { throwIfNoEntry: false })?.isFile()
    ? readFileSync(file, "utf8")
    : undefined;
}

/** What lies at a path, without following a link. A path that runs through a file has nothing. */
export function entryAt(...path: string[]): Stats | undefined {
  try {
    return lstatSync(join(...path));
  } catch {
    return undefined;
  }
}

/** "a" and "a/b", for "a/b/c". */
export function foldersAbove(path: string): string[] {
  const parts = path.split("/");
  return parts.slice(1).map((_, depth) => parts.slice(0, depth + 1).join("/"));
}
