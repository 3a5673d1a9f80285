import { runShellGroup } from "../runtime/shell-group.ts";
import { OutputTail, type RunResult } from "./runner.ts";

/** Runs a command that the user chose. When it ends, or its time does, so does its whole process group. */
export async function runInShell(command: string, folder: string, timeoutSeconds: number): Promise<RunResult> {
  const tail = new OutputTail();
  const keep = (piece: Buffer) => tail.add(piece);
  const signal = AbortSignal.timeout(timeoutSeconds * 1000);
  const passed = (await runShellGroup(command, { folder, signal, onStdout: keep, onStderr: keep })) === 0;
  return { passed, output: tail.toString(), timedOut: !passed && signal.aborted };
}
