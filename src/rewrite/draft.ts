// Writes moved hunks as commits right behind their targets, so that `pick` and `fixup` suffice and cannot conflict.

import { type Sketch, writeSketches } from "../git/fast-import.ts";
import type { Scratch } from "../git/scratch.ts";
import type { BranchLines } from "../hunks/branch-hunks.ts";
import type { Homes, Hunk } from "../hunks/hunk.ts";
import type { IsMade } from "../hunks/versions.ts";
import { required } from "../runtime/failure.ts";
import { asFileVersion, changesBetween, madeBy } from "./contents.ts";
import type { Outcome } from "./outcome.ts";
import { authorshipFor, type Run, type Step } from "./steps.ts";

/** For each step whose lines or parent's files change: the commit to pick, then any to fix it up with. */
export type Sketched = ReadonlyMap<Step, readonly string[]>;

function filesOf(lines: BranchLines, hunks: readonly Hunk[], before: IsMade, after: IsMade) {
  return [...changesBetween(lines, hunks, before, after)].map(
    ([path, version]) => [path, asFileVersion(version)] as const,
  );
}

/** The commit to pick, and any to fix it up with. Undefined if the step takes nothing in. */
function partsOf(lines: BranchLines, homes: Homes, hunks: readonly Hunk[], position: number) {
  const [own, received] = [
    hunks.filter((hunk) => hunk.position === position),
    hunks.filter((hunk) => hunk.position !== position),
  ];
  const withOwn: IsMade = (hunk) =>
    homes.of(hunk) < position || (homes.of(hunk) === position && hunk.position === position);
  const fixup = filesOf(lines, received, withOwn, madeBy(homes, position));
  return fixup.length > 0 ? [filesOf(lines, own, madeBy(homes, position - 1), withOwn), fixup] : undefined;
}

/**
 * Each step also gets the commit that it should come to, and the next is written on that. When git's fixup gives
 * that very commit, git can fast-forward over the picks that follow instead of merging each.
 */
export async function sketchSteps(
  { git, committer }: Scratch,
  lines: BranchLines,
  homes: Homes,
  { holdings }: Outcome,
  runs: readonly Run[],
): Promise<Sketched> {
  const targets = new Set([...homes].flatMap(([hunk, home]) => (home < hunk.position ? home : [])));
  const sketches: Sketch[] = [];
  const indexes = new Map<Step, number[]>();
  for (const { steps, first, start } of runs) {
    let parents: Sketch["parents"] = first.parents;
    const firstChanged = Math.min(...[...targets].filter((position) => lines.runAt(position) === lines.runAt(start)));
    for (const step of steps) {
      const { position, entry } = step;
      if (position < firstChanged) {
        parents = [entry.commit.id];
        continue;
      }
      const write = (on: Sketch["parents"], files: Sketch["files"]) =>
        sketches.push({ parents: on, files, pathEncoding: "latin1", raw: authorshipFor(step), committer }) - 1;
      const hunks = holdings.get(position) ?? [];
      const whole = filesOf(lines, hunks, madeBy(homes, position - 1), madeBy(homes, position));
      const result = write(parents, whole);
      // Git will not fix a commit up to be empty, as a first commit that is taken back would be.
      const [own, fixup] = (whole.length > 0 && partsOf(lines, homes, hunks, position)) || [];
      const picked = own ? write(parents, own) : result;
      indexes.set(step, fixup ? [picked, write([picked], fixup)] : [picked]);
      parents = [result];
    }
  }
  const ids = await writeSketches(git, sketches);
  return new Map([...indexes].map(([step, own]) => [step, own.map((index) => required(ids[index], "a sketch"))]));
}
