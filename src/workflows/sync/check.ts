import type { Commit } from "../../git/commits.ts";
import type { Scratch } from "../../git/scratch.ts";
import { stageEntries } from "../../git/staging.ts";
import type { Session } from "../../store/session.ts";
import { examine } from "./names/review.ts";
import { ConflictHandler } from "./running/conflict-handler.ts";
import { type OnConflict, replayInScratch } from "./running/replay.ts";
import { type Broken, knownId, ontoOf, pendingJobs, type SyncState } from "./state.ts";

export interface PredictedConflict {
  file: string;
  commit: Commit;
  /** How it would resolve itself, if it would. */
  resolution: string | undefined;
  /** With --accept-verified: the proposal that it would try. */
  proposal: string | undefined;
  /** It comes after another conflict, so it depends on how that one is resolved. */
  uncertain: boolean;
}

export interface Prediction {
  branch: string;
  onto: string;
  conflicts: PredictedConflict[];
  /** A branch below it conflicts. */
  uncertain: boolean;
  broken: Broken[];
}

/** Replays the stack commit by commit in the scratch tree, going on past each conflict. */
export async function predictConflicts(session: Session, scratch: Scratch, state: SyncState): Promise<Prediction[]> {
  const handler = new ConflictHandler(session, scratch, state, { predictOnly: true });
  const predictions = new Map<string, Prediction>();
  /** The replayed commits are thrown away, so each is reported as its old self. */
  const known = new Map<string, string>();
  const asKnown = (commit: Broken["commit"]) => ({ ...commit, id: known.get(commit.id) ?? commit.id });
  const pending = pendingJobs(state);
  for (const job of state.jobs) {
    const below = predictions.get(job.parent ?? "");
    const uncertain = below !== undefined && (below.uncertain || below.conflicts.length > 0);
    const conflicts: PredictedConflict[] = [];
    const broken: Broken[] = [];
    predictions.set(job.name, { branch: job.name, onto: job.parent ?? state.base.name, conflicts, uncertain, broken });
    const onto = ontoOf(state, job);
    if (!onto || !pending.includes(job)) continue;
    const onConflict: OnConflict = async (stop, files) => {
      const { resolved, open } = await handler.onConflict(stop, files, { takeOffers: true });
      const shared = {
        commit: { ...stop.commit, id: knownId(job, stop.commit.id) },
        uncertain: uncertain || conflicts.length > 0,
      };
      conflicts.push(
        ...files.map(({ path }) => ({
          file: path,
          resolution: resolved.find((done) => done.path === path && !done.unasked)?.how,
          proposal: resolved.find((done) => done.path === path && done.unasked)?.how,
          ...shared,
        })),
      );
      // Later commits were written on this commit's version, so that is the best guess to go on with.
      const stuck = files.filter(({ path }) => open.some((conflict) => conflict.path === path));
      await stageEntries(scratch.git, new Map(stuck.map(({ path, replayed }) => [path, replayed])));
      return { resolved, open: [] };
    };
    await replayInScratch(session.repo, scratch, { state, job, onto, onConflict });
    const to = await scratch.git.text(["rev-parse", "HEAD"]);
    job.outcome = { to, onto, commits: job.commits.length, rewrites: [], emptied: [], changed: [] };
    const examined = await examine(session, scratch, state, job, job.outcome);
    for (const { id, old } of examined.move?.commits ?? []) known.set(id, knownId(job, old));
    // A file that stays in conflict was given the commit's version, which says nothing of the real result.
    const guessed = [...predictions.values()].flatMap((each) =>
      each.conflicts.flatMap(({ file, resolution, proposal }) => (resolution || proposal ? [] : file)),
    );
    for (const each of examined.broken)
      if (!guessed.includes(each.file) && !guessed.includes(each.source ?? ""))
        broken.push({ ...each, commit: asKnown(each.commit), by: each.by && asKnown(each.by) });
  }
  return [...predictions.values()];
}
