import { appendFileSync, lstatSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { Failure } from "../runtime/failure.ts";
import type { ConfigEntry } from "./config.ts";
import { Git } from "./git.ts";
import { isLfsPointer, readBlob } from "./objects.ts";
import type { Repository } from "./repository.ts";
import { configEnvironment, initBorrowing, isCarried, type Scratch } from "./scratch.ts";
import { listSubmodules, type Submodule } from "./submodules.ts";

const CHECKOUT_SETTINGS = /^(filter\.|lfs\.|core\.(autocrlf|eol|symlinks)$)/;

const LARGEST_LFS_POINTER = 1024;

/** Where a checkout gets its content. */
interface Source {
  objectsDirs: string[];
  commonDir: string;
  settings: readonly ConfigEntry[];
}

function createRepository(repo: Repository, folder: string, { objectsDirs, commonDir, settings }: Source): Git {
  const git = new Git(folder, configEnvironment([["lfs.storage", join(commonDir, "lfs")], ...settings]));
  const gitDir = initBorrowing(git, { ...repo, commonDir }, objectsDirs);
  appendFileSync(join(gitDir, "config"), "[core]\nhooksPath = /dev/null\n");
  // Pinned, since the commands that run here may do anything to the folder, and `clean` follows.
  return git.with({ GIT_DIR: gitDir, GIT_WORK_TREE: folder });
}

function checkOut(git: Git, commit: string): Promise<Buffer> {
  return git.bytes(["checkout", "--quiet", "--force", "--detach", commit, "--"]);
}

function holdsPointer(file: string): boolean {
  const stats = lstatSync(file);
  return stats.isFile() && stats.size <= LARGEST_LFS_POINTER && isLfsPointer(readFileSync(file, "latin1"));
}

/** Checks a submodule out from the user's own clone of it. Nothing is fetched. */
async function fillSubmodule(repo: Repository, folder: string, { id, clone }: Submodule): Promise<Git | undefined> {
  if (!clone) return undefined;
  try {
    const commonDir = await clone.text(["rev-parse", "--path-format=absolute", "--git-common-dir"]);
    const settings = repo.config.entries.filter(([key]) => CHECKOUT_SETTINGS.test(key));
    const git = createRepository(repo, folder, { objectsDirs: [join(commonDir, "objects")], commonDir, settings });
    await checkOut(git, id);
    return git;
  } catch (error) {
    if (error instanceof Failure) return undefined;
    throw error;
  }
}

/** `prefix` is the path of the submodule that `git` runs in, with its slash, or nothing at the top. */
async function findLacking(git: Git, prefix: string): Promise<string[]> {
  const absent = await git.fields(["ls-files", "-z", "--deleted"]);
  if (absent.length > 0) return absent.map((path) => `the file ${prefix}${path}`);
  const inLfs = await git.fields(["ls-files", "-z", "--", ":(attr:filter=lfs)"]);
  return inLfs
    .filter((path) => holdsPointer(join(git.folder, path)))
    .map((path) => `the LFS content of ${prefix}${path}`);
}

/** All the files of a commit, in a repository of their own, for commands that must not touch the user's. */
export class FullCheckout {
  readonly folder: string;
  private readonly git: Git;
  private readonly repo: Repository;
  /** Those of the commit on show; undefined for one that stays empty. */
  private readonly submodules = new Map<string, Git | undefined>();

  constructor(repo: Repository, scratch: Scratch, folder: string) {
    const settings = repo.config.entries.filter(([key]) => isCarried(key) || CHECKOUT_SETTINGS.test(key));
    const objectsDirs = [join(scratch.gitDir, "objects"), repo.objectsDir];
    this.git = createRepository(repo, folder, { objectsDirs, commonDir: repo.commonDir, settings });
    this.repo = repo;
    this.folder = folder;
  }

  /** Leaves nothing of what an earlier command built, so that a result depends on the commit alone. */
  async show(commit: string): Promise<void> {
    for (const path of this.submodules.keys()) rmSync(join(this.folder, path), { recursive: true, force: true });
    this.submodules.clear();
    await this.git.bytes(["clean", "-ffdxq"]);
    await checkOut(this.git, commit);
    for (const submodule of await listSubmodules(this.repo, this.git, commit))
      this.submodules.set(submodule.path, await fillSubmodule(this.repo, join(this.folder, submodule.path), submodule));
  }

  /** Names whatever the folder lacks of the commit on show. */
  async complete(): Promise<string[]> {
    const lacking = await findLacking(this.git, "");
    for (const [path, git] of this.submodules)
      lacking.push(...(git ? await findLacking(git, `${path}/`) : [`the submodule ${path}`]));
    return lacking;
  }

  /** What commands have done to the files of the commit on show. Ignored files are left out. */
  async changesSince(commit: string): Promise<{ tracked: string[]; untracked: string[] }> {
    const names = ["--name-only", "--no-renames", "--ignore-submodules=untracked", "-z"];
    return {
      tracked: await this.git.fields(["diff", ...names, commit, "--"]),
      untracked: await this.git.fields(["ls-files", "--others", "--exclude-standard", "-z"]),
    };
  }

  /** A file as git would store it, with its line endings converted and its filters run. */
  async contentOf(path: string): Promise<Buffer> {
    return readBlob(this.git, await this.git.text(["hash-object", "-w", "--", path]));
  }
}
