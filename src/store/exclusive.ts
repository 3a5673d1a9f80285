import { lstatSync, mkdtempSync, readdirSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Repository } from "../git/repository.ts";
import { digest } from "./cache.ts";
import { takeLock } from "./lock.ts";
import { DRAFT_SUFFIX, storeDir } from "./stored-file.ts";

function remove(path: string): void {
  rmSync(path, { recursive: true, force: true, maxRetries: 3 });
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
    ...paths(tmpdir(), (name) => name.startsWith(tag)).filter((path) => lstatSync(path).uid === process.getuid?.()),
    ...paths(storeDir(repo), (name) => name.endsWith(DRAFT_SUFFIX)),
  ];
  leftovers.forEach(remove);
}

export async function withTempDir<T>(prefix: string, work: (tempDir: string) => Promise<T>): Promise<T> {
  const tempDir = realpathSync(mkdtempSync(join(tmpdir(), `${prefix}-`)));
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
