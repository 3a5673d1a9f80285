import { appendFileSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import type { Environment } from "../runtime/child-environment.ts";
import { readIfPresent } from "../runtime/files.ts";
import { twinInMemory } from "../runtime/memory-folder.ts";
import type { Person } from "./commits.ts";
import type { ConfigEntry } from "./config.ts";
import { Git } from "./git.ts";
import type { Repository } from "./repository.ts";

/**
 * A throwaway repository that borrows the user's objects. It has its own refs, index, settings and new
 * objects, so nothing done in it can reach the user's repository until `keepCommits`.
 */
export interface Scratch {
  git: Git;
  gitDir: string;
  committer: Person;
}

/** The only settings that carry over: how to merge, and how a partial clone fetches what it lacks. */
const CARRIED =
  /^(merge\.|diff\.(renames|renamelimit|algorithm)$|core\.(attributesfile|sshcommand|protect\w+)$|(remote|credential|https?|url|ssh|protocol|safe)\.)/;

/** Only top-level files are checked out, so the cost of a rebase does not grow with the repository. */
const SPARSE_CONFIG = `[core]
sparseCheckout = true
sparseCheckoutCone = true
logAllRefUpdates = false
looseCompression = 0
fsync = none
bigFileThreshold = 8m
symlinks = false
[index]
sparse = true
[commit]
cleanup = verbatim
status = false
[rerere]
enabled = false
`;

/** Those files are exact copies of their blobs: no filter runs and none looks modified. */
const NO_CONVERSION = "* -text !eol -filter -ident !working-tree-encoding !diff -export-ignore -export-subst\n";

export function isCarried(key: string): boolean {
  return CARRIED.test(key);
}

/** Makes these entries the whole of git's configuration. They stay off the disk, as they may hold credentials. */
export function configEnvironment(entries: readonly ConfigEntry[]): Environment {
  const env: Environment = {
    GIT_CONFIG_NOSYSTEM: "1",
    GIT_CONFIG_GLOBAL: "/dev/null",
    GIT_CONFIG_PARAMETERS: undefined,
    GIT_CONFIG_COUNT: String(entries.length),
  };
  entries.forEach(([key, value], index) => {
    env[`GIT_CONFIG_KEY_${index}`] = key;
    env[`GIT_CONFIG_VALUE_${index}`] = value;
  });
  return env;
}

/** Git's quoting, for a path that may hold spaces or line breaks. */
export function quoted(path: string): string {
  return `"${path.replace(/["\\]/g, "\\$&").replaceAll("\n", "\\n")}"`;
}

/**
 * Makes an empty repository at `git.folder` that can read the objects in `objectsDirs`. It is the documented
 * minimum of a repository, written directly: `git init` costs a process, and obeys templates and defaults.
 * With `apart`, that is its git directory, and only the objects, which may be large, stay beside the folder.
 */
export function initBorrowing(git: Git, repo: Repository, objectsDirs: readonly string[], apart?: string): string {
  const gitDir = apart ?? join(git.folder, ".git");
  if (apart && !existsSync(join(apart, "objects"))) {
    for (const folder of [git.folder, `${git.folder}-objects`]) mkdirSync(folder, { recursive: true });
    symlinkSync(`${git.folder}-objects`, join(apart, "objects"));
    // A merge driver may look for the repository from its folder.
    writeFileSync(join(git.folder, ".git"), `gitdir: ${apart}\n`);
  }
  for (const folder of ["objects/info", "objects/pack", "refs/heads", "info"])
    mkdirSync(join(gitDir, folder), { recursive: true });
  writeFileSync(join(gitDir, "HEAD"), "ref: refs/heads/unborn\n");
  writeFileSync(
    join(gitDir, "config"),
    `[core]\nrepositoryFormatVersion = 1\n[extensions]\nobjectFormat = ${repo.objectFormat}\n`,
  );
  const extra = git.env.GIT_ALTERNATE_OBJECT_DIRECTORIES?.split(delimiter) ?? [];
  writeFileSync(
    join(gitDir, "objects/info/alternates"),
    [...objectsDirs, ...extra].map((dir) => `${quoted(dir)}\n`).join(""),
  );
  const shallow = readIfPresent(repo.commonDir, "shallow");
  if (shallow) writeFileSync(join(gitDir, "shallow"), shallow);
  return gitDir;
}

export function createScratch(repo: Repository, tempDir: string, committer: Person): Scratch {
  const folder = join(tempDir, "scratch");
  const git = new Git(folder, {
    ...configEnvironment(repo.config.entries.filter(([key]) => isCarried(key))),
    GIT_AUTHOR_NAME: committer.name,
    GIT_AUTHOR_EMAIL: committer.email,
    GIT_COMMITTER_NAME: committer.name,
    GIT_COMMITTER_EMAIL: committer.email,
    GIT_COMMITTER_DATE: `@${committer.date}`,
    GIT_NOTES_REWRITE_REF: undefined,
  });
  const gitDir = initBorrowing(git, repo, [repo.objectsDir], twinInMemory(tempDir));
  appendFileSync(join(gitDir, "config"), SPARSE_CONFIG);
  writeFileSync(join(gitDir, "info/sparse-checkout"), "/*\n!/*/\n");
  const attributes = readIfPresent(repo.commonDir, "info/attributes") ?? "";
  writeFileSync(join(gitDir, "info/attributes"), `${attributes}\n${NO_CONVERSION}`);
  // Pinned, so that git can never fall back on a repository further up.
  return { git: git.with({ GIT_DIR: gitDir, GIT_WORK_TREE: folder }), gitDir, committer };
}

/** A commit's id once one is checked out. The scratch repository keeps its refs in plain files, so this takes no process. */
export function readScratchHead({ gitDir }: Scratch): string {
  return readFileSync(join(gitDir, "HEAD"), "latin1").trim();
}

/** Git with the user's settings, such as their signing key, that reads and writes the scratch objects. */
export function withUserSettings(repo: Repository, scratch: Scratch): Git {
  return repo.git.with({ GIT_OBJECT_DIRECTORY: join(scratch.gitDir, "objects") });
}

/**
 * In a partial clone, new trees can point at objects that only the trees fetched for the rehearsal promise.
 * Without those, git takes the objects for lost, and `git fsck` and `git gc` fail.
 */
async function keepFetched(repo: Repository, scratch: Scratch): Promise<void> {
  const folder = join(scratch.gitDir, "objects/pack");
  for (const marker of readdirSync(folder).filter((name) => name.endsWith(".promisor"))) {
    if (existsSync(join(repo.objectsDir, "pack", marker))) continue;
    const input = readFileSync(join(folder, marker.replace(/promisor$/, "pack")));
    await repo.git.bytes(["index-pack", "--stdin", "--promisor"], { input });
  }
}

/** Copies the new objects behind `tips` into the user's repository, as one pack that git flushes to disk. */
export async function keepCommits(repo: Repository, scratch: Scratch, tips: string[], known: string[]): Promise<void> {
  const input = [...tips, ...known.map((id) => `^${id}`), ""].join("\n");
  const pack = await scratch.git.bytes(["pack-objects", "--quiet", "--revs", "--local", "--window=0", "--stdout"], {
    input,
  });
  await keepFetched(repo, scratch);
  const objectCount = pack.readUInt32BE(8);
  if (objectCount > 0) await repo.git.bytes(["index-pack", "--stdin"], { input: pack });
}
