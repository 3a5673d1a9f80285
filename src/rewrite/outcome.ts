// Says what an assignment comes to, as a plan that gives the same result again.

import type { BranchHunks } from "../hunks/branch-hunks.ts";
import type { Hunk } from "../hunks/hunk.ts";
import { sizeOf } from "../hunks/hunk.ts";
import type { Edit } from "../plan/plan.ts";
import { commitsOf } from "../plan/plan.ts";
import { labelsOf } from "../plan/selectors.ts";
import { groupBy, sum, unique } from "../runtime/collections.ts";
import { listOf, shortId } from "../runtime/words.ts";
import type { Assignment } from "./assign.ts";
import { changesNothingAt } from "./contents.ts";
import { nameHolding } from "./place.ts";
import type { EditRequest } from "./requests.ts";

/** The hunks that go from one commit to another, by their places. */
export interface Handover {
  from: number;
  to: number;
  hunks: Hunk[];
  reason: string;
  likelihood: number | undefined;
  /** Nothing is left of the source and this is the most that it gives, so the target stands for it from now on. */
  isSuccession: boolean;
}

export interface Outcome {
  edits: Edit[];
  handovers: Handover[];
  /** The places of the commits that are no more. */
  gone: Set<number>;
  /** Those of them whose hunks come to nothing, without a `DROP` that says so. */
  emptied: number[];
  /** The places of the commits that get or lose hunks, or are reordered. */
  changed: Set<number>;
}

const CANCELS = "together they change nothing";

function reasonFor(
  hunks: readonly Hunk[],
  to: number,
  requests: readonly EditRequest[],
  assignment: Assignment,
): string {
  const { series, heldBy, pulledBy } = assignment;
  const asked = requests.find(({ wanted }) => wanted === to);
  const held = hunks.filter((hunk) => heldBy.has(hunk));
  const meant = requests.find((request) => held[0] && request.hunks.includes(held[0]));
  const name = nameHolding(held, assignment);
  const pulled = hunks.flatMap((hunk) => pulledBy.get(hunk) ?? []);
  const names = unique(pulled.flatMap((cause) => cause.name ?? []));
  const some = held.length < hunks.length ? "some are " : "";
  const reasons = [
    held.length + pulled.length < hunks.length && asked?.edit.reason,
    meant &&
      `${some}meant for ${shortId(series.idAt(meant.wanted))}, but this is the earliest commit that ${name ? `has what they need (${name})` : "can take these lines"}`,
    pulled.length > 0 && (names.length > 0 ? `${listOf(names)} had to come along` : "some lines had to come along"),
  ];
  return reasons.filter(Boolean).join("; ");
}

function findHandovers(lines: BranchHunks, assignment: Assignment): Handover[] {
  const { placement, requests, series } = assignment;
  const moves = requests.filter(({ edit }) => edit.kind !== "drop");
  const handovers = [...groupBy(moves, ({ sources }) => sources[0] ?? 0)].flatMap(([from, own]) => {
    const hunks = series.hunksAt(from, lines);
    if (hunks.length === 0)
      return own.map(({ wanted, edit }) => ({
        from,
        to: wanted,
        hunks,
        reason: edit.reason,
        likelihood: edit.likelihood,
      }));
    const moved = groupBy(
      hunks.filter((hunk) => placement.has(hunk)),
      (hunk) => placement.of(hunk),
    );
    return [...moved].map(([to, some]) => ({
      from,
      to,
      hunks: some,
      reason: reasonFor(some, to, own, assignment),
      likelihood: (own.find(({ wanted }) => wanted === to) ?? own[0])?.edit.likelihood,
    }));
  });
  return handovers.map((each) => ({ ...each, isSuccession: false })).sort((a, b) => a.from - b.from || a.to - b.to);
}

function largestOf(handovers: readonly Handover[]): Handover | undefined {
  const size = ({ hunks }: Handover) => sum(hunks.map(sizeOf));
  return handovers.toSorted((a, b) => size(b) - size(a))[0];
}

export function outcomeOf(lines: BranchHunks, assignment: Assignment): Outcome {
  const { placement, requests, orders, series } = assignment;
  const idAt = (place: number) => series.idAt(place);
  const hunksAt = (place: number) => series.hunksAt(place, lines);
  const holdings = groupBy(lines.all, (hunk) => placement.of(hunk));
  const drops = requests.filter(({ edit }) => edit.kind === "drop");
  const all = findHandovers(lines, assignment);
  const [given, received] = [groupBy(all, ({ from }) => from), groupBy(all, ({ to }) => to)];

  const spent = [...given.keys()].filter((place) => !holdings.has(place) && !received.has(place));
  const cancelled = unique([...received.keys(), ...given.keys()]).filter((place) => {
    const { isNew, entry } = series.at(place);
    const isKept = !isNew && (hunksAt(place).length === 0 || entry.commit.parents.length === 0);
    return !isKept && !spent.includes(place) && changesNothingAt(lines, placement, place, holdings.get(place) ?? []);
  });
  const unused = [...series.slots.keys()].filter((place) => series.at(place).isNew && !received.has(place));
  const gone = new Set([...drops.flatMap(({ sources }) => sources), ...spent, ...cancelled, ...unused]);
  for (const place of [...spent, ...cancelled]) {
    // Its trailers should not go down with a commit that it has emptied, while some of its lines live on.
    const own = given.get(place) ?? [];
    const successor = largestOf(own.filter(({ to }) => !gone.has(to) && to !== series.end)) ?? largestOf(own);
    if (successor) successor.isSuccession = true;
  }

  const isFold = ({ from, hunks, isSuccession }: Handover) =>
    isSuccession && !received.has(from) && hunks.length === hunksAt(from).length;
  const takenBack = cancelled.filter(
    (place) =>
      !series.at(place).isNew &&
      !given.has(place) &&
      received.get(place)?.every((each) => isFold(each) && each.hunks.length > 0),
  );
  const handovers = all.filter(({ to }) => !takenBack.includes(to));
  const isSplitInto = ({ from, to }: Handover) =>
    requests.some(({ edit, sources, wanted }) => edit.kind === "split" && sources[0] === from && wanted === to);
  const edits: Edit[] = [
    ...drops.map(({ edit }) => edit),
    ...takenBack.map((place): Edit => {
      const places = [place, ...(received.get(place) ?? []).map(({ from }) => from)];
      return { kind: "drop", commits: places.sort((a, b) => a - b).map(idAt), reason: CANCELS };
    }),
    ...handovers.map((each): Edit => {
      const shared = { commit: idAt(each.from), into: idAt(each.to), reason: each.reason, likelihood: each.likelihood };
      const hunks = labelsOf(each.hunks, hunksAt(each.from));
      const { isNew, entry } = series.at(each.to);
      if (each.to === series.end) return { kind: "uncommit", commit: shared.commit, hunks, reason: each.reason };
      if (isNew && hunks.length > 0 && isSplitInto(each))
        return { kind: "split", hunks, message: entry.commit.message, ...shared };
      return isFold(each) || hunks.length === 0 ? { kind: "fold", ...shared } : { kind: "move", hunks, ...shared };
    }),
    ...orders,
  ];
  const changed = new Set([...placement].flatMap(([hunk, place]) => [place, placement.originOf(hunk)]));
  for (const id of orders.flatMap(commitsOf)) changed.add(series.find(id));
  return {
    edits,
    handovers,
    gone,
    emptied: cancelled.filter((place) => !takenBack.includes(place) && !series.at(place).isNew),
    changed,
  };
}
