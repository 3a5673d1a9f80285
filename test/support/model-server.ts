import { createServer } from "node:http";
import { onTestFinished } from "vitest";

export const KEY = "AIzaSyTestKey0123456789abcdefghijklmnop";

export function geminiError(code, status, message, details) {
  const typed =
    details &&
    Object.entries(details).map(([name, fields]) => ({ "@type": `type.googleapis.com/google.rpc.${name}`, ...fields }));
  return { status: code, body: { error: { code, status, message, details: typed } } };
}

/** What the real service would reject about a request, or do with it against our will. */
function faultIn(request, body) {
  const model = /^\/v1beta\/models\/([^/]+):generateContent$/.exec(request.url)?.[1];
  const { thinkingConfig, maxOutputTokens: _, ...otherConfig } = body.generationConfig ?? {};
  const known = ["systemInstruction", "contents", "generationConfig", "safetySettings", "store"];
  if (request.method !== "POST" || !model) return "wrong address";
  if (request.headers["x-goog-api-key"] !== KEY) return "wrong key";
  if (Object.keys(body).some((field) => !known.includes(field)) || Object.keys(otherConfig).length > 0)
    return "unknown field";
  if (body.store !== false) return "the request would be stored";
  if (thinkingConfig?.thinkingLevel && model.includes("2.5")) return "no thinking level on 2.5";
  if (body.contents.some(({ role, parts }) => !["user", "model"].includes(role) || !parts[0].text)) return "bad turn";
  return body.contents.at(-1).role === "user" ? undefined : "must end on a user turn";
}

const PHASES = { fixup: "FIXUP:", reword: "REWORD:", compose: "COMMIT:" };

const DIALECTS = {
  gemini: {
    read: (body) => ({
      system: body.systemInstruction.parts[0].text,
      turns: body.contents.map(({ parts }) => parts[0].text),
    }),
    write: (text) => ({
      candidates: [
        { finishReason: "STOP", content: { parts: [{ thought: true, text: "FIXUP: a thought" }, { text }] } },
      ],
      usageMetadata: { promptTokenCount: 100, candidatesTokenCount: 20, thoughtsTokenCount: 5 },
    }),
    env: (url) => ({ GEMINI_API_KEY: KEY, GEMINI_BASE_URL: `${url}/` }),
  },
  openai: {
    read: ({ messages: [system, ...turns] }) => ({
      system: system.content,
      turns: turns.map(({ content }) => content),
    }),
    write: (content) => ({ choices: [{ finish_reason: "stop", message: { content } }] }),
    env: (url) => ({ AI_REBASE_PROVIDER: "openai", OPENAI_BASE_URL: `${url}/v1`, OPENAI_MODEL: "local" }),
  },
};

/**
 * A stand-in model service on loopback, which `repo` is pointed at. `answer` gets each request, and gives
 * the reply's text, or `{status, body, headers}`, or undefined for NO_CHANGES.
 */
export async function serveModel(repo, answer = () => undefined, dialect = "gemini") {
  const { read, write, env } = DIALECTS[dialect];
  const requests = [];
  const server = createServer(async (request, response) => {
    const raw = Buffer.concat(await request.toArray()).toString();
    const body = JSON.parse(raw);
    const { system, turns } = read(body);
    const phase = Object.keys(PHASES).find((name) => system.includes(PHASES[name])) ?? "conflict";
    const seen = { url: request.url, headers: request.headers, raw, system, turns, phase, index: requests.length };
    requests.push(seen);
    const fault = dialect === "gemini" && faultIn(request, body);
    const reply = fault ? geminiError(400, "INVALID_ARGUMENT", fault) : ((await answer(seen)) ?? "NO_CHANGES");
    const { status = 200, body: sent, headers } = typeof reply === "string" ? { body: write(reply) } : reply;
    response.writeHead(status, { "content-type": "application/json", ...headers }).end(JSON.stringify(sent));
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  Object.assign(repo.env, env(`http://127.0.0.1:${server.address().port}`));
  return requests;
}
