// The resulting series as a list: each commit, with what it takes in and what is suggested for it.

import { type Hunk, hunksNamed } from "../../hunks/hunk.ts";
import { BY_HAND } from "../../pipeline/plan-operations.ts";
import type { Drop, Edit, Fold, Move, Plan, Uncommit } from "../../plan/plan.ts";
import { commitsOf, finalTargets } from "../../plan/plan.ts";
import type { Handover } from "../../rewrite/outcome.ts";
import { groupBy } from "../../runtime/collections.ts";
import type { PlannedCommit, SolvedPlan } from "./solved-plan.ts";

export type Offer = Fold | Move | Drop | Uncommit;

interface Shared {
  /** The same for the same row of another plan. */
  key: string;
  id: string;
  subject: string;
  hunks: Hunk[];
}

export interface CommitRow extends Shared {
  kind: "commit";
  commit: PlannedCommit;
}

/** Hunks of the commit `id`, in a commit of the result or in the work tree. */
export interface MovedRow extends Shared {
  kind: "moved" | "uncommitted";
  place: number;
  isWhole: boolean;
  isByHand: boolean;
  /** It was only offered, and the user took it. */
  isTaken: boolean;
  reason: string;
}

export interface OfferRow extends Shared {
  kind: "offer";
  offer: Offer;
  target: PlannedCommit | undefined;
}

export interface DroppedRow extends Shared {
  kind: "dropped";
  place: number;
  reason: string;
}

export type Row = CommitRow | MovedRow | OfferRow | DroppedRow;

function movedRow({ assignment: { series }, lines }: SolvedPlan, handover: Handover, offered: Plan): MovedRow {
  const { from, to, hunks, reason } = handover;
  const id = series.idAt(from);
  const isOfThese = (offer: Edit) =>
    commitsOf(offer).includes(id) && (!("hunks" in offer) || hunksNamed(hunks, offer.hunks).length > 0);
  return {
    kind: to === series.end ? "uncommitted" : "moved",
    key: `${id} in ${series.idAt(to)}`,
    id,
    subject: series.at(from).entry.commit.subject,
    hunks,
    place: to,
    isWhole: hunks.length === series.hunksAt(from, lines).length,
    isByHand: reason === BY_HAND || reason === "",
    isTaken: offered.some(isOfThese),
    reason,
  };
}

/** Those that the plan has neither taken up nor overtaken. */
function offerRows(solved: SolvedPlan, offered: Plan): OfferRow[] {
  const { assignment, outcome, lines } = solved;
  const { series, placement } = assignment;
  const commits = new Map(solved.commits.map((commit) => [commit.id, commit]));
  const finalTarget = finalTargets(outcome.edits);
  return offered.flatMap((offer, index): OfferRow[] => {
    if (offer.kind === "order" || offer.kind === "split" || offer.kind === "reword") return [];
    const source = commits.get(commitsOf(offer).at(-1) ?? "");
    const target = "into" in offer ? commits.get(finalTarget(offer.into)) : undefined;
    if (!source || !commitsOf(offer).every((id) => commits.has(id))) return [];
    if ("into" in offer && (!target || target === source)) return [];
    const own = series.hunksAt(source.place, lines);
    const hunks = "hunks" in offer ? hunksNamed(own, offer.hunks).filter((hunk) => !placement.has(hunk)) : source.hunks;
    if ("hunks" in offer && hunks.length === 0) return [];
    return [{ kind: "offer", key: `offer ${index}`, id: source.id, subject: source.subject, hunks, offer, target }];
  });
}

function droppedRows({ assignment: { series, requests }, outcome, holdings }: SolvedPlan): DroppedRow[] {
  const reasons = new Map(
    requests.flatMap(({ edit, sources }) =>
      edit.kind === "drop" ? sources.map((at) => [at, edit.reason] as const) : [],
    ),
  );
  return [...outcome.gone]
    .filter((place) => place < series.end && (reasons.has(place) || holdings.has(place)))
    .sort((a, b) => a - b)
    .map((place) => ({
      kind: "dropped",
      key: `${series.idAt(place)} dropped`,
      id: series.idAt(place),
      subject: series.at(place).entry.commit.subject,
      hunks: holdings.get(place) ?? [],
      place,
      reason: reasons.get(place) || "its hunks cancel out",
    }));
}

export function rowsOf(solved: SolvedPlan, offered: Plan): Row[] {
  const received = groupBy(solved.outcome.handovers, ({ to }) => to);
  const offers = groupBy(offerRows(solved, offered), ({ id }) => id);
  const movedTo = (place: number) => (received.get(place) ?? []).map((each) => movedRow(solved, each, offered));
  return [
    ...solved.commits.flatMap((commit): Row[] => [
      { kind: "commit", key: commit.id, id: commit.id, subject: commit.subject, hunks: commit.hunks, commit },
      ...movedTo(commit.place),
      ...(offers.get(commit.id) ?? []),
    ]),
    ...droppedRows(solved),
    ...movedTo(solved.assignment.series.end),
  ];
}
