import { lstatSync, mkdtempSync, readdirSync, realpathSync, rmSync, type Stats } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Repository } from "../git/repository.ts";
import { shortHashOf } from "../runtime/digest.ts";
import { errorCode, errorText, refusal } from "../runtime/failure.ts";
import { listSharedMemory, makeTwinInMemory, removeTwinInMemory, SHARED_MEMORY } from "../runtime/memory-folder.ts";
import { takeLock } from "./lock.ts";
import { becomeReader, isLeftover, isOfLiveReader, readersMark } from "./owner.ts";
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

/** Tells this run's temporary folders and containers from those of other repositories, and of runs beside it. */
export function repositoryTag(repo: Repository): string {
  return ["ai-rebase", readersMark() ?? [], shortHashOf(repo.commonDir)].flat().join("-");
}

/** Only the holder of the lock may do this: what is not a live reader's then belongs to a run that died. */
function clearLeftovers(repo: Repository): void {
  const clear = (folder: string, names: readonly string[], isDead: (name: string, stats: Stats) => boolean) => {
    for (const name of names) {
      const stats = lstatSync(join(folder, name), { throwIfNoEntry: false });
      if (stats && isDead(name, stats)) remove(join(folder, name));
    }
  };
  const tag = repositoryTag(repo);
  const places = {
    [tmpdir()]: inTemporaryFolder((folder) => readdirSync(folder)),
    [SHARED_MEMORY]: listSharedMemory(),
  };
  for (const [folder, names] of Object.entries(places))
    clear(
      folder,
      names.filter((name) => name.startsWith("ai-rebase-")),
      (name, { uid, mtimeMs }) => uid === process.getuid?.() && isLeftover(tag, name, mtimeMs),
    );
  const drafts = readdirSync(storeDir(repo)).filter((name) => name.endsWith(DRAFT_SUFFIX));
  clear(storeDir(repo), drafts, (name, { mtimeMs }) => !isOfLiveReader(name, mtimeMs));
}

export async function withTempDir<T>(prefix: string, work: (tempDir: string) => Promise<T>): Promise<T> {
  const tempDir = inTemporaryFolder((folder) => realpathSync(mkdtempSync(join(folder, `${prefix}-`))));
  makeTwinInMemory(tempDir);
  try {
    return await work(tempDir);
  } finally {
    removeTwinInMemory(tempDir);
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

/** Runs `work`, which must move no branch and change no file, whatever other run is going. */
export function runAlongside<T>(repo: Repository, work: (tempDir: string) => Promise<T>): Promise<T> {
  becomeReader();
  return withTempDir(repositoryTag(repo), work);
}
