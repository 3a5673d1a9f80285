// Jobs run on a second thread. This one then still hears Ctrl-C, and can end a job wherever it is, even inside a
// regular expression or a library's parser.
import { once } from "node:events";
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import { errorCode } from "../../runtime/failure.ts";
import { onInterrupt, throwIfInterrupted } from "../../runtime/interrupt.ts";
import { LIMITS, secondsUsed } from "../../runtime/limits.ts";
import type { JobInput, JobName, JobResult, JobRunner } from "./jobs.ts";

const LOOK_EVERY_MS = 50;
const FULL_BUDGET_BYTES = 1024 * 1024;

/** Kept between jobs, with the parsers that it has loaded. */
let idle: Worker | undefined;

async function runInWorker<Name extends JobName>(
  name: Name,
  input: JobInput<Name>,
  deadline: number,
): Promise<JobResult<Name>> {
  const worker = idle ?? new Worker(join(__dirname, "text-worker.js"));
  idle = undefined;
  const cut = new AbortController();
  const watch = setInterval(() => secondsUsed() > deadline && cut.abort(), LOOK_EVERY_MS);
  const stopListening = onInterrupt(() => cut.abort());
  try {
    worker.postMessage({ name, input });
    const [result] = await once(worker, "message", { signal: cut.signal });
    idle = worker;
    return result;
  } catch (error) {
    void worker.on("error", () => {}).terminate();
    throwIfInterrupted();
    if (cut.signal.aborted || errorCode(error) === "ERR_WORKER_OUT_OF_MEMORY") return { kind: "too-costly" };
    throw error;
  } finally {
    worker.unref();
    clearInterval(watch);
    stopListening();
  }
}

/** Runs the jobs of one file. Once they have used up its time, every further one is too costly. */
export function budgetedRunner(fileBytes: number): JobRunner {
  // Git's own merges of a large file use up most of the time that a pause may take.
  let secondsLeft = LIMITS.conflictFileSeconds / Math.max(1, fileBytes / FULL_BUDGET_BYTES);
  return async (name, input) => {
    throwIfInterrupted();
    if (secondsLeft <= 0) return { kind: "too-costly" };
    const deadline = secondsUsed() + secondsLeft;
    const result = await runInWorker(name, input, deadline);
    secondsLeft = deadline - secondsUsed();
    return result;
  };
}
