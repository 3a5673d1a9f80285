// Git is started with Node's own spawn. A run makes dozens of short calls, and execa, which runs the user's
// commands and editor, would add about a fifth to the time of a whole tidy.
import { spawn } from "node:child_process";
import type { Readable } from "node:stream";
import type { Environment } from "../base/child-environment.ts";
import { errorCode, refusal } from "../base/failure.ts";
import { interrupt, interruptSignal } from "../base/interrupt.ts";

const KILLED = 128;

export interface GitProcess {
  stdout: Readable;
  /** Settles once it has ended and all its output is read. Rejects only if it was interrupted or could not start. */
  ended: Promise<{ code: number; stderr: string }>;
  stop(): void;
}

export function startGit(args: readonly string[], cwd: string, env: Environment, input: string | Buffer): GitProcess {
  const signal = interruptSignal();
  signal.throwIfAborted();
  const child = spawn("git", args, { cwd, env, signal });
  const errors: Buffer[] = [];
  child.stderr.on("data", (piece: Buffer) => errors.push(piece));
  // If git ends without reading its input, its exit code says why.
  child.stdin.on("error", () => {}).end(input);
  const ended = new Promise<{ code: number; stderr: string }>((resolve, reject) => {
    child.on("error", (error) => {
      if (errorCode(error) === "ENOENT") reject(refusal("git could not be started.", "Install git 2.39 or newer."));
      else if (!signal.aborted) reject(error);
    });
    // A hook that git started may hold the pipes open for long after an interruption.
    child.on("exit", () => signal.aborted && reject(signal.reason));
    child.on("close", (code, killedBy) => {
      // Ctrl-C goes to git as well as to us, and git's end can be the first that we hear of it.
      if (killedBy === "SIGINT") interrupt();
      if (signal.aborted) reject(signal.reason);
      else resolve({ code: code ?? KILLED, stderr: Buffer.concat(errors).toString() });
    });
  });
  return { stdout: child.stdout, ended, stop: () => child.kill() };
}
