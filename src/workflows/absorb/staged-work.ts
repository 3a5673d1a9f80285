// The uncommitted work that an absorb takes in: as `git commit` would see it, and as one more commit on the branch.

import { isDeepStrictEqual } from "node:util";
import { isMerge } from "../../git/commits.ts";
import type { FileDiff } from "../../git/diff-parser.ts";
import { readDiffsAhead } from "../../git/diffs.ts";
import { importCommits } from "../../git/fast-import.ts";
import { listIntendedToAdd } from "../../git/index-marks.ts";
import { treeOf } from "../../git/objects.ts";
import { operationUnderWay } from "../../git/operations.ts";
import { tryPicks } from "../../git/picks.ts";
import type { Repository } from "../../git/repository.ts";
import { usersGit } from "../../git/repository.ts";
import { keepCommits } from "../../git/scratch.ts";
import { hasStaged, writeTree } from "../../git/staging.ts";
import type { ChangedFiles, Uncommitted } from "../../git/uncommitted.ts";
import type { Prepared } from "../../pipeline/prepare.ts";
import type { UncommittedCommit, WorkSite } from "../../pipeline/uncommitted-work.ts";
import { commitWork, readTracked, readUntracked, unresolvedConflicts } from "../../pipeline/uncommitted-work.ts";
import { changedMeanwhile } from "../../publish/meanwhile.ts";
import type { BranchMove } from "../../publish/publisher.ts";
import { refuseUnfinishedSync } from "../../publish/unfinished.ts";
import { unique } from "../../runtime/collections.ts";
import { refusal, required } from "../../runtime/failure.ts";
import { listOf } from "../../runtime/words.ts";
import { askBeforeTaking, wantsPreCommit } from "./pre-commit.ts";

/** Which of the uncommitted work is meant. */
export interface Selection {
  /** Unstaged changes to tracked files too. */
  all: boolean;
  /** Git pathspecs, as typed in `folder`. With none, every file is meant. */
  paths: readonly string[];
  folder: string;
  /** A file that is never taken, such as the plan's own, from the top of the work tree. */
  spared: string | undefined;
}

export interface StagedWork {
  /** The index and the tracked files when the work was taken. */
  seen: Uncommitted;
  /** They are read only for a plan. */
  untracked: ChangedFiles | undefined;
  /** What `commit` changes. The hook may have chosen otherwise than `seen`. */
  files: ChangedFiles;
  commit: UncommittedCommit;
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

function siteOf({ session: { repo, tempDir }, scratch, branch }: Prepared): WorkSite {
  return { repo, scratch, tempDir, tip: branch.ref.id };
}

/** Says of a path, with one character a byte, whether it is meant. */
async function readFilter({ paths, folder, spared }: Selection): Promise<(path: string) => boolean> {
  const excepted = spared && Buffer.from(spared).toString("latin1");
  if (paths.length === 0) return (path) => path !== excepted;
  const sources = ["--cached", "--with-tree=HEAD", "--others", "--exclude-standard"];
  const args = ["ls-files", ...sources, "--error-unmatch", "--full-name", "-z", "--", ...paths];
  const { code, stdout, stderr } = await usersGit(folder).attempt(args);
  if (code !== 0)
    throw refusal("A path after -- names no file here.", "Paths start from the current folder; see `git status`.", {
      output: stderr.replace(/^Did you forget.*\n?/m, ""),
    });
  const matched = new Set(stdout.toString("latin1").split("\0"));
  return (path) => matched.has(path) && path !== excepted;
}

/** Undefined if there is none. A plan may name any uncommitted hunk, so for one it is all of them. */
export async function readStagedWork(prepared: Prepared, selection: Selection): Promise<StagedWork | undefined> {
  const { all } = selection;
  const site = siteOf(prepared);
  const isMeant = await readFilter(selection);
  const meant = (files: ChangedFiles): ChangedFiles => new Map([...files].filter(([path]) => isMeant(path)));
  const read = async () => {
    const isNeeded = all || prepared.options.planFile !== undefined;
    // Unstaged files otherwise only give the hunks their numbers, so one that git cannot read stops nothing.
    const found = await readTracked(site, true).catch((error: unknown) =>
      isNeeded ? Promise.reject(error) : readTracked(site, false),
    );
    if (!found) throw unresolvedConflicts();
    return found;
  };
  let seen = await read();
  const untracked = prepared.options.planFile && (await readUntracked(site, seen.files));
  const offered = untracked ? new Map([...seen.files, ...untracked]) : all ? seen.files : seen.staged;
  let files = meant(offered);
  if (files.size > 0 && !untracked && wantsPreCommit(prepared)) {
    const leftOut = [...offered.keys()].filter((path) => !files.has(path));
    const passed = await askBeforeTaking(prepared.session, all, leftOut);
    if (!passed) throw unresolvedConflicts();
    files = meant(passed);
    // A formatter may have changed the files too.
    seen = await read();
  }
  if (files.size === 0) return undefined;
  readDiffsAhead(
    site.scratch.git,
    prepared.branch.commits.filter((each) => !isMerge(each)),
  );
  const commit = await commitWork(site, { tracked: seen.files, untracked, chosen: files });
  return { seen, untracked, files, commit, all };
}

/** The whole labels of the hunks that absorb would look at without a plan. */
export async function readUsualLabels(prepared: Prepared, { seen, all }: StagedWork): Promise<Set<string>> {
  const chosen = all ? seen.files : seen.staged;
  return (await commitWork(siteOf(prepared), { tracked: seen.files, untracked: undefined, chosen })).labels;
}

function pathsOf(diffs: readonly FileDiff[]): string[] {
  return diffs.flatMap(({ before, after }) => [before?.path ?? [], after?.path ?? []].flat());
}

function agree(a: ChangedFiles | undefined, b: ChangedFiles | undefined, path: string): boolean {
  return a?.has(path) === b?.has(path) && isDeepStrictEqual(a?.get(path), b?.get(path));
}

async function refuseIfChanged(prepared: Prepared, work: StagedWork, diffs: readonly FileDiff[]): Promise<void> {
  const { seen, untracked, all } = work;
  const site = siteOf(prepared);
  const readsFiles = all || untracked !== undefined;
  const now = await readTracked(site, readsFiles);
  const takesUntracked = now && pathsOf(diffs).some((path) => untracked?.has(path));
  const untrackedNow = takesUntracked ? await readUntracked(site, now.files) : untracked;
  const isAsPreviewed = (path: string) =>
    agree(now?.staged, seen.staged, path) &&
    (!readsFiles || agree(now?.files, seen.files, path)) &&
    agree(untrackedNow, untracked, path);
  const changed = diffs.filter((diff) => !pathsOf([diff]).every(isAsPreviewed));
  if (changed.length > 0)
    throw changedMeanwhile(`Your work on ${listOf(unique(changed.map(({ path }) => path)))} changed`);
}

/** The index with the absorbed hunks added, as a commit. A file where they meet staged lines is staged whole. */
async function withHunksStaged(
  { scratch: { git }, branch }: Prepared,
  { files }: StagedWork,
  diffs: readonly FileDiff[],
  trees: { index: string; tip: string },
): Promise<string> {
  const parents = [branch.ref.id];
  const [absorbed = ""] = await importCommits(git, [{ parents, tree: trees.tip }]);
  const [picked] = await tryPicks(git, [{ tree: trees.index, since: parents, commit: absorbed }]);
  const { tree, conflicts, clean } = required(picked, "a merged index");
  const unmerged = new Set(conflicts.map(({ path }) => path));
  const isPlain = [...unmerged].every((path) => diffs.some((diff) => diff.path === path && diff.oldPath === path));
  const whole = clean ? [] : pathsOf(isPlain ? diffs.filter(({ path }) => unmerged.has(path)) : diffs);
  const versions = whole.map((path) => [path, files.get(path)] as const);
  const [id] = await importCommits(git, [{ parents, tree, files: versions, pathEncoding: "latin1" }]);
  return required(id, "the new index");
}

/** Makes sure that these files are still as they were previewed, and gives the staging of what was not staged. */
export async function takeStagedWork(
  prepared: Prepared,
  work: StagedWork,
  diffs: readonly FileDiff[],
  { to }: BranchMove,
): Promise<BranchMove["index"]> {
  const { session, scratch, branch } = prepared;
  const { repo } = session;
  await refuseIfChanged(prepared, work, diffs);
  if (!work.all && pathsOf(diffs).every((path) => agree(work.files, work.seen.staged, path))) return undefined;
  const [before, intended] = await Promise.all([writeTree(repo.git), listIntendedToAdd(repo.git)]);
  const staging =
    work.untracked && !work.all
      ? await withHunksStaged(prepared, work, diffs, { index: before, tip: await treeOf(repo.git, to) })
      : work.commit.id;
  await keepCommits(repo, scratch, [staging], [branch.ref.id]);
  const intendedToAdd = intended.filter((name) => diffs.some(({ path }) => path === name));
  return { before, after: await treeOf(repo.git, staging), intendedToAdd, pendingIn: repo.workTree };
}
