import type { History } from "../branches/history.ts";
import type { Commit } from "../git/commits.ts";
import type { Scratch } from "../git/scratch.ts";
import { withBreakingMark } from "../messages/breaking.ts";
import { lostClosings, meaningOf, trailersOf, withTrailers } from "../messages/trailers.ts";
import { plainWriter, sealCommits } from "../rewrite/seal.ts";
import { authorshipFor } from "../rewrite/steps.ts";
import { required } from "../runtime/failure.ts";

/**
 * Gives what is left of each merge's trailers to the last commit that the merge held, by `heldBy`. Those of a merge
 * with lines of its own have gone with the lines already.
 */
export async function withMergeTrailers(
  scratch: Scratch,
  series: History,
  merges: readonly Commit[],
  heldBy: (merge: Commit) => readonly Commit[],
): Promise<History> {
  if (series.length === 0) return series;
  const messages = series.map(({ commit }) => commit.message);
  for (const merge of merges) {
    const held = new Set(heldBy(merge));
    const place = Math.max(
      0,
      series.findLastIndex(({ original }) => held.has(original)),
    );
    const trailers = trailersOf(merge.message);
    const kept = new Set(trailers.length > 0 ? messages.flatMap(trailersOf).map(meaningOf) : []);
    const lost = trailers.filter((trailer) => !kept.has(meaningOf(trailer)));
    const closings = lostClosings([merge.message], [...messages, ...lost]);
    const carried = withTrailers(required(messages[place], "a message"), [...lost, ...closings]);
    messages[place] = withBreakingMark(carried, [merge.message]);
  }
  const sealings = series.map((entry, index) => ({
    commit: entry.commit,
    raw: authorshipFor({ entry, message: messages[index] === entry.commit.message ? undefined : messages[index] }),
  }));
  const sealed = await sealCommits(scratch, sealings, plainWriter(scratch));
  return series.map((entry, index) => ({ ...entry, commit: required(sealed[index], "a flattened commit") }));
}
