import type { Hunk } from "./hunk.ts";

export type IsApplied = (hunk: Hunk) => boolean;

/** Relates the places of a new series to the positions of the old commits. */
export interface Order {
  placeOf(position: number): number;
  /** The old commit that is at a place, or that the commit there is made from. */
  positionAt(place: number): number;
}

const AS_IT_IS: Order = { placeOf: (position) => position, positionAt: (place) => place };

/** The commit that each hunk goes to, by its place. One that is not listed stays in its own. */
export class Placement extends Map<Hunk, number> {
  readonly order: Order;

  constructor(places: Iterable<readonly [Hunk, number]> = [], order = AS_IT_IS) {
    super(places);
    this.order = order;
  }

  originOf(hunk: Hunk): number {
    return this.order.placeOf(hunk.position);
  }

  of(hunk: Hunk): number {
    return this.get(hunk) ?? this.originOf(hunk);
  }

  /** The earliest commit that has the lines which a hunk needs. */
  floorOf(hunk: Hunk): number {
    return hunk.needs.reduce((floor, need) => Math.max(floor, this.of(need)), 0);
  }

  appliedAt(place: number): IsApplied {
    return (hunk) => this.of(hunk) <= place;
  }
}
