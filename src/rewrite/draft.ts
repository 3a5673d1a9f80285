// Writes moved hunks as commits right behind their targets, so that `pick` and `fixup` suffice and cannot conflict.

import { type CommitSpec, importCommits } from "../git/fast-import.ts";
import type { Scratch } from "../git/scratch.ts";
import type { BranchHunks } from "../hunks/branch-hunks.ts";
import type { Hunk } from "../hunks/hunk.ts";
import type { IsApplied, Placement } from "../hunks/placement.ts";
import { groupBy } from "../runtime/collections.ts";
import { required } from "../runtime/failure.ts";
import { asFileVersion, changesBetween } from "./contents.ts";
import { authorshipFor, type Run, type Step } from "./steps.ts";

export interface Draft {
  /** The commit to pick, then any to fix it up with. */
  picks: readonly string[];
  /** The commit that they should come to. */
  result: string;
}

/** For each step whose lines or parent's files change. */
export type Drafts = ReadonlyMap<Step, Draft>;

function filesOf(lines: BranchHunks, hunks: readonly Hunk[], before: IsApplied, after: IsApplied) {
  return [...changesBetween(lines, hunks, before, after)].map(
    ([path, version]) => [path, asFileVersion(version)] as const,
  );
}

/** Where the hunks of rebuilt commits come from. */
export interface Contents {
  lines: BranchHunks;
  placement: Placement;
}

export function holdingsOf({ lines, placement }: Contents): Map<number, Hunk[]> {
  return groupBy(lines.all, (hunk) => placement.of(hunk));
}

/** The commit to pick, and one to fix it up with. Undefined unless its own hunks stand alone and it takes others in. */
function partsOf({ lines, placement }: Contents, hunks: readonly Hunk[], place: number) {
  const received = new Set(hunks.filter((hunk) => placement.originOf(hunk) !== place));
  const own = hunks.filter((hunk) => !received.has(hunk));
  if (own.length === 0 || own.some(({ needs }) => needs.some((need) => received.has(need)))) return undefined;
  const withOwn: IsApplied = (hunk) => placement.of(hunk) <= place && !received.has(hunk);
  const fixup = filesOf(lines, [...received], withOwn, placement.appliedAt(place));
  return fixup.length > 0 ? [filesOf(lines, own, placement.appliedAt(place - 1), withOwn), fixup] : undefined;
}

/**
 * Each step also gets the commit that it should come to, and the next is written on that. When git's fixup gives
 * that very commit, git can fast-forward over the picks that follow instead of merging each.
 */
export async function draftSteps(
  { git, committer }: Scratch,
  contents: Contents,
  runs: readonly Run[],
): Promise<Drafts> {
  const { lines, placement } = contents;
  const holdings = holdingsOf(contents);
  const specs: CommitSpec[] = [];
  const indexes = new Map<Step, { picks: number[]; result: number }>();
  for (const { steps, first } of runs) {
    let parents: CommitSpec["parents"] = first.parents;
    for (const step of steps) {
      const { place, entry } = step;
      if (place === undefined) {
        parents = [entry.commit.id];
        continue;
      }
      const write = (on: CommitSpec["parents"], files: CommitSpec["files"]) =>
        specs.push({ parents: on, files, pathEncoding: "latin1", raw: authorshipFor(step), committer }) - 1;
      const hunks = holdings.get(place) ?? [];
      const whole = filesOf(lines, hunks, placement.appliedAt(place - 1), placement.appliedAt(place));
      const result = write(parents, whole);
      // Git will not fix a commit up to be empty, as a first commit that is taken back would be.
      const [own, fixup] = (whole.length > 0 && partsOf(contents, hunks, place)) || [];
      const picked = own ? write(parents, own) : result;
      indexes.set(step, { picks: fixup ? [picked, write([picked], fixup)] : [picked], result });
      parents = [result];
    }
  }
  const ids = await importCommits(git, specs);
  const idOf = (index: number) => required(ids[index], "a draft");
  return new Map(
    [...indexes].map(([step, { picks, result }]) => [step, { picks: picks.map(idOf), result: idOf(result) }]),
  );
}
