import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, readlinkSync } from "node:fs";
import { groupBy } from "./collections.ts";

export interface RunningProcess {
  id: number;
  parent: number;
  command: string;
  /** What its standard output is, such as `pipe:[12]`, where the system says. */
  output?: string;
}

function readFromProc(id: string): RunningProcess[] {
  let found: RunningProcess | undefined;
  try {
    const parent = Number(/^PPid:\s*(\d+)/m.exec(readFileSync(`/proc/${id}/status`, "utf8"))?.[1]);
    found = { id: Number(id), parent, command: readFileSync(`/proc/${id}/cmdline`, "utf8").replaceAll("\0", " ") };
    found.output = readlinkSync(`/proc/${id}/fd/1`);
  } catch {
    // It has ended, or is another user's.
  }
  return found ? [found] : [];
}

/** A small Linux image has no `ps`, and macOS no /proc. */
function listProcesses(): RunningProcess[] {
  if (existsSync("/proc/self/status"))
    return readdirSync("/proc").flatMap((name) => (/^\d+$/.test(name) ? readFromProc(name) : []));
  const { stdout } = spawnSync("ps", ["-A", "-ww", "-o", "pid=", "-o", "ppid=", "-o", "args="], { encoding: "utf8" });
  return [...(stdout ?? "").matchAll(/^ *(\d+) +(\d+) (.*)/gm)].map(([, id, parent, command = ""]) => ({
    id: Number(id),
    parent: Number(parent),
    command,
  }));
}

/** Gives the children of any process, as they are now. */
export function readProcessTree(): (id: number) => RunningProcess[] {
  const children = groupBy(listProcesses(), ({ parent }) => parent);
  return (id) => children.get(id) ?? [];
}

/** A process and all below it. */
export function familyOf(id: number, childrenOf = readProcessTree()): number[] {
  return [id, ...childrenOf(id).flatMap((child) => familyOf(child.id, childrenOf))];
}

/** A negative id is a process group. */
export function signalProcess(id: number, signal: NodeJS.Signals): void {
  try {
    process.kill(id, signal);
  } catch {
    // It has ended already.
  }
}
