import { chmodSync } from "node:fs";
import { expect, test } from "vitest";
import { lines, Repo } from "../support/repo.ts";
import { add } from "../support/team.ts";

const FIXED = lines(30, { 3: "three" });

/** `topic` wrote the list, and `child`, which is checked out, added a last line. */
function stack() {
  const repo = Repo.create();
  repo.commit("Add the list", { list: lines(30) });
  repo.git("switch", "-qc", "child");
  repo.commit("Add a line", { list: lines(31) });
  return repo;
}

function lone() {
  const repo = Repo.create();
  repo.commit("Add the list", { list: lines(30) });
  add(repo, "other");
  return repo;
}

function stage(repo, list) {
  repo.write({ list });
  repo.git("add", "-u");
}

test.each([[[]], [["--stack"]]])("a fix to the lines of a parent that is named is left, with %j", async (flags) => {
  const repo = stack();
  stage(repo, lines(31, { 3: "three", 31: "last" }));
  const { left } = await repo.json("absorb", "topic", "--yes", ...flags);
  expect(left).toEqual([{ file: "list", reason: expect.stringContaining("absorb --stack") }]);
  expect(repo.git("show", "child:list")).toBe(lines(31, { 31: "last" }).trim());
});

test("so is a change to the mode of its file", async () => {
  const repo = stack();
  const tip = repo.id("child");
  chmodSync(repo.path("list"), 0o755);
  repo.git("add", "-u");
  expect([(await repo.run("absorb", "topic", "--yes")).code, repo.id("child")]).toEqual([0, tip]);
});

test.each([
  [3, true],
  [31, false],
])("a parent that is only on a remote is named if line %i is its own", async (line, isNamed) => {
  const repo = stack();
  repo.addRemote();
  repo.git("push", "-q", "origin", "topic");
  repo.git("branch", "-D", "topic");
  stage(repo, lines(31, { [line]: "changed" }));
  const { text } = await repo.run("absorb", "--yes");
  const isAbsorbed = repo.git("show", "child:list").includes("changed");
  expect(text.includes("that come from origin/topic")).toBe(isNamed && isAbsorbed);
});

test("--all takes what pre-commit leaves in the index", async () => {
  const repo = lone();
  repo.write({ list: FIXED, other: "content of other, local\n" });
  repo.script(".git/hooks/pre-commit", "git reset -q -- other");
  await repo.run("absorb", "--all", "--yes");
  expect([repo.git("show", "HEAD~:list"), repo.git("status", "--porcelain")]).toEqual([FIXED.trim(), " M other"]);
});

test("--stack verifies the branches above, and moves all or none", async () => {
  const repo = stack();
  repo.git("switch", "-q", "topic");
  stage(repo, FIXED);
  const before = repo.snapshot();
  const failed = await repo.run("absorb", "--stack", "--yes", "--verify", "! grep -q 31 list");
  expect([failed.code, repo.snapshot()]).toEqual([4, before]);

  const hook = '[ "$1" != prepared ] || ! grep -q "refs/heads/child$"';
  repo.script(".git/hooks/reference-transaction", hook);
  expect([(await repo.run("absorb", "--stack", "--yes")).code, repo.snapshot()]).toEqual([1, before]);

  repo.write({ ".git/hooks/reference-transaction": null });
  expect((await repo.run("absorb", "--stack", "--yes")).text).not.toContain("will not move");
  expect([repo.id("child~"), repo.git("show", "topic:list")]).toEqual([repo.id("topic"), FIXED.trim()]);
});

test.each([true, false])("after git gc, undo has the staged version or says so (reflogs kept: %s)", async (isKept) => {
  const repo = lone();
  stage(repo, lines(30, { 3: "staged" }));
  repo.write({ list: FIXED });
  await repo.run("absorb", "--all", "--yes");
  expect(repo.git("rev-list", "--all", "--count")).toBe("5");
  if (!isKept) repo.git("reflog", "expire", "--expire=now", "--all");
  repo.git("gc", "-q", "--prune=now");
  const { text } = await repo.run("undo", "--yes");
  expect([repo.git("show", ":list").includes("staged"), text.includes("cannot be put back")]).toEqual([
    isKept,
    !isKept,
  ]);
});

test("undoing from another branch says what it keeps", async () => {
  const repo = lone();
  stage(repo, FIXED);
  await repo.run("absorb", "--yes");
  repo.git("switch", "-q", "main");
  expect((await repo.run("undo", "--yes")).text).toContain("Your absorbed changes on topic are kept");
});
