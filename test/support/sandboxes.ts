import { spawnSync } from "node:child_process";
import { chmodSync, mkdtempSync, rmSync, statfsSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const MEMORY = "/dev/shm";
const ROOM_NEEDED = 2 ** 31;

function folderInMemory() {
  try {
    const { bavail, bsize } = statfsSync(MEMORY);
    return bavail * bsize >= ROOM_NEEDED ? mkdtempSync(join(MEMORY, "air-")) : undefined;
  } catch {
    return undefined;
  }
}

/** Keeps test repositories in memory where there is room, and where hooks can be run from there. */
export default function placeSandboxes() {
  const folder = process.env.TEST_SANDBOXES ? undefined : folderInMemory();
  if (!folder) return undefined;
  chmodSync(folder, 0o755);
  writeFileSync(join(folder, "probe"), "#!/bin/sh\n", { mode: 0o755 });
  if (spawnSync(join(folder, "probe")).status === 0) process.env.TEST_SANDBOXES = folder;
  return () => rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
}
