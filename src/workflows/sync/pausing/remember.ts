// What the user resolved in a pause that `sync --continue` never got to stage.
import { type Commit, listCommits, readCommits } from "../../../git/commits.ts";
import type { Git } from "../../../git/git.ts";
import { findEntry } from "../../../git/objects.ts";
import { isRebasing, stoppedCommit } from "../../../git/rebase.ts";
import { resolveCommit } from "../../../git/refs.ts";
import type { IndexEntry } from "../../../git/staging.ts";
import type { Session } from "../../../store/session.ts";
import { stopAt } from "../running/replay.ts";
import { pausedJob, type SyncState } from "../state.ts";
import { readResolved } from "./paused-files.ts";

/** What the user committed with git, on top of `pausedAt`, in place of the commit that paused. */
export async function findSuccessor(git: Git, commit: Commit, pausedAt: string): Promise<Commit | undefined> {
  const made = await readCommits(git, await listCommits(git, [`${pausedAt}..HEAD`]));
  const successor = made.find(({ parents, raw }) => parents[0] === pausedAt && raw.author.equals(commit.raw.author));
  return successor?.subject === commit.subject ? successor : undefined;
}

/** Remembers the resolutions that the user committed with git and, before an abort, those still in their files. */
export async function rememberPausedWork(session: Session, state: SyncState, { aborting }: { aborting: boolean }) {
  const { repo } = session;
  const job = pausedJob(state);
  const { commit: id, onto, met } = state.inWorkTree ?? {};
  if (!job || !id || !onto || !met) return;
  const head = await resolveCommit(repo.git, "HEAD");
  const [commit] = await readCommits(repo.git, [id]);
  if (!commit || !head) return;
  const stop = stopAt(repo, { state, job, onto }, commit);
  const results = new Map<string, IndexEntry | undefined>();
  if (head === met.head) {
    if (!aborting || !isRebasing(repo) || stoppedCommit(repo) !== id) return;
    for (const [path, entry] of await readResolved(stop, met.files)) results.set(path, entry);
  } else {
    const successor = await findSuccessor(repo.git, commit, met.head);
    if (!successor) return;
    for (const { path } of met.files) results.set(path, await findEntry(repo.git, successor.id, path));
  }
  if (results.size === 0) return;
  const { Memory } = await import("../../../conflicts/memory.ts");
  const { readBack } = await import("../../../conflicts/read-back.ts");
  const memory = new Memory(session);
  for (const file of met.files.filter(({ path }) => results.has(path))) {
    const { memo } = await readBack(session, stop, file, results.get(file.path), { method: "hand", how: "" });
    if (memo) memory.remember(file, memo);
  }
}
