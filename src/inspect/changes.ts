// The lines that each commit adds and removes, as text. Unlike a diff, it is whole for long files and has merges too.

import { readSmallBlobs } from "../git/blobs.ts";
import { isMerge } from "../git/commits.ts";
import { changedLines } from "../git/diff-parser.ts";
import type { Git } from "../git/git.ts";
import { isBinary } from "../git/objects.ts";
import type { BranchHunks } from "../hunks/branch-hunks.ts";
import { addTo, tallyOf, unique } from "../runtime/collections.ts";

export const LARGEST_FILE = 8 * 1024 * 1024;
const FILES_AT_ONCE = 32;

/** What one commit does to one text file. A line that it only moves within the file is in neither list. */
export interface ChangedText {
  position: number;
  path: string;
  oldPath: string;
  /** The file's content afterwards, unless it is deleted. */
  blob: string | undefined;
  /** No parent has the file. */
  isNew: boolean;
  added: string[];
  removed: string[];
}

type Unread = Omit<ChangedText, "added" | "removed"> & { parents: string[] };

/** `lines` without as many of each as `others` has. */
function without(lines: readonly string[], others: readonly string[]): string[] {
  const spare = tallyOf(others);
  return lines.filter((line) => {
    addTo(spare, line, -1);
    return (spare.get(line) ?? 0) < 0;
  });
}

/** The files in which a merge differs from all its parents. Only there can it have lines of its own. */
async function listMerged(git: Git, { commits }: BranchHunks): Promise<Unread[]> {
  const input = commits.flatMap((commit) => (isMerge(commit) ? `${commit.id}\n` : [])).join("");
  if (input === "") return [];
  const fields = await git.fields(["diff-tree", "--stdin", "-r", "-c", "--raw", "--no-renames", "-z"], { input });
  const files: Unread[] = [];
  let position = 0;
  for (let at = 0; at < fields.length; at++) {
    const field = fields[at] ?? "";
    if (!field.startsWith(":")) {
      position = commits.findIndex(({ id }) => id === field);
      continue;
    }
    const path = fields[++at] ?? "";
    const ids = field.match(/\b[0-9a-f]{40,64}\b/g) ?? [];
    const parents = ids.slice(0, -1);
    const isNew = parents.every((id) => !/[^0]/.test(id));
    if (!/\b160000\b/.test(field)) files.push({ position, path, oldPath: path, blob: ids.at(-1), isNew, parents });
  }
  return files;
}

/** A binary or a huge file gives no change. */
async function compareWhole(git: Git, files: readonly Unread[]): Promise<ChangedText[]> {
  const idsOf = ({ parents, blob }: Unread) => [...parents, blob ?? ""].filter((id) => /[^0]/.test(id));
  const contents = new Map<string, Buffer>();
  for await (const { id, content } of readSmallBlobs(git, unique(files.flatMap(idsOf)), LARGEST_FILE))
    if (!isBinary(content)) contents.set(id, content);
  const linesOf = (id = "") => contents.get(id)?.toString().split("\n") ?? [];
  return files
    .filter((file) => idsOf(file).every((id) => contents.has(id)))
    .map(({ parents, ...file }) => {
      const [after, before] = [linesOf(file.blob), parents.map(linesOf)];
      return { ...file, added: without(after, before.flat()), removed: without(before[0] ?? [], after) };
    });
}

/** Oldest first. Git is asked only about merges, and about diffs that were too long to keep. */
export async function readChangedText(git: Git, lines: BranchHunks): Promise<ChangedText[]> {
  const changes: ChangedText[] = [];
  const unread = await listMerged(git, lines);
  for (const position of lines.commits.keys()) {
    for (const diff of lines.diffsAt(position).filter(({ kind }) => kind === "text")) {
      const file = { position, path: diff.path, oldPath: diff.oldPath, blob: diff.after?.id, isNew: !diff.before };
      const [added, removed] = [changedLines(diff, "+"), changedLines(diff, "-")];
      if (diff.linesNotKept > 0) unread.push({ ...file, parents: diff.before ? [diff.before.id] : [] });
      else changes.push({ ...file, added: without(added, removed), removed: without(removed, added) });
    }
  }
  for (let at = 0; at < unread.length; at += FILES_AT_ONCE)
    changes.push(...(await compareWhole(git, unread.slice(at, at + FILES_AT_ONCE))));
  return changes.sort((a, b) => a.position - b.position);
}

/** The later changes to the same file, across renames. */
export function laterChanges(changes: readonly ChangedText[], change: ChangedText): ChangedText[] {
  let { path } = change;
  return changes.filter((later) => {
    if (later.position <= change.position || later.oldPath !== path) return false;
    path = later.path;
    return true;
  });
}
