import { heldElsewhere } from "../../../git/operations.ts";
import { Refs } from "../../../git/refs.ts";
import type { Repository } from "../../../git/repository.ts";
import { type Job, pendingJobs, type SyncState } from "../state.ts";

/** Skips the waiting branches that were taken up during the pause, and those above them. */
export async function setAsideChangedBranches(repo: Repository, state: SyncState): Promise<void> {
  const refs = await Refs.read(repo.git);
  const reasonToSkip = ({ name, from, parent }: Job): string | undefined => {
    const ref = refs.local(name);
    if (!ref) return "it was deleted during the pause";
    if (ref.id !== from) return "it changed during the pause; sync again to move it";
    if (state.skipped.some((skipped) => skipped.name === parent)) return `its parent ${parent} is skipped`;
    const holder = heldElsewhere(repo, ref);
    return holder && `it is checked out in ${holder}`;
  };
  for (const job of pendingJobs(state)) {
    const reason = job.name === state.inWorkTree?.branch ? undefined : reasonToSkip(job);
    if (!reason) continue;
    state.skipped.push({ name: job.name, reason, merged: false });
    state.jobs = state.jobs.filter((other) => other !== job);
  }
}
