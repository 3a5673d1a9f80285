// What a plan can say beyond folding.

import { describe, expect, test } from "vitest";
import { lines, Repo } from "../support/repo.ts";

function branch() {
  const repo = Repo.create();
  const parser = repo.commit("Add the parser", {
    "src/parser.txt": lines(8, {}, "parse"),
    "docs/plans/my notes.md": "plan\n",
  });
  const printer = repo.commit("Add the printer\n\nSigned-off-by: Test <test@example.com>", {
    "base.txt": lines(20, { 2: "two", 12: "twelve", 18: "x" }),
    "src/printer.txt": lines(4, {}, "print"),
  });
  const fix = repo.commit("Count from one", { "src/parser.txt": lines(8, { 2: "parse two" }, "parse") });
  return { repo, parser, printer, fix };
}

const apply = (repo, ...entries) => repo.json("main", "--yes", ...entries.flatMap((entry) => ["-e", entry]));
const changes = (repo) => repo.git("log", "--reverse", "--format=%s:", "--name-only", "main..").split(/\n+/).join(" ");
const added = (repo, name) => repo.git("show", "--format=", "-U0", name).match(/^\+(?!\+).*/gm);

test.each([
  [
    ["ORDER: HEAD HEAD~1"],
    "Add the parser: docs/plans/my notes.md src/parser.txt Count from one: src/parser.txt Add the printer: base.txt src/printer.txt",
  ],
  [
    ["FIXUP: HEAD~1 INTO HEAD"],
    "Add the parser: docs/plans/my notes.md src/parser.txt Count from one: base.txt src/parser.txt src/printer.txt",
  ],
  [
    ['MOVE: HEAD~2:"docs/plans/my notes.md" INTO HEAD', "MOVE: HEAD~1.1-3 INTO HEAD", "MOVE: HEAD~1.rest INTO HEAD~2"],
    "Add the parser: src/parser.txt src/printer.txt Count from one: base.txt docs/plans/my notes.md src/parser.txt",
  ],
  [
    ['SPLIT: HEAD~1:base.txt AS base "Touch  the base"', "ORDER: @base HEAD~1", "FIXUP: HEAD INTO HEAD~2"],
    "Add the parser: docs/plans/my notes.md src/parser.txt Touch  the base: base.txt Add the printer: src/printer.txt",
  ],
  [
    ["SPLIT: HEAD~2:docs AS docs", 'REWORD: @docs "Plan it"', 'REWORD: HEAD "Fix it"', "MOVE: HEAD~1.3 INTO @docs"],
    "Add the parser: src/parser.txt Plan it: base.txt docs/plans/my notes.md Add the printer: base.txt src/printer.txt Fix it: src/parser.txt",
  ],
])("%j", async (entries, expected) => {
  const { repo, fix } = branch();
  const { code } = await apply(repo, ...entries);
  expect([code, changes(repo), repo.id("HEAD^{tree}"), repo.backups().length]).toEqual([
    0,
    expected,
    repo.id(`${fix}^{tree}`),
    1,
  ]);
});

test("a split keeps the author, the date and the sign-off, and can take single lines", async () => {
  const { repo, printer } = branch();
  const { splits } = await apply(repo, 'SPLIT: HEAD~1.4/3-4 "Print more"');
  const author = (name) => repo.git("log", "-1", "--format=%an %ad", name);
  expect([added(repo, "HEAD~1"), author("HEAD~1"), splits[0].new]).toEqual([
    ["+print 3", "+print 4"],
    author(printer),
    repo.id("HEAD~1"),
  ]);
  expect(repo.message("HEAD~1")).toBe("Print more\n\nSigned-off-by: Test <test@example.com>");
});

describe("UNCOMMIT", () => {
  test("leaves the files as they are, and undo and redo follow", async () => {
    const { repo } = branch();
    repo.write({ "src/printer.txt": "mine\n" });
    repo.git("add", "-A");
    const before = repo.snapshot();
    await apply(repo, "UNCOMMIT: :docs/plans HEAD~1.2 HEAD", 'REWORD: HEAD~2 "Parse"');
    const after = repo.snapshot();
    expect([changes(repo), repo.git("status", "--porcelain"), repo.read("docs/plans/my notes.md")]).toEqual([
      "Parse: src/parser.txt Add the printer: base.txt src/printer.txt",
      " M base.txt\n M src/parser.txt\nM  src/printer.txt\n?? docs/",
      "plan\n",
    ]);
    await repo.run("undo", "--yes");
    expect(repo.snapshot()).toEqual(before);
    await repo.run("redo", "--yes");
    expect(repo.snapshot()).toEqual(after);
  });

  test("of a path that a merge changed by hand is refused", async () => {
    const { repo } = branch();
    repo.commitOn("main", "Move on", { "new.txt": "n\n" });
    repo.git("merge", "-q", "--no-commit", "main");
    repo.commit("Merge main", { "notes/a.txt": "a\n" });
    repo.commit("Add more notes", { "notes/b.txt": "b\n" });
    expect(await apply(repo, "UNCOMMIT: :notes")).toMatchObject({ code: 2, hint: expect.stringContaining("FLATTEN") });
  });

  test("is refused over staged work in that file", async () => {
    const { repo } = branch();
    repo.write({ "base.txt": "mine\n" });
    repo.git("add", "-A");
    const before = repo.snapshot();
    expect([(await apply(repo, "UNCOMMIT: :base.txt")).code, repo.snapshot()]).toEqual([2, before]);
  });
});

test.each([["ORDER: HEAD HEAD~2"], ["UNCOMMIT: HEAD~2.2"], ['SPLIT: HEAD~2.2 AS late "Late"\nORDER: HEAD @late']])(
  "%s is refused, and names the two hunks in the way",
  async (entry) => {
    const { repo, parser, fix } = branch();
    const { code, message } = await repo.applyPlan(`${entry}\nREWORD: HEAD "Other"\n`);
    expect([code, repo.id("HEAD")]).toEqual([2, fix]);
    expect(message).toMatch(new RegExp(`${fix.slice(0, 7)}\\.1 .* needs ${parser.slice(0, 7)}\\.2`));
  },
);

test("a plan that bends says so, and with --exact changes nothing", async () => {
  const { repo, fix } = branch();
  const last = repo.commit("Both", { "src/parser.txt": lines(8, { 2: "parse 2!", 6: "six" }, "parse") });
  const plan = 'FIXUP: HEAD INTO HEAD~3\nREWORD: HEAD~2 "Print"\n';
  expect([(await repo.applyPlan(plan, "--exact")).code, repo.id("HEAD")]).toEqual([2, last]);
  expect((await repo.applyPlan(plan)).skipped).toMatchObject([
    { commit: last, reason: expect.stringContaining(`ends up in ${fix.slice(0, 7)}`) },
  ]);
});

test("with --exact, a message that the hook rejects stops the folds too", async () => {
  const { repo, fix } = branch();
  repo.script(".git/hooks/commit-msg", "exit 1");
  expect([(await apply(repo, "FIXUP: HEAD INTO HEAD~2", 'REWORD: HEAD~1 "No"')).code, repo.id("HEAD")]).toEqual([
    2,
    fix,
  ]);
});

test("a commit that goes down with the one that it empties is shown", async () => {
  const repo = Repo.create();
  repo.commit("Add a", { a: "a\n" });
  repo.commit("Add b and c", { b: "b\n", c: "c\n" });
  repo.commit("Take c back", { c: null });
  const { text } = await repo.run(
    "main",
    "--dry-run",
    "-e",
    "MOVE: HEAD~1:b INTO HEAD~2",
    "-e",
    "FIXUP: HEAD INTO HEAD~1",
  );
  expect(text).toMatch(/Dropped.* - \w+ Add b and c - \w+ Take c back/);
});

test("all of a plan's errors are reported at once", async () => {
  const { repo } = branch();
  const { code, errors } = await apply(
    repo,
    "FIXUP: HEAD INTO HEAD~1",
    "FIXUP: HEAD~1 INTO HEAD",
    "nonsense",
    "MOVE: HEAD~2.9 INTO @none",
    "ORDER: main HEAD",
  );
  expect([code, errors.map(({ line }) => line)]).toEqual([2, [2, 3, 4, 5]]);
});

test("a saved plan records --flatten", async () => {
  const { repo } = branch();
  repo.commitOn("main", "Move on", { "new.txt": "n\n" });
  repo.git("merge", "-q", "--no-edit", "main");
  repo.commit("fixup! Add the printer", { "src/printer.txt": lines(5, {}, "print") });
  await repo.run("main", "--flatten", "--instruct", "--save-plan", "../plan.txt");
  await repo.run("main", "--plan", "../plan.txt", "--yes");
  expect([
    repo.git("rev-list", "--merges", "main.."),
    repo.subjects().filter((subject) => subject.includes("printer")),
  ]).toEqual(["", ["Add the printer"]]);
});

test("the branches of a stack keep their places when commits change theirs", async () => {
  const repo = Repo.create();
  repo.commit("Add a", { a: "a\n" });
  repo.git("switch", "-qc", "upper");
  repo.commit("Add b and c", { b: "b\n", c: "c\n" });
  await repo.run("main", "--stack", "--yes", "-e", "ORDER: upper topic", "-e", 'SPLIT: upper:c "Add c"');
  expect([repo.subjects("main..topic"), repo.subjects("topic..upper")]).toEqual([["Add b and c", "Add c"], ["Add a"]]);
});
