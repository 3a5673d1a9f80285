import { statSync, symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { reviewedBranch } from "../support/histories.ts";
import { lines, Repo } from "../support/repo.ts";

function withStaged(more = {}) {
  const branch = reviewedBranch();
  branch.repo.write({ ...branch.fixes, ...more });
  branch.repo.git("add", "-A");
  return branch;
}

test("staged hunks go home, the rest stays staged, no file changes, and undo stages them again", async () => {
  const { repo, fixes, parser, printer } = withStaged({
    "base.txt": lines(20, { 9: "unrelated" }),
    "notes.md": "mine\n",
  });
  repo.write({ "parser.txt": `${fixes["parser.txt"]}unstaged\n` });
  const before = repo.snapshot();
  const written = () => statSync(repo.path("parser.txt"), { bigint: true }).ctimeNs;
  const time = written();
  expect((await repo.run("main", "--instruct")).stderr).toContain("ai-rebase absorb");

  const result = await repo.json("absorb", "--yes");

  expect(result).toMatchObject({
    code: 0,
    moves: [
      { commit: null, into: parser },
      { commit: null, into: printer },
    ],
    left: [{ file: "base.txt" }, { file: "notes.md" }],
  });
  expect([repo.subjects(), repo.git("show", "HEAD~:parser.txt")]).toEqual([
    ["Add the parser", "Add the printer"],
    fixes["parser.txt"].trim(),
  ]);
  expect([repo.git("status", "--porcelain"), written()]).toEqual(["M  base.txt\nA  notes.md\n M parser.txt", time]);
  await repo.run("undo", "--yes");
  expect([repo.snapshot(), written()]).toEqual([before, time]);
});

test("a new file goes with the commit that it tests", async () => {
  const { repo } = withStaged({ "tests/test_parser.txt": "check\n" });
  await repo.run("absorb", "--yes");
  expect([repo.git("ls-tree", "--name-only", "HEAD~", "tests/"), repo.git("status", "--porcelain")]).toEqual([
    "tests/test_parser.txt",
    "",
  ]);
});

test("--all takes unstaged edits, and leaves the others unstaged", async () => {
  const { repo, fixes } = reviewedBranch();
  repo.write({ ...fixes, "base.txt": lines(20, { 9: "unrelated" }) });
  expect((await repo.json("absorb", "--yes")).status).toBe("unchanged");
  await repo.run("absorb", "-a", "--yes");
  expect([repo.git("status", "--porcelain"), repo.tryGit("fsck")]).toEqual([" M base.txt", true]);
});

test.each([
  [["--instruct", "--all"], 0],
  [[], 2],
])("absorb %j writes nothing", async (flags, code) => {
  const { repo } = withStaged();
  const state = () => [repo.snapshot(), repo.git("count-objects", "-v")];
  const before = state();
  expect([(await repo.run("absorb", ...flags)).code, state()]).toEqual([code, before]);
});

test("undo from another branch keeps the absorbed lines on a backup", async () => {
  const { repo } = withStaged();
  const { head } = await repo.json("absorb", "--yes");
  repo.git("switch", "-q", "main");
  await repo.run("undo", "--yes");
  expect(repo.backups().map((name) => repo.id(name))).toContain(head);
});

test("staged work that takes a whole commit back drops it", async () => {
  const { repo } = reviewedBranch();
  repo.git("rm", "-q", "parser.txt");
  await repo.run("absorb", "--yes");
  expect([repo.subjects(), repo.git("status", "--porcelain")]).toEqual([["Add the printer"], ""]);
});

test("--all leaves hidden edits out, and undo restores partly staged files, intent-to-add and flags", async () => {
  const { repo, fixes } = reviewedBranch();
  repo.write({ "parser.txt": lines(8, { 2: "an earlier try" }, "parse") });
  repo.git("add", "-A");
  repo.git("update-index", "--assume-unchanged", "printer.txt");
  repo.write({ ...fixes, "tests/test_parser.txt": "check\n" });
  repo.git("add", "-N", "tests");
  const index = () => [repo.git("ls-files", "-sv"), repo.git("status", "--porcelain")];
  const before = index();
  await repo.run("absorb", "--all", "--yes");
  expect([repo.git("diff", "--name-only", repo.backups()[0], "HEAD"), index()[1]]).toEqual([
    "parser.txt\ntests/test_parser.txt",
    "",
  ]);
  await repo.run("undo", "--yes");
  expect(index()).toEqual(before);
});

test("undo keeps absorbed lines on a backup once the index no longer has them", async () => {
  const { repo } = withStaged();
  const { head } = await repo.json("absorb", "--yes");
  repo.git("rm", "-q", "parser.txt");
  await repo.run("undo", "--yes");
  expect(repo.backups().map((name) => repo.id(name))).toContain(head);
});

test("a change of type is absorbed whole or not at all", async () => {
  const repo = Repo.create();
  symlinkSync("base.txt", repo.path("config.js"));
  repo.commit("Add the parser", { "parser.txt": lines(8) });
  repo.commit("Add the printer", { "printer.txt": lines(8) });
  repo.git("rm", "-q", "config.js");
  repo.write({ "config.js": "export function config() {}\n" });
  repo.git("add", "-A");
  await repo.run("absorb", "--yes");
  expect(repo.git("ls-tree", "--name-only", "HEAD~", "config.js")).toBe("config.js");
});

test.each([[[]], [["--all"]]])(
  "absorb %j asks pre-commit about what it would take, unless told not to",
  async (flags) => {
    const { repo, fixes } = reviewedBranch();
    repo.script(".git/hooks/pre-commit", "! git diff --cached | grep 'parse two'");
    repo.write(fixes);
    if (flags.length === 0) repo.git("add", "-A");
    const before = repo.snapshot();
    expect(await repo.json("absorb", ...flags, "--yes")).toMatchObject({
      code: 2,
      message: "The pre-commit hook refused.",
    });
    expect([(await repo.run("absorb", ...flags, "--instruct")).code, repo.snapshot()]).toEqual([0, before]);
    expect((await repo.json("absorb", ...flags, "--yes", "--no-verify")).status).toBe("applied");
  },
);

test("what pre-commit reformats is what is absorbed", async () => {
  const { repo } = withStaged();
  repo.script(".git/hooks/pre-commit", "sed -i s/two/TWO/ parser.txt && git add parser.txt");
  await repo.run("absorb", "--yes");
  expect([repo.git("show", "HEAD~:parser.txt"), repo.git("status", "--porcelain")]).toEqual([
    expect.stringContaining("TWO"),
    "",
  ]);
});

test("a fix to a parent's line stays staged, and --stack takes it there and keeps the stack together", async () => {
  const repo = Repo.create();
  repo.commit("Add the list", { "list.txt": lines(8) });
  repo.git("switch", "-qc", "middle");
  const middle = repo.commit("Extend the list", { "list.txt": lines(9) });
  repo.git("switch", "-qc", "top");
  repo.commit("Add the top", { "top.txt": "top\n" });
  repo.git("switch", "-q", "middle");
  repo.write({ "list.txt": lines(9, { 8: "eight" }) });
  repo.git("add", "-A");
  const before = repo.snapshot();
  expect(await repo.json("absorb", "--yes")).toMatchObject({
    head: middle,
    upstream: "topic",
    left: [{ reason: expect.stringContaining("absorb --stack") }],
  });

  await repo.run("absorb", "--stack", "--yes");

  expect(repo.git("show", "topic:list.txt")).toBe(lines(8, { 8: "eight" }).trim());
  expect([repo.id("top~"), repo.id("middle~"), repo.git("status", "--porcelain")]).toEqual([
    repo.id("middle"),
    repo.id("topic"),
    "",
  ]);
  await repo.run("undo", "--yes");
  expect(repo.snapshot()).toEqual(before);
});

test("on a lone main it says how to name the commits, and --root works", async () => {
  const { repo } = withStaged();
  repo.git("branch", "-M", "topic", "main");
  expect((await repo.json("absorb", "--yes")).left[0].reason).toContain("--root");
  await repo.run("absorb", "--root", "--yes");
  expect(repo.git("show", "HEAD~:parser.txt")).toContain("parse two");
});

test("at an edit stop it says how to keep the fix", async () => {
  const { repo, fixes } = reviewedBranch();
  repo.git("-c", "sequence.editor=sed -i 2s/^pick/edit/", "rebase", "-qi", "main");
  repo.write(fixes);
  repo.git("add", "-A");
  expect(await repo.json("absorb", "--yes")).toMatchObject({ code: 2, hint: expect.stringContaining("git stash") });
});

test("a backup that something else has moved is not offered as the earlier history", async () => {
  const { repo, printer } = withStaged();
  const { backup } = await repo.json("absorb", "--yes");
  expect((await repo.run("log")).stderr).toBe("");
  repo.git("branch", "-f", backup, "main");
  repo.git("commit", "-q", "--amend", "-m", "Other");
  const { hint, text } = await repo.json("undo", "--yes");
  expect([hint.includes(backup), hint.includes(printer.slice(0, 7)), text.includes("moved by something else")]).toEqual(
    [false, true, true],
  );
});
