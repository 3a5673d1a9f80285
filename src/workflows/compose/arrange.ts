// Turns any grouping into one that works: every hunk once, nothing before what it needs, and no file torn.
// A hunk only ever moves to an earlier commit here, so this always ends.

import { bracketsOpened, type HunkDependency } from "../../hunks/dependencies.ts";
import type { FileHistory } from "../../hunks/file-histories.ts";
import { type Hunk, Placement, sizeOf, textOf } from "../../hunks/hunk.ts";
import { versionOf } from "../../hunks/versions.ts";
import { groupBy, sum, unique } from "../../runtime/collections.ts";
import { hasBrackets, parses } from "../../syntax/parsers.ts";
import type { NetChange } from "./net-change.ts";
import { closestTo, type Ties } from "./ties.ts";

/** One commit of a new series. */
export interface Part {
  hunks: Hunk[];
  message: string;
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

async function findTear(
  history: FileHistory,
  hunks: readonly Hunk[],
  placement: Placement,
): Promise<[at: number, next: number] | undefined> {
  const places = unique(hunks.map((hunk) => placement.of(hunk))).sort((a, b) => a - b);
  const parsesAt = (place: number) => {
    const version = versionOf(history, (hunk) => placement.of(hunk) <= place);
    return version && parses(version.path, version.text);
  };
  const counted = hasBrackets(hunks[0]?.diff.path ?? "") ? hunks : [];
  const opened = (place: number) =>
    sum(
      counted
        .filter((hunk) => placement.of(hunk) <= place)
        .map((hunk) => bracketsOpened(textOf(hunk, "added")) - bracketsOpened(textOf(hunk, "removed"))),
    );
  for (const [index, place] of places.slice(0, -1).entries()) {
    const isUnbalanced = opened(place) !== 0 && opened(place) !== opened(Infinity);
    if (isUnbalanced || ((await parsesAt(place)) === false && (await parsesAt(Infinity))))
      return [place, places[index + 1] ?? place];
  }
  return undefined;
}

class Arranger {
  readonly placement = new Placement();
  readonly marks = new Map<Hunk, string>();
  private readonly net: NetChange;

  constructor(net: NetChange, parts: readonly Part[]) {
    this.net = net;
    for (const [place, { hunks }] of parts.entries()) for (const hunk of hunks) this.placement.set(hunk, place);
  }

  placeTheRest(ties: Ties): void {
    const { placement } = this;
    const placed = [...placement.keys()];
    for (const hunk of this.net.hunks.filter((each) => !placement.has(each) && !ties.manifests.has(each))) {
      const closest = closestTo(hunk, placed, ties);
      placement.set(hunk, closest ? placement.of(closest) : 0);
      this.marks.set(hunk, "it was given to no commit, so it goes with the lines closest to it");
    }
  }

  placeLockFiles({ manifests }: Ties): void {
    for (const [lock, own] of manifests)
      this.placement.set(
        lock,
        own.reduce((last, hunk) => Math.max(last, this.placement.of(hunk)), 0),
      );
  }

  pull(dependencies: readonly HunkDependency[]): void {
    for (let changed = true; changed; ) {
      changed = false;
      for (const { hunk, need } of dependencies) {
        if (this.placement.of(need) <= this.placement.of(hunk)) continue;
        this.placement.set(need, this.placement.of(hunk));
        this.marks.set(need, `it comes earlier, as hunk ${hunk.label} needs it`);
        changed = true;
      }
    }
  }

  /** Says whether there was a file to mend. */
  async mendTears(): Promise<boolean> {
    let mended = false;
    for (const hunks of groupBy(this.net.hunks, ({ diff }) => diff).values()) {
      const history = hunks[0] && this.net.lines.fileHistoryOf(hunks[0]);
      const [at, next] = (history?.lines && (await findTear(history, hunks, this.placement))) || [];
      for (const hunk of hunks.filter((each) => this.placement.of(each) === next)) {
        this.placement.set(hunk, at ?? 0);
        this.marks.set(hunk, "it comes earlier, as its file would not parse without it");
        mended = true;
      }
    }
    return mended;
  }
}

/** With no `ties`, a person wrote it, and only what git cannot do is changed. */
export async function arrange(net: NetChange, parts: readonly Part[], ties: Ties | undefined): Promise<Arrangement> {
  const arranger = new Arranger(net, parts);
  const needs = net.hunks.flatMap((hunk) => hunk.needs.map((need) => ({ hunk, need })));
  if (ties) {
    arranger.placeTheRest(ties);
    arranger.placeLockFiles(ties);
    do arranger.pull([...needs, ...ties.dependencies]);
    while (await arranger.mendTears());
    arranger.placeLockFiles(ties);
  }
  arranger.pull(needs);
  const byPlace = groupBy(net.hunks, (hunk) => arranger.placement.of(hunk));
  return {
    parts: parts
      .map(({ message }, place) => ({ hunks: byPlace.get(place) ?? [], message }))
      .filter(({ hunks }) => hunks.length > 0),
    marks: [...arranger.marks].map(([hunk, reason]) => ({ hunk, reason })),
  };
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
