// The same account at a stopped rebase, where a change that is missing can still become a pause.

import type { ConflictOutcome, Stop } from "../../../conflicts/contract.ts";
import { isMerge } from "../../../git/commits.ts";
import type { Git } from "../../../git/git.ts";
import { treeOf } from "../../../git/objects.ts";
import { readStaged, reopenConflict, type UnmergedFile, writeTree } from "../../../git/staging.ts";
import { refusal } from "../../../runtime/failure.ts";
import { commandLine, listOf, shortId } from "../../../runtime/words.ts";
import { findLosses } from "./replayed.ts";
import { keepsChange } from "./words.ts";

const NOT_KEPT = "resolving it automatically would have lost some of the commit's change";

/** Takes back each rule's result that lacks some of the commit's change. */
export async function vetResolutions(
  { site }: Stop,
  files: readonly UnmergedFile[],
  outcome: ConflictOutcome,
): Promise<ConflictOutcome> {
  const vetted: ConflictOutcome = { ...outcome, resolved: [], open: [...outcome.open] };
  for (const resolution of outcome.resolved) {
    const { path, method, vouched } = resolution;
    const file = method === "rule" && !vouched ? files.find((candidate) => candidate.path === path) : undefined;
    if (!file || (await keepsChange(site.git, file, await readStaged(site.git, path))))
      vetted.resolved.push(resolution);
    else {
      await reopenConflict(site.git, file);
      vetted.open.push({ path, problem: NOT_KEPT, proposals: [] });
    }
  }
  return vetted;
}

/** A `git stash` or `git reset` in a pause also takes away the changes that did not conflict. */
export async function refuseToLoseUnconflicted(scratchGit: Git, { site, commit }: Stop, before: string): Promise<void> {
  if (isMerge(commit)) return;
  const turn = { old: commit, before: await treeOf(site.git, before), after: await writeTree(site.git) };
  const paths = (await findLosses(scratchGit, [turn])).flatMap(({ path, wholly, conflicted }) =>
    wholly && !conflicted ? path : [],
  );
  if (paths.length === 0) return;
  const id = shortId(commit.id);
  throw refusal(
    `The changes of ${id} to ${listOf(paths)} did not conflict, but are no longer staged.`,
    `Stage them again; \`${commandLine("git", "show", id)}\` has them. To go on without them, run \`git rebase --continue\` first.`,
  );
}
