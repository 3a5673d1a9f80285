// Walks a branch from its oldest commit, and has the hunks of each likely correction placed.

import { type Commit, isMerge } from "../../git/commits.ts";
import type { BranchHunks } from "../../hunks/branch-hunks.ts";
import { asksForCare, readFoldMark, warnsAgainstMerging } from "../../messages/marks.ts";
import { isWip, type Tone, toneAmong } from "../../messages/subject.ts";
import { shortId } from "../../runtime/words.ts";
import type { Advice, FoldLevel } from "../advisor.ts";
import { tonesOf } from "./commit-features.ts";
import { CORRECTION_THRESHOLDS, correctionLikelihoods } from "./correction-likelihood.ts";
import { LEFT_BECAUSE } from "./describe.ts";
import { findDoubt } from "./doubts.ts";
import { type Belief, Placer } from "./placer.ts";
import type { Candidate, Target } from "./ranking.ts";

/** "Fix typo" right after "Fix typo" is more of the same, in whichever file. Two checkpoints need not be. */
function isSameChore({ subject, author }: Commit, { target, distance }: Candidate): boolean {
  return (
    distance === 0 &&
    target.commit.subject === subject &&
    target.commit.author.email === author.email &&
    !isWip(subject)
  );
}

/** A commit that repeats a subject belongs with the one that had it first, or nowhere. */
function targetsFor(commit: Commit, tone: Tone, all: readonly Target[]): readonly Target[] {
  const twins = tone === "repeat" ? all.filter((target) => toneAmong(commit, [target.commit]) === "repeat") : [];
  return twins.length > 0 ? twins : all;
}

/** The commit that is not to be merged, if this one builds on its lines and so could only go into it. */
function findBarrier(lines: BranchHunks, position: number, barred: ReadonlySet<number>): number | undefined {
  if (barred.size === 0) return undefined;
  const needed = lines.hunksAt(position).flatMap(({ needs }) => needs.map((need) => need.position));
  return needed.find((each) => barred.has(each));
}

interface Suspect {
  position: number;
  tone: Tone;
  belief: Belief;
  barrier: Commit | undefined;
}

function foldCorrection(placer: Placer, { position, tone, belief, barrier }: Suspect, split: boolean): void {
  const commit = placer.commitAt(position);
  const evidence = placer.weigh(position);
  const candidates = placer.rank(position, evidence, targetsFor(commit, tone, placer.targets));
  const [best] = candidates;
  const doubt = barrier
    ? `it builds on ${shortId(barrier.id)}, which is marked as not to be merged`
    : findDoubt(commit, evidence, candidates, split);
  const mayRepeat = doubt === LEFT_BECAUSE.untied && tone === "throwaway";
  const twin = mayRepeat ? candidates.find((candidate) => isSameChore(commit, candidate)) : undefined;
  // A commit with a fair message and no tie is simply a step of its own.
  const isWorthTelling = tone === "throwaway" || (belief.isSure && doubt !== LEFT_BECAUSE.untied);
  if (twin) placer.foldWhole(position, twin, belief);
  else if (doubt && isWorthTelling) placer.advice.skipped.push({ commit: commit.id, kind: "unclear", reason: doubt });
  else if (!doubt && split) placer.share(position, candidates, "correction", belief);
  else if (!doubt && best) placer.foldWhole(position, best, belief);
}

export interface Certainties {
  /** The position of the commit that each `fixup!` names. */
  named: ReadonlyMap<number, number>;
  /** Commits that are going to be dropped. */
  dropped: ReadonlySet<number>;
  split: boolean;
  level?: FoldLevel;
}

export async function findCorrections(
  lines: BranchHunks,
  commits: readonly Commit[],
  { named, dropped, split, level = "sure" }: Certainties,
): Promise<Advice> {
  const tones = tonesOf(commits);
  const likelihoods = correctionLikelihoods({ commits, diffsAt: (position) => lines.diffsAt(position) }, tones);
  const isSuspect = (position: number) =>
    (likelihoods[position] ?? 0) >= CORRECTION_THRESHOLDS.likely || named.has(position);
  await lines.load([...commits.keys()].filter(isSuspect));
  const barred = new Set(commits.flatMap((commit, position) => (warnsAgainstMerging(commit) ? position : [])));
  const placer = new Placer(lines, commits, level);
  for (const [position, commit] of commits.entries()) {
    const [tone = "deliberate", likelihood = 0, target] = [tones[position], likelihoods[position], named.get(position)];
    if (isMerge(commit) || dropped.has(position)) placer.pass(position);
    else if (target !== undefined) placer.foldAsNamed(position, target);
    else if (barred.has(position)) placer.pass(position);
    else {
      const isMarked = position > 0 && readFoldMark(commit.subject) !== undefined;
      const belief = { likelihood, isSure: likelihood >= CORRECTION_THRESHOLDS.sure && !asksForCare(commit.subject) };
      const barrier = commits[findBarrier(lines, position, barred) ?? -1];
      if (isSuspect(position) || isMarked) foldCorrection(placer, { position, tone, belief, barrier }, split);
      placer.record(position, { isJunk: position > 0 && tone === "throwaway" });
    }
  }
  return placer.advice;
}
