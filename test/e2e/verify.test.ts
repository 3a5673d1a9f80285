import { expect, test } from "vitest";
import { conflictingStack, divergence, messyBranch } from "../support/histories.ts";
import { KEY } from "../support/model-server.ts";
import { fixup, lines, Repo, until } from "../support/repo.ts";

/** Each side passes alone; together, a caller needs a file that is gone. */
function breaksWhenMerged() {
  return divergence(
    { "lib/old.sh": "true\n", "calls/first": "" },
    { "lib/old.sh": null, "lib/new.sh": "true\n" },
    { "calls/second": ". lib/old.sh\n" },
  );
}

const RUN_CALLS = "for call in calls/*; do . ./$call || exit 1; done";

test("a clean merge that breaks the build is exit 4 with the output's tail, and nothing moves", async () => {
  const repo = breaksWhenMerged();
  const before = repo.snapshot();
  expect(await repo.json("sync", "--yes", "--verify", RUN_CALLS)).toMatchObject({
    code: 4,
    message: expect.stringContaining("the rewrite caused this"),
    output: expect.stringContaining("lib/old.sh"),
    verify: { already_failing: false },
  });
  expect([repo.snapshot(), repo.backups()]).toEqual([before, []]);
});

test("a failure that was already there is told apart, and --no-verify skips a configured command", async () => {
  const { repo, wip } = messyBranch();
  repo.config({ "ai-rebase.verify": "false" });
  expect(await repo.json("main", "--yes")).toMatchObject({ code: 4, verify: { already_failing: true } });
  expect(repo.id("HEAD")).toBe(wip);
  expect((await repo.run("main", "--yes", "--no-verify")).code).toBe(0);
});

test("--verify-each names the first commit that a fold breaks", async () => {
  const repo = Repo.create({ "calls/first": "" });
  const caller = repo.commit("Add a caller", { "calls/second": "true\n" });
  repo.commit("Add the library", { "lib.sh": "true\n" });
  const use = repo.commit("oops", { "calls/second": ". ./lib.sh\n" });
  expect(await repo.applyPlan(fixup(use, caller), "--verify", RUN_CALLS, "--verify-each")).toMatchObject({
    code: 4,
    message: expect.stringContaining('"Add a caller"'),
    verify: { commit: caller },
  });
  expect((await repo.applyPlan(fixup(use, caller), "--verify", RUN_CALLS)).code).toBe(0);
});

test("it runs in a full checkout of its own, without keys, and once for a tree and command", async () => {
  const { repo } = messyBranch();
  repo.env.GEMINI_API_KEY = KEY;
  repo.write({ "untracked.txt": "" });
  const command = `test -f src/parser.txt && test ! -e untracked.txt && test -z "$GEMINI_API_KEY" && touch litter && echo ran >>${repo.path("../runs")}`;
  for (const flags of [[], [], ["--no-cache"]]) {
    expect((await repo.run("main", "--yes", "--offline", "--verify", command, ...flags)).code).toBe(0);
    await repo.run("undo", "--yes");
  }
  expect([repo.read("../runs"), repo.has("litter")]).toEqual(["ran\nran\n", false]);
});

test("a command that hangs meets the time limit", async () => {
  const { repo } = messyBranch();
  repo.config({ "ai-rebase.verifyTimeout": "1" });
  expect(await repo.json("main", "--yes", "--verify", "sleep 600 | cat")).toMatchObject({
    code: 4,
    message: expect.stringContaining("timed out after 1 second"),
  });
});

test("Ctrl-C stops the command", async () => {
  const { repo, wip } = messyBranch();
  const run = repo.start("main", "--yes", "--verify", `touch ${repo.path("../started")}; sleep 600`);
  await until(() => repo.has("../started"));
  run.child.kill("SIGINT");
  expect([(await run.done).code, repo.id("HEAD")]).toEqual([130, wip]);
});

test("after a pause it verifies at the end, and offers undo", async () => {
  const { repo } = conflictingStack();
  const before = repo.snapshot();
  await repo.run("sync", "--yes", "--push", "--verify", "! grep -q broken src/shared.txt");
  repo.write({ "src/shared.txt": lines(20, { 10: "broken" }) });
  expect(await repo.json("sync", "--continue")).toMatchObject({
    code: 4,
    hint: expect.stringContaining("ai-rebase undo"),
  });
  expect(repo.git("ls-remote", "origin", "api")).toBe("");
  await repo.run("undo", "--yes");
  expect(repo.snapshot()).toEqual(before);
});

test("with nothing configured, the project's evident command is suggested", async () => {
  const repo = divergence({ "Cargo.toml": "" }, { a: "a\n" }, { b: "b\n" });
  expect((await repo.run("sync", "--yes")).stderr).toContain("--verify 'cargo test'");
});
