// Holds git's own diff of each new commit against the hunks that the commit was to have. A hunk that is lost, doubled
// or in another commit shows here, whatever the code that wrote the files believed.

import type { FileDiff } from "../git/diff-parser.ts";
import { changedLines } from "../git/diff-parser.ts";
import type { BranchHunks } from "../hunks/branch-hunks.ts";
import type { Hunk } from "../hunks/hunk.ts";
import { isWoven, textOf } from "../hunks/hunk.ts";
import { addTo, unique } from "../runtime/collections.ts";
import { notAsPlanned } from "./audit.ts";

/** A new commit, by the name that the user knows it by. */
export interface Holding {
  name: string;
  hunks: readonly Hunk[];
  diffs: readonly FileDiff[];
}

function isWhole({ kind, linesNotKept }: FileDiff): boolean {
  return kind === "text" && linesNotKept === 0;
}

/** How many times each line is added, less how many times it is removed. How git aligns the lines does not matter. */
function netLines(sides: readonly (readonly [added: string[], removed: string[]])[]): Map<string, number> {
  const net = new Map<string, number>();
  for (const [added, removed] of sides) {
    for (const line of added) addTo(net, line, 1);
    for (const line of removed) addTo(net, line, -1);
  }
  return net;
}

function findMisplaced({ name, hunks, diffs }: Holding, lines: BranchHunks): string | undefined {
  const histories = unique(hunks.map((hunk) => lines.fileHistoryOf(hunk)));
  const paths = new Set(
    histories.flatMap(({ revisions }) => revisions.flatMap(({ diff }) => [diff.oldPath, diff.path])),
  );
  const stray = diffs.find(({ path }) => !paths.has(path));
  if (stray) return `${name} changes ${stray.path}, of which it has no hunk`;
  const [woven, others] = [
    hunks.filter(isWoven),
    unique(hunks.filter((hunk) => hunk.change && !isWoven(hunk)).map(({ diff }) => diff)),
  ];
  if (!histories.every(({ isText }) => isText) || ![...diffs, ...others].every(isWhole)) return undefined;
  const difference = netLines([
    ...woven.map((hunk) => [textOf(hunk, "added"), textOf(hunk, "removed")] as const),
    ...others.map((diff) => [changedLines(diff, "+"), changedLines(diff, "-")] as const),
    ...diffs.map((diff) => [changedLines(diff, "-"), changedLines(diff, "+")] as const),
  ]);
  return [...difference.values()].some((times) => times !== 0)
    ? `${name} does not have each of its hunks once`
    : undefined;
}

export function auditHunks(lines: BranchHunks, holdings: readonly Holding[]): void {
  const deviation = holdings.map((holding) => findMisplaced(holding, lines)).find(Boolean);
  if (deviation) throw notAsPlanned(deviation);
}
