import type { Commit } from "../../git/commits.ts";
import { writtenAt } from "../../git/commits.ts";
import { sum } from "../../runtime/collections.ts";
import { type Evidence, type Link, linkIn } from "./evidence.ts";

/** An earlier commit, together with whatever is being folded into it. */
export interface Target {
  position: number;
  commit: Commit;
  writtenAt: number;
  paths: Set<string>;
  changedLines: number;
  /** A revert, or a throwaway commit that could not be folded: a poor target for a correction. */
  stranded: boolean;
}

export interface Candidate {
  target: Target;
  link: Link;
  /** How likely it is that the commit belongs here, if it is a correction at all. */
  likelihood: number;
  /** How many other targets lie between them. */
  distance: number;
}

interface Signs {
  link: Link;
  evidence: Evidence;
  commit: Commit;
  /** When it was written. */
  time: number;
  target: Target;
  /** How many other targets lie between them. */
  distance: number;
  /** The commit just before it is being folded here too. */
  continuesFolds: boolean;
  /** A commit in between wrote lines that it touches, so the fold would conflict. */
  blocked: boolean;
}

/** Log-odds. The weights are a logistic fit to pull requests whose authors named the target; see docs/accuracy.md. */
function scoreOf({ link, evidence, commit, time, target, distance, continuesFolds, blocked }: Signs): number {
  const { edits, files } = evidence;
  return (
    (1.0 * link.touchingEdits) / edits +
    (1.5 * Math.min(link.nearness, edits)) / edits +
    (0.3 * link.sharedFiles + 1.2 * link.pairedFiles) / files +
    (1.5 * link.sharedFiles) / Math.max(1, target.paths.size) +
    1.1 * Math.log1p(link.names) +
    0.2 * Math.log1p(link.changedNames) +
    0.7 * Math.log1p(link.mentions) +
    1.0 * Math.log1p(link.subjectWords) -
    0.9 * Math.log1p(distance) +
    (continuesFolds ? 0.7 : 0) +
    (blocked ? -0.7 : 0) +
    (target.stranded ? -1.5 : 0) +
    (target.commit.author.email === commit.author.email ? 1.2 : 0) +
    (target.writtenAt > time ? -1 : 0)
  );
}

/** Every possible target, the likeliest first. `lastFold` is where the commit before this one went, if anywhere. */
export function rankTargets(
  commit: Commit,
  evidence: Evidence,
  targets: readonly Target[],
  lastFold: Target | undefined,
): Candidate[] {
  const lastBlocker = targets.findLastIndex(({ position }) => linkIn(evidence, position).blocks > 0);
  const time = writtenAt(commit);
  const scored = targets.map((target, index) => {
    const link = linkIn(evidence, target.position);
    const distance = targets.length - 1 - index;
    const [continuesFolds, blocked] = [target === lastFold, index < lastBlocker];
    const odds = Math.exp(scoreOf({ link, evidence, commit, time, target, distance, continuesFolds, blocked }));
    return { target, link, distance, odds };
  });
  // In a long branch, hundreds of commits with no tie at all must not outvote the one that has some.
  const rivals = scored.sort((a, b) => b.odds - a.odds).filter(({ link }, rank) => rank < 6 || link.nearness > 0);
  const total = sum(rivals.map(({ odds }) => odds));
  return rivals.map(({ odds, ...rival }) => ({ ...rival, likelihood: odds / total }));
}
