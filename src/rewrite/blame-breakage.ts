// Finds the hunks that were parted, or put in another order, to break a commit. Each dependency that it gives held in
// the old commits and does not hold now, so meeting it is always possible, and always progress.

import type { BlobReader } from "../git/blob-reader.ts";
import type { HunkDependency } from "../hunks/dependencies.ts";
import type { Hunk } from "../hunks/hunk.ts";
import { textOf } from "../hunks/hunk.ts";
import type { IsApplied, Placement } from "../hunks/placement.ts";
import { groupBy } from "../runtime/collections.ts";
import type { Missing } from "../syntax/names/missing.ts";
import { definitionsIn, maySupply } from "../syntax/names/missing.ts";

type Side = "added" | "removed";

function pairUp(hunks: readonly Hunk[], needs: readonly Hunk[]): HunkDependency[] {
  return hunks.flatMap((hunk) =>
    needs.filter((need) => need.position <= hunk.position).map((need) => ({ hunk, need })),
  );
}

/** With nothing better to go by, the latest hunks that came early need the first ones that they overtook. */
export function blameOrder(hunks: readonly Hunk[], placement: Placement, place: number): HunkDependency[] {
  const waiting = hunks.filter((hunk) => placement.of(hunk) > place);
  const early = hunks.filter(
    (hunk) => placement.of(hunk) <= place && waiting.some(({ position }) => position <= hunk.position),
  );
  const suspects = [...groupBy(early, ({ position }) => position)].sort(([a], [b]) => b - a);
  // A commit that was parted here is likelier to blame than one that came whole.
  const parted = suspects.find(([position]) => waiting.some((hunk) => hunk.position === position));
  const [position = -1, culprits = []] = parted ?? suspects[0] ?? [];
  const overtaken = waiting.filter((hunk) => (parted ? hunk.position === position : hunk.position <= position));
  const next = overtaken.reduce((first, hunk) => Math.min(first, placement.of(hunk)), Infinity);
  return pairUp(
    culprits,
    overtaken.filter((hunk) => placement.of(hunk) === next),
  );
}

function mentions(hunk: Hunk, side: Side, name: string): boolean {
  const isWordAt = (line: string, at: number) => !/[\w$]/.test((line[at - 1] ?? "") + (line[at + name.length] ?? ""));
  return textOf(hunk, side).some((line) => {
    for (let at = line.indexOf(name); at >= 0; at = line.indexOf(name, at + 1)) if (isWordAt(line, at)) return true;
    return false;
  });
}

/** Whether a hunk adds, or removes, the thing that is missing. */
async function provides(hunk: Hunk, side: Side, missing: Missing, blobs: BlobReader): Promise<boolean> {
  const { kind, name } = missing;
  const { diff, change } = hunk;
  const [path, state] = side === "added" ? [diff.path, diff.after] : [diff.oldPath, diff.before];
  const isWholeFile = hunk.kind === "rename" || hunk.kind === (side === "added" ? "create" : "delete");
  if (kind === "file") return isWholeFile && path !== missing.file && maySupply(missing, path);
  if (!state || !change || !mentions(hunk, side, name)) return false;
  const [start, amount] = side === "added" ? [change.newStart, change.newCount] : [change.oldStart, change.oldCount];
  const definitions = await definitionsIn(path, blobs.fileOf(state.id));
  return definitions.some((each) => each.name === name && each.line > start && each.line <= start + amount);
}

/** A use needs its definition, and the removal of a definition needs its last use gone. `hunks` are of the files involved. */
export async function blameMissing(
  missing: Missing,
  hunks: readonly Hunk[],
  isApplied: IsApplied,
  blobs: BlobReader,
): Promise<HunkDependency[]> {
  const find = async (side: Side, applied: boolean) => {
    const [definers, users]: [Hunk[], Hunk[]] = [[], []];
    for (const hunk of hunks.filter((each) => isApplied(each) === applied)) {
      const isInFile = hunk.diff.path === missing.file || hunk.diff.oldPath === missing.file;
      if (await provides(hunk, side, missing, blobs)) definers.push(hunk);
      else if (isInFile && mentions(hunk, side, missing.name)) users.push(hunk);
    }
    // Where the language forbids an import that nothing uses, it is the use that is missing.
    return missing.kind === "unused" ? { definers: users, users: definers } : { definers, users };
  };
  const [added, removed] = [await find("added", true), await find("removed", true)];
  const [toAdd, toRemove] = [await find("added", false), await find("removed", false)];
  const supplied = pairUp([...added.users, ...removed.definers], toAdd.definers.slice(0, 1));
  return supplied.length > 0 ? supplied : pairUp(removed.definers, toRemove.users);
}
