import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { refusal } from "../runtime/failure.ts";
import { readIfPresent } from "../runtime/files.ts";
import { HEADS, type Ref, resolveCommit } from "./refs.ts";
import type { Repository } from "./repository.ts";

const OPERATIONS = [
  { marker: "rebase-merge", name: "rebase" },
  { marker: "rebase-apply/applying", name: "am" },
  { marker: "rebase-apply", name: "rebase" },
  { marker: "MERGE_HEAD", name: "merge" },
  { marker: "CHERRY_PICK_HEAD", name: "cherry-pick" },
  { marker: "REVERT_HEAD", name: "revert" },
  { marker: "sequencer", name: "cherry-pick" },
  { marker: "BISECT_LOG", name: "bisect" },
];

/** The git command that is half done in this work tree. */
export async function operationUnderWay({ git, gitDir, config }: Repository): Promise<string | undefined> {
  // Two markers are refs, which only the plain "files" storage keeps in the git directory.
  const elsewhere = (git.env.GIT_REFERENCE_BACKEND ?? config.get("extensions.refStorage") ?? "files") !== "files";
  for (const { marker, name } of OPERATIONS) {
    if (existsSync(join(gitDir, marker))) return name;
    if (elsewhere && /^(CHERRY_PICK|REVERT)_HEAD$/.test(marker) && (await resolveCommit(git, marker))) return name;
  }
  return undefined;
}

export async function refuseDuringOperation(repo: Repository): Promise<void> {
  const name = await operationUnderWay(repo);
  if (name === undefined) return;
  throw refusal(
    `A git ${name} is in progress.`,
    name === "bisect"
      ? "End it with `git bisect reset`."
      : `Finish it with \`git ${name} --continue\`, or drop it with \`git ${name} --abort\`.`,
  );
}

/** The branch that a rebase or bisect will return to. Its HEAD is detached meanwhile, so git lists no holder. */
export function branchUnderOperation(gitDir: string): string | undefined {
  const name =
    readIfPresent(gitDir, "rebase-merge/head-name") ??
    readIfPresent(gitDir, "rebase-apply/head-name") ??
    readIfPresent(gitDir, "BISECT_START");
  return name?.trim().replace(HEADS, "");
}

/** The other work tree that is using this branch. */
export function heldElsewhere(repo: Repository, branch: Ref): string | undefined {
  if (branch.workTree && !branch.isHead) return branch.workTree;
  const linked = join(repo.commonDir, "worktrees");
  const gitDirs = [repo.commonDir, ...(existsSync(linked) ? readdirSync(linked).map((id) => join(linked, id)) : [])];
  const holder = gitDirs.find((dir) => dir !== repo.gitDir && branchUnderOperation(dir) === branch.name);
  return holder && (readIfPresent(holder, "gitdir") ?? holder).replace(/\/\.git\n?$/, "");
}
