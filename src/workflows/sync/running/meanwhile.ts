// A question or a check can take minutes, and the user may go on working in the meantime.

import { heldElsewhere, refuseDuringOperation } from "../../../git/operations.ts";
import { isRebasing } from "../../../git/rebase.ts";
import { headBranch, type Refs } from "../../../git/refs.ts";
import type { Repository } from "../../../git/repository.ts";
import { takeSnapshot } from "../../../git/snapshot.ts";
import { commitsToKeep, keep } from "../../../publish/kept-work.ts";
import { Failure } from "../../../runtime/failure.ts";
import type { Session } from "../../../store/session.ts";
import type { SyncState } from "../state.ts";

/** The sync stays where it is, since going on or back would take the user's new work along. */
export class WorkTreeChanged extends Failure {
  constructor() {
    super(
      "HEAD, the index or a file changed while the sync was waiting, so it stopped and left them as they are.",
      "See `git status`, and set aside what does not belong in the rebase. Then run `ai-rebase sync --continue`, or use --abort.",
    );
  }
}

/** For a wait while the sync has the work tree. Its answer counts only if nothing there has changed. */
export async function undisturbed<T>(session: Session, { current }: SyncState, wait: () => Promise<T>): Promise<T> {
  const { repo, tempDir } = session;
  const look = async () => ({ ...(await takeSnapshot(repo, tempDir)), branch: await headBranch(repo.git) });
  const before = await look();
  const answer = await wait();
  const after = await look();
  if (JSON.stringify(before) === JSON.stringify(after)) return answer;
  if (after.head !== before.head && !after.branch && !isRebasing(repo))
    await keep(session, await commitsToKeep(repo, current, after.head, new Date()));
  throw new WorkTreeChanged();
}

/** Before the work tree is first touched: the user must be where the plan found them, and so must the branches. */
export async function refuseIfMovedOn(
  repo: Repository,
  refs: Refs,
  current: string,
  moves: readonly { branch: string; from: string }[],
) {
  const stop = (what: string) =>
    new Failure(`${what} while the sync was waiting, so no branch was moved.`, `Run it again from ${current}.`);
  await refuseDuringOperation(repo);
  if (refs.head?.name !== current) throw stop(`You left ${current}`);
  for (const { branch, from } of moves) {
    const ref = refs.local(branch);
    if (ref?.id !== from) throw stop(`${branch} moved`);
    const holder = heldElsewhere(repo, ref);
    if (holder) throw stop(`${branch} was checked out in ${holder}`);
  }
}
