// The one solver. It knows nothing of git or of text: only where things would like to be, and what needs what.

import { groupBy, unique } from "../runtime/collections.ts";

/** The commits that a hunk may go to, by their place in the new series. */
export interface Bounds {
  earliest: number;
  wanted: number;
  latest: number;
}

/** `hunk` must not come before `need`. */
export interface Dependency<H> {
  hunk: H;
  need: H;
  /** The need may come along, as early as the hunk may go. */
  pulls?: boolean;
}

export interface Solution<H, D> {
  /** Of the hunks that were wished for, or that a dependency names. */
  places: Map<H, number>;
  /** Why a hunk is not where it was wanted. */
  heldBy: Map<H, D>;
  pulledBy: Map<H, D>;
  /** Those that no placing within the bounds can meet, and those behind them. If there are any, `places` is of no use. */
  conflicts: D[];
}

/** Changes values along dependencies until they all hold. Gives the one that last changed each value. */
function propagate<H, D extends Dependency<H>>(
  values: Map<H, number>,
  dependencies: readonly D[],
  way: "lower needs" | "raise hunks",
): Map<H, D> {
  const [from, to] = way === "lower needs" ? (["hunk", "need"] as const) : (["need", "hunk"] as const);
  const sign = way === "lower needs" ? 1 : -1;
  const leaving = groupBy(dependencies, (dependency): H => dependency[from]);
  const at = (hunk: H) => values.get(hunk) ?? 0;
  const causes = new Map<H, D>();
  // With the most extreme value spread first, no other changes twice.
  for (const start of [...leaving.keys()].sort((a, b) => sign * (at(a) - at(b)))) {
    const reached = causes.has(start) ? [] : [start];
    for (const hunk of reached) {
      for (const dependency of leaving.get(hunk) ?? []) {
        if (at(dependency.need) <= at(dependency.hunk)) continue;
        values.set(dependency[to], at(hunk));
        causes.set(dependency[to], dependency);
        reached.push(dependency[to]);
      }
    }
  }
  return causes;
}

/** Holds each hunk back as far as its needs force it to, and pulls each need no further than a hunk forces it to. */
export function solve<H, D extends Dependency<H>>(
  wished: Iterable<H>,
  boundsOf: (hunk: H) => Bounds,
  dependencies: readonly D[],
): Solution<H, D> {
  const hunks = unique([...wished, ...dependencies.flatMap(({ hunk, need }) => [hunk, need])]);
  const floors = new Map(hunks.map((hunk) => [hunk, boundsOf(hunk).earliest]));
  propagate(
    floors,
    dependencies.filter(({ pulls }) => pulls),
    "lower needs",
  );
  const holds = propagate(floors, dependencies, "raise hunks");
  const floorOf = (hunk: H) => floors.get(hunk) ?? 0;
  const places = new Map(hunks.map((hunk) => [hunk, Math.max(floorOf(hunk), boundsOf(hunk).wanted)]));
  const pulls = propagate(places, dependencies, "lower needs");
  const offset = (hunk: H) => (places.get(hunk) ?? 0) - boundsOf(hunk).wanted;
  const chains = new Set(hunks.filter((hunk) => floorOf(hunk) > boundsOf(hunk).latest));
  for (const hunk of chains) chains.add(holds.get(hunk)?.need ?? hunk);
  return {
    places,
    heldBy: new Map([...holds].filter(([hunk]) => offset(hunk) > 0)),
    pulledBy: new Map([...pulls].filter(([hunk]) => offset(hunk) < 0)),
    conflicts: [...chains].flatMap((hunk) => holds.get(hunk) ?? []),
  };
}
