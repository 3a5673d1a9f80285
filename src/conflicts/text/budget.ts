// Jobs run on a second thread. This one then still hears Ctrl-C, and can end a job wherever it is, even inside a
// regular expression or a library's parser.
import { once } from "node:events";
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import { sum } from "../../runtime/collections.ts";
import { errorCode } from "../../runtime/failure.ts";
import { onInterrupt, throwIfInterrupted } from "../../runtime/interrupt.ts";
import { LIMITS, secondsUsed } from "../../runtime/limits.ts";
import { languageOf } from "../../syntax/parsers.ts";
import type { Conflict } from "../tree/resolve.ts";
import { isHunk } from "./hunks.ts";
import { type JobInput, type JobName, type JobResult, type JobRunner, narrow } from "./jobs.ts";

const LOOK_EVERY_MS = 50;
const FULL_BUDGET_BYTES = 1024 * 1024;
/** No parser gets through four versions with more tokens in time. A large file has less time. */
const MOST_TOKENS = { small: 500_000, large: 200_000 };
/** Nobody could review a proposal of more lines, and printing it would take seconds. */
const MOST_HUNK_LINES = 100_000;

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

/** Work that is turned down by its size costs no time, and is turned down on every machine alike. */
function isTooMuchWork({ facts, texts, pieces }: Conflict, mostTokens: number): boolean {
  if (sum(pieces.filter(isHunk).map(({ onto, replayed }) => onto.length + replayed.length)) > MOST_HUNK_LINES)
    return true;
  if (!languageOf(facts.path) || texts.onto.length <= mostTokens) return false;
  const token = /[\w\x80-\xff]+|[=-]+|\S/g;
  let count = 0;
  while (count <= mostTokens && token.test(texts.onto)) count++;
  return count > mostTokens;
}

/** Runs the jobs of one file. Once they have used up its processor time, every further one is too costly. */
export function budgetedRunner(fileBytes: number): JobRunner {
  const mostTokens = MOST_TOKENS[fileBytes > 2 * FULL_BUDGET_BYTES ? "large" : "small"];
  let secondsLeft: number = LIMITS.conflictFileSeconds;
  return async (name, whole, readRest) => {
    throwIfInterrupted();
    if (secondsLeft <= 0) return { kind: "too-costly" };
    const began = secondsUsed();
    const { input, conflict, widen } = narrow(name, whole);
    secondsLeft = isTooMuchWork(conflict, mostTokens) ? 0 : secondsLeft - (secondsUsed() - began);
    if (secondsLeft <= 0) return { kind: "too-costly" };
    // Git's own merges of a large file use up most of the time that a pause may take.
    const weight = Math.max(1, conflict.texts.onto.length / FULL_BUDGET_BYTES);
    const rest = await readRest?.();
    const started = secondsUsed();
    const result = await runInWorker(name, { ...input, ...rest }, started + secondsLeft / weight);
    secondsLeft -= (secondsUsed() - started) * weight;
    return result.kind === "done" && widen ? { kind: "done", value: widen(result.value) } : result;
  };
}
