import { readCommits } from "../../../git/commits.ts";
import { changesBetween, entryOf, readChanges } from "../../../git/diffs.ts";
import { tryMerge } from "../../../git/merges.ts";
import { findObstructions } from "../../../git/obstructions.ts";
import type { Repository } from "../../../git/repository.ts";
import type { Scratch } from "../../../git/scratch.ts";
import { Failure } from "../../../runtime/failure.ts";
import { listOf } from "../../../runtime/words.ts";
import type { Job } from "../state.ts";

/** Git's rebase overwrites ignored files and folders without a word, and no stash holds those. */
export async function refuseToOverwriteIgnored(repo: Repository, scratch: Scratch, job: Job, onto: string) {
  const { git } = repo;
  const own = [...(await readChanges(git, await readCommits(git, job.commits))).values()].flat();
  // Where the base renamed a folder, a new file lands under a name that none of the branch's commits has.
  const mayMove = own.some(({ path, before }) => path.includes("/") && !entryOf(before));
  const merged = mayMove ? (await tryMerge(scratch.git, onto, job.from)).tree : onto;
  const atRisk = await findObstructions(git, [...own, ...(await changesBetween(scratch.git, onto, merged))]);
  if (atRisk.length === 0) return;
  throw new Failure(
    `Rebasing ${job.name} here would overwrite your untracked ${listOf(atRisk)}, which one of its commits has too.`,
    "Move yours aside until the sync is done, then run the command again.",
  );
}
