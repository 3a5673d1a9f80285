import type { Entry, History } from "../branches/history.ts";
import type { Order } from "../hunks/placement.ts";
import { required } from "../runtime/failure.ts";

/** One commit of the new series, whatever hunks it comes to hold. */
export interface Slot {
  entry: Entry;
  /** Where that entry is in the old history. */
  position: number;
}

/** The commits that a plan may give hunks to, in their new order. A slot's index is its place. */
export class Series implements Order {
  readonly slots: readonly Slot[];
  private readonly places: ReadonlyMap<string, number>;
  private readonly history: History;

  constructor(history: History, slots: readonly Slot[] = history.map((entry, position) => ({ entry, position }))) {
    this.history = history;
    this.slots = slots;
    this.places = new Map(slots.map(({ entry }, place) => [entry.original.id, place]));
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
