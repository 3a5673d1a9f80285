import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { OpenConflict, Stop } from "../../../conflicts/contract.ts";
import { findSides } from "../../../conflicts/sides.ts";
import { markerLines } from "../../../conflicts/text/hunks.ts";
import { isBinary, readObjects } from "../../../git/objects.ts";
import {
  hasOwnMergeDriver,
  type IndexEntry,
  listUnmerged,
  readAttributes,
  readStaged,
  stagePaths,
  type UnmergedFile,
} from "../../../git/staging.ts";
import { unique } from "../../../runtime/collections.ts";
import { entryAt } from "../../../runtime/files.ts";
import type { Pause } from "../contract.ts";

const UNTOUCHED = "it has no markers to remove: put the version that you want in place, and `git add` it";

function onDisk({ site }: Stop, path: string): Buffer | undefined {
  const file = join(site.git.folder, path);
  return entryAt(file)?.isFile() ? readFileSync(file) : undefined;
}

/** The lines of a work tree file where a conflict starts. */
async function conflictLines(stop: Stop, path: string): Promise<number[]> {
  const content = onDisk(stop, path);
  if (!content || isBinary(content)) return [];
  const sides = await readObjects(
    stop.site.git,
    path.includes("\n") ? [] : [`HEAD:${path}`, `${stop.commit.id}:${path}`],
  );
  return markerLines(
    content.toString("latin1"),
    sides.map((side) => side?.content.toString("latin1") ?? ""),
  );
}

export async function locateConflicts(stop: Stop, open: readonly OpenConflict[]): Promise<Pause["conflicts"]> {
  const located: Pause["conflicts"] = [];
  for (const conflict of open) {
    const sides = conflict.sides ?? (await findSides(stop, conflict.path)).ofFile;
    located.push({ ...conflict, sides, lines: await conflictLines(stop, conflict.path) });
  }
  return located;
}

/** Where git put no markers, taking a file as it lies would drop a side, or keep both names, unasked. */
async function awaitsAChoice(stop: Stop, file: UnmergedFile, all: readonly UnmergedFile[]): Promise<boolean> {
  const { git } = stop.site;
  const { path, onto, replayed } = file;
  const isDisplaced = (other: UnmergedFile) => !other.ancestor && !(other.onto && other.replayed);
  if (isDisplaced(file)) return all.filter(isDisplaced).every((other) => entryAt(git.folder, other.path));
  if (!onto || !replayed) return false;
  const content = onDisk(stop, path);
  if (!content) return entryAt(git.folder, path) !== undefined;
  const sides = await readObjects(git, [onto.id, replayed.id]);
  const unmarked =
    sides.some((side) => side && isBinary(side.content)) ||
    hasOwnMergeDriver((await readAttributes(git, ["merge"], [path])).get(path));
  return unmarked && (await git.text(["hash-object", "--", path])) === onto.id;
}

/** What the user has made of these conflicts so far, staged or not. Changes neither index nor files. */
export async function readResolved(stop: Stop, files: readonly UnmergedFile[]) {
  const { git } = stop.site;
  const unmerged = new Set((await listUnmerged(git)).map(({ path }) => path));
  const results = new Map<string, IndexEntry | undefined>();
  for (const { path, onto, replayed } of files) {
    if ((await conflictLines(stop, path)).length > 0) continue;
    let entry = await readStaged(git, path);
    if (unmerged.has(path)) {
      if (!onto || !replayed || !onDisk(stop, path)) continue;
      entry = { mode: onto.mode, id: await git.text(["hash-object", "-w", "--", path]) };
    }
    // That is also how a file looks after `git reset --hard`, or where git had no markers to write.
    if (entry?.id !== onto?.id) results.set(path, entry);
  }
  return results;
}

/** Stages the conflicted files that the user has resolved. Gives those, and the ones that are still open. */
export async function stageResolved(
  stop: Stop,
  reported: readonly string[],
): Promise<{ staged: string[]; open: OpenConflict[] }> {
  const unmerged = await listUnmerged(stop.site.git);
  const staged: string[] = [];
  const open: OpenConflict[] = [];
  for (const path of unique([...reported, ...unmerged.map((file) => file.path)])) {
    const file = unmerged.find((candidate) => candidate.path === path);
    if (file && (await awaitsAChoice(stop, file, unmerged))) open.push({ path, problem: UNTOUCHED, proposals: [] });
    else if ((await conflictLines(stop, path)).length > 0) open.push({ path, proposals: [] });
    else staged.push(path);
  }
  await stagePaths(stop.site.git, staged);
  return { staged, open };
}
