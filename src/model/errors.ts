import { LIMITS, megabytes } from "../runtime/limits.ts";
import { ModelError } from "./client.ts";

/** Failures that read the same whichever service they come from. `output` is what the service said. */

export function tooLong(service: string, output: string, tokens?: number): ModelError {
  return new ModelError(
    `The request is too long for ${service}.`,
    "Lower the budget (`git config ai-rebase.tokenBudget 8000`), or give the model a larger context.",
    { remedy: { kind: "shrink", tokens }, output },
  );
}

export function rateLimited(service: string, output: string, seconds: number | undefined): ModelError {
  return new ModelError(
    `${service} has had too many requests this minute (rate limit).`,
    "Wait a minute and try again.",
    {
      remedy: seconds === undefined ? { kind: "back-off" } : { kind: "wait", seconds: seconds + 1 },
      output,
    },
  );
}

export function noCredit(service: string, output: string): ModelError {
  return new ModelError(`Your ${service} account has no credit left.`, "Top it up in its billing settings.", {
    output,
  });
}

export function cutShort(service: string, reason: string): ModelError {
  return new ModelError(
    `${service} stopped before it finished its answer (${reason}).`,
    "Try again, or choose another model with --model.",
  );
}

export function replyTooLarge(): ModelError {
  return new ModelError(
    `The model's reply is over the limit of ${megabytes(LIMITS.replyBytes)}.`,
    "Try another --model.",
  );
}

export function unreachable(baseUrl: string, output: string, hint = "Check the address and your network."): ModelError {
  return new ModelError(`No usable answer came from ${new URL(baseUrl).origin}.`, hint, {
    remedy: { kind: "back-off" },
    output,
  });
}

export function otherStatus(service: string, status: number, output: string): ModelError {
  if (status === 408 || status >= 500) {
    return new ModelError(`${service} is overloaded or has a fault (HTTP ${status}).`, "Try again in a few minutes.", {
      remedy: { kind: "back-off" },
      output,
    });
  }
  return new ModelError(`${service} rejected the request (HTTP ${status}).`, "Check the model and its settings.", {
    output,
  });
}
