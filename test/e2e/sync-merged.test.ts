// A dropped commit's line may go only if the base has had it, or its own branch replaced it and then landed.
import { describe, expect, test } from "vitest";
import { lines, Repo } from "../support/repo.ts";
import { add, cloneOf, share, team } from "../support/team.ts";

const LISTED = "Parent (#4)\n\n* Add p\n\n* Add q";
const amend = (repo, files) => repo.commit("Add q", files, { args: ["--amend"] });

/** A pushed parent of two commits, which a teammate squashes with `edits`. */
function squashed(edits = {}) {
  const { repo, teammate } = team();
  share(repo, "parent", "p", "q");
  repo.git("branch", "-qu", "origin/parent");
  teammate.git("fetch", "-q");
  teammate.git("merge", "-q", "--squash", "origin/parent");
  teammate.publish(LISTED, edits);
  return { repo, teammate };
}

function startChild(repo, name = "child") {
  repo.git("switch", "-qc", name);
  add(repo, `of-${name}`);
}

/** Whether the sync finishes or pauses, the child's files stay as they are. */
async function expectKept(repo, path, ...flags) {
  const before = repo.git("ls-tree", "child", "--", path);
  const { code, text } = await repo.run("sync", "--yes", ...flags);
  expect([0, 3], text).toContain(code);
  expect(repo.git("ls-tree", "child", "--", path), text).toBe(before);
  expect(text).not.toContain("can be deleted");
}

const FATES = {
  "not pushed": () => {},
  "not pushed, and pruned": (repo) => repo.git("push", "-q", "origin", ":parent"),
  "pushed, and deleted there": (repo, teammate) => {
    repo.git("push", "-qf", "origin", "parent");
    teammate.git("push", "-q", "origin", ":parent");
  },
  "deleted on both sides": (repo, teammate) => {
    teammate.git("push", "-q", "origin", ":parent");
    repo.git("branch", "-D", "parent");
  },
};

describe("a parent that was amended after its squash", () => {
  test.each(Object.keys(FATES))("keeps a changed line: %s", async (fate) => {
    const { repo, teammate } = squashed();
    amend(repo, { q: "second thoughts\n" });
    startChild(repo);
    FATES[fate](repo, teammate);
    await expectKept(repo, "q");
  });

  test.each([
    ["an added line", "q", (repo) => repo.write({ q: "content of q\ncheck()\n" })],
    ["a removed line", "base.txt", (repo) => repo.write({ "base.txt": lines(19) })],
    ["an indentation", "q", (repo) => repo.write({ q: "  content of q\n" })],
    ["a mode", "q", (repo) => repo.git("update-index", "--chmod=+x", "q") || repo.git("checkout", "--", "q")],
    ["a binary", "q", (repo) => repo.write({ q: "\0one" })],
    ["a deletion", "base.txt", (repo) => repo.write({ "base.txt": null })],
    ["a rename", "r", (repo) => repo.git("mv", "q", "r")],
  ])("keeps %s", async (_, path, change) => {
    const { repo, teammate } = squashed();
    change(repo);
    amend(repo, {});
    startChild(repo);
    FATES["pushed, and deleted there"](repo, teammate);
    await expectKept(repo, path);
  });

  test("keeps it for a grandchild", async () => {
    const { repo } = squashed();
    amend(repo, { q: "content of q\ncheck()\n" });
    startChild(repo, "middle");
    startChild(repo);
    repo.git("push", "-q", "origin", ":parent");
    repo.git("branch", "-D", "parent");
    await expectKept(repo, "q");
  });

  test("keeps it when the parent is reset to what was merged", async () => {
    const { repo } = squashed();
    amend(repo, { q: "content of q\ncheck()\n" });
    startChild(repo);
    repo.git("branch", "-f", "parent", "origin/parent");
    await repo.run("sync", "--yes");
    expect(repo.git("show", "child:q")).toContain("check()");
  });
});

test.each([
  ["  content of q\n", false],
  ["content of q \n", true],
])("a picked commit that was amended to %j is dropped: %s", async (content, isDropped) => {
  const repo = Repo.create();
  repo.commit("Add q", { q: content });
  repo.commitOn("main", "Add q", { q: "content of q\n" });
  const { code } = await repo.run("sync", "--yes", "--no-resolve");
  expect([code, repo.subjects("main..topic")]).toEqual(isDropped ? [0, []] : [3, ["Add q"]]);
});

test("a change made by hand in a merge after the squash keeps the parent from being merged", async () => {
  const { repo } = squashed();
  repo.git("fetch", "-q");
  repo.git("merge", "-q", "--no-commit", "origin/main");
  repo.commit("Merge main", { extra: "by hand\n" });
  startChild(repo);
  await expectKept(repo, "extra", "--flatten");
});

test.each(["open", "deleted"])("another's squash with the same subjects does not merge a parent: %s", async (fate) => {
  const { repo, teammate } = team();
  repo.git("switch", "-qc", "parent");
  repo.commit("wip", { "base.txt": lines(20, { 3: "mine" }) });
  repo.publish("fix lint", { "base.txt": lines(20, { 3: "mine", 5: "mine too" }) });
  startChild(repo);
  teammate.publish("Reword (#7)\n\n* Reword\n\n* wip\n\n* fix lint", { "base.txt": lines(20, { 18: "theirs" }) });
  if (fate === "deleted") teammate.git("push", "-q", "origin", ":parent");
  const { code, text } = await repo.run("sync", "--yes");
  expect([code, repo.read("base.txt")]).toEqual([0, lines(20, { 3: "mine", 5: "mine too", 18: "theirs" })]);
  expect(text).not.toContain("can be deleted");
});

describe("a squash that was edited on the forge", () => {
  test("to leave a line out does not take it from the child", async () => {
    const { repo, teammate } = squashed({ q: "" });
    startChild(repo);
    teammate.git("push", "-q", "origin", ":parent");
    await expectKept(repo, "q");
  });

  test("to rewrite a line is taken with a warning, and the parent is not to be deleted", async () => {
    const { repo, teammate } = squashed({ q: "reviewed\n" });
    startChild(repo);
    teammate.git("push", "-q", "origin", ":parent");
    const { code, text } = await repo.run("sync", "--yes");
    expect([code, repo.read("q")]).toEqual([0, "reviewed\n"]);
    expect(text).toContain("some lines rewritten, in q.");
    expect(text).not.toContain("can be deleted");
  });
});

test.each([false, true])("a squashed parent can be deleted, with main merged into it: %s", async (mergesMain) => {
  const { repo, teammate } = team();
  share(repo, "parent", "p");
  share(teammate, "main", "early");
  repo.git("fetch", "-q");
  if (mergesMain) repo.git("merge", "-q", "--no-edit", "origin/main");
  share(repo, "parent", "q");
  startChild(repo);
  teammate.commit("Rework", { early: "reworked\n" });
  teammate.git("fetch", "-q");
  teammate.git("merge", "-q", "--squash", "origin/parent");
  teammate.publish("Parent", {});
  const { text } = await repo.run("sync", "--yes");
  expect(repo.subjects("origin/main..child"), text).toEqual(["Add of-child"]);
  expect(text).toContain("can be deleted");
  expect(text).not.toMatch(/later removed|rewritten/);
});

test.each(["the user's", "a teammate's"])("a commit that %s parent dropped before it landed stays", async (whose) => {
  const { repo, teammate } = team();
  const author = whose === "the user's" ? repo : teammate;
  share(author, "parent", "p", "q");
  repo.git("fetch", "-q");
  repo.git("switch", "-qc", "child", author === repo ? "parent" : "origin/parent");
  add(repo, "c");
  author.git("rebase", "-q", "--onto", "parent~", "parent", "parent");
  author.git("push", "-qf", "origin", "parent");
  repo.git("switch", "-q", "child");
  repo.git("fetch", "-q");
  teammate.git("switch", "-q", "main");
  teammate.publish("Parent", { p: "content of p\n" });
  teammate.git("push", "-q", "origin", ":parent");
  await repo.run("sync", "--yes");
  expect(repo.subjects("origin/main..child")).toEqual(["Add q", "Add c"]);
});

test("a deleted copy that landed with fewer commits takes none of the others along", async () => {
  const repo = Repo.create();
  for (const name of ["a", "b"]) add(repo, name);
  repo.git("switch", "-qc", "part");
  repo.git("rebase", "-q", "--onto", "main", "HEAD~");
  repo.git("switch", "-q", "main");
  repo.commit("Part", { b: "content of b\n", other: "o\n" });
  repo.git("branch", "-D", "part");
  repo.git("switch", "-q", "topic");
  await repo.run("sync", "--yes");
  expect(repo.subjects()).toEqual(["Add a"]);
});

test("a parent that is only on the remote is left out once it is amended and squashed", async () => {
  const { repo, teammate } = team();
  share(teammate, "parent", "q");
  const clone = cloneOf(repo);
  clone.git("switch", "-qc", "child", "origin/parent");
  add(clone, "c");
  amend(teammate, { q: "amended\n" });
  teammate.git("push", "-qf", "origin", "parent");
  clone.git("fetch", "-q");
  teammate.git("switch", "-q", "main");
  teammate.commit("Other words", { q: "amended\n" });
  teammate.git("push", "-q", "origin", "main", ":parent");
  const { text } = await clone.run("sync", "--yes");
  expect(clone.subjects("origin/main..child")).toEqual(["Add c"]);
  expect(text).not.toContain("already upstream");
});

test.each([
  ["deleted", null, true],
  ["worked on", "reworked\n", false],
])("a squashed file that the base then %s", async (_, content, warns) => {
  const repo = Repo.create();
  for (const name of ["a", "b", "c"]) add(repo, name);
  repo.commitOn("main", "Squash", { a: "content of a\n", b: "content of b\n" });
  repo.commitOn("main", "Move on", { a: content, other: "o\n" });
  const { text } = await repo.run("sync", "--yes");
  expect([repo.subjects(), text.includes("later removed it from a,")]).toEqual([["Add c"], warns]);
});
