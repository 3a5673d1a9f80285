// Walks a branch from its oldest commit, and decides which commits are corrections and where their hunks belong.

import { type Commit, isMerge } from "../../git/commits.ts";
import type { BranchHunks } from "../../hunks/branch-hunks.ts";
import { readAutosquash } from "../../messages/message.ts";
import { answersReview, isWip, type Tone, toneAmong } from "../../messages/subject.ts";
import { listOf, shortId } from "../../runtime/words.ts";
import type { Advice } from "../advisor.ts";
import { LEFT_BECAUSE } from "./describe.ts";
import type { Evidence } from "./evidence.ts";
import { Placer } from "./placer.ts";
import type { Candidate, Target } from "./ranking.ts";
import { findSeveral, isCorrection, isTied } from "./verdict.ts";

/** Why a commit that reads like a correction should stay all the same. */
function findDoubt(
  commit: Commit,
  evidence: Evidence,
  candidates: readonly Candidate[],
  split: boolean,
): string | undefined {
  const [best] = candidates;
  if (readAutosquash(commit.subject)) return "the commit that its subject names is not in the range";
  if (!best || !candidates.some(({ link }) => isTied(link))) return LEFT_BECAUSE.untied;
  const several = split
    ? undefined
    : findSeveral(candidates, best, evidence)?.map(({ target }) => shortId(target.commit.id));
  return several && `it corrects several commits (${listOf(several)})`;
}

/** "Fix typo" right after "Fix typo" is more of the same, in whichever file. Two checkpoints need not be. */
function isSameChore({ subject, author }: Commit, { target, distance }: Candidate): boolean {
  return (
    distance === 0 &&
    target.commit.subject === subject &&
    target.commit.author.email === author.email &&
    !isWip(subject)
  );
}

class Walk {
  readonly placer: Placer;

  constructor(lines: BranchHunks, commits: readonly Commit[]) {
    this.placer = new Placer(lines, commits);
  }

  judge(position: number, tone: Tone, split: boolean): void {
    const commit = this.placer.commitAt(position);
    const evidence = this.placer.weigh(position);
    const candidates = evidence.files > 0 ? this.placer.rank(position, evidence, this.targetsFor(commit, tone)) : [];
    const [best] = candidates;
    const corrects = best && isCorrection(tone, evidence, candidates);
    const doubt =
      corrects || readAutosquash(commit.subject) ? findDoubt(commit, evidence, candidates, split) : undefined;
    const twin =
      doubt === LEFT_BECAUSE.untied ? candidates.find((candidate) => isSameChore(commit, candidate)) : undefined;
    if (twin) this.placer.foldWhole(position, twin);
    else if (doubt) this.placer.advice.skipped.push({ commit: commit.id, kind: "unclear", reason: doubt });
    else if (corrects && split) this.placer.share(position, candidates, "correction");
    else if (corrects) this.placer.foldWhole(position, best);
    this.placer.record(position, { isJunk: tone === "throwaway" });
  }

  /** A commit that repeats a subject belongs with the one that had it first, or nowhere. */
  private targetsFor(commit: Commit, tone: Tone): Target[] {
    const all = this.placer.targets;
    const twins = tone === "repeat" ? all.filter((target) => toneAmong(commit, [target.commit]) === "repeat") : [];
    return twins.length > 0 ? twins : all;
  }
}

export interface Certainties {
  /** The position of the commit that each `fixup!` names. */
  named: ReadonlyMap<number, number>;
  /** Commits that are going to be dropped. */
  dropped: ReadonlySet<number>;
  split: boolean;
}

export async function findCorrections(
  lines: BranchHunks,
  commits: readonly Commit[],
  { named, dropped, split }: Certainties,
): Promise<Advice> {
  const tones = commits.map((commit, position): Tone => {
    if (position === 0 || isMerge(commit)) return "deliberate";
    return answersReview(commit) ? "throwaway" : toneAmong(commit, commits.slice(0, position));
  });
  await lines.load(tones.flatMap((tone, position) => (tone === "deliberate" ? [] : position)));
  const walk = new Walk(lines, commits);
  commits.forEach((commit, position) => {
    const [tone = "deliberate", target] = [tones[position], named.get(position)];
    if (isMerge(commit) || dropped.has(position)) walk.placer.pass(position);
    else if (target !== undefined) walk.placer.foldAsNamed(position, target);
    else if (tone === "deliberate") walk.placer.record(position, { isJunk: false });
    else walk.judge(position, tone, split);
  });
  return walk.placer.advice;
}
