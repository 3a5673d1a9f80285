import type { Git } from "../git/git.ts";
import type { Repository } from "../git/repository.ts";
import { BranchHunks } from "../hunks/branch-hunks.ts";
import { findBroken } from "./broken.ts";
import { readChangedText } from "./changes.ts";
import { findConflicted } from "./conflicted.ts";
import type { Kind, Level, Problem, Range } from "./contract.ts";
import { findLeftCorrections } from "./corrections.ts";
import { findDebris } from "./debris.ts";
import { findEmpty } from "./empty.ts";
import { Hints } from "./hints.ts";
import { KINDS, readLevels } from "./levels.ts";
import { findMarkers } from "./markers.ts";
import { findWeakMessages } from "./messages.ts";
import { findRework } from "./rework.ts";
import { conceal, findBuriedSecrets } from "./secrets.ts";

/** No text of a finding holds a secret. */
export interface Finding extends Problem {
  level: Level;
  /** The commit's subject, fit to print. */
  subject: string;
}

/** A commit with a finding of one of these kinds has its fix already, and is spared the lesser one. */
const OUTWEIGHED_BY: Partial<Record<Kind, Kind[]>> = {
  rework: ["correction", "wip"],
  empty: ["cancelling", "correction"],
  message: ["cancelling", "correction", "wip"],
};

/** Their hints move the later correction into the commit. */
const CURED_BY_MOVING: Kind[] = ["secret", "markers", "broken"];

function findUpstreamMerges({ commits, upstream }: Range, hints: Hints): Problem[] {
  const own = new Set(commits.map(({ id }) => id));
  return commits.flatMap(({ id, parents }, position): Problem[] => {
    if (parents.slice(1).every((parent) => own.has(parent))) return [];
    const message = `It merges ${upstream?.name ?? "upstream"} into the branch.`;
    return [{ kind: "merge", commit: id, message, hint: `Take it out with \`${hints.flatten(position)}\`.` }];
  });
}

/** Why the commits are not ready, oldest first. `git` may be a scratch repository that holds them. */
export async function findProblems(
  repo: Repository,
  git: Git,
  range: Range,
  { parseEveryFile = false } = {},
): Promise<Finding[]> {
  const levels = readLevels(repo.config);
  if (range.commits.length === 0) return [];
  const lines = await BranchHunks.read(git, range.commits);
  const hints = new Hints(range, lines);
  const [messages, changes, corrections, conflicted] = await Promise.all([
    levels.message === "off" ? [] : findWeakMessages(git, range, hints),
    readChangedText(git, lines),
    findLeftCorrections(repo.git, git, lines, hints),
    levels.markers === "off" ? [] : findConflicted(git, lines, parseEveryFile),
  ]);
  // Even when that kind is off, since another finding may be about a subject that holds one.
  const secrets = await findBuriedSecrets(git, lines, changes, hints);
  const problems = [
    ...secrets.problems,
    ...(levels.markers === "off" ? [] : await findMarkers(repo, git, lines, changes, hints)),
    ...conflicted,
    ...corrections.problems,
    ...(levels.broken === "off" ? [] : await findBroken(git, lines, hints, secrets.values, parseEveryFile)),
    ...(levels.debris === "off" ? [] : await findDebris(git, lines, changes, hints)),
    ...(levels.empty === "off" ? [] : findEmpty(lines, hints)),
    ...findUpstreamMerges(range, hints),
    ...messages,
  ];
  const faults = problems.filter(({ kind }) => CURED_BY_MOVING.includes(kind) && levels[kind] !== "off");
  if (levels.rework !== "off")
    problems.push(
      ...(await findRework(repo, range, lines, corrections, new Set(faults.map(({ commit }) => commit)), hints)),
    );
  problems.sort((a, b) => KINDS.indexOf(a.kind) - KINDS.indexOf(b.kind));

  const findings: Finding[] = [];
  for (const { id, subject } of range.commits) {
    // The diff of a conflicted commit is not its change, so only a secret in it matters as well.
    const unresolved = conflicted.find(({ commit }) => commit === id);
    const own = problems.filter(
      (problem) => problem.commit === id && (!unresolved || problem === unresolved || problem.kind === "secret"),
    );
    for (const problem of own) {
      if (own.some(({ kind }) => OUTWEIGHED_BY[problem.kind]?.includes(kind))) continue;
      const level = levels[problem.kind];
      if (level !== "off") findings.push({ ...problem, level, subject: await conceal(subject, secrets.values) });
    }
  }
  return findings;
}
