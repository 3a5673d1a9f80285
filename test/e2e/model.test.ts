import { describe, expect, test } from "vitest";
import { useClock } from "../support/clock.ts";
import { messyBranch, reviewedBranch } from "../support/histories.ts";
import { geminiError, KEY, serveModel } from "../support/model-server.ts";
import { fixup, lines, Repo, reword } from "../support/repo.ts";

const short = (id) => id.slice(0, 7);

test("two requests tidy a branch, and the real run after --instruct costs none", async () => {
  const { repo, parser, typo, wip } = messyBranch();
  const requests = await serveModel(repo, ({ phase }) =>
    phase === "fixup"
      ? `Sure!\n\`\`\`\n${fixup(short(typo), short(parser))}REASON: same line\n\`\`\``
      : reword(short(wip), "Spell out seven"),
  );
  const suggested = await repo.json("main", "--instruct");
  expect(suggested).toMatchObject({
    status: "suggested",
    advisor: "gemini",
    fixups: [{ commit: typo, into: parser, reason: "same line" }],
    rewords: [{ commit: wip }],
  });
  expect(suggested.stderr).toMatch(/Sending code .* to http:\/\/127.0.0.1.*2 requests, 200 tokens in, 50 out/s);
  expect(requests.map(({ url }) => url)).toEqual(Array(2).fill("/v1beta/models/gemini-flash-latest:generateContent"));
  expect(requests[0].turns[0]).toContain(`Evidence: rewrites 1 line added by ${short(parser)}`);
  expect([requests[0].raw.includes("REWORD:"), requests[1].raw.includes("FIXUP:")]).toEqual([false, false]);
  expect(requests[1].turns[0]).toMatch(/Add the parser\nMessage of a commit folded into it:\n +fix typo/);

  expect(await repo.json("main", "--yes")).toMatchObject({ status: "applied", usage: { requests: 0, cached: 2 } });
  expect(repo.subjects()).toEqual(["Add the parser", "Add the printer", "Spell out seven"]);
  await repo.run("undo", "--yes");
  expect((await repo.run("main", "--instruct", "--no-cache")).stderr).not.toContain("Sending code");
  expect(requests).toHaveLength(4);
});

test("a flag beats the environment, which beats git config", async () => {
  const { repo } = reviewedBranch();
  const requests = await serveModel(repo);
  const ask = (...flags) => repo.run("main", "--instruct", "--no-reword", ...flags);
  repo.config({ "ai-rebase.model": "gemini-2.5-pro" });
  expect((await ask()).code).toBe(0);
  repo.env.GEMINI_MODEL = "from-env";
  await ask();
  await ask("--model", "from-flag");
  await ask("--offline");
  expect(requests.map(({ url }) => /models\/(.*):/.exec(url)[1])).toEqual(["gemini-2.5-pro", "from-env", "from-flag"]);
});

test("bad suggestions are dropped singly, and one against the evidence is marked", async () => {
  const { repo, parser, printer, typo } = messyBranch();
  await serveModel(repo, () =>
    [
      ["abcdef9", parser],
      [parser, parser],
      [typo, printer],
      [typo, parser],
    ]
      .map(([a, b]) => fixup(a, b))
      .join(""),
  );
  const result = await repo.json("main", "--instruct", "--no-reword");
  expect(result.fixups).toEqual([
    { commit: typo, into: printer, reason: expect.stringContaining("contradicts the evidence") },
  ]);
  expect(result.skipped.map(({ reason }) => reason).join()).toMatch(/not a commit in the range.*into itself.*repeated/);
});

test("an unusable reply gets one repair request, then a clear error", async () => {
  const { repo, parser, typo } = messyBranch();
  const replies = ["Looks fine to me", fixup(typo, parser), "", "Still chatting"];
  const requests = await serveModel(repo, ({ index }) => replies[index]);
  const result = await repo.json("main", "--yes");
  expect(requests[1].turns.slice(1)).toEqual(["Looks fine to me", expect.stringContaining("Answer again")]);
  expect(result).toMatchObject({
    code: 1,
    message: expect.stringContaining("unusable"),
    hint: expect.stringMatching(/--offline.*Phase 1 stands/),
  });
  expect([requests.length, repo.subjects().length]).toEqual([4, 3]);
});

describe("Gemini's errors", () => {
  const retry = { RetryInfo: { retryDelay: "0s" } };
  const quota = (quotaId) => ({ QuotaFailure: { violations: [{ quotaId }] }, ...retry });
  test.each([
    [
      /key is not valid/,
      1,
      geminiError(400, "INVALID_ARGUMENT", "API key not valid.", { ErrorInfo: { reason: "API_KEY_INVALID" } }),
    ],
    [/refused the API key/, 1, geminiError(401, "UNAUTHENTICATED", "No.")],
    [
      /suspended/,
      1,
      geminiError(403, "PERMISSION_DENIED", `Consumer 'api_key:${KEY}' is suspended`, {
        ErrorInfo: { metadata: { consumer: KEY } },
      }),
    ],
    [/no credit/, 1, geminiError(402, "RESOURCE_EXHAUSTED", "Credits are depleted")],
    [/no model named/, 1, geminiError(404, "NOT_FOUND", "Not found")],
    [/too long/, 2, geminiError(400, "INVALID_ARGUMENT", "The input token count exceeds the maximum")],
    [/region/, 1, geminiError(400, "FAILED_PRECONDITION", "User location is not supported")],
    [/rate limit/, 4, geminiError(429, "RESOURCE_EXHAUSTED", "Quota", quota("GenerateRequestsPerMinute"))],
    [/daily quota/, 1, geminiError(429, "RESOURCE_EXHAUSTED", "Quota", quota("GenerateRequestsPerDayPerProject"))],
    [/daily quota/, 1, geminiError(429, "RESOURCE_EXHAUSTED", "Quota exceeded, limit: 0", retry)],
    [/overloaded/, 4, geminiError(503, "UNAVAILABLE", "Busy")],
    [/blocked the request \(SAFETY\)/, 1, { body: { promptFeedback: { blockReason: "SAFETY" } } }],
    [
      /stopped before.*MAX_TOKENS/,
      1,
      { body: { candidates: [{ finishReason: "MAX_TOKENS", content: { parts: [{ text: "NO_CHANGES" }] } }] } },
    ],
    [/unusable/, 2, { body: { candidates: [{ finishReason: "STOP" }] } }],
    [/over the limit/, 1, "x".repeat(5_000_000)],
  ])("%s, after %i requests", async (pattern, attempts, reply) => {
    const { repo, wip } = messyBranch();
    useClock(repo);
    const requests = await serveModel(repo, () => reply);
    const result = await repo.json("main", "--yes", "--verbose");
    expect(result).toMatchObject({
      code: 1,
      message: expect.stringMatching(pattern),
      hint: expect.stringContaining("--offline"),
    });
    expect([requests.length, result.text.includes(KEY), repo.id("HEAD")]).toEqual([attempts, false, wip]);
  });

  test("a passing fault is retried, after longer and longer waits", async () => {
    const { repo } = reviewedBranch();
    const clock = useClock(repo);
    await serveModel(repo, ({ index }) => (index < 3 ? geminiError(500, "INTERNAL", "Oops") : undefined));
    expect(await repo.json("main", "--yes")).toMatchObject({ code: 0, usage: { requests: 5 } });
    expect(clock.secondsWaited()).toEqual([1, 2, 4]);
  });

  test("a server that never answers meets the time limit", async () => {
    const { repo } = messyBranch();
    const clock = useClock(repo);
    await serveModel(repo, () => new Promise(() => clock.expire(1)));
    repo.config({ "ai-rebase.timeout": "1" });
    expect(await repo.json("main", "--yes")).toMatchObject({
      code: 1,
      message: expect.stringContaining("within 1 second"),
    });
  });

  test("a key with a line break in it is refused without being shown", async () => {
    const { repo } = messyBranch();
    await serveModel(repo);
    repo.env.GEMINI_API_KEY = `${KEY}\nmore`;
    const result = await repo.run("main", "--yes");
    expect([result.code, result.text.includes(KEY)]).toEqual([2, false]);
  });
});

describe("OpenAI-compatible servers", () => {
  test("need no key, and thinking is not taken for the answer", async () => {
    const { repo, parser, printer, typo, wip } = messyBranch();
    const requests = await serveModel(
      repo,
      () => `<think>\n${fixup(wip, printer)}</think>\n${fixup(typo, parser)}`,
      "openai",
    );
    repo.env.GEMINI_API_KEY = KEY;
    expect(await repo.json("main", "--instruct", "--no-reword")).toMatchObject({
      advisor: "openai",
      fixups: [{ commit: typo }],
    });
    expect([requests[0].url, requests[0].headers.authorization]).toEqual(["/v1/chat/completions", undefined]);
  });

  test.each([
    [/Model is not loaded/, { body: { error: "Model is not loaded" } }],
    [/no credit/, { body: { error: { code: 402, message: "Insufficient credits" } } }],
    [/rate limit/, { status: 429, headers: { "retry-after": "3600" }, body: { error: { message: "Slow down" } } }],
    [/too long/, { status: 400, body: { error: { type: "exceed_context_size_error", message: "Too big" } } }],
    [/stopped before/, { body: { choices: [{ finish_reason: "length", message: { content: "NO_CHANGES" } }] } }],
  ])("%s", async (pattern, reply) => {
    const { repo } = messyBranch();
    await serveModel(repo, () => reply, "openai");
    expect(await repo.run("main", "--yes")).toMatchObject({ code: 1, text: expect.stringMatching(pattern) });
  });

  test("a prompt that was silently cut is sent again, smaller", async () => {
    const { repo } = reviewedBranch();
    repo.commit("Add a long file", { "long.txt": lines(4000) });
    const cut = {
      body: {
        choices: [{ finish_reason: "stop", message: { content: "NO_CHANGES" } }],
        usage: { prompt_tokens: 4096 },
      },
    };
    const requests = await serveModel(repo, ({ raw }) => (raw.length > 16_000 ? cut : undefined), "openai");
    expect(await repo.run("main", "--instruct", "--no-reword")).toMatchObject({
      code: 0,
      stderr: expect.stringContaining("too long for the model's context"),
    });
    expect(requests.map(({ raw }) => raw.length > 16_000)).toEqual([true, false]);
  });
});

describe("file requests", () => {
  async function requesting(paths, ...flags) {
    const { repo, parser } = messyBranch();
    repo.commit("Add settings", {
      ".env": "hidden=in-env\n",
      "logo.png": Buffer.from([0, 1]),
      "huge.txt": lines(40_000),
    });
    repo.write({ "on-disk.txt": "only on disk\n" });
    const outside = repo.git("commit-tree", "-m", "Outside", "HEAD^{tree}");
    const list = paths({ tip: short(repo.id("HEAD")), base: short(repo.id("main")), parser, outside }).join(", ");
    const requests = await serveModel(repo, ({ turns }) =>
      turns.length === 1 ? `REQUEST_FILES: [${list}]` : undefined,
    );
    const result = await repo.run("main", "--yes", "--no-reword", ...flags);
    return { result, served: requests[1].turns.at(-1) };
  }

  test("--allow-files serves blobs of the range and its base", async () => {
    const { served } = await requesting(
      ({ base, parser }) => [`${base}:base.txt`, `${parser}:src/parser.txt`],
      "--allow-files",
    );
    expect(served).toMatch(/line 20.*parse 2\n/s);
  });

  test("--yes does not grant them, and the run goes on", async () => {
    const { result, served } = await requesting(({ base }) => [`${base}:base.txt`]);
    expect([
      result.code,
      result.stderr.includes(":base.txt"),
      served.includes("refused"),
      served.includes("line 20"),
    ]).toEqual([0, true, true, false]);
  });

  test("nothing private, binary, huge, outside the range or on the disk is served", async () => {
    const paths = [".env", "./.env", "logo.png", "huge.txt", "on-disk.txt", "../home/.gitconfig", ".git/config", "src"];
    const { served } = await requesting(
      ({ tip, outside }) => [...paths.map((path) => `${tip}:${path}`), `${outside}:base.txt`],
      "--allow-files",
    );
    expect([served.match(/is not available/g).length, served.includes("<<<DATA")]).toEqual([9, false]);
  });

  test("a model that keeps asking is stopped", async () => {
    const { repo, parser } = messyBranch();
    const requests = await serveModel(repo, () => `REQUEST_FILES: [${parser}:base.txt]`);
    expect([(await repo.run("main", "--yes", "--allow-files")).code, requests.length]).toEqual([1, 4]);
  });
});

describe("rewording", () => {
  test("the prompt has the house style and the team's instructions", async () => {
    const repo = Repo.empty();
    for (const area of ["api", "ui", "db", "api", "ui", "api"]) repo.commit(`feat(${area}): add part ${repo.clock}`);
    repo.git("switch", "-qc", "topic");
    repo.commit("wip", { a: "a\n" });
    repo.config({ "ai-rebase.instructions": "Write in German." });
    expect((await repo.run("main", "--show-prompt")).stdout).toMatch(
      /Write in German\..*Conventional Commits: 100%.*feat\(api\): add part/s,
    );
  });

  test("trailers and tickets are kept by code, and none is invented", async () => {
    const repo = Repo.create();
    const only = repo.commit("stuff for PROJ-7\n\nSigned-off-by: Test <test@example.com>", { a: "a\n" });
    await serveModel(repo, () => reword(only, "Add a\n\nReviewed-by: Nobody <no@example.com>\nFixes #99"));
    await repo.run("main", "--yes");
    expect(repo.message()).toBe("Add a\n\nSigned-off-by: Test <test@example.com>\nRefs: PROJ-7");
  });

  test("a rejection by the commit-msg hook goes back to the model once", async () => {
    const { repo, typo, wip } = messyBranch();
    repo.script(".git/hooks/commit-msg", 'grep -q "^fix: " "$1" || { echo "type must be fix"; exit 1; }');
    const requests = await serveModel(
      repo,
      ({ index }) => reword(typo, index === 0 ? "Spell two" : "fix: spell two") + reword(wip, "Spell seven"),
    );
    const result = await repo.json("main", "--yes", "--no-fixup");
    expect([requests.length, requests[1].turns[0].includes("type must be fix")]).toEqual([2, true]);
    expect(repo.subjects().slice(2)).toEqual(["fix: spell two", "wip"]);
    expect(result.skipped).toEqual([
      { commit: wip, kind: "message", reason: expect.stringContaining("type must be fix") },
    ]);
  });
});
