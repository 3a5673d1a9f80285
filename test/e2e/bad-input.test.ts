import { describe, expect, test } from "vitest";
import { divergence, messyBranch } from "../support/histories.ts";
import { serveModel } from "../support/model-server.ts";
import { Repo, reword, sandbox, until } from "../support/repo.ts";

async function expectRefusal(repo, args, pattern) {
  const result = await repo.json(...args);
  expect(result).toMatchObject({ code: 2, status: "error", hint: expect.stringMatching(/\w/) });
  expect(`${result.message} ${result.hint}`).toMatch(pattern);
  expect(result.stderr).not.toMatch(/\n\s+at /);
}

test("outside a repository", () =>
  expectRefusal(new Repo(sandbox(), "home"), ["main"], /not in the work tree of a git repository/));

test("an unborn branch", () => expectRefusal(Repo.empty(), ["main"], /no commits yet/));

test.each([
  [["mian"], /no branch or commit named mian.*Did you mean main\?/],
  [["snyc"], /Did you mean sync\?/],
  [["reword"], /no command, branch or commit named reword\. Use .*REWORD: HEAD/],
  [["split", "HEAD~1"], /compose --commits/],
  [["squash", "-i"], /FIXUP: HEAD INTO/],
  [["status"], /`ai-rebase check`/],
  [["tidy", "status"], /There is no branch or commit named status/],
  [["--instrcut"], /Unknown flag --instrcut.*Did you mean --instruct\?/],
  [["--check"], /--check is a flag of sync/],
  [["main", "extra"], /Unexpected argument extra/],
  [["--provider", "gemni"], /Did you mean gemini\?/],
  [["--provider", "gemini"], /GEMINI_API_KEY is not set/],
  [["--provider", "openai"], /OPENAI_BASE_URL/],
  [["--plan", "missing.txt"], /missing.txt cannot be read/],
  [["--plan", "src"], /it is a folder/],
  [["--plan", "/dev/null"], /holds no plan/],
  [["--save-plan", "no/such/plan.txt"], /cannot be saved/],
  [["--verify-each"], /needs a command/],
  [["--verify-image", "node"], /needs a command/],
  [["sync", "--continue"], /No sync is in progress/],
  [["sync", "--abort"], /No sync is in progress/],
  [["sync", "--parent", "topic"], /cannot be the parent/],
  [["sync", "--base", "nowhere"], /no branch or commit named nowhere/],
  [["hotspots", "nowhere"], /no branch or commit named nowhere/],
  [["completion", "csh"], /bash, zsh or fish/],
])("%j", (args, pattern) => expectRefusal(messyBranch().repo, args, pattern));

test.each([
  ["tokenBudget", "1999"],
  ["tokenBudget", "lots"],
  ["timeout", "0"],
  ["geminiBaseUrl", "localhost:1"],
])("ai-rebase.%s = %s", async (key, value) => {
  const { repo } = messyBranch();
  repo.config({ [`ai-rebase.${key}`]: value });
  await expectRefusal(repo, ["--show-prompt"], new RegExp(`ai-rebase.${key}`));
});

test("an empty range is nothing to do", async () => {
  const result = await Repo.create().json("main");
  expect(result).toMatchObject({
    code: 0,
    status: "unchanged",
    fixups: [],
    text: expect.stringContaining("no commits that main lacks"),
  });
});

describe.each(["tidy", "sync"])("%s", (command) => {
  test("on a detached HEAD", async () => {
    const { repo } = messyBranch();
    repo.git("switch", "-q", "--detach");
    await expectRefusal(repo, [command, "main", "--yes"], /detached.*git switch -c/);
  });

  test("with unrelated histories", async () => {
    const { repo } = messyBranch();
    repo.git("switch", "-q", "--orphan", "other");
    repo.commit("Begin again", { x: "x" });
    await expectRefusal(repo, [command, "main", "--yes"], /unrelated histories/);
  });

  test("in a shallow clone with no merge base", async () => {
    const { repo } = messyBranch();
    repo.git("clone", "-q", "--depth=1", "--no-single-branch", `file://${repo.dir}`, "../shallow");
    await expectRefusal(new Repo(repo.root, "shallow"), [command, "origin/main", "--yes"], /shallow.*--unshallow/);
  });

  test.each([
    ["merge", "main"],
    ["rebase", "main"],
    ["cherry-pick", "main"],
    ["bisect", "start"],
  ])("during a %s", async (name, argument) => {
    const repo = divergence({ a: "1\n" }, { a: "2\n" }, { a: "3\n" });
    repo.tryGit(name, argument);
    const status = repo.git("status");
    await expectRefusal(repo, [command, "main", "--yes"], new RegExp(`git ${name} is in progress`));
    expect(repo.git("status")).toBe(status);
  });
});

test("with no identity, it refuses before any model request", async () => {
  const { repo } = messyBranch();
  const requests = await serveModel(repo);
  repo.write({ "../home/.gitconfig": "" });
  await expectRefusal(repo, ["main", "--yes"], /git config --global user.name/);
  expect(requests).toEqual([]);
});

test("a range past the limit is refused", async () => {
  const repo = Repo.create();
  const commit = "commit refs/heads/topic\ncommitter T <t@example.com> 1 +0000\ndata 2\nx\n";
  repo.bytes(["fast-import", "--quiet"], { input: `${commit}from refs/heads/main\n${commit.repeat(5000)}` });
  await expectRefusal(repo, ["main", "--instruct"], /5,001 commits; the limit is 5,000/);
});

test("a rebase that fails is one sentence, exit 1, and no change", async () => {
  const { repo, parser } = messyBranch();
  const lost = repo.id("HEAD~2:src");
  repo.write({ [`.git/objects/${lost.slice(0, 2)}/${lost.slice(2)}`]: null });
  const before = repo.snapshot();
  expect(await repo.applyPlan(reword(parser, "Parse it"))).toMatchObject({
    code: 1,
    message: expect.stringMatching(/^git [\w-]+ failed\.$/),
  });
  expect([repo.snapshot(), repo.backups()]).toEqual([before, []]);
});

describe("while waiting for the model", () => {
  async function waiting() {
    const { repo, ...ids } = messyBranch();
    let release = (_reply) => {};
    const held = new Promise((resolve) => {
      release = resolve;
    });
    const requests = await serveModel(repo, () => held);
    const run = repo.start("main", "--yes", "--no-fixup", "--json");
    await until(() => requests.length > 0);
    return { repo, run, release, ...ids };
  }

  test("Ctrl-C exits 130 and changes nothing", async () => {
    const { repo, run, wip } = await waiting();
    run.child.kill("SIGINT");
    const { code, stdout } = await run.done;
    expect([code, JSON.parse(stdout).message, repo.id("HEAD"), repo.has(".git/ai-rebase/lock")]).toEqual([
      130,
      "Interrupted.",
      wip,
      false,
    ]);
  });

  test("a second run says so and exits", async () => {
    const { repo, run, release } = await waiting();
    await expectRefusal(repo, ["main", "--yes", "--offline"], /Another ai-rebase is already running/);
    release("NO_CHANGES");
    expect((await run.done).code).toBe(0);
  });

  test("a branch that moves is not rewritten", async () => {
    const { repo, run, release, wip } = await waiting();
    const newer = repo.commit("Add more", { "more.txt": "more\n" });
    release(reword(wip, "Print seven"));
    expect(await run.done).toMatchObject({ code: 1, text: expect.stringContaining("topic moved while") });
    expect([repo.id("HEAD"), repo.backups()]).toEqual([newer, []]);
  });
});
