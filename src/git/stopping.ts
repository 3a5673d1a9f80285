// What Ctrl-C does to a git process. Most are ended. One that must finish is only freed from its hooks.
import type { ChildProcess } from "node:child_process";
import { familyOf, type RunningProcess, readProcessTree, signalProcess } from "../runtime/process-tree.ts";

const GRACE_MS = 250;
const LOOK_EVERY_MS = 100;
const HOOK_FILE = /\/(reference-transaction|post-(checkout|rewrite|commit|merge|index-change))( |$)/;

let hookWasStopped = false;

/** Whether a hook has held up an interrupted run, which then puts things back without hooks. */
export function hooksAreStalling(): boolean {
  return hookWasStopped;
}

/** SIGTERM lets git remove its lock files. It may go on to wait for a child that ignores the signal. */
export function endGit(git: ChildProcess, id: number): void {
  for (const member of familyOf(id)) signalProcess(member, "SIGTERM");
  const timer = setTimeout(() => git.kill("SIGKILL"), 2 * GRACE_MS);
  git.once("exit", () => clearTimeout(timer));
}

/** Git reads a filter or a signing program through a pipe. Those must finish, or files would be written wrongly. */
function isHook({ command, output }: RunningProcess): boolean {
  return HOOK_FILE.test(command) || (output !== undefined && !output.startsWith("pipe:"));
}

function hookProcesses(git: number, childrenOf = readProcessTree()): number[] {
  return childrenOf(git).flatMap((child) => {
    if (/^(\S*\/)?git /.test(child.command)) return hookProcesses(child.id, childrenOf);
    return isHook(child) ? familyOf(child.id, childrenOf) : [];
  });
}

/** Until git exits, asks each hook that it waits for to end, and kills one that does not. */
export function stopHooks(git: ChildProcess, id: number, onStop: () => void): void {
  const asked = new Set<number>();
  const look = () => {
    for (const hook of hookProcesses(id)) {
      signalProcess(hook, asked.has(hook) ? "SIGKILL" : "SIGTERM");
      asked.add(hook);
      hookWasStopped = true;
      onStop();
    }
    timer = setTimeout(look, LOOK_EVERY_MS);
  };
  let timer = setTimeout(look, hookWasStopped ? LOOK_EVERY_MS : GRACE_MS);
  git.once("exit", () => clearTimeout(timer));
}
