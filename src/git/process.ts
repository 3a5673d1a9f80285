// Git is started with Node's own spawn. A run makes dozens of short calls, and execa, which runs the user's
// editor, would add about a fifth to the time of a whole tidy.
import { spawn } from "node:child_process";
import { Socket } from "node:net";
import { PassThrough, pipeline, type Readable } from "node:stream";
import type { Environment } from "../runtime/child-environment.ts";
import { outputRead } from "../runtime/child-output.ts";
import { errorCode, refusal } from "../runtime/failure.ts";
import { interrupt, interruptSignal, onInterrupt } from "../runtime/interrupt.ts";
import { endGit, stopHooks } from "./stopping.ts";

const KILLED = 128;
const HOOK_STOPPED = "A hook was stopped, because the run was interrupted.\n";

export type GitInput = string | Buffer | Generator<Buffer> | Readable;

export interface GitProcess {
  stdout: Readable;
  /** Settles once it has ended and all its output is read. Rejects only if it was interrupted or could not start. */
  ended: Promise<{ code: number; stderr: string }>;
  stop(): void;
  /** Whether the program waits for it before exiting, as it does unless told otherwise. */
  setAwaited(isAwaited: boolean): void;
}

export function startGit(args: readonly string[], cwd: string, env: Environment, input: GitInput): GitProcess {
  const signal = interruptSignal();
  signal.throwIfAborted();
  const child = spawn("git", args, { cwd, env });
  const errors: Buffer[] = [];
  child.stderr.on("data", (piece: Buffer) => errors.push(piece));
  // If git ends without reading its input, its exit code says why.
  child.stdin.on("error", () => {});
  if (typeof input === "string" || Buffer.isBuffer(input)) child.stdin.end(input);
  else pipeline(input, child.stdin, () => {});
  const stdout = new PassThrough().on("drain", () => child.stdout.resume());
  let exited = false;
  // A slow reader holds git back, but what git leaves in the pipe is taken at once.
  child.stdout.on("data", (piece: Buffer) => stdout.write(piece) || exited || child.stdout.pause());
  let hookStopped = false;
  const stopListening = onInterrupt(() => {
    if (child.pid === undefined) return;
    if (signal.aborted) endGit(child, child.pid);
    else
      stopHooks(child, child.pid, () => {
        hookStopped = true;
      });
  });
  child.once("exit", (_code, killedBy) => {
    exited = true;
    child.stdout.resume();
    stopListening();
    // Ctrl-C goes to git as well as to us, and git's end can be the first that we hear of it.
    if (killedBy === "SIGINT") interrupt();
  });
  const ended = new Promise<{ code: number; stderr: string }>((resolve, reject) => {
    child.on("error", (error) => {
      const missing = errorCode(error) === "ENOENT";
      stopListening();
      reject(missing ? refusal("git could not be started.", "Install git 2.39 or newer.") : error);
    });
    void outputRead(child).then(() => {
      stdout.end();
      const stderr = `${Buffer.concat(errors)}${hookStopped ? HOOK_STOPPED : ""}`;
      if (signal.aborted) reject(signal.reason);
      else resolve({ code: child.exitCode ?? KILLED, stderr });
    });
  });
  const setAwaited = (isAwaited: boolean) => {
    const pipes = child.stdio.filter((pipe) => pipe instanceof Socket);
    for (const handle of [child, ...pipes]) handle[isAwaited ? "ref" : "unref"]();
  };
  return { stdout, ended, stop: () => child.kill(), setAwaited };
}
