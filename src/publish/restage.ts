// `absorb --all` stages what it takes from the work tree. Going forward the index changes before the branch, and going
// back after it, so that a run which is cut short leaves the fix staged and never its reverse.

import type { Git } from "../git/git.ts";
import { NOBODY } from "../git/identity.ts";
import { restoreMarks } from "../git/index-marks.ts";
import { readObjects } from "../git/objects.ts";
import { addToReflog, Refs } from "../git/refs.ts";
import { filesChanged, stagedAgainst, stageExactly } from "../git/uncommitted.ts";
import { writeCommit } from "../git/write-commit.ts";
import { backupName } from "./backups.ts";
import type { JournalRun } from "./journal.ts";

/** At most a reflog holds the trees of an earlier index, so git clears them in time. */
export async function survivingTrees(git: Git, trees: readonly (string | undefined)[]): Promise<string[]> {
  const named = trees.flatMap((tree) => tree ?? []);
  return named.length > 0 ? (await readObjects(git, named)).flatMap((object) => object?.id ?? []) : [];
}

/** Whether git has cleared a tree that is needed to take the run's staging back. */
export async function isIndexLost(git: Git, { moves }: JournalRun): Promise<boolean> {
  const trees = moves.flatMap(({ index }) => (index ? [index.before, index.after] : []));
  return (await survivingTrees(git, trees)).length < trees.length;
}

/** Keeps those trees from `git gc` through the reflog of the backup: no listing shows them, and they go with it. */
export async function keepIndex(git: Git, { id, moves }: JournalRun): Promise<void> {
  const { branch, from, index } = moves.find((move) => move.index) ?? {};
  if (!branch || !from || !index) return;
  const author = Buffer.from(`${NOBODY.name} <${NOBODY.email}> ${NOBODY.date}`);
  const commit = (tree: string, parent: string, message: string) =>
    writeCommit(
      git,
      { tree, parents: [parent], raw: { author, encoding: undefined, message: Buffer.from(message) } },
      NOBODY,
    );
  const before = await commit(index.before, from, "The index before the absorb\n");
  const after = await commit(index.after, before, "The work that the absorb looked at\n");
  await addToReflog(git, backupName(branch, id), from, after, "keep the index");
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
