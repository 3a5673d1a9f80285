import * as z from "zod/mini";
import { type Complete, conversationOf, ModelError, type ServiceSettings } from "./client.ts";
import { wasCut } from "./cut-prompt.ts";
import { cutShort, noCredit, otherStatus, rateLimited, tooLong, unreachable } from "./errors.ts";
import { fetchFor } from "./network.ts";

const SERVICE = "the model server";
/** These come with a 429, but do not pass with time. */
const NO_CREDIT = /^(insufficient_quota|credit_balance_exhausted)$/;
const SPENDING_LIMIT = /^(organization|project)_(spend|usage)_limit_exceeded$/;
/** The rest is for the reply. */
const SHARE_OF_A_MINUTE = 0.8;
/** Some servers drop the opening tag, as it is part of their template. A closing one inside a sentence is text. */
const THOUGHTS = /^\s*<think>.*?(<\/think>|$)|^.*?(?<![ `'"])<\/think>/s;

const errorSchema = z.union([
  z.string(),
  z.looseObject({ message: z.nullish(z.string()), code: z.optional(z.unknown()), type: z.optional(z.unknown()) }),
]);

const replySchema = z.object({
  error: z.nullish(errorSchema),
  choices: z.nullish(
    z.array(
      z.object({
        message: z.nullish(z.object({ content: z.nullish(z.string()) })),
        finish_reason: z.nullish(z.string()),
        error: z.nullish(errorSchema),
      }),
    ),
  ),
  usage: z.nullish(z.object({ prompt_tokens: z.nullish(z.number()), completion_tokens: z.nullish(z.number()) })),
});

function parseReply(body: string): z.infer<typeof replySchema> | undefined {
  try {
    return replySchema.parse(JSON.parse(body));
  } catch {
    return undefined;
  }
}

/** LM Studio and OpenRouter can send an error with HTTP 200; OpenRouter then puts the status in `code`. */
function explain(response: Response, error: z.infer<typeof errorSchema>, model: string): ModelError {
  const { message, code, type } =
    typeof error === "string" ? { message: error, code: undefined, type: undefined } : error;
  const output = message ?? JSON.stringify(error);
  const status = response.ok && typeof code === "number" ? code : response.status;
  if (status === 413 || /exceed_context_size|context.(length|size|window)/i.test(JSON.stringify(error))) {
    return tooLong(SERVICE, output, Number(/"n_ctx":(\d+)/.exec(JSON.stringify(error))?.[1]) || undefined);
  }
  // This 429 never passes with time: the one request is over what a whole minute allows.
  if (/request too large/i.test(output))
    return tooLong(
      SERVICE,
      output,
      Math.floor(Number(/Limit (\d+)/.exec(output)?.[1]) * SHARE_OF_A_MINUTE) || undefined,
    );
  if (SPENDING_LIMIT.test(String(code))) {
    const hint = "Raise the limit in its billing settings.";
    return new ModelError("Your model server account has reached its spending limit.", hint, { output });
  }
  if (status === 402 || [code, type].some((name) => NO_CREDIT.test(String(name))))
    return noCredit("model server", output);
  if (status === 401 || status === 403) {
    return new ModelError("The model server refused the API key.", "Check OPENAI_API_KEY.", { output });
  }
  if (status === 404) {
    const hint = "Check --model or OPENAI_MODEL, and that OPENAI_BASE_URL ends in /v1.";
    return new ModelError(`The model server does not know ${model}.`, hint, { output });
  }
  const delay = response.headers.get("retry-after") ?? "";
  if (status === 429) return rateLimited("The model server", output, /^\d+$/.test(delay) ? Number(delay) : undefined);
  return otherStatus("The model server", status, output);
}

export function openaiClient({ apiKey, model, baseUrl }: ServiceSettings): Complete {
  return async (prompt, signal) => {
    // One turn, because Ollama silently drops the earliest of several. That it cut a single one, its count shows.
    const messages = [
      { role: "system", content: prompt.system },
      { role: "user", content: conversationOf(prompt) },
    ];
    const response = await (await fetchFor(baseUrl))(`${baseUrl}/chat/completions`, {
      method: "POST",
      headers: { "content-type": "application/json", ...(apiKey && { authorization: `Bearer ${apiKey}` }) },
      body: JSON.stringify({ model, messages }),
      signal,
    });
    const body = await response.text();
    const reply = parseReply(body);
    const choice = reply?.choices?.[0];
    const error = reply?.error ?? choice?.error ?? (response.ok ? undefined : body);
    if (error !== undefined) throw explain(response, error, model);
    if (!choice) throw unreachable(baseUrl, body);
    const inputTokens = reply?.usage?.prompt_tokens ?? 0;
    if (wasCut(prompt, inputTokens)) {
      throw tooLong(SERVICE, `It cut the prompt to ${inputTokens} tokens.`, inputTokens);
    }
    if ((choice.finish_reason ?? "stop") !== "stop") throw cutShort("The model server", choice.finish_reason ?? "");
    const text = (choice.message?.content ?? "").replace(THOUGHTS, "");
    return { text, inputTokens, outputTokens: reply?.usage?.completion_tokens ?? 0 };
  };
}
