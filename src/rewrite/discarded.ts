import { asPlanned, type History } from "../branches/history.ts";
import { type Discarded, findDiscarded } from "../messages/discarded.ts";

/** What the messages of `before` say and those of `after` do not, under the ids that a plan knows the commits by. */
export function discardedBetween(before: History, after: History): Discarded[] {
  const successors = new Map(
    after.flatMap(({ commit, original, folded }) => [original, ...folded].map(({ id }) => [id, commit.message])),
  );
  return findDiscarded(
    asPlanned(before).map((commit) => ({ ...commit, successor: successors.get(commit.id) })),
    after.map(({ commit }) => commit.message),
  );
}
