// Puts a branch's hunks to the solver. Whatever else is asked, no hunk comes before the lines that it changes.

import type { BranchHunks } from "../hunks/branch-hunks.ts";
import type { HunkDependency } from "../hunks/dependencies.ts";
import type { Hunk } from "../hunks/hunk.ts";
import { Placement } from "../hunks/placement.ts";
import type { Bounds, Solution } from "./solver.ts";
import { solve } from "./solver.ts";

export interface Placed extends Omit<Solution<Hunk, HunkDependency>, "places"> {
  placement: Placement;
}

/** A hunk with no wish stays in its own commit, wherever `start` has that. */
export function placeHunks(
  lines: BranchHunks,
  start: Placement,
  wishes: ReadonlyMap<Hunk, Bounds>,
  dependencies: readonly HunkDependency[],
): Placed {
  const boundsOf = (hunk: Hunk): Bounds => {
    const own = start.originOf(hunk);
    return wishes.get(hunk) ?? { earliest: own, wanted: own, latest: own };
  };
  const onLines = lines.all.flatMap((hunk) => hunk.needs.map((need) => ({ hunk, need })));
  const { places, ...causes } = solve<Hunk, HunkDependency>(wishes.keys(), boundsOf, [...dependencies, ...onLines]);
  return {
    ...causes,
    placement: new Placement(
      [...places].filter(([hunk, place]) => place !== start.originOf(hunk)),
      start.order,
    ),
  };
}

/** The name, if it is one, that keeps any of these hunks from where it was wanted. */
export function nameHolding(hunks: readonly Hunk[], { heldBy }: Placed): string | undefined {
  const seen = new Set(hunks);
  for (const hunk of seen) {
    const cause = heldBy.get(hunk);
    if (cause?.name) return cause.name;
    if (cause) seen.add(cause.need);
  }
  return undefined;
}
