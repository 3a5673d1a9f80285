// Finds a file that moving hunks would leave broken in some commit.

import type { BranchHunks } from "../hunks/branch-hunks.ts";
import { bracketsOpened } from "../hunks/dependencies.ts";
import type { FileHistory } from "../hunks/file-histories.ts";
import { type Hunk, type Placement, textOf } from "../hunks/hunk.ts";
import { versionOf } from "../hunks/versions.ts";
import { groupBy, sum, unique } from "../runtime/collections.ts";
import { hasBrackets, parses } from "../syntax/parsers.ts";
import { madeBy } from "./contents.ts";

/** `hunks` should go no further back than the commit at `until`. */
export interface Tear {
  hunks: Hunk[];
  until: number;
}

/** What has been asked of each file already, by the hunks that are made in it. */
const verdicts = new WeakMap<FileHistory, Map<string, boolean | undefined>>();

async function parsesWith(
  history: FileHistory,
  hunks: readonly Hunk[],
  isApplied: (hunk: Hunk) => boolean,
): Promise<boolean | undefined> {
  const known = verdicts.get(history) ?? new Map<string, boolean | undefined>();
  verdicts.set(history, known);
  const key = hunks.map((hunk) => Number(isApplied(hunk))).join("");
  const version = versionOf(history, isApplied);
  if (version && !known.has(key)) known.set(key, await parses(version.path, version.text));
  return known.get(key);
}

async function findBreak(
  history: FileHistory,
  hunks: readonly Hunk[],
  placement: Placement,
  places: readonly number[],
): Promise<number | undefined> {
  const counted = hasBrackets(hunks[0]?.diff.path ?? "") ? hunks : [];
  const opened = new Map(
    counted.map((hunk) => [hunk, bracketsOpened(textOf(hunk, "added")) - bracketsOpened(textOf(hunk, "removed"))]),
  );
  const balanceWith = (isApplied: (hunk: Hunk) => boolean) =>
    sum(counted.filter(isApplied).map((hunk) => opened.get(hunk) ?? 0));
  const committed = new Set([0, ...places.map((position) => balanceWith((hunk) => hunk.position <= position))]);
  for (const position of places) {
    const [now, before] = [madeBy(placement, position), (hunk: Hunk) => hunk.position <= position];
    if (hunks.every((hunk) => now(hunk) === before(hunk))) continue;
    if (!committed.has(balanceWith(now))) return position;
    if ((await parsesWith(history, hunks, now)) === false && (await parsesWith(history, hunks, before)))
      return position;
  }
  return undefined;
}

/** The first break that holding back some of the `movable` hunks may mend. */
export async function findTear(
  lines: BranchHunks,
  placement: Placement,
  movable: ReadonlySet<Hunk>,
): Promise<Tear | undefined> {
  for (const history of unique([...movable].map((hunk) => lines.fileHistoryOf(hunk)))) {
    if (!history.lines) continue;
    const hunks = history.revisions.flatMap((revision) => revision.hunks);
    const places = unique(hunks.flatMap((hunk) => [hunk.position, placement.of(hunk)])).sort((a, b) => a - b);
    const broken = await findBreak(history, hunks, placement, places);
    if (broken === undefined) continue;
    const early = hunks.filter((hunk) => movable.has(hunk) && placement.of(hunk) <= broken && hunk.position > broken);
    const suspects = [...groupBy(early, ({ position }) => position).values()].toReversed();
    // A commit that was parted at this place is likelier to blame than one that came whole.
    const isParted = ([first]: readonly Hunk[]) =>
      hunks.some((hunk) => hunk.position === first?.position && placement.of(hunk) > broken);
    const culprits = suspects.find(isParted) ?? suspects[0];
    const until = places.find((position) => position > broken);
    if (culprits && until !== undefined) return { hunks: culprits, until };
  }
  return undefined;
}
