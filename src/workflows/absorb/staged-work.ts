// The uncommitted work that an absorb takes in: as `git commit` would see it, and as one more commit on the branch.

import { isDeepStrictEqual } from "node:util";
import type { Commit } from "../../git/commits.ts";
import { readCommits } from "../../git/commits.ts";
import type { FileDiff } from "../../git/diff-parser.ts";
import { importCommits } from "../../git/fast-import.ts";
import { hasHook, runHook } from "../../git/hooks.ts";
import { listIntendedToAdd } from "../../git/index-marks.ts";
import { operationUnderWay } from "../../git/operations.ts";
import type { Repository } from "../../git/repository.ts";
import { keepCommits, withUserSettings } from "../../git/scratch.ts";
import { hasStaged, writeTree } from "../../git/staging.ts";
import type { ChangedFiles, Uncommitted } from "../../git/uncommitted.ts";
import { readUncommitted, withAllStaged } from "../../git/uncommitted.ts";
import type { Prepared } from "../../pipeline/prepare.ts";
import { changedMeanwhile } from "../../publish/meanwhile.ts";
import type { BranchMove } from "../../publish/publisher.ts";
import { refuseUnfinishedSync } from "../../publish/unfinished.ts";
import { unique } from "../../runtime/collections.ts";
import { refusal, required } from "../../runtime/failure.ts";
import { listOf } from "../../runtime/words.ts";
import type { Session } from "../../store/session.ts";

export interface StagedWork {
  /** The index and the files when the work was taken. With `all`, the hook may have chosen otherwise for `commit`. */
  seen: Uncommitted;
  /** It exists only in the scratch repository. */
  commit: Commit;
  /** Unstaged changes to tracked files are in it too. */
  all: boolean;
}

/** The usual ways out of a rebase or a merge would commit or discard the staged changes. */
export async function refuseOperationOverStaged(repo: Repository): Promise<void> {
  const name = await operationUnderWay(repo);
  if (name === undefined || name === "bisect" || !(await hasStaged(repo.git))) return;
  refuseUnfinishedSync(repo);
  throw refusal(
    `A git ${name} is in progress, and \`git ${name} --continue\` would put the staged changes into its current commit.`,
    `If they belong elsewhere, \`git stash\` them and finish the ${name}. Then run \`git stash pop --index\`, and absorb again.`,
  );
}

function read({ session: { repo, tempDir }, scratch }: Prepared, all: boolean): Promise<Uncommitted | undefined> {
  return readUncommitted({ git: withUserSettings(repo, scratch), gitDir: repo.gitDir }, tempDir, { all });
}

/** Gives what the hook leaves in the index that it is given, which with `all` is a copy. Undefined if that has conflicts. */
async function askPreCommitHook({ repo, tempDir }: Session, all: boolean): Promise<ChangedFiles | undefined> {
  const git = all ? await withAllStaged(repo, tempDir) : repo.git;
  const { passed, output } = await runHook(repo, "pre-commit", [], git);
  if (!passed)
    throw refusal("The pre-commit hook refused.", "Do what it asks, or skip hooks with --no-verify.", { output });
  return (await readUncommitted({ git, gitDir: repo.gitDir }, tempDir, { all: false }))?.files;
}

/** Undefined if there is none. */
export async function readStagedWork(prepared: Prepared, all: boolean): Promise<StagedWork | undefined> {
  const { session, scratch, branch, options } = prepared;
  let seen = await read(prepared, all);
  let files = seen?.files;
  if (files?.size && options.hooks && !options.preview && hasHook(session.repo, "pre-commit")) {
    files = await askPreCommitHook(session, all);
    // A formatter may have changed the files too.
    seen = await read(prepared, all);
  }
  if (!seen || !files) throw refusal("Some files have unresolved conflicts.", "Resolve them and `git add` them first.");
  if (files.size === 0) return undefined;
  const { name, email, date } = scratch.committer;
  const raw = {
    author: Buffer.from(`${name} <${email}> ${date}`),
    encoding: undefined,
    message: Buffer.from("Staged changes\n"),
  };
  const ids = await importCommits(scratch.git, [{ parents: [branch.ref.id], files, pathEncoding: "latin1", raw }]);
  const [commit] = await readCommits(scratch.git, ids);
  return { seen, all, commit: required(commit, "the staged commit") };
}

/** Makes sure that these files are still as they were previewed, and gives the staging that --all has to do. */
export async function takeStagedWork(
  prepared: Prepared,
  work: StagedWork,
  diffs: readonly FileDiff[],
): Promise<BranchMove["index"]> {
  const { session, scratch, branch } = prepared;
  const { repo } = session;
  const now = await read(prepared, work.all);
  const isAsPreviewed = (path: string | undefined) =>
    path === undefined ||
    (["staged", "files"] as const).every(
      (side) =>
        now?.[side].has(path) === work.seen[side].has(path) &&
        isDeepStrictEqual(now[side].get(path), work.seen[side].get(path)),
    );
  const changed = diffs.filter(({ before, after }) => !isAsPreviewed(before?.path) || !isAsPreviewed(after?.path));
  if (changed.length > 0)
    throw changedMeanwhile(`Your work on ${listOf(unique(changed.map(({ path }) => path)))} changed`);
  if (!work.all) return undefined;
  await keepCommits(repo, scratch, [work.commit.id], [branch.ref.id]);
  const [before, intended] = await Promise.all([writeTree(repo.git), listIntendedToAdd(repo.git)]);
  const intendedToAdd = intended.filter((name) => diffs.some(({ path }) => path === name));
  return { before, after: work.commit.tree, intendedToAdd, pendingIn: repo.workTree };
}
