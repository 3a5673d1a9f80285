// Finds what the user made during a pause, which aborting or undoing the sync would otherwise throw away.

import { changedPaths, changesBetween } from "../../../git/diffs.ts";
import { findObstructions } from "../../../git/obstructions.ts";
import { takeSnapshot } from "../../../git/snapshot.ts";
import { listUnmerged } from "../../../git/staging.ts";
import { commitsToKeep, editsToKeep, filesToKeep, type KeptWork } from "../../../publish/kept-work.ts";
import { unique } from "../../../runtime/collections.ts";
import type { Session } from "../../../store/session.ts";
import { hasHandResolutions, type SyncState } from "../state.ts";

/** What dropping the rebase that is under way, and going back to `home`, would lose. */
export async function findPausedWork(
  { repo, tempDir }: Session,
  state: SyncState,
  home: string,
  now: Date,
): Promise<KeptWork[]> {
  const { git } = repo;
  if (!state.inWorkTree) return [];
  const { branch, onto, left } = state.inWorkTree;
  const snapshot = await takeSnapshot(repo, tempDir);
  const { head, index, files } = snapshot;
  const ours = left?.head === head ? left : undefined;
  const hasCommits = head !== onto && (!ours || hasHandResolutions(state, branch));
  const edited = unique([
    ...(await changedPaths(git, ours?.index ?? head, index)),
    ...(await changedPaths(git, ours?.files ?? head, files)),
  ]);
  // Apart, since the other edits will apply to the branch as it was, and a resolution will not.
  const conflicted = new Set([
    ...state.inWorkTree.files,
    ...(ours?.conflicts ?? []),
    ...(await listUnmerged(git)).map(({ path }) => path),
  ]);
  const written = [...(await changesBetween(git, files, head)), ...(await changesBetween(git, head, home))];
  return [
    ...(hasCommits ? await commitsToKeep(repo, branch, head, now) : []),
    ...editsToKeep(
      snapshot,
      edited.filter((path) => conflicted.has(path)),
      "resolution",
      now,
    ),
    ...editsToKeep(
      snapshot,
      edited.filter((path) => !conflicted.has(path)),
      "pause",
      now,
    ),
    ...filesToKeep(repo, await findObstructions(git, written), now),
  ];
}
