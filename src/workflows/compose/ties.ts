// What ties the hunks of a net change to each other.

import { dirname } from "node:path";
import { declarationsIn, findImports, findPartners, findUses, type HunkDependency } from "../../hunks/dependencies.ts";
import { unitOf } from "../../hunks/diff-words.ts";
import { type Hunk, textOf } from "../../hunks/hunk.ts";
import { findManifests } from "../../hunks/manifests.ts";
import { isLockFile } from "../../runtime/generated.ts";
import { isImport } from "../../syntax/declarations.ts";

/** A variable that is declared further above than this is taken for another of the same name. */
const FURTHEST_VARIABLE = 60;
/** Its words are prose, and "read" in one is no call. */
const COMMENT = /^\s*(\/\/|[*#] |\/\*(?!.*\*\/\s*\S))/;

export interface Ties {
  /** Each hunk that uses a name, and the one that defines it. */
  uses: HunkDependency[];
  /** Those, and everything else that must not come later than a hunk. */
  dependencies: HunkDependency[];
  /** For each hunk of a lock file, the hunks of the manifests that it is made from. */
  manifests: Map<Hunk, Hunk[]>;
}

function canReach(declarer: Hunk, user: Hunk, side: "added" | "removed"): boolean {
  const text = textOf(declarer, side);
  if (text.some(isImport) || declarationsIn(text).some(({ isLocal }) => !isLocal)) return true;
  const distance = (user.change?.newStart ?? 0) - (declarer.change?.newStart ?? 0) - text.length;
  return distance >= 0 && distance <= FURTHEST_VARIABLE;
}

export function findTies(hunks: readonly Hunk[]): Ties {
  const written = hunks.filter(({ diff }) => !isLockFile(diff.path) && !diff.minified);
  const reachable = (side: "added" | "removed") => [
    ...findUses(written, side, (line) => !COMMENT.test(line)).filter(({ declarer, user }) =>
      canReach(declarer, user, side),
    ),
    ...findImports(written, side),
  ];
  const uses = reachable("added").map(({ declarer, user }) => ({ hunk: user, need: declarer }));
  const lastUses = reachable("removed").map(({ declarer, user }) => ({ hunk: declarer, need: user }));
  return {
    uses,
    dependencies: [...uses, ...lastUses, ...findPartners(written)],
    manifests: findManifests(hunks),
  };
}

/** The one of `others` that a hunk most likely goes with. */
export function closestTo(hunk: Hunk, others: readonly Hunk[], { dependencies }: Ties): Hunk | undefined {
  const { path } = hunk.diff;
  const bound = new Set(
    dependencies.flatMap((dependency) =>
      dependency.hunk === hunk ? dependency.need : dependency.need === hunk ? dependency.hunk : [],
    ),
  );
  const closeness = (other: Hunk) => {
    const gap = Math.abs((other.change?.newStart ?? 0) - (hunk.change?.newStart ?? 0));
    if (bound.has(other)) return 5;
    if (other.diff === hunk.diff) return 3 + 1 / (1 + gap);
    if (unitOf(other.diff.path) === unitOf(path)) return 2;
    return Number(dirname(other.diff.path) === dirname(path));
  };
  return others.reduce<Hunk | undefined>(
    (best, other) => (best && closeness(best) > closeness(other) ? best : other),
    undefined,
  );
}
