import { type ChildProcess, spawn } from "node:child_process";
import type { Readable } from "node:stream";

/** Pipes close with the child, unless a job that it left in the background has them too. */
const CLOSING_MS = 30;

/** A job that writes to a closed pipe is killed, so `cat` reads on in our place until the job ends. */
function handOver(pipe: Readable): void {
  spawn("cat", { stdio: [pipe, "ignore", "ignore"], cwd: "/", detached: true })
    .on("error", () => {})
    .unref();
  pipe.destroy();
}

/**
 * Settles once a child has exited and all that it wrote has been read. Its background jobs are not waited for.
 * From the exit on, the pipes must be read without pause.
 */
export function outputRead(child: ChildProcess): Promise<void> {
  return new Promise((resolve) => {
    let timer: NodeJS.Timeout | undefined;
    const letGo = () => {
      for (const pipe of [child.stdout, child.stderr]) if (pipe && !pipe.destroyed) handOver(pipe);
      resolve();
    };
    child.once("exit", () => {
      // Between a timer and an immediate, Node empties every pipe, however late the timer is.
      timer = setTimeout(() => setImmediate(letGo), CLOSING_MS);
    });
    child.once("close", () => {
      clearTimeout(timer);
      resolve();
    });
  });
}
