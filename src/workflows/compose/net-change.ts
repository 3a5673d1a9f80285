import type { Branch } from "../../branches/branch.ts";
import { straightRuns } from "../../branches/history.ts";
import { type Commit, isMerge } from "../../git/commits.ts";
import { importCommits } from "../../git/fast-import.ts";
import type { Git } from "../../git/git.ts";
import { resolveCommit } from "../../git/refs.ts";
import { BranchHunks } from "../../hunks/branch-hunks.ts";
import type { Hunk } from "../../hunks/hunk.ts";
import { refusal, required } from "../../runtime/failure.ts";
import { cutBetweenDefinitions } from "./cut-additions.ts";

/** What some commits change between them, as if they were one. */
export interface NetChange {
  olds: Commit[];
  /** The last of them, on the parent of the first. */
  squashed: Commit;
  lines: BranchHunks;
  hunks: Hunk[];
}

/** `written` is FIRST[..LAST], both included. `git` is the user's, which knows their names for commits. */
export async function selectCommits(
  git: Git,
  { commits, frozen }: Branch,
  written: string | undefined,
): Promise<Commit[]> {
  const own = commits.filter(({ id }) => !frozen.has(id));
  if (written === undefined) return own;
  const positionOf = async (name: string) => {
    const id = await resolveCommit(git, name);
    const position = own.findIndex((commit) => commit.id === id);
    if (position >= 0) return position;
    throw refusal(
      `${name || "That"} is not one of the branch's own commits.`,
      "Write FIRST..LAST, both included, or one commit to split it.",
    );
  };
  const [first = "", last = first, extra] = written.split(/\.\.\.?/);
  if (extra !== undefined)
    throw refusal(`${written} names more than two commits.`, "Write FIRST..LAST, both included.");
  const chosen = own.slice(await positionOf(first), (await positionOf(last || "HEAD")) + 1);
  if (chosen.length === 0) throw refusal(`${first} comes after ${last}.`, "Name the older commit first.");
  const runs = straightRuns(commits);
  if (chosen.length < own.length && (chosen.some(isMerge) || new Set(chosen.map(({ id }) => runs.get(id))).size > 1))
    throw refusal(
      "There is a merge among those commits.",
      "Compose the whole branch, or take the merges out with `ai-rebase --flatten`.",
    );
  return chosen;
}

export async function readNetChange(git: Git, branch: Branch, olds: Commit[]): Promise<NetChange> {
  const [first, last] = [required(olds[0], "the first commit"), required(olds.at(-1), "the last commit")];
  // What the merges brought from upstream is no part of the branch's change.
  const parents = olds.some(isMerge) ? [branch.base ?? []].flat() : first.parents;
  // Git compares a commit with its true parent unless it is told another, so a first commit has to be written.
  const [id = last.id] = parents.length === 0 ? await importCommits(git, [{ parents, tree: last.tree }]) : [];
  const squashed = { ...last, id, parents };
  const lines = await BranchHunks.read(git, [squashed]);
  await lines.load([0], { all: true, cutAddition: cutBetweenDefinitions });
  return { olds, squashed, lines, hunks: lines.hunksAt(0) };
}
