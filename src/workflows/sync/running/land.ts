import { heldElsewhere } from "../../../git/operations.ts";
import { Refs } from "../../../git/refs.ts";
import type { Publisher } from "../../../publish/publisher.ts";
import { type Job, type SyncState, stateFile } from "../state.ts";
import { refuseIfMovedOn } from "./meanwhile.ts";
import type { RunContext } from "./run.ts";

/** Moves every branch whose new tip is ready, taking the work tree along. */
export async function land(
  { session, journal, checkout }: RunContext,
  state: SyncState,
  publisher: Publisher,
  blocked: Job | undefined,
): Promise<void> {
  const { jobs, fastForward, current } = state;
  const refs = await Refs.read(session.repo.git);
  const head = refs.head?.name;
  const recorded = journal.find(state.id)?.moves ?? [];
  // One that is in the journal and has left its old tip has been moved, and the user may have built on it.
  const moves = jobs
    .flatMap(({ name, from, outcome }) =>
      outcome ? [{ branch: name, from: outcome.reached ?? from, to: outcome.to, byHand: outcome.byHand === true }] : [],
    )
    .filter(({ from, to }) => from !== to)
    .filter(({ branch, from }) => refs.local(branch)?.id === from || !recorded.some((move) => move.branch === branch));
  const base = fastForward && refs.local(fastForward.branch);
  const catchesUp = base?.id === fastForward?.from && base && !base.isHead && !heldElsewhere(session.repo, base);
  const all = catchesUp ? [...moves, { ...fastForward, fastForward: true }] : moves;
  if (all.length === 0 && !blocked) return;
  const next = blocked ? [{ branch: blocked.name, from: blocked.from }] : [];
  if (!checkout.isBorrowed) await refuseIfMovedOn(session.repo, refs, current, [...moves, ...next]);
  stateFile(session.repo).write(state);
  const checkedOut = moves.find(({ branch }) => branch === head);
  if (checkedOut || blocked) checkout.borrow(current);
  if (blocked) await checkout.clear();
  if (checkedOut) await checkout.moveTo(checkedOut.to);
  if (all.length > 0) await publisher.publish(all);
}
