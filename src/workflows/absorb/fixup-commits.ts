// For --fixup: what would go into each commit becomes a `fixup!` commit on top.

import { findNamedTargets } from "../../advice/offline/autosquash.ts";
import type { Commit } from "../../git/commits.ts";
import { tryPicks } from "../../git/picks.ts";
import { resolveCommit } from "../../git/refs.ts";
import { readFoldMark } from "../../messages/marks.ts";
import type { Prepared } from "../../pipeline/prepare.ts";
import type { Plan, Split } from "../../plan/plan.ts";
import { editsOf, isNewCommit } from "../../plan/plan.ts";
import type { Rehearsal } from "../../rewrite/rehearse.ts";
import { groupBy } from "../../runtime/collections.ts";
import { required } from "../../runtime/failure.ts";
import { listOf } from "../../runtime/words.ts";

export interface FixupSplit extends Split {
  target: Commit;
}

/** Git takes the first commit with a subject, so where that is another, the id has to name the target. */
async function messageFor(target: Commit, commits: readonly Commit[]): Promise<string> {
  const message = `fixup! ${target.subject}\n`;
  const trial = { ...target, message };
  const named = (await findNamedTargets([...commits, trial], async () => undefined)).get(trial);
  const isPlain = named === target && !readFoldMark(target.subject) && /^[^\n]*(\n\s*\n|\n?$)/.test(target.message);
  return isPlain ? message : `fixup! ${target.id}\n`;
}

/** The splits that put off the moves of `plan`, in the order of their targets. */
export async function fixupSplits({ session, branch: { commits } }: Prepared, plan: Plan): Promise<FixupSplit[]> {
  const named = await findNamedTargets(commits, (name) => resolveCommit(session.repo.git, name));
  // A correction to the last round's fixup is one more for the commit that both will end in.
  const finalTarget = (commit: Commit): Commit => {
    const next = named.get(commit);
    return next ? finalTarget(next) : commit;
  };
  const byId = new Map(commits.map((commit) => [commit.id, commit]));
  const moves = editsOf(plan, "move").filter(({ into }) => !isNewCommit(into));
  const byTarget = groupBy(moves, ({ into }) => finalTarget(required(byId.get(into), "a target")));
  return Promise.all(
    commits
      .filter((target) => byTarget.has(target))
      .map(async (target) => ({
        kind: "split",
        commit: required(moves[0], "a move").commit,
        hunks: (byTarget.get(target) ?? []).flatMap(({ hunks }) => hunks),
        into: `@fixup-${target.id}`,
        message: await messageFor(target, commits),
        reason: "",
        target,
      })),
  );
}

/** Git merges by context, so it can stop at a fixup next to a later commit's lines, where tidy does not. */
export async function warnAboutConflicts(
  { session, scratch }: Prepared,
  splits: readonly FixupSplit[],
  { history }: Rehearsal,
): Promise<void> {
  const made = splits.flatMap(({ into, target }) => {
    const commit = history.find(({ original }) => original.id === into)?.commit;
    return commit ? { target, commit } : [];
  });
  const isFirstRound = ({ target }: { target: Commit }) =>
    !history.some(({ commit, splitFrom }) => !splitFrom && commit.subject === `fixup! ${target.subject}`);
  const judged = made.filter(isFirstRound);
  const picks = await tryPicks(
    scratch.git,
    judged.map(({ target, commit }) => ({ tree: target.tree, since: commit.parents, commit: commit.id })),
  );
  const treeOf = (id: string | undefined) => history.find(({ commit }) => commit.id === id)?.commit.tree;
  // It also stops where a fixup leaves its target empty.
  const stopping = judged
    .filter(({ target }, at) => !picks[at]?.clean || picks[at].tree === treeOf(target.parents[0]))
    .map(({ commit }) => `"${commit.subject}"`);
  if (stopping.length > 0)
    session.reporter.warn(
      `\`git rebase --autosquash\` may stop at ${listOf(stopping)}, on a conflict or an empty commit. \`ai-rebase\` does not.`,
    );
}
