import type { Git } from "./git.ts";
import { writeBlob } from "./objects.ts";

export interface IndexEntry {
  mode: string;
  id: string;
}

/** In a rebase `onto` is the branch being built on (git's "ours") and `replayed` the user's commit ("theirs"). */
export interface UnmergedFile {
  path: string;
  ancestor?: IndexEntry;
  onto?: IndexEntry;
  replayed?: IndexEntry;
}

const STAGES = { 1: "ancestor", 2: "onto", 3: "replayed" } as const;

export async function listUnmerged(git: Git): Promise<UnmergedFile[]> {
  const files = new Map<string, UnmergedFile>();
  for (const field of await git.fields(["ls-files", "--unmerged", "--sparse", "-z"])) {
    const [, mode = "", id = "", stage, path = ""] = /^(\d+) (\w+) ([123])\t(.*)$/s.exec(field) ?? [];
    files.set(path, { path, ...files.get(path), [STAGES[Number(stage) as 1 | 2 | 3]]: { mode, id } });
  }
  return [...files.values()];
}

/** Changes the index alone. */
export async function setEntries(git: Git, entries: readonly (IndexEntry & { path: string })[]): Promise<void> {
  const input = entries.map(({ mode, id, path }) => `${mode} ${id}\t${path}\0`).join("");
  await git.bytes(["update-index", "-z", "--index-info"], { input });
}

/** Resolves paths in the index and the work tree. No entry deletes the path. */
export async function stageEntries(git: Git, entries: ReadonlyMap<string, IndexEntry | undefined>): Promise<void> {
  const kept = [...entries].flatMap(([path, entry]) => (entry ? [{ path, ...entry }] : []));
  const deleted = [...entries.keys()].filter((path) => !entries.get(path));
  if (deleted.length > 0) {
    await git.bytes([
      "--literal-pathspecs",
      "rm",
      "--quiet",
      "--force",
      "--sparse",
      "--ignore-unmatch",
      "--",
      ...deleted,
    ]);
  }
  if (kept.length === 0) return;
  await setEntries(git, kept);
  await git.bytes(["checkout-index", "--force", "--index", "--ignore-skip-worktree-bits", "-z", "--stdin"], {
    input: kept.map(({ path }) => `${path}\0`).join(""),
  });
}

/** Stages paths as they are in the work tree, deleted ones too. */
export async function stagePaths(git: Git, paths: readonly string[]): Promise<void> {
  if (paths.length === 0) return;
  const input = paths.map((path) => `${path}\0`).join("");
  await git.bytes(["update-index", "--add", "--remove", "-z", "--stdin"], { input });
}

export function writeTree(git: Git): Promise<string> {
  return git.text(["write-tree"]);
}

/** The values that the user's attributes give each path, leaving out those that are unspecified. */
export async function readAttributes(
  git: Git,
  names: readonly string[],
  paths: readonly string[],
): Promise<Map<string, Record<string, string>>> {
  const found = new Map<string, Record<string, string>>();
  if (paths.length === 0) return found;
  const input = paths.map((path) => `${path}\0`).join("");
  const fields = await git.fields(["check-attr", "-z", "--stdin", ...names], { input });
  for (let at = 0; at < fields.length; at += 3) {
    const [path = "", name = "", value = ""] = fields.slice(at, at + 3);
    if (value !== "unspecified") found.set(path, { ...found.get(path), [name]: value });
  }
  return found;
}

/** Tracked files whose changes are not staged. */
export function listUnstaged(git: Git): Promise<string[]> {
  return git.fields([
    "diff",
    "--name-only",
    "--no-relative",
    "--no-renames",
    "--no-ext-diff",
    "--ignore-submodules",
    "-z",
  ]);
}

export async function hasStagedChanges(git: Git): Promise<boolean> {
  return (
    (await git.query(["diff-index", "--cached", "--quiet", "--ignore-submodules=none", "HEAD", "--"])) === undefined
  );
}

/** Content as it would be written to this path in the work tree, with its line endings converted. */
export async function asCheckedOut(git: Git, path: string, content: Buffer): Promise<Buffer> {
  return git.bytes(["cat-file", "--filters", `--path=${path}`, await writeBlob(git, content)]);
}
