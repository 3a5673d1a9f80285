// Compiles a grouping into wishes for the solver. Whatever a hunk needs may be brought along.

import type { Git } from "../../git/git.ts";
import type { HunkDependency } from "../../hunks/dependencies.ts";
import { type Hunk, sizeOf } from "../../hunks/hunk.ts";
import { Placement } from "../../hunks/placement.ts";
import type { Breakage } from "../../rewrite/breakage.ts";
import { BreakageFinder } from "../../rewrite/breakage.ts";
import { placeHunks } from "../../rewrite/place.ts";
import { groupBy, sum } from "../../runtime/collections.ts";
import type { NetChange } from "./net-change.ts";
import { closestTo, type Ties } from "./ties.ts";

/** One commit of a new series. */
export interface Part {
  hunks: Hunk[];
  message: string;
  /** It is no commit but the last part of all, whose hunks leave the history and stay in the files. */
  isUncommitted?: boolean;
}

/** A hunk that is not where its author, person or model, put it. */
export interface Mark {
  hunk: Hunk;
  reason: string;
}

export interface Arrangement {
  parts: Part[];
  marks: Mark[];
}

export function placementOf(parts: readonly Part[]): Placement {
  const places = parts.flatMap(({ hunks }, place) => hunks.map((hunk) => [hunk, place] as const));
  // All hunks come from one commit, which has the files that the last part will have.
  return new Placement(places, { placeOf: () => parts.length - 1, positionAt: () => 0 });
}

function completed(net: NetChange, given: Placement, ties: Ties): { wanted: Map<Hunk, number>; marks: Mark[] } {
  const placed = [...given.keys()];
  const rest = net.hunks.filter((hunk) => !given.has(hunk) && !ties.manifests.has(hunk));
  const wanted = new Map(given);
  for (const hunk of rest) wanted.set(hunk, given.get(closestTo(hunk, placed, ties) ?? hunk) ?? 0);
  // The solver holds a lock file back until the last of its manifests.
  for (const lock of ties.manifests.keys()) wanted.set(lock, 0);
  return {
    wanted,
    marks: rest.map((hunk) => ({ hunk, reason: "it was given to no commit, so it goes with the lines closest to it" })),
  };
}

/** With no `ties`, a person wrote it, and only what git cannot do is changed. */
export async function arrange(
  git: Git,
  net: NetChange,
  parts: readonly Part[],
  ties: Ties | undefined,
): Promise<Arrangement & { breakages: Breakage[] }> {
  const given = placementOf(parts);
  const { wanted, marks } = ties ? completed(net, given, ties) : { wanted: given, marks: [] };
  const wishes = new Map(
    [...wanted].map(([hunk, place]) => [hunk, { earliest: place, wanted: place, latest: Infinity }]),
  );
  const locks = [...(ties?.manifests ?? [])].flatMap(([hunk, manifests]) => manifests.map((need) => ({ hunk, need })));
  const finder = BreakageFinder.of(git, net.lines);
  let needed: HunkDependency[] = [
    ...net.hunks.flatMap((hunk) => hunk.needs.map((need) => ({ hunk, need }))),
    ...(ties?.dependencies ?? []),
  ];
  for (;;) {
    const pulling = needed.map((dependency) => ({ ...dependency, pulls: true }));
    const { placement, pulledBy } = placeHunks(net.lines, given, wishes, [...pulling, ...locks]);
    const breakages = await finder.find(placement, parts.length - 1);
    const found = ties ? breakages.flatMap(({ dependencies }) => dependencies) : [];
    needed = [...needed, ...found];
    if (found.length > 0) continue;
    const byPlace = groupBy(net.hunks, (hunk) => placement.of(hunk));
    const pulled = [...pulledBy].map(([need, { hunk }]) => ({
      hunk: need,
      reason: `it comes earlier, as hunk ${hunk.label} needs it`,
    }));
    return {
      parts: parts
        .map((part, place) => ({ ...part, hunks: byPlace.get(place) ?? [] }))
        .filter(({ hunks }) => hunks.length > 0),
      marks: [...marks, ...pulled],
      breakages,
    };
  }
}

/** Makes one commit of two neighbours, under the subject of the larger. */
export function joinNeighbours(net: NetChange, parts: readonly Part[], first: number): Part[] {
  const pair = parts.slice(first, first + 2);
  const joined = new Set(pair.flatMap(({ hunks }) => hunks));
  const size = ({ hunks }: Part) => sum(hunks.map(sizeOf));
  const messages = pair.toSorted((a, b) => size(b) - size(a)).map(({ message }) => message.trim());
  return parts.toSpliced(first, 2, {
    hunks: net.hunks.filter((hunk) => joined.has(hunk)),
    message: `${messages.join("\n\n")}\n`,
  });
}
