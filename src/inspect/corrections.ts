// Commits that should not stay as they are, judged by the rules that tidy itself goes by.

import type { FoldLevel } from "../advice/advisor.ts";
import { CORRECTION_THRESHOLDS, correctionLikelihoods } from "../advice/offline/correction-likelihood.ts";
import { findCorrections } from "../advice/offline/fixups.ts";
import { findCertainties } from "../advice/offline/offline-advisor.ts";
import { untouchedHistory } from "../branches/history.ts";
import { type Commit, isMerge } from "../git/commits.ts";
import type { Git } from "../git/git.ts";
import type { BranchHunks } from "../hunks/branch-hunks.ts";
import { readFoldMark, warnsAgainstMerging } from "../messages/marks.ts";
import { answersReview, isWip, toneOf } from "../messages/subject.ts";
import type { Drop, Plan } from "../plan/plan.ts";
import { assignHunks } from "../rewrite/assign.ts";
import { unique } from "../runtime/collections.ts";
import { listOf, shortId } from "../runtime/words.ts";
import type { Problem } from "./contract.ts";
import type { Hints } from "./hints.ts";

/** What tidy would do with a commit: the positions that its hunks would go to, and the level that takes them all. */
export interface Folding {
  targets: number[];
  level: FoldLevel;
}

export interface LeftCorrections {
  problems: Problem[];
  /** By position, whatever the commit's subject. */
  foldings: Map<number, Folding>;
  /** The positions of the commits that cancel. */
  dropped: Set<number>;
}

function targetsOf({ id }: Commit, edits: Plan = []): string[] {
  return edits.flatMap((edit) =>
    (edit.kind === "fold" || edit.kind === "move") && edit.commit === id ? edit.into : [],
  );
}

/** Lines that add up to nothing may only have been moved, so the engine has to agree. */
async function provenDrops(git: Git, lines: BranchHunks, drops: readonly Drop[]): Promise<Drop[]> {
  if (drops.length === 0) return [];
  const rules = { split: true, asWritten: false, frozen: new Map() };
  const { requests } = await assignHunks(git, lines, untouchedHistory(lines.commits), drops, rules);
  return drops.filter((drop) => requests.some(({ edit }) => edit === drop));
}

/** Tidy also folds commits with a fair message. Those are rework, which is no reason to stop a branch. */
function readsAsCorrection(commit: Commit): boolean {
  return answersReview(commit) || toneOf(commit) === "throwaway";
}

/** `git` is the user's, which knows the names that a `fixup!` may use. `scratch` has the commits. */
export async function findLeftCorrections(
  git: Git,
  scratch: Git,
  lines: BranchHunks,
  hints: Hints,
): Promise<LeftCorrections> {
  const { commits } = lines;
  const history = untouchedHistory(commits);
  const { named, drops } = await findCertainties(git, { history, lines: async () => lines });
  const at = (id: string) => commits.findIndex((commit) => commit.id === id);
  const proven = await provenDrops(scratch, lines, drops);
  const dropped = new Set(proven.flatMap((drop) => drop.commits.map(at)));
  const problems = proven.map(({ commits: ids }): Problem => {
    const others = listOf(ids.slice(0, -1).map(shortId));
    return {
      kind: "cancelling",
      commit: ids.at(-1) ?? "",
      message: `Together with ${others} it changes nothing.`,
      hint: `Drop them with \`${hints.tidy(at(ids[0] ?? ""))}\`.`,
    };
  });

  const mayFold = named.size > 0 || correctionLikelihoods(lines).some((each) => each >= CORRECTION_THRESHOLDS.likely);
  const advice = mayFold ? await findCorrections(lines, commits, { named, dropped, split: true }) : undefined;
  const foldings = new Map<number, Folding>();
  commits.forEach((commit, position) => {
    if (isMerge(commit) || dropped.has(position)) return;
    const [sure, offered] = [targetsOf(commit, advice?.edits), targetsOf(commit, advice?.offered)];
    const targets = unique([...sure, ...offered]);
    const level = offered.length > 0 ? "likely" : "sure";
    if (targets.length > 0) foldings.set(position, { targets: targets.map(at), level });
    const marked = readFoldMark(commit.subject);
    const folds = targets.length > 0 && (readsAsCorrection(commit) || named.has(position));
    const fold = folds ? hints.fold(position, Math.min(...targets.map(at)), level) : undefined;
    const add = (kind: Problem["kind"], message: string, hint = fold ?? hints.reword(position)) =>
      problems.push({ kind, commit: commit.id, message, hint });
    if (warnsAgainstMerging(commit) && !named.has(position))
      add("wip", "Its subject says that it must not be merged.", hints.discard(position));
    else if (!marked && isWip(commit.subject)) add("wip", "Its subject marks it as unfinished.");
    else if (folds) add("correction", `It corrects ${listOf(targets.map(shortId))}, and is not folded in.`);
    else if (marked) add("correction", `It is marked ${marked.kind}!, but names no commit of the branch.`);
  });
  return { problems, foldings, dropped };
}
