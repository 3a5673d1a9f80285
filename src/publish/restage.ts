// `absorb --all` stages what it takes from the work tree. Going forward the index changes before the branch, and going
// back after it, so that a run which is cut short leaves the fix staged and never its reverse.

import type { Git } from "../git/git.ts";
import { restoreMarks } from "../git/index-marks.ts";
import { readObjects } from "../git/objects.ts";
import { Refs } from "../git/refs.ts";
import { filesChanged, stagedAgainst, stageExactly } from "../git/uncommitted.ts";
import type { JournalRun } from "./journal.ts";

/** No ref holds the trees of an earlier index, so git clears them in time. */
export async function survivingTrees(git: Git, trees: readonly (string | undefined)[]): Promise<string[]> {
  const named = trees.flatMap((tree) => tree ?? []);
  return named.length > 0 ? (await readObjects(git, named)).flatMap((object) => object?.id ?? []) : [];
}

/**
 * Does or takes back that staging, if the branch is checked out here and is where the run found it. A file that the
 * user has staged anew is left alone, which also makes this safe to run twice.
 */
export async function restage(git: Git, run: JournalRun, way: "forward" | "back"): Promise<void> {
  const { branch, from, to, index } = run.moves.find((move) => move.index) ?? {};
  const tip = to?.at(-1);
  if (!from || !tip || !index) return;
  const [now, wanted] = way === "back" ? [index.after, index.before] : [index.before, index.after];
  const { head } = await Refs.read(git);
  if (head?.name !== branch || head?.id !== from || (await survivingTrees(git, [now, wanted, tip])).length < 3) return;
  const [absorbed, stagedAnew, changes] = await Promise.all([
    filesChanged(git, from, tip),
    stagedAgainst(git, now),
    filesChanged(git, now, wanted),
  ]);
  const files = new Map([...changes].filter(([path]) => absorbed.has(path) && !stagedAnew.has(path)));
  if (files.size > 0) await stageExactly(git, files, tip.length);
  if (way === "back") await restoreMarks(git, { assumedUnchanged: [], intendedToAdd: index.intendedToAdd ?? [] });
}
