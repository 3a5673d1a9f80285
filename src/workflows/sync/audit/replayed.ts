// Holds a replay's result against the old commits. It goes by git's objects alone, not by how they were made.

import { type Commit, isMerge } from "../../../git/commits.ts";
import { changesBetween, entryOf, type PathChange } from "../../../git/diffs.ts";
import type { Git } from "../../../git/git.ts";
import { findEntry, treeOf } from "../../../git/objects.ts";
import { type Picked, tryPicks } from "../../../git/picks.ts";
import { unique } from "../../../runtime/collections.ts";
import { required } from "../../../runtime/failure.ts";
import { keepsChange } from "./words.ts";

/** An old commit, and the trees of the new branch from just before and just after its turn. */
export interface Replay {
  old: Commit;
  before: string;
  after: string;
}

/** A change that the new branch lacks. */
export interface Loss {
  commit: Commit;
  path: string;
  /** Git could not merge it, so somebody had to decide. */
  conflicted: boolean;
  /** The commit left the file as it found it. */
  wholly: boolean;
}

/** Places each old commit in the new branch. `originals` says which old commit each of `made` claims to be. */
export async function findTurns(
  git: Git,
  olds: readonly Commit[],
  { onto, made, originals }: { onto: Commit; made: readonly Commit[]; originals: readonly (Commit | undefined)[] },
  changes: ReadonlyMap<string, readonly PathChange[]>,
  { keepMerges }: { keepMerges: boolean },
): Promise<Replay[]> {
  const byId = new Map([onto, ...made].map((commit) => [commit.id, commit]));
  const successors = new Map(originals.map((old, index) => [old?.id, made[index]]));
  const reached = new Map<string | undefined, string>();
  const turns: Replay[] = [];
  let previous: string | undefined;
  for (const old of olds) {
    const successor = successors.get(old.id);
    const after = successor?.tree ?? reached.get(keepMerges ? old.parents[0] : previous) ?? onto.tree;
    reached.set(old.id, after);
    previous = old.id;
    // The same files changed from the same versions to the same versions: nothing more to ask.
    const isSame = JSON.stringify(changes.get(old.id)) === JSON.stringify(successor ? changes.get(successor.id) : []);
    if (isSame || isMerge(old)) continue;
    const parent = successor?.parents[0];
    turns.push({ old, after, before: parent ? (byId.get(parent)?.tree ?? (await treeOf(git, parent))) : after });
  }
  return turns;
}

async function lossesOf(git: Git, { old, before, after }: Replay, picked: Picked): Promise<Loss[]> {
  if (picked.clean && picked.tree === after) return [];
  const conflicts = new Map(picked.conflicts.map((file) => [file.path, file]));
  const [due, done] = await Promise.all([changesBetween(git, before, picked.tree), changesBetween(git, before, after)]);
  const losses: Loss[] = [];
  for (const path of unique([...conflicts.keys(), ...due.map((change) => change.path)])) {
    const [expected, actual] = [due, done].map((changes) => changes.find((change) => change.path === path));
    const conflict = conflicts.get(path);
    if (!conflict && expected?.after === actual?.after) continue;
    const start = entryOf(expected?.before);
    const file = conflict ?? { path, ancestor: start, onto: start, replayed: entryOf(expected?.after) };
    if (await keepsChange(git, file, await findEntry(git, after, path))) continue;
    losses.push({ commit: old, path, conflicted: conflict !== undefined, wholly: actual === undefined });
  }
  return losses;
}

/** The changes of the old commits that are neither made at their turn, nor there already. */
export async function findLosses(git: Git, turns: readonly Replay[]): Promise<Loss[]> {
  const picks = turns.map(({ old, before }) => ({ tree: before, since: old.parents, commit: old.id }));
  const losses: Loss[] = [];
  for (const [index, picked] of (await tryPicks(git, picks)).entries())
    losses.push(...(await lossesOf(git, required(turns[index], "a turn"), picked)));
  return losses;
}
