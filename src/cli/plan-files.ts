import {
  accessSync,
  closeSync,
  constants,
  createReadStream,
  existsSync,
  fstatSync,
  openSync,
  readFileSync,
  realpathSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { Socket } from "node:net";
import { basename, dirname } from "node:path";
import { addAbortSignal, type Readable } from "node:stream";
import { isatty, ReadStream } from "node:tty";
import { Git } from "../git/git.ts";
import type { Repository } from "../git/repository.ts";
import { errorCode, Failure, refusal, required } from "../runtime/failure.ts";
import { interruptSignal } from "../runtime/interrupt.ts";
import { LIMITS, megabytes } from "../runtime/limits.ts";

const CAUSES: Record<string, string> = {
  ENOENT: "no such file or folder",
  ENOTDIR: "no such file or folder",
  EISDIR: "it is a folder",
  EACCES: "permission denied",
  EROFS: "the file system is read-only",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk is full",
  EFBIG: "the file would be too large",
  ENXIO: "nothing is at its other end",
};

/** Throws again what is no error of the file system. */
function causeOf(error: unknown): string {
  const code = errorCode(error);
  if (code === undefined || code === "ABORT_ERR") throw error;
  return CAUSES[code] ?? code;
}

function labelOf(name: string): string {
  return name === "-" ? "Standard input" : name;
}

/** Nothing here waits in a system call, where Ctrl-C would go unheard. */
function openPlan(name: string): Readable {
  if (name === "-") return process.stdin;
  const fd = openSync(name, constants.O_RDONLY | constants.O_NONBLOCK);
  if (isatty(fd)) return new ReadStream(fd);
  return fstatSync(fd).isFIFO() ? new Socket({ fd, writable: false }) : createReadStream(name, { fd });
}

/** It is read before the lock is taken, as the other end of a pipe may be an ai-rebase too. */
export async function readPlan(name: string): Promise<Buffer> {
  if (name === "-" && process.stdin.isTTY)
    throw refusal("--plan - reads a pipe, and standard input is a terminal.", "Pipe the plan in, or name its file.");
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    for await (const chunk of addAbortSignal(interruptSignal(), openPlan(name))) {
      size += chunk.length;
      if (size > LIMITS.planBytes) break;
      chunks.push(chunk);
    }
  } catch (error) {
    throw refusal(`The plan ${name} cannot be read: ${causeOf(error)}.`, "Check the path.");
  }
  if (size > LIMITS.planBytes) {
    const limit = megabytes(LIMITS.planBytes);
    throw refusal(`${labelOf(name)} is over the limit of ${limit} for a plan.`, "Check that it is the right file.");
  }
  if (size === 0 && name === "-")
    throw refusal("Standard input held no plan.", "Check the command that was to write it.");
  return Buffer.concat(chunks);
}

/** What `readPlan` gave, under the name that messages use. */
export function readPlanFile(name: string, bytes: Buffer | undefined): { name: string; bytes: Buffer } {
  return { name: labelOf(name), bytes: required(bytes, "the plan") };
}

/** Also behind a link, in a submodule or in another work tree. */
export async function refuseTrackedFile(repo: Repository, name: string): Promise<void> {
  if (!existsSync(name) || !statSync(name).isFile()) return;
  const path = realpathSync.native(name);
  const isTracked = async (git: Git, file: string) =>
    (await git.attempt(["ls-files", "--error-unmatch", "--", `:(literal)${file}`])).code === 0;
  if (!(await isTracked(repo.git, path)) && !(await isTracked(new Git(dirname(path)), basename(path)))) return;
  throw refusal(
    `The plan cannot be saved as ${name}: git tracks that file.`,
    "Name another file, or delete this one first if the plan is to replace it.",
  );
}

/** Half a plan is a plan too, so a write that fails puts back what was there. */
function writeWhole(name: string, text: string): void {
  const stats = statSync(name, { throwIfNoEntry: false });
  const before = stats?.isFile() && stats.size <= LIMITS.planBytes ? readFileSync(name) : "";
  // Fails at once for a pipe that nobody reads, where the write would wait for ever.
  const pipe = stats?.isFIFO() ? openSync(name, constants.O_WRONLY | constants.O_NONBLOCK) : undefined;
  try {
    writeFileSync(name, text);
  } catch (error) {
    if (!stats) rmSync(name, { force: true });
    else if (stats.isFile()) writeFileSync(name, before);
    if (errorCode(error) !== "EPIPE") throw error;
  } finally {
    if (pipe !== undefined) closeSync(pipe);
  }
}

/** Checks the place now, before any work is done, and gives the function that writes there. */
export function planWriter(name: string): (text: string) => void {
  const problem = `The plan cannot be saved as ${name}`;
  try {
    accessSync(existsSync(name) ? name : `${dirname(name)}/`, constants.W_OK);
  } catch (error) {
    throw refusal(`${problem}: ${causeOf(error)}.`, "Check the path.");
  }
  if (existsSync(name) && statSync(name).isDirectory()) throw refusal(`${problem}: it is a folder.`, "Name a file.");
  return (text) => {
    try {
      writeWhole(name, text);
    } catch (error) {
      throw new Failure(
        `${problem}: ${causeOf(error)}.`,
        "Name another file. A plan that was applied stays applied: `ai-rebase log` lists any rewrite.",
      );
    }
  };
}
