import { changedPaths } from "../git/diffs.ts";
import { uncommittedAmong } from "../git/work-tree.ts";
import { Checkout } from "../publish/checkout.ts";
import type { BranchMove, Publisher } from "../publish/publisher.ts";
import { refusal } from "../runtime/failure.ts";
import { uninterrupted } from "../runtime/interrupt.ts";
import { listOf } from "../runtime/words.ts";
import type { Session } from "../store/session.ts";

/** A branch in the middle of a stack gets other files, as corrections come down to it from above. `own` is its move. */
export async function publishTakingFilesAlong(
  session: Session,
  publisher: Publisher,
  moves: readonly BranchMove[],
  own: BranchMove,
): Promise<void> {
  const { git } = session.repo;
  const changed = await changedPaths(git, own.from, own.to);
  if (changed.length === 0) return publisher.publish(moves);
  const inTheWay = await uncommittedAmong(git, changed);
  if (inTheWay.length > 0)
    throw refusal(
      `This changes ${listOf(inTheWay)} on ${own.branch}, where you have uncommitted changes.`,
      "Commit or stash them, then run it again.",
    );
  const checkout = new Checkout(session);
  checkout.borrow(own.branch, { id: publisher.id, detachedAt: own.to });
  await uninterrupted(async () => {
    try {
      await checkout.moveTo(own.to);
      await publisher.publish(moves);
    } catch (error) {
      await checkout.giveBack();
      throw error;
    }
    const failure = await checkout.giveBack();
    if (failure) throw failure.withAftermath("The branches have moved; `ai-rebase undo` puts them back.");
  });
}
