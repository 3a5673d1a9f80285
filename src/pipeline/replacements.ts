// Which old commit each new one stands for.

import type { History } from "../branches/history.ts";
import type { Trial } from "../verify/verifier.ts";

/** Each commit of `before` that changes, with the entry that takes its place, unless it is dropped. */
export function replacements(before: History, after: History) {
  const successors = new Map(
    after.toReversed().flatMap((entry) => [entry.original, ...entry.folded].map(({ id }) => [id, entry] as const)),
  );
  return before
    .map((old) => ({ old, successor: successors.get(old.original.id) }))
    .filter(({ old, successor }) => old.commit.id !== successor?.commit.id);
}

export function trialsOf(branch: string, before: History, after: History, each: boolean): Trial[] {
  const rewritten = after.filter(({ commit, original }) => commit.id !== original.id);
  return (each ? rewritten : after.slice(-1)).map(({ commit, original: named, splitFrom, folded }) => {
    const original = splitFrom ?? named;
    // The old commit with the same files is the fair comparison; failing that, the one it was made from.
    const same = [original, ...folded, ...before.map((entry) => entry.original)].find(
      ({ tree }) => tree === commit.tree,
    );
    return { branch, commit, baselines: [{ description: "before the rewrite", commit: same ?? original }] };
  });
}
