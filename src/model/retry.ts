import { setTimeout as sleep } from "node:timers/promises";
import { interruptSignal } from "../runtime/interrupt.ts";
import { count } from "../runtime/words.ts";
import { ModelError } from "./client.ts";

const MOST_ATTEMPTS = 4;
const LONGEST_WAIT_SECONDS = 90;

function secondsToWait(error: unknown, attempt: number): number | undefined {
  const remedy = error instanceof ModelError ? error.remedy : undefined;
  if (remedy?.kind === "back-off") return 2 ** (attempt - 1);
  return remedy?.kind === "wait" && remedy.seconds <= LONGEST_WAIT_SECONDS ? remedy.seconds : undefined;
}

/** Sends until it works, within a bounded number of attempts and a time limit on each. */
export async function withRetries<T>(
  send: (signal: AbortSignal) => Promise<T>,
  timeoutSeconds: number,
  onWait: (notice: string) => void,
): Promise<T> {
  for (let attempt = 1; ; attempt++) {
    const deadline = AbortSignal.timeout(timeoutSeconds * 1000);
    try {
      return await send(AbortSignal.any([interruptSignal(), deadline]));
    } catch (error) {
      interruptSignal().throwIfAborted();
      if (deadline.aborted) {
        throw new ModelError(
          `The model did not answer within ${count(timeoutSeconds, "second")}.`,
          "Allow longer with `git config ai-rebase.timeout 600`.",
        );
      }
      const seconds = secondsToWait(error, attempt);
      if (seconds === undefined || attempt === MOST_ATTEMPTS || !(error instanceof ModelError)) throw error;
      onWait(`${error.message} Trying again in ${count(Math.ceil(seconds), "second")}.`);
      await sleep(seconds * 1000, undefined, { signal: interruptSignal() });
    }
  }
}
