import { lstatSync, mkdtempSync, readdirSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Repository } from "../git/repository.ts";
import { errorCode, errorText, refusal } from "../runtime/failure.ts";
import { digest } from "./cache.ts";
import { takeLock } from "./lock.ts";
import { DRAFT_SUFFIX, storeDir } from "./stored-file.ts";

function remove(path: string): void {
  rmSync(path, { recursive: true, force: true, maxRetries: 3 });
}

/** Does something in the system's temporary folder, and blames that folder if it fails. */
function inTemporaryFolder<T>(work: (folder: string) => T): T {
  const folder = tmpdir();
  try {
    return work(folder);
  } catch (error) {
    if (errorCode(error) === "ENOSPC" || errorCode(error) === "EDQUOT") throw error;
    const problem = errorCode(error) === "ENOENT" ? "does not exist" : `cannot be used (${errorText(error)})`;
    throw refusal(`The temporary folder ${folder} ${problem}.`, "Set TMPDIR to a folder that you can write to.");
  }
}

/** Tells this repository's temporary folders and containers from those of others. */
export function repositoryTag(repo: Repository): string {
  return `ai-rebase-${digest(repo.commonDir).slice(0, 12)}`;
}

/** Only the holder of the lock may do this: anything with these names then belongs to a run that died. */
function clearLeftovers(repo: Repository): void {
  const paths = (folder: string, matches: (name: string) => boolean) =>
    readdirSync(folder)
      .filter(matches)
      .map((name) => join(folder, name));
  const tag = repositoryTag(repo);
  const leftovers = [
    ...inTemporaryFolder((folder) => paths(folder, (name) => name.startsWith(tag))).filter(
      (path) => lstatSync(path).uid === process.getuid?.(),
    ),
    ...paths(storeDir(repo), (name) => name.endsWith(DRAFT_SUFFIX)),
  ];
  leftovers.forEach(remove);
}

export async function withTempDir<T>(prefix: string, work: (tempDir: string) => Promise<T>): Promise<T> {
  const tempDir = inTemporaryFolder((folder) => realpathSync(mkdtempSync(join(folder, `${prefix}-`))));
  try {
    return await work(tempDir);
  } finally {
    remove(tempDir);
  }
}

/** Runs `work` as the repository's only run, with a private folder that goes away afterwards. */
export async function runExclusively<T>(repo: Repository, work: (tempDir: string) => Promise<T>): Promise<T> {
  const release = takeLock(storeDir(repo));
  try {
    clearLeftovers(repo);
    return await withTempDir(repositoryTag(repo), work);
  } finally {
    release();
  }
}
