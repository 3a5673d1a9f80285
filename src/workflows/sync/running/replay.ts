import { join } from "node:path";
import type { ConflictOutcome, Layer, Stop } from "../../../conflicts/contract.ts";
import { type Commit, isAncestor, isMerge, readCommits } from "../../../git/commits.ts";
import { gitFailure } from "../../../git/git.ts";
import { skipWorktreeFailure } from "../../../git/index-marks.ts";
import { hasMergeDrivers, prepareToMerge } from "../../../git/merge-drivers.ts";
import { findDuplicatePatches } from "../../../git/merges.ts";
import {
  continueRebase,
  isRebasing,
  type RebaseSite,
  type RebaseStop,
  resetScratch,
  startRebase,
} from "../../../git/rebase.ts";
import type { Repository } from "../../../git/repository.ts";
import type { Scratch } from "../../../git/scratch.ts";
import { readScratchHead } from "../../../git/scratch.ts";
import { listUnmerged, type UnmergedFile } from "../../../git/staging.ts";
import { refusal } from "../../../runtime/failure.ts";
import { shortId } from "../../../runtime/words.ts";
import { findLeftBehind, growsFrom } from "../planning/old-parents.ts";
import { type Job, knownId, type SyncState } from "../state.ts";

const GO_ON = "When you are ready, run `ai-rebase sync --continue`.";

/** Resolves and stages what it can. */
export type OnConflict = (stop: Stop, files: readonly UnmergedFile[]) => Promise<ConflictOutcome>;

export interface Replay {
  state: SyncState;
  job: Job;
  onto: string;
  onConflict: OnConflict;
}

/** Where a replay ended up waiting for a person. */
export interface Blockage {
  stop: Stop;
  open: ConflictOutcome["open"];
}

/** The base and the branches between it and a job. */
function layersBelow(state: SyncState, job: Job): Layer[] {
  const parent = state.jobs.find(({ name }) => name === job.parent);
  const { base } = state;
  if (!parent) return [{ label: `${base.name} (${shortId(base.id)})`, tip: base.id }];
  const label = `${parent.name} (${shortId(parent.outcome?.to ?? parent.from)})`;
  return [...layersBelow(state, parent), { label, tip: parent.from, since: job.cut }];
}

export function stopAt(site: RebaseSite, { state, job, onto }: Omit<Replay, "onConflict">, commit: Commit): Stop {
  const labels = {
    onto: `${job.parent ?? state.base.name} (${shortId(onto)})`,
    replayed: `${job.name} (${shortId(knownId(job, commit.id))} ${commit.subject.slice(0, 50)})`,
  };
  const own = { label: `${job.name}, as rebased so far`, tip: "HEAD", since: onto };
  return { site, commit, labels, layers: [...layersBelow(state, job), own] };
}

export function goOn(site: RebaseSite, { state }: Replay): Promise<RebaseStop | undefined> {
  return continueRebase(site, { sign: state.options.sign, hold: site.git.folder === state.workTree });
}

/** Takes a rebase through its conflicts, until it ends or one stays open. */
export async function driveRebase(
  site: RebaseSite,
  replay: Replay,
  first: RebaseStop | undefined,
): Promise<Blockage | undefined> {
  for (let stopped = first; stopped; stopped = await goOn(site, replay)) {
    const files = await listUnmerged(site.git);
    const [commit] = await readCommits(site.git, stopped.commit ? [stopped.commit] : []);
    if (stopped.result.code === 0) throw refusal("The rebase stopped where your todo list says.", GO_ON);
    if (!commit || files.length === 0)
      throw (await skipWorktreeFailure(site.git, stopped.result)) ?? gitFailure(["rebase"], stopped.result);
    const stop = stopAt(site, replay, commit);
    const { open } = await replay.onConflict(stop, files);
    if (open.length > 0) return { stop, open };
  }
  return undefined;
}

/** Starts the same rebase in either place: of `branch` in the user's work tree, or of a detached HEAD. It moves neither. */
export async function replayIn(
  site: RebaseSite,
  replay: Replay,
  scriptsDir: string,
  branch?: string,
): Promise<Blockage | undefined> {
  const { job, onto, state } = replay;
  const common = ["--empty=drop", ...(state.options.sign ? [] : ["--no-gpg-sign"]), "--onto", onto];
  const subject = branch === undefined ? [] : [branch];
  const hold = branch !== undefined;
  if (job.keepMerges) {
    const start = job.cut ?? state.jobs.find(({ name }) => name === job.parent)?.from;
    const upstream = start && !(await isAncestor(site.git, start, onto)) ? start : onto;
    // Left to itself, git would also drop a commit that landed and was reverted, or whose patch only looks the same.
    const wouldDrop = job.landed.length > 0 ? await findDuplicatePatches(site.git, job.from, upstream) : undefined;
    const reapply = !wouldDrop || job.commits.some((id) => wouldDrop.has(id)) ? ["--reapply-cherry-picks"] : [];
    const old = await findLeftBehind(site.git, job.from, upstream, [onto]);
    const mode = growsFrom(await readCommits(site.git, job.commits), old) ? "=rebase-cousins" : "";
    const args = [`--rebase-merges${mode}`, ...reapply, ...common, "--", upstream, ...subject];
    return driveRebase(site, replay, await startRebase(site, { args, hold, scriptsDir }));
  }
  const picks = (await readCommits(site.git, job.commits)).filter((commit) => !isMerge(commit));
  const todo = picks.map((pick) => ({ verb: "pick", id: pick.id, subject: pick.subject }) as const);
  // The range is empty, so git spends no time on a list that ours replaces.
  const args = [...common, "--", branch === undefined ? onto : job.from, ...subject];
  return driveRebase(site, replay, await startRebase(site, { args, todo, hold, scriptsDir }));
}

/** Replays only these commits, on top of `head`: the rest of a rebase that is under way in the work tree. */
export async function replayRestInScratch(
  repo: Repository,
  scratch: Scratch,
  replay: Replay,
  head: string,
  ids: readonly string[],
): Promise<Blockage | undefined> {
  await prepareToMerge(repo, scratch, replay.job.overlap);
  await resetScratch(scratch, head);
  const todo = ids.map((id) => ({ verb: "pick", id }) as const);
  const request = {
    args: ["--empty=drop", "--onto", head, "--", head],
    todo,
    scriptsDir: join(scratch.gitDir, "editors"),
  };
  return driveRebase(scratch, replay, await startRebase(scratch, request));
}

/** Whether the parent's replay has just ended at `onto`, which leaves the scratch tree clean and in place. */
function isWhereParentEnded(repo: Repository, scratch: Scratch, { state, job, onto }: Replay): boolean {
  // A merge driver may leave changes behind, and only a checkout brings in the files that it needs.
  if (hasMergeDrivers(repo)) return false;
  const parent = state.jobs.find(({ name }) => name === job.parent);
  return parent?.moves === true && !isRebasing(scratch) && readScratchHead(scratch) === onto;
}

export async function replayInScratch(
  repo: Repository,
  scratch: Scratch,
  replay: Replay,
): Promise<Blockage | undefined> {
  await prepareToMerge(repo, scratch, replay.job.overlap);
  if (replay.job.keepMerges) await resetScratch(scratch, replay.job.from);
  else if (!isWhereParentEnded(repo, scratch, replay)) await resetScratch(scratch, replay.onto);
  return replayIn(scratch, replay, join(scratch.gitDir, "editors"));
}
