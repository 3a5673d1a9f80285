import { isAncestor } from "../../../git/commits.ts";
import { branchUnderOperation, operationUnderWay, refuseDuringOperation } from "../../../git/operations.ts";
import { readReflogs } from "../../../git/reflog.ts";
import { HEADS, resolveCommit } from "../../../git/refs.ts";
import type { Repository } from "../../../git/repository.ts";
import { refusal } from "../../../runtime/failure.ts";
import type { Job, SyncState } from "../state.ts";

export interface RebasedTip {
  tip: string;
  /** Where the rebase left the branch. The user may have committed on top since. */
  finishedAt: string;
}

/** Where git's rebase took a branch; undefined if it was aborted or never began. */
export async function findRebasedTip({ git }: Repository, job: Job, onto: string): Promise<RebasedTip | undefined> {
  const fullName = HEADS + job.name;
  const tip = await resolveCommit(git, fullName);
  if (tip === undefined || tip === job.from) return undefined;
  if (!(await isAncestor(git, onto, tip))) {
    throw refusal(
      `${job.name} has changed since the sync paused, and is not on its new base.`,
      "Run `ai-rebase sync --abort`, which keeps its new commits, and then sync again.",
    );
  }
  const log = (await readReflogs(git, [fullName])).get(fullName) ?? [];
  const finish = log.find(({ action }) => /\(finish\)|^ai-rebase: sync/.test(action));
  return { tip, finishedAt: finish?.id ?? tip };
}

/** Whether the rebase under way is this sync's. Any other operation is the user's, and stops us. */
export async function ownsRebase(repo: Repository, state: SyncState | undefined): Promise<boolean> {
  const ours =
    (await operationUnderWay(repo)) === "rebase" && branchUnderOperation(repo.gitDir) === state?.inWorkTree?.branch;
  if (!ours) await refuseDuringOperation(repo);
  return ours;
}
