import { type Failure, refusal } from "../runtime/failure.ts";
import { readIfPresent } from "../runtime/files.ts";
import type { Commit } from "./commits.ts";
import type { Repository } from "./repository.ts";

function cutPoints(repo: Repository): string[] {
  return readIfPresent(repo.commonDir, "shallow")?.split("\n").filter(Boolean) ?? [];
}

export function isShallow(repo: Repository): boolean {
  return cutPoints(repo).length > 0;
}

function tooShallow(problem: string): Failure {
  return refusal(`This clone is shallow, so ${problem}.`, "Get the rest of the history with `git fetch --unshallow`.");
}

export function noCommonHistory(repo: Repository, branch: string, other: string): Failure {
  if (isShallow(repo)) return tooShallow(`no merge base of ${branch} and ${other} can be found`);
  return refusal(
    `${branch} and ${other} have unrelated histories: they share no commit.`,
    `Name the branch that ${branch} started from.`,
  );
}

export function refuseCutHistory(repo: Repository, commits: readonly Commit[]): void {
  const cuts = new Set(cutPoints(repo));
  if (commits.some(({ id, parents }) => cuts.has(id) && parents.length > 0)) {
    throw tooShallow("the first commits of the range are missing");
  }
}
