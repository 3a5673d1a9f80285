import { readCommits } from "../../../git/commits.ts";
import { stoppedCommit } from "../../../git/rebase.ts";
import { resolveCommit } from "../../../git/refs.ts";
import type { Scratch } from "../../../git/scratch.ts";
import { takeSnapshot } from "../../../git/snapshot.ts";
import { listUnmerged, listUnstaged } from "../../../git/staging.ts";
import { refusal, required } from "../../../runtime/failure.ts";
import { listOf } from "../../../runtime/words.ts";
import type { Session } from "../../../store/session.ts";
import { refuseToLoseUnconflicted } from "../audit/stops.ts";
import { stageResolved } from "../pausing/paused-files.ts";
import type { ConflictHandler } from "./conflict-handler.ts";
import { type Blockage, type Replay, stopAt } from "./replay.ts";

/** Stages what the user resolved during a pause. Gives what still blocks the rebase, if anything does. */
export async function takeResolutions(
  { session, scratch, handler }: { session: Session; scratch: Scratch; handler: ConflictHandler },
  replay: Replay,
): Promise<Blockage | undefined> {
  const { repo, reporter } = session;
  const { commit: reportedAt, files, left, met } = required(replay.state.inWorkTree, "the paused branch");
  const [commit] = await readCommits(repo.git, [stoppedCommit(repo) ?? replay.job.from]);
  const stop = stopAt(repo, replay, required(commit, "the stopped commit"));
  const isReported = reportedAt === stop.commit.id;
  if (replay.state.options.acceptVerified && isReported && left) {
    // Nothing of the user's is at stake, so the proposals of this very pause get their chance.
    const now = await takeSnapshot(repo, session.tempDir);
    const unmerged = await listUnmerged(repo.git);
    const isUntouched = now.head === left.head && now.index === left.index && now.files === left.files;
    if (isUntouched && unmerged.length > 0 && unmerged.every(({ onto, replayed }) => onto && replayed)) {
      const { open } = await replay.onConflict(stop, unmerged);
      return open.length > 0 ? { stop, open } : undefined;
    }
  }
  const sides = isReported && met ? met.files : await listUnmerged(repo.git);
  const { staged, open } = await stageResolved(stop, isReported ? files : []);
  await handler.recordByHand(stop, staged, sides);
  if (open.length > 0) {
    const before = (await listUnmerged(repo.git)).length;
    if (before === open.length) await handler.finishGenerated(stop);
    if (before < open.length || (await listUnmerged(repo.git)).length > 0) {
      reporter.warn(`Conflicts remain in ${listOf(open.map(({ path }) => path))}, so the sync cannot go on.`);
      return { stop, open };
    }
  }
  const unstaged = await listUnstaged(repo.git);
  if (unstaged.length > 0) {
    throw refusal(
      `There are unstaged changes in ${listOf(unstaged)}.`,
      "`git add` them to make them part of this commit, or set them aside. Then run `ai-rebase sync --continue`.",
    );
  }
  // Once the user has committed or moved on with git, what the commit holds is their decision.
  const isAsWeLeftIt = stoppedCommit(repo) === reportedAt && left?.head === (await resolveCommit(repo.git, "HEAD"));
  if (left && isAsWeLeftIt) await refuseToLoseUnconflicted(scratch.git, stop, left.head);
  return undefined;
}
