import type { Entry, History } from "../branches/history.ts";
import { subjectOf } from "../git/commits.ts";
import type { BranchHunks } from "../hunks/branch-hunks.ts";
import type { Hunk } from "../hunks/hunk.ts";
import type { Order } from "../hunks/placement.ts";
import type { Plan, Reorder, Split } from "../plan/plan.ts";
import { editsOf } from "../plan/plan.ts";
import { groupBy } from "../runtime/collections.ts";
import { required } from "../runtime/failure.ts";
import { authorshipFor } from "./steps.ts";

/** The last slot of a plan that uncommits. It is rehearsed like a commit, so that the audit sees the whole tree. */
export const WORK_TREE = "@work tree";

/** One commit of the new series, whatever hunks it comes to hold. */
export interface Slot {
  entry: Entry;
  /** Where that entry, or the one that it is split from, is in the old history. */
  position: number;
  isNew: boolean;
  /** The position that a branch which ends here had. Branches keep their places when commits are reordered. */
  anchor: number;
}

function newSlot({ entry: source, position, anchor }: Slot, id: string, message: string): Slot {
  // A header such as a change id names one commit, and stays with it.
  const raw = { ...authorshipFor({ entry: source, message }), extraHeaders: undefined };
  const commit = { ...source.commit, message, subject: subjectOf(message), raw };
  const entry = { commit, original: { ...commit, id }, folded: [], isRemainder: false, splitFrom: source.commit };
  return { entry, position, anchor, isNew: true };
}

function reordered(slots: readonly Slot[], { commits }: Reorder): Slot[] {
  const byId = new Map(slots.map((slot) => [slot.entry.original.id, slot]));
  const named = new Set(commits);
  const arriving = commits.flatMap((id) => byId.get(id) ?? []).values();
  return slots.map((slot) =>
    named.has(slot.entry.original.id) ? { ...required(arriving.next().value, "a commit"), anchor: slot.anchor } : slot,
  );
}

/** A split follows the last commit that it takes from. Staged work has to stay on top, so one of that comes before it. */
function withSplits(slots: readonly Slot[], splits: readonly Split[], staged: Entry | undefined): Slot[] {
  const places = new Map(slots.map(({ entry }, place) => [entry.original.id, place]));
  const made = [...groupBy(splits, ({ into }) => into)].map(([id, own]) => ({
    id,
    message: own[0]?.message ?? "",
    after: Math.max(...own.map(({ commit }) => places.get(commit) ?? 0)),
  }));
  const byPlace = groupBy(made, ({ after }) => after);
  return slots.flatMap((slot, place) => {
    const own = (byPlace.get(place) ?? []).map(({ id, message }) => newSlot(slot, id, message));
    return slot.entry === staged ? [...own, slot] : [slot, ...own];
  });
}

function slotsFor(history: History, plan: Plan, staged: boolean): Slot[] {
  const old = history.map((entry, position) => ({ entry, position, anchor: position, isNew: false }));
  const oldIds = new Set(history.map(({ original }) => original.id));
  const orders = groupBy(editsOf(plan, "order"), ({ commits }) => commits.every((id) => oldIds.has(id)));
  const split = withSplits(
    (orders.get(true) ?? []).reduce(reordered, old),
    editsOf(plan, "split"),
    staged ? history.at(-1) : undefined,
  );
  const slots = (orders.get(false) ?? []).reduce(reordered, split);
  const tip = old.at(-1);
  if (!tip || editsOf(plan, "uncommit").length === 0) return slots;
  return [...slots, { ...newSlot(tip, WORK_TREE, "Uncommitted\n"), anchor: Infinity }];
}

/** The commits that a plan may give hunks to, in their new order. A slot's index is its place. */
export class Series implements Order {
  readonly slots: readonly Slot[];
  private readonly places: ReadonlyMap<string, number>;
  private readonly history: History;

  /** `staged` says that the last commit is the user's staged work. */
  constructor(history: History, plan: Plan = [], staged = false) {
    this.history = history;
    this.slots = slotsFor(history, plan, staged);
    this.places = new Map(this.slots.map(({ entry }, place) => [entry.original.id, place]));
  }

  /** The place after the last commit. */
  get end(): number {
    return this.places.get(WORK_TREE) ?? this.slots.length;
  }

  has(id: string): boolean {
    return this.places.has(id);
  }

  /** Those that a slot has before any hunk moves. */
  hunksAt(place: number, lines: BranchHunks): Hunk[] {
    const { position, isNew } = this.at(place);
    return isNew ? [] : lines.hunksAt(position);
  }

  at(place: number): Slot {
    return required(this.slots[place], "a commit of the series");
  }

  /** The id that a plan knows a commit by. */
  idAt(place: number): string {
    return this.at(place).entry.original.id;
  }

  find(id: string): number {
    return required(this.places.get(id), "a commit's place");
  }

  placeOf(position: number): number {
    return this.find(required(this.history[position], "an old commit").original.id);
  }

  positionAt(place: number): number {
    return this.at(place).position;
  }
}
