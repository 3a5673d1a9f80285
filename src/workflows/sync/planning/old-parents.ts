// `git rebase --rebase-merges` moves only the fork. Any other link to an old version of the parent or base stays,
// and with it the old commits.
import { type Commit, listCommits, mergeBase } from "../../../git/commits.ts";
import type { Git } from "../../../git/git.ts";
import type { BranchPlan } from "./plan-branch.ts";

/** The commits of `upstream`, other than the one that `tip` forks at, that none of `kept` has. */
export async function findLeftBehind(git: Git, tip: string, upstream: string, kept: readonly string[]) {
  const fork = await mergeBase(git, tip, upstream);
  const gone = await listCommits(git, [upstream, ...kept.map((id) => `^${id}`)]);
  return new Set(gone.filter((id) => id !== fork));
}

/** Whether git must be told to move side branches too. That would also uproot a history that was merged in whole. */
export function growsFrom(commits: readonly Commit[], old: ReadonlySet<string>): boolean {
  return commits.every(({ parents }) => parents.length > 0) && commits.some(({ parents }) => old.has(parents[0] ?? ""));
}

/** Whether keeping the branch's merges would merge an old version in again. */
export async function mergesOldVersion(git: Git, { tip, cut, parent, commits }: BranchPlan, base: string) {
  const upstream = cut ?? parent?.tip;
  if (!upstream) return false;
  const old = await findLeftBehind(git, tip, upstream, parent?.action === "stay" ? [base, parent.tip] : [base]);
  return commits.some(({ parents }) => parents.slice(1).some((id) => old.has(id)));
}
