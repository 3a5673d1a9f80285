// Pairs the commits of a replayed branch with their old selves.
import { findOriginals } from "../../../branches/originals.ts";
import { isMerge, listCommits, mergeBase, readCommits } from "../../../git/commits.ts";
import type { Git } from "../../../git/git.ts";
import type { Repository } from "../../../git/repository.ts";
import type { Job, JobOutcome, SyncState } from "../state.ts";

export interface Move {
  /** The old base, and the new one. */
  ancestor: string;
  onto: string;
  /** Oldest first, without merges. */
  commits: { id: string; subject: string; old: string }[];
  /** The files that both sides changed, and those of them that had conflicts. */
  overlap: readonly string[];
  resolved: readonly string[];
  isPartialClone: boolean;
  /** False if the commits are known to change no source file. */
  changesSource?: boolean | undefined;
}

export function isPartialClone({ config }: Repository): boolean {
  return config.entries.some(([key]) => /^(remote\..*\.promisor|extensions\.partialclone)$/.test(key));
}

export async function readMove(
  repo: Repository,
  git: Git,
  state: SyncState,
  job: Job,
  { onto, to, rewrites, commits, changesSource }: JobOutcome,
): Promise<Move> {
  const ids = rewrites.length === commits ? rewrites.map(([, id]) => id) : await listCommits(git, [`${onto}..${to}`]);
  const both = await readCommits(git, [...ids, ...job.commits]);
  const [made, olds] = [both.slice(0, ids.length), both.slice(ids.length)];
  const originals = findOriginals(olds, made);
  const below = state.jobs.find(({ name }) => name === job.parent)?.from ?? state.base.id;
  const start = job.cut ?? (job.keepMerges ? await mergeBase(git, job.from, below) : olds[0]?.parents[0]);
  return {
    ancestor: start ?? onto,
    onto,
    commits: made.flatMap((commit, index) =>
      isMerge(commit) ? [] : { ...commit, old: originals[index]?.id ?? job.from },
    ),
    overlap: job.overlap,
    resolved: state.resolutions.flatMap(({ commit, path }) => (job.commits.includes(commit) ? path : [])),
    isPartialClone: isPartialClone(repo),
    changesSource,
  };
}
