import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";
import { createServer as createSecureServer } from "node:https";
import { connect } from "node:net";
import { describe, expect, onTestFinished, test } from "vitest";
import { useClock } from "../support/clock.ts";
import { reviewedBranch } from "../support/histories.ts";
import { KEY, serveModel } from "../support/model-server.ts";

/** 127.0.0.1 in a spelling that is not taken for loopback, so that a proxy applies and nothing leaves the machine. */
const FAR_HOST = "[::ffff:7f00:1]";
const NO_CHANGES = JSON.stringify({
  candidates: [{ finishReason: "STOP", content: { parts: [{ text: "NO_CHANGES" }] } }],
});

async function listen(server) {
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  return server.address().port;
}

/** Tunnels to this machine, and answers a plain request itself. */
async function serveProxy({ login } = {}) {
  const seen = [];
  const server = createServer((request, response) => {
    seen.push(request.method);
    response.end(NO_CHANGES);
  }).on("connect", ({ url, headers }, client) => {
    seen.push("CONNECT");
    client.on("error", () => {});
    if (login && headers["proxy-authorization"] !== `Basic ${btoa(login)}`)
      return client.end("HTTP/1.1 407 Who\r\n\r\n");
    client.write("HTTP/1.1 200 OK\r\n\r\n");
    return client.pipe(connect(Number(url.split(":").at(-1)), "127.0.0.1").on("error", () => {})).pipe(client);
  });
  return { seen, address: `127.0.0.1:${await listen(server)}` };
}

async function serveSecurely(repo) {
  const names = "subjectAltName=IP:127.0.0.1,IP:::ffff:7f00:1";
  const files = ["-keyout", repo.path("../key.pem"), "-out", repo.path("../cert.pem")];
  execFileSync(
    "openssl",
    ["req", "-x509", "-newkey", "rsa:2048", "-nodes", "-subj", "/CN=model", "-addext", names, ...files],
    { stdio: "ignore" },
  );
  const server = createSecureServer({ key: repo.read("../key.pem"), cert: repo.read("../cert.pem") }, (_, response) =>
    response.end(NO_CHANGES),
  );
  Object.assign(repo.env, { GEMINI_API_KEY: KEY, GEMINI_BASE_URL: `https://${FAR_HOST}:${await listen(server)}` });
}

const ask = (repo) => repo.json("main", "--instruct", "--no-reword", "--no-cache");

describe("a proxy", () => {
  test("carries plain requests, unless the server is on loopback or in NO_PROXY", async () => {
    const { repo } = reviewedBranch();
    const [direct, proxy] = [await serveModel(repo), await serveProxy()];
    const counts = async () => [(await ask(repo)).code, direct.length, proxy.seen.length];
    repo.env.HTTP_PROXY = proxy.address;
    expect(await counts()).toEqual([0, 1, 0]);
    repo.env.GEMINI_BASE_URL = repo.env.GEMINI_BASE_URL.replace("127.0.0.1", FAR_HOST);
    expect(await counts()).toEqual([0, 1, 1]);
    repo.env.no_proxy = `example.com,${FAR_HOST}`;
    expect(await counts()).toEqual([0, 2, 1]);
  });

  test("tunnels TLS, with a login that no error shows", async () => {
    const { repo } = reviewedBranch();
    const proxy = await serveProxy({ login: "me:sesame" });
    await serveSecurely(repo);
    Object.assign(repo.env, {
      NODE_EXTRA_CA_CERTS: repo.path("../cert.pem"),
      HTTPS_PROXY: `http://me:mistaken@${proxy.address}`,
    });
    const refused = await ask(repo);
    expect([refused.code, refused.message, refused.text.includes("mistaken")]).toEqual([
      1,
      expect.stringContaining("HTTP 407"),
      false,
    ]);
    repo.env.HTTPS_PROXY = `http://me:sesame@${proxy.address}`;
    expect([(await ask(repo)).code, proxy.seen]).toEqual([0, ["CONNECT", "CONNECT"]]);
  });
});

test("an untrusted certificate is named, with a cure that works", async () => {
  const { repo } = reviewedBranch();
  await serveSecurely(repo);
  expect(await ask(repo)).toMatchObject({
    code: 1,
    message: expect.stringContaining("not trusted"),
    hint: expect.stringContaining("NODE_EXTRA_CA_CERTS"),
  });
  repo.env.NODE_EXTRA_CA_CERTS = repo.path("../cert.pem");
  expect((await ask(repo)).code).toBe(0);
});

test("a refused connection is named", async () => {
  const { repo } = reviewedBranch();
  const server = createServer();
  Object.assign(repo.env, { GEMINI_API_KEY: KEY, GEMINI_BASE_URL: `http://127.0.0.1:${await listen(server)}` });
  server.close();
  useClock(repo);
  expect((await ask(repo)).output).toContain("ECONNREFUSED");
});

describe("an OpenAI-compatible server", () => {
  test("gets one turn, so that it has no earlier one to drop", async () => {
    const { repo, parser } = reviewedBranch();
    const requests = await serveModel(
      repo,
      ({ index }) => (index === 0 ? `REQUEST_FILES: [${parser}:base.txt]` : undefined),
      "openai",
    );
    await repo.run("main", "--instruct", "--no-reword", "--allow-files");
    expect(requests[1].turns).toEqual([expect.stringMatching(/Add the parser.*REQUEST_FILES.*line 20/s)]);
  });

  test("gets less after it says that one request is over a minute's limit", async () => {
    const { repo } = reviewedBranch();
    for (const name of "abcdef")
      repo.commit(`Add ${name}`, { [name]: `${name} is a line of a long file\n`.repeat(400) });
    const message = "Request too large for a-model on tokens per min (TPM): Limit 5000, Requested 20000.";
    const requests = await serveModel(
      repo,
      ({ raw }) => (raw.length > 5000 * 4 ? { status: 429, body: { error: { message } } } : undefined),
      "openai",
    );
    expect([(await ask(repo)).code, requests.filter(({ raw }) => raw.length > 5000 * 4).length]).toEqual([0, 1]);
  });
});
