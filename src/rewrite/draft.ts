// Writes moved hunks as commits right behind their targets, so that `pick` and `fixup` suffice and cannot conflict.

import { type CommitSpec, importCommits } from "../git/fast-import.ts";
import type { Scratch } from "../git/scratch.ts";
import type { BranchHunks } from "../hunks/branch-hunks.ts";
import type { Hunk, Placement } from "../hunks/hunk.ts";
import type { IsApplied } from "../hunks/versions.ts";
import { required } from "../runtime/failure.ts";
import { asFileVersion, changesBetween, madeBy } from "./contents.ts";
import type { Outcome } from "./outcome.ts";
import { authorshipFor, type Run, type Step } from "./steps.ts";

/** For each step whose lines or parent's files change: the commit to pick, then any to fix it up with. */
export type Drafts = ReadonlyMap<Step, readonly string[]>;

function filesOf(lines: BranchHunks, hunks: readonly Hunk[], before: IsApplied, after: IsApplied) {
  return [...changesBetween(lines, hunks, before, after)].map(
    ([path, version]) => [path, asFileVersion(version)] as const,
  );
}

/** The commit to pick, and any to fix it up with. Undefined if the step takes nothing in. */
function partsOf(lines: BranchHunks, placement: Placement, hunks: readonly Hunk[], position: number) {
  const [own, received] = [
    hunks.filter((hunk) => hunk.position === position),
    hunks.filter((hunk) => hunk.position !== position),
  ];
  const withOwn: IsApplied = (hunk) =>
    placement.of(hunk) < position || (placement.of(hunk) === position && hunk.position === position);
  const fixup = filesOf(lines, received, withOwn, madeBy(placement, position));
  return fixup.length > 0 ? [filesOf(lines, own, madeBy(placement, position - 1), withOwn), fixup] : undefined;
}

/**
 * Each step also gets the commit that it should come to, and the next is written on that. When git's fixup gives
 * that very commit, git can fast-forward over the picks that follow instead of merging each.
 */
export async function draftSteps(
  { git, committer }: Scratch,
  lines: BranchHunks,
  placement: Placement,
  { holdings }: Outcome,
  runs: readonly Run[],
): Promise<Drafts> {
  const targets = new Set([...placement].flatMap(([hunk, home]) => (home < hunk.position ? home : [])));
  const specs: CommitSpec[] = [];
  const indexes = new Map<Step, number[]>();
  for (const { steps, first, start } of runs) {
    let parents: CommitSpec["parents"] = first.parents;
    const firstChanged = Math.min(...[...targets].filter((position) => lines.runAt(position) === lines.runAt(start)));
    for (const step of steps) {
      const { position, entry } = step;
      if (position < firstChanged) {
        parents = [entry.commit.id];
        continue;
      }
      const write = (on: CommitSpec["parents"], files: CommitSpec["files"]) =>
        specs.push({ parents: on, files, pathEncoding: "latin1", raw: authorshipFor(step), committer }) - 1;
      const hunks = holdings.get(position) ?? [];
      const whole = filesOf(lines, hunks, madeBy(placement, position - 1), madeBy(placement, position));
      const result = write(parents, whole);
      // Git will not fix a commit up to be empty, as a first commit that is taken back would be.
      const [own, fixup] = (whole.length > 0 && partsOf(lines, placement, hunks, position)) || [];
      const picked = own ? write(parents, own) : result;
      indexes.set(step, fixup ? [picked, write([picked], fixup)] : [picked]);
      parents = [result];
    }
  }
  const ids = await importCommits(git, specs);
  return new Map([...indexes].map(([step, own]) => [step, own.map((index) => required(ids[index], "a spec"))]));
}
