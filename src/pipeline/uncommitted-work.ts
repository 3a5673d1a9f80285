// Uncommitted work as one more commit, whose hunks are staged.N.
//
// There is one numbering, whichever part of the work a command looks at: first the hunks from the tip to the tracked
// files as they are on disk, then the untracked files, oldest first. So it does not matter what is staged, and a new
// file, such as the plan that names the hunks, changes no number.

import { lstatSync } from "node:fs";
import { readCommits } from "../git/commits.ts";
import type { FileDiff } from "../git/diff-parser.ts";
import { readDiffs } from "../git/diffs.ts";
import { importCommits } from "../git/fast-import.ts";
import type { Git } from "../git/git.ts";
import { readObjects } from "../git/objects.ts";
import type { Repository } from "../git/repository.ts";
import type { Scratch } from "../git/scratch.ts";
import { withUserSettings } from "../git/scratch.ts";
import { nulSeparated } from "../git/staging.ts";
import type { ChangedFiles, Uncommitted } from "../git/uncommitted.ts";
import { readUncommitted, stagedAgainst } from "../git/uncommitted.ts";
import type { StandIn } from "../hunks/branch-hunks.ts";
import { followFiles } from "../hunks/file-histories.ts";
import type { Hunk } from "../hunks/hunk.ts";
import { groupBy } from "../runtime/collections.ts";
import type { Failure } from "../runtime/failure.ts";
import { refusal, required } from "../runtime/failure.ts";

export interface WorkSite {
  repo: Repository;
  scratch: Scratch;
  tempDir: string;
  tip: string;
}

/** It exists only in the scratch repository. */
export interface UncommittedCommit extends StandIn {
  labels: Set<string>;
  /** The labels of the hunks that the files on disk do not have, such as a staged line that was edited again. */
  unlisted: ReadonlySet<string>;
}

export function unresolvedConflicts(): Failure {
  return refusal("Some files have unresolved conflicts.", "Resolve them and `git add` them first.");
}

export function readTracked({ repo, scratch, tempDir }: WorkSite, all: boolean): Promise<Uncommitted | undefined> {
  return readUncommitted({ git: withUserSettings(repo, scratch), gitDir: repo.gitDir }, tempDir, { all });
}

/** Oldest first, one character a byte. Another repository is no file, and one that `git rm --cached` left is a deletion. */
async function listUntracked({ repo }: WorkSite, tracked: ChangedFiles): Promise<string[]> {
  const listed = await repo.git.bytes(["ls-files", "--others", "--exclude-standard", "-z"]);
  const top = Buffer.from(`${repo.workTree}/`);
  return listed
    .toString("latin1")
    .split("\0")
    .filter((path) => path !== "" && !path.endsWith("/") && !tracked.has(path))
    .flatMap((path) => {
      const stats = lstatSync(Buffer.concat([top, Buffer.from(path, "latin1")]), { throwIfNoEntry: false });
      return stats ? { path, born: stats.birthtimeMs } : [];
    })
    .sort((a, b) => a.born - b.born)
    .map(({ path }) => path);
}

/** The files that are not ignored, in the order of their numbers. */
export async function readUntracked(site: WorkSite, tracked: ChangedFiles): Promise<ChangedFiles> {
  const paths = await listUntracked(site, tracked);
  if (paths.length === 0) return new Map();
  const git = withUserSettings(site.repo, site.scratch).with({ GIT_INDEX_FILE: `${site.tempDir}/index-untracked` });
  await git.bytes(["read-tree", "--empty"]);
  const input = Buffer.from(nulSeparated(paths), "latin1");
  await git.bytes(["update-index", "--add", "--remove", "-z", "--stdin"], { input });
  const found = await stagedAgainst(git, await git.text(["mktree"], { input: "" }));
  return new Map(paths.flatMap((path) => (found.has(path) ? [[path, found.get(path)]] : [])));
}

function hunksOf(diffs: readonly FileDiff[]): Hunk[] {
  return [...followFiles([{ position: 0, diffs }]).values()].flatMap(({ revisions }) => revisions[0]?.hunks ?? []);
}

/** Gives for each hunk a text that is the same for the same change to the same file. */
async function identify(git: Git, hunks: readonly Hunk[]): Promise<(hunk: Hunk) => string> {
  const inLines = hunks.filter(({ kind }) => kind === "lines");
  const ids = [...groupBy(inLines, ({ diff }) => diff.path).values()].flatMap((own) => {
    const versions = new Set(own.flatMap(({ diff }) => diff.after?.id ?? []));
    return versions.size > 1 ? [...versions] : [];
  });
  const blobs = await readObjects(git, ids);
  const texts = new Map(ids.map((id, index) => [id, blobs[index]?.content.toString("latin1").split(/(?<=\n)/)]));
  return ({ kind, diff: { before, after }, change }) => {
    const { oldStart, oldCount, newStart = 0, newCount = 0 } = change ?? {};
    const added = texts.get(after?.id ?? "")?.slice(newStart, newStart + newCount);
    const results = { lines: [oldStart, oldCount, added], rename: [], mode: [after?.mode] };
    const result = kind === "lines" || kind === "rename" || kind === "mode" ? results[kind] : [after?.mode, after?.id];
    return JSON.stringify([kind, before?.path, after?.path, result]);
  };
}

/** What there is to number, and the part of it that a command looks at. */
export interface WorkFiles {
  tracked: ChangedFiles;
  /** Undefined where none is looked at, which saves reading them. */
  untracked: ChangedFiles | undefined;
  chosen: ChangedFiles;
}

function isSame(a: ChangedFiles, b: ChangedFiles): boolean {
  const spelt = (files: ChangedFiles) => JSON.stringify([...files]);
  return spelt(a) === spelt(b);
}

/** A commit of the chosen files, with the numbers that its hunks have in all of the work. */
export async function commitWork(
  site: WorkSite,
  { tracked, untracked, chosen }: WorkFiles,
): Promise<UncommittedCommit> {
  const { scratch, tip } = site;
  const { name, email, date } = scratch.committer;
  const author = Buffer.from(`${name} <${email}> ${date}`);
  const raw = { author, encoding: undefined, message: Buffer.from("Staged changes\n") };
  const chosenTracked = new Map([...chosen].filter(([path]) => !untracked?.has(path)));
  const versions = [chosen, chosenTracked, tracked];
  const distinct = versions.filter((files, at) => versions.findIndex((other) => isSame(files, other)) === at);
  const ids = await importCommits(
    scratch.git,
    distinct.map((files) => ({ parents: [tip], files, pathEncoding: "latin1", raw })),
  );
  const [id = "", ofTracked = "", ofAllTracked = ""] = versions.map(
    (files) => ids[distinct.findIndex((other) => isSame(files, other))],
  );
  // Untracked files are compared apart, or git would take one for a deleted file's new name.
  const parents = new Map([[id, ofTracked], ...[ofTracked, ofAllTracked].map((each) => [each, tip] as const)]);
  const [[commit], found] = await Promise.all([
    readCommits(scratch.git, [id]),
    readDiffs(
      scratch.git,
      [...parents].map(([each, parent]) => ({ id: each, parents: [parent] })),
    ),
  ]);
  const diffsOf = (each: string) => found.get(each) ?? [];
  const [listed, own] = [hunksOf(diffsOf(ofAllTracked)), hunksOf(diffsOf(ofTracked))];
  const identityOf = await identify(scratch.git, [...listed, ...own]);
  const numbers = new Map(listed.map((hunk) => [identityOf(hunk), hunk.label]));
  const labels = new Map(own.map((hunk) => [hunk, numbers.get(identityOf(hunk))]));

  const others = own.filter((hunk) => labels.get(hunk) === undefined);
  const untrackedCount = untracked?.size ?? (others.length > 0 ? (await listUntracked(site, tracked)).length : 0);
  // Far past the last number, so that a plan which names one of these is told that there is no such hunk.
  const beyond = 10 ** (String(listed.length + untrackedCount).length + 1);
  for (const [at, hunk] of others.entries()) labels.set(hunk, String(beyond + at + 1));
  const created = new Map(hunksOf(id === ofTracked ? [] : diffsOf(id)).map((hunk) => [hunk.diff.after?.path, hunk]));
  for (const [at, path] of [...(untracked?.keys() ?? [])].entries()) {
    const hunk = created.get(path);
    if (hunk) labels.set(hunk, String(listed.length + at + 1));
  }

  const byFile = groupBy(labels.keys(), ({ diff }) => diff);
  const byChange = new Map([...labels].map(([{ change }, label]) => [change, label]));
  const labelOf: StandIn["own"]["labelOf"] = ({ diff, kind, change }) => {
    // A file that was binary earlier on the branch moves whole, under the number of its first lines.
    const whole = () => byFile.get(diff)?.find((each) => each.kind === kind || each.kind === "lines");
    const label = kind === "lines" ? byChange.get(change) : labels.get(required(whole(), "a numbered hunk"));
    return required(label, "a hunk's number");
  };
  return {
    ...required(commit, "the staged commit"),
    own: { id, diffs: [...new Set([...diffsOf(ofTracked), ...byFile.keys()])], labelOf },
    labels: new Set([...labels.values()].flatMap((label) => label ?? [])),
    unlisted: new Set(others.flatMap((hunk) => labels.get(hunk) ?? [])),
  };
}

/** Staged, unstaged and untracked work, for `BranchHunks` to read after the branch's commits. Undefined if there is none. */
export async function readUncommittedCommit(
  repo: Repository,
  scratch: Scratch,
  tempDir: string,
  tip: string,
): Promise<UncommittedCommit | undefined> {
  const site = { repo, scratch, tempDir, tip };
  const tracked = (await readTracked(site, true))?.files;
  if (!tracked) throw unresolvedConflicts();
  const untracked = await readUntracked(site, tracked);
  const chosen = new Map([...tracked, ...untracked]);
  return chosen.size > 0 ? commitWork(site, { tracked, untracked, chosen }) : undefined;
}
