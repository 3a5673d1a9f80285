import { isMerge, readCommits } from "../../../git/commits.ts";
import { readMailmap } from "../../../git/mailmap.ts";
import type { Repository } from "../../../git/repository.ts";
import type { Scratch } from "../../../git/scratch.ts";
import { Failure } from "../../../runtime/failure.ts";
import { pendingJobs, type SyncState } from "../state.ts";
import { briefly } from "./jobs.ts";

/**
 * Gives each job that is to lose its merges the flattened commits to replay, so that no conflict is resolved twice.
 * A branch that also leaves commits out, or has merged two lines, keeps its own, and the audit sees to its merges.
 * Gives the new tips.
 */
export async function flattenJobs(repo: Repository, scratch: Scratch, state: SyncState): Promise<string[]> {
  const tips: string[] = [];
  for (const job of pendingJobs(state).filter(
    ({ hasMerges, keepMerges, cut, landed }) => hasMerges && !keepMerges && !cut && landed.length === 0,
  )) {
    const commits = await readCommits(scratch.git, job.commits);
    const { flatten } = await import("../../../flatten/flatten.ts");
    const flattened = await flatten(
      scratch,
      commits,
      await readMailmap(
        repo.git,
        commits.map(({ author }) => author),
      ),
    ).catch((error: unknown) => {
      if (error instanceof Failure && error.kind === "refused") return undefined;
      throw error;
    });
    if (!flattened) continue;
    const { history, tip } = flattened;
    const gone = commits.filter((commit) => !isMerge(commit) && !history.some(({ original }) => original === commit));
    job.commits = history.map(({ commit }) => commit.id);
    job.flattenedFrom = history.map(({ original }) => original.id);
    job.landed = gone.map(briefly);
    tips.push(tip);
  }
  return tips;
}
