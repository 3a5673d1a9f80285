// Which hunks of a commit end the lack of a name, and whether they show that it was a real one.
import type { BlobReader } from "../git/blob-reader.ts";
import { isImport } from "../syntax/declarations.ts";
import { definitionsIn, type Missing, maySupply } from "../syntax/names/missing.ts";
import type { BranchHunks } from "./branch-hunks.ts";
import { type Hunk, textOf } from "./hunk.ts";

export interface Remedy {
  /** `supplies` brings what was missing. `removes` takes out the code that missed it. */
  kind: "supplies" | "removes";
  position: number;
  /** Without those that they build on. None if a merge did it. */
  hunks: Hunk[];
}

function mentions(hunk: Hunk, side: "added" | "removed", { name }: Missing): boolean {
  const escaped = name.replace(/[^\w ]/g, (sign) => (sign < "\x7f" ? `\\${sign}` : sign));
  const word = new RegExp(`(?<![\\w$])${escaped}(?![\\w$])`);
  return textOf(hunk, side).some((line) => word.test(line));
}

async function defines(hunk: Hunk, reader: BlobReader, { name }: Missing): Promise<boolean> {
  const { change, diff } = hunk;
  if (!change || !diff.after) return false;
  const definitions = await definitionsIn(diff.path, reader.fileOf(diff.after.id));
  return definitions.some(
    (each) => each.name === name && each.line > change.newStart && each.line <= change.newStart + change.newCount,
  );
}

async function findSuppliers(hunks: readonly Hunk[], reader: BlobReader, missing: Missing): Promise<Hunk[]> {
  const isOwn = ({ diff }: Hunk) => diff.oldPath === missing.file;
  const near = hunks.filter((hunk) => isOwn(hunk) || maySupply(missing, hunk.diff.path));
  const arrivals = near.filter((hunk) => !isOwn(hunk) && hunk.diff.status !== "modified" && hunk.diff.after);
  if (missing.kind === "file") return arrivals;
  const naming = near.filter((hunk) => mentions(hunk, "added", missing));
  if (missing.kind === "unused")
    return naming.filter((hunk) => isOwn(hunk) && !mentions(hunk, "removed", missing)).slice(0, 1);
  const definers: Hunk[] = [];
  for (const hunk of naming) if (await defines(hunk, reader, missing)) definers.push(hunk);
  if (missing.confidence === "doubtful") return definers;
  // An export list or a module of that name supplies it without a definition.
  const module = arrivals.filter(({ diff }) => diff.path.split(/[/.]/).includes(missing.name));
  return [definers, naming.filter((hunk) => !isOwn(hunk)), module].find((some) => some.length > 0) ?? [];
}

/** Whether a commit took the name from where it was, and put it nowhere else. */
function tookAway(hunks: readonly Hunk[], missing: Missing): boolean {
  if (missing.kind === "file")
    return hunks.some(
      ({ diff }) =>
        diff.status !== "modified" && diff.before && maySupply(missing, diff.oldPath) && diff.oldPath !== missing.file,
    );
  const removes = hunks.some((hunk) => maySupply(missing, hunk.diff.oldPath) && mentions(hunk, "removed", missing));
  return removes && !hunks.some((hunk) => mentions(hunk, "added", missing));
}

/**
 * For what the commit at `broken` lacks and the one at `position` does not; both must be loaded. Undefined if it may
 * have come from outside the repository all along.
 */
export async function findRemedy(
  lines: BranchHunks,
  reader: BlobReader,
  missing: Missing,
  broken: number,
  position: number,
): Promise<Remedy | undefined> {
  const hunks = lines.hunksAt(position);
  const suppliers = await findSuppliers(hunks, reader, missing);
  const removers = hunks.filter((hunk) => mentions(hunk, "removed", missing));
  if (missing.confidence === "doubtful") {
    // It may only be imported by name now, or have moved here from a file that was not seen.
    const isImported = suppliers.some((hunk) =>
      textOf(hunk, "added").some((line) => isImport(line) && line.includes(missing.name)),
    );
    if (isImported || removers.some(({ diff }) => diff.oldPath !== missing.file)) return undefined;
  }
  if (suppliers.length > 0) return { kind: "supplies", position, hunks: suppliers };
  const own = removers.filter(({ diff }) => diff.oldPath === missing.file);
  if (own.length > 0 && (missing.confidence === "certain" || tookAway(lines.hunksAt(broken), missing)))
    return { kind: "removes", position, hunks: own };
  return missing.confidence === "certain" ? { kind: "supplies", position, hunks: [] } : undefined;
}
