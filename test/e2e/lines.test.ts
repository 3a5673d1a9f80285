// Moving single hunks, folding past neighbours, and dropping what cancels.
import { describe, expect, test } from "vitest";
import { reviewedBranch } from "../support/histories.ts";
import { fixup, lines, Repo } from "../support/repo.ts";

const tidy = (repo, ...flags) => repo.json("main", "--yes", ...flags);

test("a review commit is shared out, with its credit and sign-off, and new work stays to be reworded", async () => {
  const { repo, fixes, parser, printer } = reviewedBranch();
  const message = "Address review\n\nSigned-off-by: Bo <bo@example.com>\nChange-Id: I123";
  const review = repo.commit(
    message,
    { ...fixes, "cache.py": "def remember():\n    pass\n" },
    { args: ["--author=Bo <bo@example.com>"] },
  );
  const result = await tidy(repo);
  expect(result.moves).toMatchObject([
    { commit: review, hunks: [`${review.slice(0, 7)}.2`], lines: 2, into: parser },
    { commit: review, hunks: [`${review.slice(0, 7)}.3`], lines: 2, into: printer },
  ]);
  expect([repo.git("show", "HEAD~2:parser.txt"), repo.git("show", "HEAD~:printer.txt")]).toEqual(
    Object.values(fixes).map((text) => text.trim()),
  );
  expect(repo.git("show", "--format=%s", "--name-only")).toBe("Address review\n\ncache.py");
  expect(repo.message("HEAD~2")).toBe(
    "Add the parser\n\nSigned-off-by: Bo <bo@example.com>\nCo-authored-by: Bo <bo@example.com>",
  );
  expect(result.skipped.map(({ commit, kind }) => [commit, kind])).toEqual([[review, "new-work"]]);
});

test("--no-split leaves it, and a saved plan shares it out again", async () => {
  const { repo, fixes } = reviewedBranch();
  const review = repo.commit("fix typos", fixes);
  expect((await tidy(repo, "--no-split")).skipped[0]).toMatchObject({
    commit: review,
    reason: expect.stringContaining("several commits"),
  });
  const { stdout } = await repo.run("main", "--instruct", "--diff", "--save-plan", "../saved.txt");
  expect(stdout).toMatch(/\+parse two.*edit \w{12}.*git add -p -- parser.txt.*fixup! Add the parser/s);
  await repo.applyPlan(repo.read("../saved.txt"));
  expect(repo.subjects()).toEqual(["Add the parser", "Add the printer"]);
});

test("a hunk that spans two owners is cut, and hunks lists its parts", async () => {
  const repo = Repo.create({ f: "top\n" });
  repo.commit("Set the width", { f: "top\nwidht = 1\n" });
  repo.commit("Set the height", { f: "top\nwidht = 1\nhieght = 2\n" });
  const id = repo.commit("typos", { f: "top\nwidth = 1\nheight = 2\n" }).slice(0, 7);
  expect((await repo.json("hunks", "main")).hunks.at(-1)).toMatchObject({
    id: `${id}.1`,
    patch: "@@ -2,2 +2,2 @@\n-widht = 1\n-hieght = 2\n+width = 1\n+height = 2\n",
    parts: [{ id: `${id}.1a` }, { id: `${id}.1b` }],
  });
  await tidy(repo);
  expect([repo.subjects().length, repo.git("show", "HEAD~:f")]).toEqual([2, "top\nwidth = 1"]);
});

test("both ends of a block go to one commit", async () => {
  const repo = Repo.create({ "a.js": "start();\n" });
  repo.commit("Open the file", { "a.js": "start();\nopen(path);\nread();\nparse();\n" });
  repo.commit("Close the file", { "a.js": "start();\nopen(path);\nread();\nparse();\ncheck();\nclose(file);\n" });
  const guarded = "start();\ntry { open(path);\nread();\nparse();\ncheck();\n} finally { close(file); }\n";
  const fix = repo.commit("oops", { "a.js": guarded });
  const [first, second] = repo.git("rev-list", "--reverse", "main..").split("\n");
  const torn = await repo.applyPlan(`MOVE: ${fix}.1 INTO ${first}\nMOVE: ${fix}.2 INTO ${second}\n`);
  expect(torn.fixups).toMatchObject([{ commit: fix, into: second }]);
  await repo.run("undo", "--yes");
  await tidy(repo);
  expect([repo.subjects().length, repo.git("show", "HEAD~:a.js")]).toEqual([
    2,
    "start();\nopen(path);\nread();\nparse();",
  ]);
});

test("an import goes with its first use", async () => {
  const repo = Repo.create({ "a.py": lines(30, { 1: "import os" }, "#") });
  const version = (replaced) => ({ "a.py": lines(30, { 1: "import os", ...replaced }, "#") });
  repo.commit("Load the settings", version({ 25: "settings = load()" }));
  repo.commit("Import the clock", version({ 2: "import time", 25: "settings = load()" }));
  repo.commit("fix", version({ 2: "import time", 3: "import json", 25: "settings = json.load()" }));
  await tidy(repo);
  expect(repo.git("show", "HEAD~:a.py")).toMatch(/import json.*json\.load/s);
});

describe("a fold", () => {
  function neighbours(last, subject = "oops") {
    const repo = Repo.create();
    const two = repo.commit("Spell two", { "base.txt": lines(20, { 2: "tow" }) });
    const three = repo.commit("Spell three", { "base.txt": lines(20, { 2: "tow", 3: "three" }) });
    return {
      repo,
      two,
      three,
      fix: repo.commit(subject, { "base.txt": lines(20, { 2: "tow", 3: "three", ...last }) }),
    };
  }

  test("passes a commit that changed the next line", async () => {
    const { repo } = neighbours({ 2: "two" }, "fixup! Spell two");
    await tidy(repo);
    expect(repo.git("show", "HEAD~:base.txt")).toBe(lines(20, { 2: "two" }).trim());
  });

  test("goes as far back as its lines can, and says so", async () => {
    const { repo, two, three, fix } = neighbours({ 3: "THREE" });
    expect((await repo.applyPlan(fixup(fix, two))).fixups).toEqual([
      { commit: fix, into: three, reason: expect.stringContaining("earliest commit") },
    ]);
  });

  test("that its author aimed goes there or stays", async () => {
    const { repo, fix } = neighbours({ 3: "THREE" }, "fixup! Spell two");
    expect((await tidy(repo)).skipped[0]).toMatchObject({ commit: fix, kind: "blocked" });
    expect(repo.id("HEAD")).toBe(fix);
  });

  test("gives no credit to the same person under another address", async () => {
    const repo = Repo.create({ ".mailmap": "Test <test@example.com> <web@example.com>\n" });
    repo.commit("Add a limit", { a: "1\n" });
    repo.commit("oops", { a: "2\n" }, { args: ["--author=Test <web@example.com>"] });
    await tidy(repo);
    expect([repo.subjects().length, repo.message()]).toEqual([1, "Add a limit"]);
  });

  test("lands where git's autosquash puts it, by tag, by id and by whole title", async () => {
    const repo = Repo.create();
    repo.commit("Add the parser\nfor dates", { a: "a\n" });
    repo.git("tag", "v1");
    const id = repo.commit("Add the parser", { b: "b\n" });
    repo.commit("Add the lexer", { c: "c\n" });
    for (const name of ["v1", id.toUpperCase(), "Add the parser"]) repo.commit(`fixup! ${name}`, { [name]: "x\n" });
    repo.commit("squash! Add the lexer\n\nWhy it matters", { c: "2\n" });
    repo.commit("amend! Add the lexer\n\nAdd a lexer", { c: "3\n" });
    const twin = repo.copy();
    twin.tryGit("rebase", "-i", "--autosquash", "main");
    await tidy(repo);
    expect(repo.git("log", "--format=%T %B")).toBe(twin.git("log", "--format=%T %B"));
  });

  test("of a repeated subject does not go into a sibling fix", async () => {
    const repo = Repo.create({ m: lines(40, {}, "suported") });
    const fixed = {};
    for (const [line, chip] of [
      [10, 10],
      [20, 20],
      [22, 10],
    ]) {
      fixed[line] = "supported";
      repo.commit(`docs: fix typo in matrix for chip${chip}`, { m: lines(40, fixed, "suported") });
    }
    await tidy(repo, "--no-reword");
    expect(repo.git("log", "--grep=chip20", "--format=", "--shortstat")).toContain("1 insertion");
  });
});

describe("dropping", () => {
  const withLine = (text) => ({ "base.txt": lines(20, text ? { 5: text } : {}) });

  test.each([
    [
      "a commit and its revert",
      [
        ["Try a cache", withLine("cache")],
        ["Back out the cache idea", withLine()],
      ],
      [],
    ],
    [
      "a chain",
      [
        ["Print it", withLine("debug")],
        ["Print more of it", withLine("debug 2")],
        ["Stop printing the value", withLine()],
      ],
      [],
    ],
    [
      "a file that came and went",
      [
        ["Add a probe", { probe: "\0" }],
        ["Take the probe out again", { probe: null }],
      ],
      [],
    ],
    [
      "a revert and its return",
      [
        ["Add a cache", withLine("c")],
        ['Revert "Add a cache"', withLine()],
        ['Reapply "Add a cache"', withLine("c")],
      ],
      ["Add a cache"],
    ],
  ])("takes out %s, around other work", async (_, [first, ...rest], kept) => {
    const repo = Repo.create();
    repo.commit(...first);
    repo.commit("Add real work", { work: "w\n" });
    repo.commit("Open the review");
    const tree = `${rest.map((step) => repo.commit(...step)).at(-1)}^{tree}`;
    await tidy(repo, "--no-reword");
    expect([repo.subjects(), repo.id("HEAD^{tree}")]).toEqual([
      [...kept, "Add real work", "Open the review"],
      repo.id(tree),
    ]);
  });

  test("may leave no commit, and can be undone", async () => {
    const repo = Repo.create();
    repo.commit("Print it", withLine("debug"));
    const tip = repo.commit("Stop printing", withLine());
    expect(await tidy(repo)).toMatchObject({ code: 0, head: repo.id("main") });
    await repo.run("undo", "--yes");
    expect(repo.id("HEAD")).toBe(tip);
  });

  test("takes out an empty commit", async () => {
    const repo = Repo.create();
    const empty = repo.commit("Mark the release", {});
    repo.commit("Print it", withLine("debug"));
    await repo.applyPlan(`DROP: ${empty}\n`);
    expect(repo.subjects()).toEqual(["Print it"]);
  });

  test("is refused for commits that do not cancel", async () => {
    const repo = Repo.create();
    const ids = [repo.commit("Print it", withLine("debug")), repo.commit("Go on", withLine("other"))];
    expect(await repo.applyPlan(`DROP: ${ids.join(" ")}\n`)).toMatchObject({
      status: "unchanged",
      skipped: [{ reason: expect.stringContaining("do not cancel") }],
    });
  });
});

test.each([
  [(fix, into) => `MOVE: ${fix}.9 INTO ${into}`, "has no hunk 9"],
  [(fix, into) => `MOVE: ${fix} INTO ${into}`, "expected hunk ids"],
  [(fix, into) => `MOVE: ${fix}.1 INTO ${into}\nFIXUP: ${fix} INTO ${into}`, "line 2: .* is repeated"],
])("a wrong MOVE stops the run: %#", async (plan, reason) => {
  const { repo, fixes, parser } = reviewedBranch();
  expect(await repo.applyPlan(plan(repo.commit("typos", fixes), parser))).toMatchObject({
    code: 2,
    message: expect.stringMatching(reason),
  });
});

test("a younger command's name still means a branch of that name", async () => {
  const { repo, fixes } = reviewedBranch();
  repo.git("branch", "absorb", "main");
  repo.commit("typos", fixes);
  expect(await repo.json("absorb", "--yes")).toMatchObject({
    upstream: "absorb",
    status: "applied",
    stderr: expect.stringContaining("is a branch"),
  });
});

test.each(["fixup! Add the list", "typo"])("%s gets past a reverted change to the same line", async (subject) => {
  const repo = Repo.create();
  repo.commit("Add the list", { list: lines(5, { 3: "thre" }) });
  repo.commit("Add the docs", { docs: "d\n" });
  repo.commit("Try a Roman numeral in the middle", { list: lines(5, { 3: "III" }) });
  repo.git("revert", "--no-edit", "HEAD");
  repo.commit(subject, { list: lines(5, { 3: "three" }) });
  await tidy(repo);
  expect(repo.subjects()).toEqual(["Add the list", "Add the docs"]);
  expect(repo.git("show", "HEAD~:list")).toBe(lines(5, { 3: "three" }).trim());
});

test("an import does not go back before the file that it names", async () => {
  const repo = Repo.create({ "all.h": "// All.\n" });
  repo.commit("Add the timer", { "all.h": '// All.\n#include "timr.h"\n', "timr.h": "int a;\n" });
  repo.commit("Widen the timer's field", { "timr.h": "long a;\n" });
  repo.commit("oops", { "all.h": '// All.\n#include "timer.h"\n', "timr.h": null, "timer.h": "long long ticks;\n" });
  await tidy(repo);
  for (const commit of repo.git("rev-list", "main..").split("\n")) {
    const header = /"(.*)"/.exec(repo.git("show", `${commit}:all.h`))?.[1];
    expect(repo.git("ls-tree", "--name-only", commit).split("\n")).toContain(header);
  }
});

test("a shared prefix does not make a fix to old lines a correction", async () => {
  const doc = (text) => lines(60, { 1: text });
  const repo = Repo.create({ "store.c": doc("/* Returns an RemoteHandle. */") });
  repo.commit("store: Open remotes lazily", {
    "store.c": `${doc("/* Returns an RemoteHandle. */")}RemoteHandle *lazy_remote;\n`,
  });
  repo.commit("store: Fix a couple typos in docs", {
    "store.c": `${doc("/* Returns a RemoteHandle. */")}RemoteHandle *lazy_remote;\n`,
  });
  expect((await tidy(repo)).fixups).toEqual([]);
});

test("a tiny correction is folded although it also trims an old blank line", async () => {
  const repo = Repo.create({ "rules.c": `${lines(60)}\n` });
  repo.commit("Check negated rules", { "rules.c": `${lines(60, { 5: "if (flags == 0)" })}\n` });
  repo.commit("Update rules.c", { "rules.c": lines(60, { 5: "if (!flags)" }) });
  await tidy(repo);
  expect(repo.subjects()).toEqual(["Check negated rules"]);
});
