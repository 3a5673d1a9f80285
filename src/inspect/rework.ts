// Commits with a fair message that mostly correct the branch's own work.
import { reworkPositions } from "../advice/offline/correction-likelihood.ts";
import type { Commit } from "../git/commits.ts";
import type { Repository } from "../git/repository.ts";
import type { BranchHunks } from "../hunks/branch-hunks.ts";
import { isDoNotMerge } from "../messages/marks.ts";
import { listOf, shortId } from "../runtime/words.ts";
import type { Problem, Range } from "./contract.ts";
import type { LeftCorrections } from "./corrections.ts";
import { withFirstDates } from "./first-dates.ts";
import type { Hints } from "./hints.ts";

/** The latest commit whose lines it builds on, or else whose files it changes. Its hunks can always go that far back. */
async function nearestTarget(lines: BranchHunks, position: number): Promise<number | undefined> {
  await lines.load([position]);
  const needed = lines.hunksAt(position).flatMap(({ needs }) => needs.map((need) => need.position));
  const paths = new Set(lines.diffsAt(position).map(({ oldPath }) => oldPath));
  const earlier = [...lines.commits.keys()].slice(0, position);
  const target =
    earlier.findLast((each) => needed.includes(each)) ??
    earlier.findLast((each) => lines.diffsAt(each).some(({ path }) => paths.has(path)));
  return target === undefined || isDoNotMerge(lines.commitAt(target).subject) ? undefined : target;
}

/** The first dates take a process to read, so only if the dates could matter. */
async function findSuspects(repo: Repository, range: Range, lines: BranchHunks): Promise<number[]> {
  const among = (commits: readonly Commit[]) => reworkPositions({ commits, diffsAt: (at) => lines.diffsAt(at) });
  const suspects = among(lines.commits);
  const ifNeverRebased = among(lines.commits.map((commit) => ({ ...commit, committedAt: 0 })));
  return ifNeverRebased.length > suspects.length ? among(await withFirstDates(repo, range)) : suspects;
}

/**
 * Names whatever tidy would fold or offer, and what it would if the commits had not been rebased since.
 * What corrects a commit in `faulty` is left out, as that commit's own finding has the fix.
 */
export async function findRework(
  repo: Repository,
  range: Range,
  lines: BranchHunks,
  { foldings, dropped }: LeftCorrections,
  faulty: ReadonlySet<string>,
  hints: Hints,
): Promise<Problem[]> {
  const problems: Problem[] = [];
  const suspects = await findSuspects(repo, range, lines);
  for (const position of lines.commits.keys()) {
    const folding = foldings.get(position);
    if (dropped.has(position) || (!folding && !suspects.includes(position))) continue;
    const targets = folding?.targets ?? [(await nearestTarget(lines, position)) ?? []].flat();
    const ids = targets.map((target) => lines.commitAt(target).id);
    if (ids.length === 0 || ids.some((id) => faulty.has(id))) continue;
    const first = Math.min(...targets);
    problems.push({
      kind: "rework",
      commit: lines.commitAt(position).id,
      message: `It seems to correct ${listOf(ids.map(shortId))}.`,
      hint: folding ? hints.fold(position, first, folding.level) : hints.foldByPlan(position, first),
    });
  }
  return problems;
}
