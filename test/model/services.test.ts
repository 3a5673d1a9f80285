import { expect, test, vi } from "vitest";
import { commandClient } from "../../src/model/command.ts";
import { wasCut } from "../../src/model/cut-prompt.ts";
import { geminiClient } from "../../src/model/gemini.ts";
import { openaiClient } from "../../src/model/openai.ts";
import { geminiError, KEY, serveModel } from "../support/model-server.ts";

const promptOf = (text) => ({ system: "Answer.", turns: [{ role: "user", text }] });

async function ask(dialect, reply) {
  const env = {};
  const requests = await serveModel({ env }, () => reply, dialect);
  const baseUrl = env.OPENAI_BASE_URL ?? env.GEMINI_BASE_URL.slice(0, -1);
  const client = { gemini: geminiClient, openai: openaiClient }[dialect]({ apiKey: KEY, model: "m", baseUrl });
  return { requests, outcome: await client(promptOf("Hello"), new AbortController().signal).catch((error) => error) };
}

test("Gemini is told not to store the request", async () => {
  const { requests, outcome } = await ask("gemini", "Fine");
  expect([JSON.parse(requests[0].raw).store, outcome.text]).toEqual([false, "Fine"]);
});

test("a restricted project is not sent for a new key", async () => {
  const { outcome } = await ask(
    "gemini",
    geminiError(403, "PERMISSION_DENIED", "Your project has been denied access."),
  );
  expect([outcome.message, outcome.remedy]).toEqual([expect.stringContaining("project"), undefined]);
  expect(outcome.hint).not.toContain("Make a key");
});

test.each([
  [{ code: "insufficient_quota" }, /no credit/, undefined],
  [{ code: "credit_balance_exhausted" }, /no credit/, undefined],
  [{ type: "insufficient_quota", code: null }, /no credit/, undefined],
  [{ code: "organization_spend_limit_exceeded" }, /spending limit/, undefined],
  [{ code: "project_spend_limit_exceeded", type: "insufficient_quota" }, /spending limit/, undefined],
  [{ code: "organization_usage_limit_exceeded" }, /spending limit/, undefined],
  [{ code: "rate_limit_exceeded" }, /rate limit/, "back-off"],
  [{ code: "rate_limit_exceeded", message: "Request too large: Limit 30000" }, /too long/, "shrink"],
])("OpenAI's 429 with %j", async (error, message, remedy) => {
  const { outcome } = await ask("openai", { status: 429, body: { error: { message: "No.", ...error } } });
  expect([outcome.message, outcome.remedy?.kind]).toEqual([expect.stringMatching(message), remedy]);
});

const code = "const total = price * count;\n".repeat(2000);
const russian = "Откройте параметры учётной записи и выберите раздел безопасности.\n".repeat(500);

test.each([
  ["code, read whole", 15_000, false, code],
  ["code, at half of a 4k context", 2050, true, code],
  ["code, at half of a 2k context", 1026, true, code],
  ["code, at a whole context", 16_384, true, code],
  ["code, at half of a context of 10,000", 5002, true, code],
  ["code, with no count", 0, false, code],
  ["Russian prose, at 10 bytes a token", 6150, false, russian],
  ["Russian prose, at half of a 4k context", 2050, true, russian],
  ["deep indentation, read whole", 3000, false, `${" ".repeat(60)}end\n`.repeat(1000)],
])("%s: %i tokens", (_, read, cut, text) => {
  expect(wasCut(promptOf(text), read)).toBe(cut);
});

test("a command that misses a key is told that it was kept back", async () => {
  vi.stubEnv("GEMINI_API_KEY", KEY);
  const hintOf = (command) =>
    commandClient({ command }, "test")(promptOf("Hello"), new AbortController().signal).catch(({ hint }) => hint);
  expect(await hintOf("echo Set GEMINI_API_KEY >&2; exit 41")).toContain("GEMINI_API_KEY is not passed");
  expect(await hintOf("echo Log in >&2; exit 41")).not.toContain("GEMINI_API_KEY");
  vi.unstubAllEnvs();
});
