import { spawn } from "node:child_process";
import { once } from "node:events";
import { childEnvironment, type Environment } from "./child-environment.ts";
import { outputRead } from "./child-output.ts";
import { onInterrupt, throwIfInterrupted } from "./interrupt.ts";
import { signalProcess } from "./process-tree.ts";

export interface ShellJob {
  folder: string;
  /** Ends the command early. */
  signal: AbortSignal;
  input?: string;
  variables?: Environment;
  onStdout(piece: Buffer): void;
  onStderr(piece: Buffer): void;
}

/**
 * Runs a command that the user chose, and gives its exit code or the signal that ended it. Its whole process group
 * ends with it, with `signal`, or on Ctrl-C.
 */
export async function runShellGroup(command: string, job: ShellJob): Promise<number | string> {
  throwIfInterrupted();
  job.signal.throwIfAborted();
  const child = spawn("sh", ["-c", command], {
    cwd: job.folder,
    env: { ...childEnvironment(), ...job.variables },
    stdio: [job.input === undefined ? "ignore" : "pipe", "pipe", "pipe"],
    detached: true,
  });
  const stopGroup = () => child.pid && signalProcess(-child.pid, "SIGKILL");
  child.stdout?.on("data", job.onStdout);
  child.stderr?.on("data", job.onStderr);
  // A command need not read its input; its exit code says how it went.
  child.stdin?.on("error", () => {}).end(job.input);
  job.signal.addEventListener("abort", stopGroup);
  const stopListening = onInterrupt(stopGroup);
  child.once("exit", stopGroup);
  try {
    await Promise.all([once(child, "exit"), outputRead(child)]);
  } finally {
    job.signal.removeEventListener("abort", stopGroup);
    stopListening();
  }
  throwIfInterrupted();
  return child.exitCode ?? child.signalCode ?? "a signal";
}
