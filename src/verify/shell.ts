import { childEnvironment } from "../base/child-environment.ts";
import { interruptSignal } from "../base/interrupt.ts";
import { OutputTail, type RunResult } from "./runner.ts";

/** Runs a command that the user chose. When it ends, or its time does, so does everything that it started. */
export async function runInShell(command: string, folder: string, timeoutSeconds: number): Promise<RunResult> {
  const { execa } = await import("execa");
  const interrupted = interruptSignal();
  interrupted.throwIfAborted();
  const child = execa("sh", ["-c", command], {
    cwd: folder,
    env: childEnvironment(),
    extendEnv: false,
    stdin: "ignore",
    all: true,
    buffer: false,
    reject: false,
    detached: true,
  });
  const stopGroup = () => {
    try {
      if (child.pid) process.kill(-child.pid, "SIGKILL");
    } catch {
      // The whole group has ended already.
    }
  };
  const tail = new OutputTail();
  const deadline = AbortSignal.timeout(timeoutSeconds * 1000);
  child.all.on("data", (piece: Buffer) => tail.add(piece));
  child.once("exit", stopGroup);
  for (const signal of [deadline, interrupted]) signal.addEventListener("abort", stopGroup);
  const { exitCode } = await child;
  for (const signal of [deadline, interrupted]) signal.removeEventListener("abort", stopGroup);
  interrupted.throwIfAborted();
  return { passed: exitCode === 0, output: tail.toString(), timedOut: exitCode !== 0 && deadline.aborted };
}
