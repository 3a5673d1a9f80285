import { existsSync, mkdirSync, readlinkSync, rmdirSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { errorCode, refusal } from "../runtime/failure.ts";
import { readIfPresent } from "../runtime/files.ts";

const HEARTBEAT_MS = 1000;
const SILENCE_MS = 10_000;
/** How long a lock may be empty, between its creation and the write that names its holder. */
const UNNAMED_MS = 1000;

/** Where our process id means something: a container has its own numbering. */
export function processSpace(): string {
  return `${hostname()}/${existsSync("/proc/self/ns/pid") ? readlinkSync("/proc/self/ns/pid") : ""}`;
}

export function isRunning(pid: number): boolean {
  try {
    process.kill(pid, 0);
    const zombie = /\) Z /.test(readIfPresent(`/proc/${pid}/stat`) ?? "");
    return !zombie && pid !== process.pid;
  } catch (error) {
    return errorCode(error) === "EPERM";
  }
}

function isHeld(path: string): boolean {
  const [pid, space] = (readIfPresent(path) ?? "").split("\n");
  if (space === processSpace()) return isRunning(Number(pid));
  const silence = Date.now() - (statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0);
  return silence < (space ? SILENCE_MS : UNNAMED_MS);
}

/** Whether another run holds the lock now. */
export function isLocked(folder: string): boolean {
  return isHeld(join(folder, "lock"));
}

function tryToCreate(path: string): boolean {
  try {
    writeFileSync(path, `${process.pid}\n${processSpace()}\n`, { flag: "wx" });
    return true;
  } catch (error) {
    if (errorCode(error) === "EEXIST") return false;
    rmSync(path, { force: true });
    throw error;
  }
}

function ignoringErrors(work: () => void): void {
  try {
    work();
  } catch {
    // The callers do housekeeping, whose failure changes nothing for the user.
  }
}

/** Makes this the only run in the repository, taking over from one that was killed. Returns the release. */
export function takeLock(folder: string): () => void {
  mkdirSync(folder, { recursive: true });
  const path = join(folder, "lock");
  let taken = tryToCreate(path);
  if (!taken && !isHeld(path)) {
    rmSync(path, { force: true });
    taken = tryToCreate(path);
  }
  if (!taken) {
    throw refusal(
      "Another ai-rebase is already running in this repository.",
      `Wait for it to finish. If there is none, delete ${path}.`,
    );
  }
  const beat = () => ignoringErrors(() => utimesSync(path, new Date(), new Date()));
  const heartbeat = setInterval(beat, HEARTBEAT_MS).unref();
  return () => {
    clearInterval(heartbeat);
    rmSync(path, { force: true });
    // Succeeds only if the run stored nothing.
    ignoringErrors(() => rmdirSync(folder));
  };
}
