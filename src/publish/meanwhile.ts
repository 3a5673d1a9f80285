// The user can go on working while a question or a check waits. What they did then is never overwritten.

import { heldElsewhere } from "../git/operations.ts";
import { Refs } from "../git/refs.ts";
import type { Repository } from "../git/repository.ts";
import { Failure } from "../runtime/failure.ts";
import type { BranchMove } from "./publisher.ts";

export function changedMeanwhile(what: string): Failure {
  return new Failure(`${what} while ai-rebase was waiting, so it stopped.`, "Nothing was lost. Run the command again.");
}

/** A branch whose files change may move only under the work tree that it was previewed with. */
export async function refuseNewCheckouts(
  repo: Repository,
  previewed: Refs,
  moves: readonly BranchMove[],
): Promise<void> {
  const refs = await Refs.read(repo.git);
  if (refs.head?.name !== previewed.head?.name) throw changedMeanwhile(`HEAD left ${previewed.head?.name}`);
  for (const { branch } of moves) {
    const ref = refs.local(branch);
    const holder = ref && heldElsewhere(repo, ref);
    if (holder) throw changedMeanwhile(`${branch} was checked out in ${holder}`);
  }
}
