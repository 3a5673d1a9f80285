// The only file that knows the SDK, which Google no longer supports: docs/models.md says why it is kept.

import {
  type GenerateContentResponse,
  type GenerationConfig,
  GoogleGenerativeAI,
  GoogleGenerativeAIFetchError,
} from "@google/generative-ai";
import { errorText } from "../runtime/failure.ts";
import { type Complete, type Completion, ModelError, type ServiceSettings } from "./client.ts";
import { cutShort, noCredit, otherStatus, rateLimited, tooLong, unreachable } from "./errors.ts";
import { fetchFor } from "./network.ts";

const SERVICE = "Gemini";
const NEW_KEY = "Make a key at https://aistudio.google.com/apikey and put it in GEMINI_API_KEY.";

function explain(error: GoogleGenerativeAIFetchError, model: string): ModelError {
  const { status = 0 } = error;
  const details = JSON.stringify(error.errorDetails ?? []);
  const output = error.message.replace(/^.*?\[\d{3}[^\]]*\] /s, "").replace(` ${details}`, "");
  const fatal = (message: string, hint: string) => new ModelError(message, hint, { output });
  if (details.includes("API_KEY_INVALID")) return fatal("Gemini says that the API key is not valid.", NEW_KEY);
  if (status === 400 && output.includes("input token count")) return tooLong(SERVICE, output);
  if (status === 400 && output.includes("location")) {
    return fatal("Gemini is not offered in your region.", "Use another service with --provider openai.");
  }
  if (status === 401) return fatal("Gemini refused the API key as a credential.", NEW_KEY);
  if (status === 402) return noCredit(SERVICE, output);
  if (status === 403 && output.includes("project has been denied access")) {
    return fatal(
      "Google has restricted the project that the API key belongs to.",
      "A new key will not help: ask Google's support, or use another service with --provider openai.",
    );
  }
  if (status === 403)
    return fatal("Gemini denied permission: the API key may be suspended or reported as leaked.", NEW_KEY);
  if (status === 404) {
    return fatal(
      `Gemini has no model named ${model}; it may be retired.`,
      "Set --model or GEMINI_MODEL to a current one.",
    );
  }
  if (status !== 429) return otherStatus(SERVICE, status, output);
  // A daily limit can carry a short retryDelay too, and waiting for that would be in vain.
  if (/"quotaId":"[^"]*PerDay/.test(details) || /limit: 0\b/.test(output)) {
    return fatal(`The daily quota for ${model} is used up.`, "Try tomorrow, turn on billing, or pick another --model.");
  }
  const delay = /"retryDelay":"([\d.]+)s"/.exec(details)?.[1];
  return rateLimited(SERVICE, output, delay === undefined ? undefined : Number(delay));
}

/** The SDK's own `text()` includes the model's thoughts and hides most bad finish reasons. */
function readCompletion({ candidates, promptFeedback, usageMetadata }: GenerateContentResponse): Completion {
  const candidate = candidates?.[0];
  if (!candidate && promptFeedback?.blockReason) {
    throw new ModelError(
      `Gemini blocked the request (${promptFeedback.blockReason}).`,
      "List the files at fault in .rebase-ignore; `ai-rebase --show-prompt` shows what a branch sends.",
    );
  }
  if (candidate?.finishReason !== "STOP") throw cutShort(SERVICE, candidate?.finishReason ?? "no answer");
  const parts = (candidate.content?.parts ?? []).filter((part) => !("thought" in part && part.thought));
  const thoughtTokens =
    usageMetadata && "thoughtsTokenCount" in usageMetadata ? Number(usageMetadata.thoughtsTokenCount) : 0;
  return {
    text: parts.map((part) => part.text ?? "").join(""),
    inputTokens: usageMetadata?.promptTokenCount ?? 0,
    outputTokens: (usageMetadata?.candidatesTokenCount ?? 0) + thoughtTokens,
  };
}

/** Thinking levels are an error before Gemini 3, so they go only to models that are known to be newer. */
function generationConfig(model: string): GenerationConfig & { thinkingConfig?: object } {
  return /^(models\/)?gemini-([3-9]|.*-latest$)/.test(model) ? { thinkingConfig: { thinkingLevel: "LOW" } } : {};
}

export function geminiClient({ apiKey = "", model, baseUrl }: ServiceSettings): Complete {
  return async ({ system, turns }, signal) => {
    // The SDK ignores a signal that has already fired.
    signal.throwIfAborted();
    // It also calls only the global fetch, and keeps nothing but the words of what that throws.
    const send = await fetchFor(baseUrl);
    let failure: unknown;
    globalThis.fetch = (url, request = {}) =>
      send(String(url), request).catch((error: unknown) => {
        failure = error;
        throw error;
      });
    const gemini = new GoogleGenerativeAI(apiKey).getGenerativeModel(
      { model, systemInstruction: system, generationConfig: generationConfig(model) },
      { baseUrl },
    );
    const contents = turns.map(({ role, text }) => ({ role, parts: [{ text }] }));
    // Newer paid projects keep every request otherwise. The SDK does not know the field, but passes it on.
    const request = { contents, store: false };
    const { response } = await gemini.generateContent(request, { signal }).catch((error: unknown) => {
      throw error instanceof GoogleGenerativeAIFetchError
        ? explain(error, model)
        : (failure ?? unreachable(baseUrl, errorText(error)));
    });
    return readCompletion(response);
  };
}
