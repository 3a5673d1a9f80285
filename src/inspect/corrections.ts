// Commits that should not stay as they are, judged by the rules that tidy itself goes by.
import { findCorrections } from "../advice/offline/fixups.ts";
import { findCertainties } from "../advice/offline/offline-advisor.ts";
import { untouchedHistory } from "../branches/history.ts";
import { type Commit, isMerge } from "../git/commits.ts";
import type { Git } from "../git/git.ts";
import type { BranchHunks } from "../hunks/branch-hunks.ts";
import { isDoNotMerge, readFoldMark } from "../messages/marks.ts";
import { answersReview, isWip, toneOf } from "../messages/subject.ts";
import type { Drop } from "../plan/plan.ts";
import { assignHunks } from "../rewrite/assign.ts";
import { listOf, shortId } from "../runtime/words.ts";
import type { Problem } from "./contract.ts";
import type { Hints } from "./hints.ts";

/** Lines that add up to nothing may only have been moved, so the engine has to agree. */
async function provenDrops(git: Git, lines: BranchHunks, drops: readonly Drop[]): Promise<Drop[]> {
  if (drops.length === 0) return [];
  const rules = { split: true, asWritten: false, frozen: new Map() };
  const { requests } = await assignHunks(git, lines, untouchedHistory(lines.commits), drops, rules);
  return drops.filter((drop) => requests.some(({ edit }) => edit === drop));
}

/** Tidy also folds commits with a fair message. Whether those stand alone is taste, and no reason to stop a branch. */
function readsAsCorrection(commit: Commit): boolean {
  return answersReview(commit) || toneOf(commit) === "throwaway";
}

/** `git` is the user's, which knows the names that a `fixup!` may use. `scratch` has the commits. */
export async function findLeftCorrections(
  git: Git,
  scratch: Git,
  lines: BranchHunks,
  hints: Hints,
): Promise<Problem[]> {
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

  const suspects = commits.filter(
    (commit, position) => !isMerge(commit) && (readsAsCorrection(commit) || named.has(position)),
  );
  const { edits } =
    suspects.length > 0 ? await findCorrections(lines, commits, { named, dropped, split: true }) : { edits: [] };
  commits.forEach((commit, position) => {
    if (isMerge(commit)) return;
    const targets = edits.flatMap((edit) =>
      (edit.kind === "fold" || edit.kind === "move") && edit.commit === commit.id ? edit.into : [],
    );
    const marked = readFoldMark(commit.subject);
    const folds = suspects.includes(commit) && targets.length > 0;
    const fold = folds ? hints.fold(position, Math.min(...targets.map(at))) : undefined;
    const add = (kind: Problem["kind"], message: string, hint = fold ?? hints.reword(position)) =>
      problems.push({ kind, commit: commit.id, message, hint });
    if (dropped.has(position)) return;
    if (isDoNotMerge(commit.subject) && !named.has(position))
      add("wip", "Its subject says that it must not be merged.", hints.discard(position));
    else if (!marked && isWip(commit.subject)) add("wip", "Its subject marks it as unfinished.");
    else if (folds) add("correction", `It corrects ${listOf(targets.map(shortId))}, and is not folded in.`);
    else if (marked) add("correction", `It is marked ${marked.kind}!, but names no commit of the branch.`);
  });
  return problems;
}
