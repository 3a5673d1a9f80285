// Finds the private files of a repository, committed or only on the disk, and reads them.
import { readdirSync, readFileSync, statSync } from "node:fs";
import { basename } from "node:path";
import { readSmallBlobs } from "../git/blobs.ts";
import type { Git } from "../git/git.ts";
import { readObjects } from "../git/objects.ts";
import type { Repository } from "../git/repository.ts";
import { unique } from "../runtime/collections.ts";
import { errorCode } from "../runtime/failure.ts";
import { LIMITS } from "../runtime/limits.ts";
import { IGNORE_FILE, isAlwaysPrivate, type PathTest, readRules, withOriginals } from "./private-names.ts";

export interface PrivateVersion {
  path: string;
  id: string;
}

/** `location` is in bytes, as a name that is not UTF-8 cannot be opened by its `path`. */
interface DiskFile {
  path: string;
  location: Buffer;
}

async function filesIn(git: Git, tree: string): Promise<PrivateVersion[]> {
  return (await git.fields(["ls-tree", "-rz", "--full-tree", tree])).flatMap((entry) => {
    const [, id, path] = /^\d+ blob (\w+)\t(.*)$/s.exec(entry) ?? [];
    return id && path ? { id, path } : [];
  });
}

/** Of a folder that git ignores, such as node_modules, only the top level and the rules are listed. */
async function filesOnDisk({ git, workTree }: Repository): Promise<DiskFile[]> {
  const list = async (...kinds: string[]) =>
    (await git.bytes(["-C", workTree, "ls-files", "-z", ...kinds])).toString("latin1").split("\0");
  const locate = (name: string) => Buffer.concat([Buffer.from(`${workTree}/`), Buffer.from(name, "latin1")]);
  const inside = (folder: string) => {
    try {
      return readdirSync(locate(folder), "latin1").map((name) => folder + name);
    } catch {
      return [];
    }
  };
  const names = await Promise.all([
    list("--exclude-standard", "--cached", "--others"),
    list("--exclude-standard", "--others", "--ignored", "--directory"),
    list("--others", `:(glob)**/${IGNORE_FILE}`),
  ]);
  return unique(names.flat().flatMap((name) => (name.endsWith("/") ? inside(name) : name || []))).map((name) => ({
    path: Buffer.from(name, "latin1").toString(),
    location: locate(name),
  }));
}

function fromDisk({ path, location }: DiskFile): Buffer | undefined {
  try {
    const stats = statSync(location);
    return stats.isFile() && (isRules(path) || stats.size <= LIMITS.conflictFileBytes)
      ? readFileSync(location)
      : undefined;
  } catch (error) {
    // Rules that exist but cannot be read must stop the run, not be skipped.
    if (isRules(path) && errorCode(error) === "EACCES") throw error;
    return undefined;
  }
}

function isRules(path: string): boolean {
  return basename(path) === IGNORE_FILE;
}

/**
 * A path is private if the work tree's `.rebase-ignore` files say so, or those of any of some revisions, so a branch
 * from before a rule was added still obeys it.
 */
export class PrivateFiles {
  private readonly rules: PathTest[] = [isAlwaysPrivate];
  private readonly verdicts = new Map<string, boolean>();
  private onDisk: DiskFile[] = [];
  private committed: PrivateVersion[] = [];

  static async find(repo: Repository, revisions: readonly string[]): Promise<PrivateFiles> {
    const found = new PrivateFiles();
    const roots = await readObjects(
      repo.git,
      revisions.map((revision) => `${revision}^{tree}`),
    );
    const versions = new Map<string, PrivateVersion>();
    for (const tree of unique(roots.flatMap((root) => root?.id ?? [])))
      for (const file of await filesIn(repo.git, tree)) versions.set(file.id + file.path, file);
    const [committed, onDisk] = [[...versions.values()], await filesOnDisk(repo)];
    const add = (path: string, bytes: Buffer | undefined) =>
      bytes && found.rules.push(readRules(path, bytes, repo.config.flag("core.ignoreCase") ?? false));
    const ruleFiles = committed.filter(({ path }) => isRules(path));
    const blobs = await readObjects(
      repo.git,
      ruleFiles.map(({ id }) => id),
    );
    for (const [index, { path }] of ruleFiles.entries()) add(path, blobs[index]?.content);
    for (const file of onDisk) if (isRules(file.path)) add(file.path, fromDisk(file));
    found.committed = committed.filter(({ path }) => found.has(path));
    found.onDisk = onDisk.filter(({ path }) => found.has(path));
    return found;
  }

  has(path: string): boolean {
    const verdict =
      this.verdicts.get(path) ?? withOriginals(path).some((name) => this.rules.some((rule) => rule(name)));
    this.verdicts.set(path, verdict);
    return verdict;
  }

  get paths(): string[] {
    return unique([...this.committed, ...this.onDisk].map(({ path }) => path));
  }

  /** The content of each, and of the blobs `others`, but for the very large. */
  async *contents(git: Git, others: readonly string[]): AsyncGenerator<Buffer> {
    const ids = unique([...this.committed.map(({ id }) => id), ...others]);
    for await (const { content } of readSmallBlobs(git, ids, LIMITS.conflictFileBytes)) yield content;
    for (const file of this.onDisk) {
      const content = fromDisk(file);
      if (content) yield content;
    }
  }
}
