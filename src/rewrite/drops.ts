// A drop is its commits' hunks, all put in one place, where they come to nothing.

import type { BranchHunks } from "../hunks/branch-hunks.ts";
import type { Hunk } from "../hunks/hunk.ts";
import type { Placement } from "../hunks/placement.ts";
import { changesBetween, changesNothingAt } from "./contents.ts";
import type { Obstacle } from "./obstacles.ts";
import type { EditRequest, LineEdit } from "./requests.ts";

/** A correction to lines that a revert put back belongs where they first were. Gives a drop that can make way for it. */
export function findLowerDrop(requests: readonly EditRequest[], placement: Placement): [LineEdit, number] | undefined {
  for (const { edit, hunks, wanted } of requests.filter((request) => request.edit.kind === "drop")) {
    const own = new Set(hunks);
    const waiting = requests.filter(
      (other) => other.edit.kind !== "drop" && other.hunks.some(({ needs }) => needs.some((need) => own.has(need))),
    );
    const lowest = hunks
      .flatMap(({ needs }) => needs.filter((need) => !own.has(need)))
      .reduce((floor, need) => Math.max(floor, placement.of(need)), Math.min(...waiting.map((other) => other.wanted)));
    if (lowest < wanted) return [edit, lowest];
  }
  return undefined;
}

/** Whether a drop's hunks change nothing in any commit that they are applied in or pass. */
function cancels(
  lines: BranchHunks,
  { sources: [source = 0], hunks, wanted }: EditRequest,
  placement: Placement,
): boolean {
  if (wanted === source) return changesNothingAt(lines, placement, wanted, hunks);
  const own = new Set(hunks);
  for (let place = wanted; place < source; place++) {
    const without = (hunk: Hunk) => placement.originOf(hunk) < source && placement.of(hunk) <= place;
    if (changesBetween(lines, hunks, without, (hunk) => own.has(hunk) || without(hunk)).size > 0) return false;
  }
  return true;
}

export function whyNotDropped(lines: BranchHunks, request: EditRequest, placement: Placement): Obstacle | undefined {
  const { sources, hunks, wanted } = request;
  const holdsOthers = [...placement].some(
    ([hunk, place]) => sources.includes(place) && !sources.includes(placement.originOf(hunk)),
  );
  if (holdsOthers || hunks.some((hunk) => placement.of(hunk) !== wanted))
    return { kind: "blocked", reason: "another commit builds on the lines that would be dropped" };
  return cancels(lines, request, placement)
    ? undefined
    : { kind: "invalid", reason: "those commits do not cancel each other" };
}
