import type { Git } from "./git.ts";
import type { RebaseSite } from "./rebase.ts";
import { withIndexCopy } from "./snapshot.ts";
import type { IndexEntry } from "./staging.ts";
import { nulSeparated } from "./staging.ts";

/** By path, with one character a byte. A path with no entry is deleted. */
export type ChangedFiles = Map<string, IndexEntry | undefined>;

async function readRaw(git: Git, command: readonly string[], trees: readonly string[]) {
  const format = ["--raw", "--no-renames", "--ignore-submodules=none", "-z"];
  const output = await git.bytes([...command, ...format, ...trees, "--"]);
  return [...output.toString("latin1").matchAll(/:\d+ (\d+) \w+ (\w+) (\w)\0([^\0]*)\0/g)];
}

function asChangedFiles(changes: readonly RegExpMatchArray[]): ChangedFiles {
  return new Map(
    changes.map(([, mode = "", id = "", status, path = ""]) => [path, status === "D" ? undefined : { mode, id }]),
  );
}

const INDEX_DIFF = ["diff-index", "--cached", "--ita-invisible-in-index"];

export async function filesChanged(git: Git, from: string, to: string): Promise<ChangedFiles> {
  return asChangedFiles(await readRaw(git, ["diff-tree", "-r"], [from, to]));
}

/** Where the index differs from a tree. */
export async function stagedAgainst(git: Git, tree: string): Promise<ChangedFiles> {
  return asChangedFiles(await readRaw(git, INDEX_DIFF, [tree]));
}

/** How the index, and what a commit would take, differ from HEAD. */
export interface Uncommitted {
  staged: ChangedFiles;
  /** The same, or with `all` what `git commit --all` would take. */
  files: ChangedFiles;
}

/** Git with the index that `git commit --all` would commit. The user's own stays as it is. */
export async function withAllStaged(site: RebaseSite, tempDir: string): Promise<Git> {
  const git = withIndexCopy(site, tempDir);
  await git.bytes(["add", "--update"]);
  return git;
}

/** Undefined if the index has conflicts. */
export async function readUncommitted(
  site: RebaseSite,
  tempDir: string,
  { all }: { all: boolean },
): Promise<Uncommitted | undefined> {
  const [changes, hasUnstaged] = await Promise.all([
    readRaw(site.git, INDEX_DIFF, ["HEAD"]),
    all && site.git.attempt(["diff-files", "--quiet", "--ignore-submodules=none"]).then(({ code }) => code !== 0),
  ]);
  if (changes.some(([, , , status]) => status === "U")) return undefined;
  const staged = asChangedFiles(changes);
  return { staged, files: hasUnstaged ? await stagedAgainst(await withAllStaged(site, tempDir), "HEAD") : staged };
}

/** Changes the index alone. The entries keep their assume-unchanged and skip-worktree flags. */
export async function stageExactly(git: Git, files: ChangedFiles, hashLength: number): Promise<void> {
  const update = (flags: string[], records: string[]) =>
    records.length > 0 &&
    git.bytes(["update-index", "-z", ...flags], { input: Buffer.from(nulSeparated(records), "latin1") });
  const listed = (await git.bytes(["ls-files", "-v", "--sparse", "-z"])).toString("latin1").split("\0");
  const flagged = (tag: RegExp) =>
    listed.flatMap((entry) => (tag.test(entry) && files.get(entry.slice(2)) ? entry.slice(2) : []));
  await update(
    ["--replace", "--index-info"],
    [...files].map(([path, entry]) => `${entry?.mode ?? 0} ${entry?.id ?? "0".repeat(hashLength)}\t${path}`),
  );
  await update(["--assume-unchanged", "--stdin"], flagged(/^[hs]/));
  await update(["--skip-worktree", "--stdin"], flagged(/^[Ss]/));
}
