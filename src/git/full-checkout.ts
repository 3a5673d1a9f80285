import { appendFileSync } from "node:fs";
import { join } from "node:path";
import { Git } from "./git.ts";
import { readBlob } from "./objects.ts";
import type { Repository } from "./repository.ts";
import { configEnvironment, initBorrowing, isCarried, type Scratch } from "./scratch.ts";

const CHECKOUT_SETTINGS = /^(filter\.|lfs\.|core\.(autocrlf|eol|symlinks)$)/;

/** All the files of a commit, in a repository of their own, for commands that must not touch the user's. */
export class FullCheckout {
  readonly folder: string;
  private readonly git: Git;

  constructor(repo: Repository, scratch: Scratch, folder: string) {
    const settings = repo.config.entries.filter(([key]) => isCarried(key) || CHECKOUT_SETTINGS.test(key));
    const lfsStore = ["lfs.storage", join(repo.commonDir, "lfs")] as const;
    const git = new Git(folder, configEnvironment([lfsStore, ...settings]));
    const gitDir = initBorrowing(git, repo, [join(scratch.gitDir, "objects"), repo.objectsDir]);
    appendFileSync(join(gitDir, "config"), "[core]\nhooksPath = /dev/null\n");
    // Pinned, since the commands that run here may do anything to the folder, and `clean` follows.
    this.git = git.with({ GIT_DIR: gitDir, GIT_WORK_TREE: folder });
    this.folder = folder;
  }

  /** Leaves nothing of what an earlier command built, so that a result depends on the commit alone. */
  async show(commit: string): Promise<void> {
    await this.git.bytes(["clean", "-ffdxq"]);
    await this.git.bytes(["checkout", "--quiet", "--force", "--detach", commit, "--"]);
  }

  /** A file as git would store it, with its line endings converted and its filters run. */
  async contentOf(path: string): Promise<Buffer> {
    return readBlob(this.git, await this.git.text(["hash-object", "-w", "--", path]));
  }
}
