// Says what an assignment comes to, as a plan that gives the same result again.

import type { History } from "../branches/history.ts";
import type { BranchHunks } from "../hunks/branch-hunks.ts";
import { type Hunk, labelsOf, sizeOf } from "../hunks/hunk.ts";
import type { Edit } from "../plan/plan.ts";
import { groupBy, sum } from "../runtime/collections.ts";
import { required } from "../runtime/failure.ts";
import { shortId } from "../runtime/words.ts";
import type { Assignment, Request } from "./assign.ts";
import { changesNothingAt } from "./contents.ts";

/** The lines that one commit gives to another. */
export interface Gift {
  from: number;
  to: number;
  hunks: Hunk[];
  reason: string;
  /** Nothing is left of the giver, and this is its largest gift, so it stands for the commit itself. */
  isHeir: boolean;
}

export interface Outcome {
  edits: Edit[];
  gifts: Gift[];
  /** The positions of the commits that are no more. */
  gone: Set<number>;
  /** Those of them that later hunks take back in full, without a `DROP` that says so. */
  emptied: number[];
  /** The hunks that each commit has in the end. */
  holdings: Map<number, Hunk[]>;
}

const CANCELS = "together they change nothing";

function giftsOf(
  requests: readonly Request[],
  { placement }: Assignment,
  nameAt: (position: number) => string,
): Gift[] {
  const [{ sources: [from = 0] = [], wanted = 0, edit = undefined } = {}] = requests;
  const moved = requests.flatMap((request) => request.hunks.map((hunk) => ({ hunk, request })));
  if (moved.length === 0) return [{ from, to: wanted, hunks: [], reason: edit?.reason ?? "", isHeir: false }];
  return [...groupBy(moved, ({ hunk }) => placement.of(hunk))].flatMap(([to, group]) => {
    const request = group.find((each) => each.request.wanted === to)?.request;
    const meant = nameAt(required(group[0], "a moved hunk").request.wanted);
    const reason =
      request?.edit.reason ?? `meant for ${meant}, but this is the earliest commit that can take these lines`;
    return to === from ? [] : { from, to, hunks: group.map(({ hunk }) => hunk), reason, isHeir: false };
  });
}

function largestOf(gifts: readonly Gift[]): Gift | undefined {
  const size = ({ hunks }: Gift) => sum(hunks.map(sizeOf));
  return gifts.toSorted((a, b) => size(b) - size(a))[0];
}

export function outcomeOf(lines: BranchHunks, history: History, assignment: Assignment): Outcome {
  const { placement, requests } = assignment;
  const idAt = (position: number) => required(history[position], "a commit").original.id;
  const holdings = groupBy(
    history.flatMap((_, position) => lines.hunksAt(position)),
    (hunk) => placement.of(hunk),
  );
  const drops = requests.filter(({ edit }) => edit.kind === "drop");
  const bySource = groupBy(
    requests.filter(({ edit }) => edit.kind !== "drop"),
    ({ sources }) => sources[0] ?? 0,
  );
  const gifts = [...bySource.values()].flatMap((own) =>
    giftsOf(own, assignment, (position) => shortId(idAt(position))),
  );
  gifts.sort((a, b) => a.from - b.from || a.to - b.to);

  const gone = new Set(drops.flatMap(({ sources }) => sources));
  const receivers = groupBy(gifts, ({ to }) => to);
  for (const [from, own] of groupBy(gifts, (gift) => gift.from)) {
    if (holdings.has(from) || receivers.has(from)) continue;
    gone.add(from);
    required(largestOf(own), "a gift").isHeir = true;
  }

  const isWhole = ({ from, hunks }: Gift) => hunks.length === lines.hunksAt(from).length;
  const edits: Edit[] = drops.map(({ edit }) => edit);
  const emptied: number[] = [];
  const dropped = new Set<Gift>();
  for (const [to, received] of receivers) {
    const isKept = lines.hunksAt(to).length === 0 || lines.commitAt(to).parents.length === 0;
    if (isKept || !changesNothingAt(lines, placement, to, holdings.get(to) ?? [])) continue;
    gone.add(to);
    if (!bySource.has(to) && received.every((gift) => isWhole(gift) && gift.hunks.length > 0 && gift.isHeir)) {
      edits.push({ kind: "drop", commits: [to, ...received.map(({ from }) => from)].map(idAt), reason: CANCELS });
      for (const gift of received) dropped.add(gift);
    } else emptied.push(to);
  }
  for (const own of groupBy(gifts, ({ from }) => from).values()) {
    // Its trailers should not go down with a commit that it has emptied, while some of its lines live on.
    const successor = own.find(({ isHeir, to }) => isHeir && gone.has(to));
    const next = largestOf(own.filter(({ to }) => !gone.has(to)));
    if (successor && next) [successor.isHeir, next.isHeir] = [false, true];
  }
  const kept = gifts.filter((gift) => !dropped.has(gift));
  for (const gift of kept) {
    const shared = { commit: idAt(gift.from), into: idAt(gift.to), reason: gift.reason };
    if (isWhole(gift) && gift.isHeir) edits.push({ kind: "fold", ...shared });
    else edits.push({ kind: "move", hunks: labelsOf(gift.hunks, lines.hunksAt(gift.from)), ...shared });
  }
  return { edits, gifts: kept, gone, emptied, holdings };
}
