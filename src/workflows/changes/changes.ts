// What the author has changed since the reviewers saw a branch. The version that they saw is replayed on today's base, in
// the scratch repository, so that the base's own movement drops out of the comparison.

import type { Branch } from "../../branches/branch.ts";
import { readBranch } from "../../branches/branch.ts";
import type { Commit } from "../../git/commits.ts";
import { distance, isMerge, listCommits, readRange } from "../../git/commits.ts";
import { changedPaths, readDiffs } from "../../git/diffs.ts";
import type { Git } from "../../git/git.ts";
import { NOBODY } from "../../git/identity.ts";
import { readObjects, treeOf } from "../../git/objects.ts";
import { tryPicks } from "../../git/picks.ts";
import type { Repository } from "../../git/repository.ts";
import { createScratch } from "../../git/scratch.ts";
import { groupBy } from "../../runtime/collections.ts";
import { refusal, required } from "../../runtime/failure.ts";
import { shortId } from "../../runtime/words.ts";
import { runAlongside } from "../../store/exclusive.ts";
import { pairCommits, patchKey } from "./pairing.ts";
import type { SeenVersion } from "./seen-version.ts";
import { findOldBase, findSeenVersion } from "./seen-version.ts";

export type CommitState = "same" | "reworded" | "changed" | "new" | "gone";

export interface CommitChange {
  state: CommitState;
  /** Several after a fold. After a split, several new commits name the same one. */
  old: Commit[];
  new: Commit | undefined;
  subject: string;
}

export interface Changes {
  branch: Branch;
  since: SeenVersion;
  /** How many commits the base has gained. */
  baseMoved: number;
  sameCode: boolean;
  patch: string;
  files: string[];
  /** Where the old version conflicts with the new base. There the patch starts from the conflict, markers and all. */
  conflicts: string[];
  commits: CommitChange[];
}

async function compareCode(git: Git, old: { base: string; tip: string }, now: { base: string; tip: string }) {
  const [replayed] = await tryPicks(git, [{ tree: await treeOf(git, now.base), since: [old.base], commit: old.tip }]);
  const { tree, conflicts, clean } = required(replayed, "the old version on the new base");
  const diff = ["diff-tree", "-r", "--patch", "--find-renames", "--no-ext-diff", "--no-textconv", tree, now.tip, "--"];
  const [bytes, files] = await Promise.all([
    git.bytes(diff, { config: ["core.quotePath=false"] }),
    changedPaths(git, tree, now.tip),
  ]);
  const patch = clean
    ? bytes.toString()
    : bytes
        .toString()
        .replace(/^(-<{7} )[0-9a-f]{40,64}/gm, "$1the new base")
        .replaceAll(`\n->>>>>>> ${old.tip}`, "\n->>>>>>> as reviewed");
  return { sameCode: clean && files.length === 0, patch, files, conflicts: conflicts.map(({ path }) => path) };
}

async function compareCommits(git: Git, olds: readonly Commit[], news: readonly Commit[]): Promise<CommitChange[]> {
  const distinct = new Map([...olds, ...news].map((commit) => [commit.id, commit]));
  const diffs = await readDiffs(git, [...distinct.values()], { context: 0 });
  const sources = pairCommits(olds, news, diffs);
  const pairs = [...sources].flatMap(([commit, [old, another]]) =>
    old && !another && old.id !== commit.id ? { old, commit } : [],
  );
  const parents = await readObjects(
    git,
    pairs.map(({ commit }) => `${commit.id}~^{tree}`),
  );
  const picks = await tryPicks(
    git,
    pairs.map(({ old, commit }, at) => ({ tree: parents[at]?.id ?? commit.tree, since: old.parents, commit: old.id })),
  );
  // A commit is unchanged if picking the old one in its place gives it. Where that conflicts, their lines must agree.
  const altered = new Set(
    pairs
      .filter(({ old, commit }, at) =>
        picks[at]?.clean ? picks[at].tree !== commit.tree : patchKey(old, diffs) !== patchKey(commit, diffs),
      )
      .map(({ commit }) => commit),
  );
  const successors = groupBy([...sources.values()].flat(), (old) => old);
  const stateOf = (commit: Commit, [old, another]: readonly Commit[]): CommitState => {
    if (!old) return "new";
    if (another || successors.get(old)?.length !== 1 || altered.has(commit)) return "changed";
    return old.message.trimEnd() === commit.message.trimEnd() ? "same" : "reworded";
  };
  return [
    ...[...sources].map(([commit, old]) => ({
      state: stateOf(commit, old),
      old,
      new: commit,
      subject: commit.subject,
    })),
    ...olds
      .filter((old) => !successors.has(old))
      .map((old) => ({ state: "gone" as const, old: [old], new: undefined, subject: old.subject })),
  ];
}

export async function changes(
  repo: Repository,
  options: { upstream: string | undefined; since: string | undefined },
): Promise<Changes> {
  const branch = await readBranch(repo, { upstream: options.upstream, stack: "stop", readOnly: true });
  const since = await findSeenVersion(repo, branch, options.since);
  const base = required(branch.base, "the branch's base");
  const oldBase = await findOldBase(repo, branch, since.id);
  if (!oldBase)
    throw refusal(
      `${since.name ?? shortId(since.id)} shares no history with ${branch.upstream?.name}.`,
      "Name an earlier version of this branch with --since. In a shallow clone, `git fetch --unshallow` first.",
    );
  const olds = await readRange(repo.git, await listCommits(repo.git, [since.id, `^${oldBase}`]));
  const withoutMerges = (commits: readonly Commit[]) => commits.filter((commit) => !isMerge(commit));
  return runAlongside(repo, async (tempDir) => {
    const { git } = createScratch(repo, tempDir, NOBODY);
    const code = await compareCode(git, { base: oldBase, tip: since.id }, { base, tip: branch.ref.id });
    const commits = await compareCommits(git, withoutMerges(olds), withoutMerges(branch.commits));
    return { branch, since, baseMoved: (await distance(git, base, oldBase)).ahead, ...code, commits };
  });
}
