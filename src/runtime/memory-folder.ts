// Git replaces several small files at each step of a rebase, and a disk flushes each. In memory it is three times as fast.
import { mkdirSync, readdirSync, rmSync, statfsSync } from "node:fs";
import { basename, join } from "node:path";

export const SHARED_MEMORY = "/dev/shm";
/** Ample for two copies of the largest index. A container has far less. */
const LEAST_FREE_BYTES = 1024 ** 3;

const twins = new Map<string, string>();

const twinOf = (tempDir: string) => join(SHARED_MEMORY, basename(tempDir));

/** Gives `tempDir` a private twin in memory, where the system has room. */
export function makeTwinInMemory(tempDir: string): void {
  try {
    const { bavail, bsize } = statfsSync(SHARED_MEMORY);
    if (bavail * bsize < LEAST_FREE_BYTES) return;
    mkdirSync(twinOf(tempDir), { mode: 0o700 });
    twins.set(tempDir, twinOf(tempDir));
  } catch {
    // The disk will do.
  }
}

/** For a few small files. */
export function twinInMemory(tempDir: string): string | undefined {
  return twins.get(tempDir);
}

export function removeTwinInMemory(tempDir: string): void {
  if (twins.delete(tempDir)) rmSync(twinOf(tempDir), { recursive: true, force: true, maxRetries: 3 });
}

/** Nothing, on a system without such a folder. */
export function listSharedMemory(): string[] {
  try {
    return readdirSync(SHARED_MEMORY);
  } catch {
    return [];
  }
}
