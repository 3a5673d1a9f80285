// What the names on a hunk's lines say about where it belongs. By their words alone, so that no grammar is loaded.

import type { BranchHunks } from "../../hunks/branch-hunks.ts";
import { declarationsIn } from "../../hunks/dependencies.ts";
import { KEYWORDS } from "../../hunks/diff-words.ts";
import { type Hunk, isWoven, textOf } from "../../hunks/hunk.ts";
import type { Placement } from "../../hunks/placement.ts";
import { addTo, groupBy, unique } from "../../runtime/collections.ts";

const SIDES = ["added", "removed"] as const;
type Side = (typeof SIDES)[number];

const WORD = /[A-Za-z_]\w+/g;
/** Past this a hunk is bulk data. */
const MOST_LINES = 2000;

export interface ChangedNames extends Record<Side, Set<string>> {
  /** Those of them that it defines or imports, or whose definition or import it removes. */
  declared: Set<string>;
}

const known = new WeakMap<Hunk, ChangedNames>();

/** The names that are on one side of a hunk and not on the other. */
export function changedNamesOf(hunk: Hunk): ChangedNames {
  const remembered = known.get(hunk);
  if (remembered) return remembered;
  const [added = [], removed = []] = SIDES.map((side) =>
    hunk.diff.minified ? [] : textOf(hunk, side).slice(0, MOST_LINES),
  );
  const only = (own: string[], other: string[]) => {
    const shared = new Set(other.join("\n").match(WORD));
    const words = own.join("\n").match(WORD) ?? [];
    return new Set(words.filter((word) => !shared.has(word) && !KEYWORDS.has(word)));
  };
  const declared = new Set(declarationsIn([...added, ...removed]).map(({ name }) => name));
  const names = { added: only(added, removed), removed: only(removed, added), declared };
  if (isWoven(hunk)) known.set(hunk, names);
  return names;
}

/** Each is by the position of an earlier commit. */
export interface NamesInFile {
  /** Names that the hunk defines or imports, and that this commit was the first to use in the file. */
  supplied: Map<number, number>;
  /** Names whose definition or import it removes, and whose last use in the file this commit removed. */
  orphaned: Map<number, number>;
  /** Names that it starts to use, and that this commit defined or imported in the file. */
  borrowed: Map<number, number>;
  /** The share of its names that this commit added to the file too, or removed too. */
  repeated: Map<number, number>;
}

/** Compares each hunk of one file of a commit with the earlier hunks of that file. */
export function compareInFile(hunks: readonly Hunk[], lines: BranchHunks, placement: Placement): NamesInFile[] {
  const [first] = hunks;
  if (!first) return [];
  const earlier = lines
    .fileHistoryOf(first)
    .revisions.flatMap((revision) => revision.hunks.filter(({ position }) => position < first.position))
    .map((hunk) => ({ home: placement.of(hunk), names: changedNamesOf(hunk) }));
  const usersOn = (side: Side) =>
    groupBy(
      earlier.flatMap(({ home, names }) =>
        [...names[side]].map((name) => ({ name, home, declares: names.declared.has(name) })),
      ),
      ({ name }) => name,
    );
  const users = { added: usersOn("added"), removed: usersOn("removed") };
  return hunks.map((hunk) => {
    const names = changedNamesOf(hunk);
    const found: NamesInFile = { supplied: new Map(), orphaned: new Map(), borrowed: new Map(), repeated: new Map() };
    for (const side of SIDES) {
      for (const name of names[side]) {
        const others = users[side].get(name) ?? [];
        const homes = unique(others.map(({ home }) => home)).sort((a, b) => a - b);
        for (const home of homes)
          addTo(found.repeated, home, 1 / homes.length / (names.added.size + names.removed.size));
        const declarer = others.find(({ declares }) => declares);
        const home = homes.at(side === "added" ? 0 : -1);
        if (home === undefined) continue;
        if (!declarer && names.declared.has(name)) addTo(side === "added" ? found.supplied : found.orphaned, home);
        else if (declarer && side === "added" && !names.declared.has(name)) addTo(found.borrowed, declarer.home);
      }
    }
    return found;
  });
}
