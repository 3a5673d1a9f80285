import { expect, test } from "vitest";
import { lines, Repo } from "../support/repo.ts";
import { add, team } from "../support/team.ts";

/** Two blocks whose middle lines have the same context. */
const blocks = (first, second) =>
  [first, second].map((value, at) => `block ${at}\na\nb\nc\ncheck = ${value}\nd\ne\nf\n\n`).join("");

test.each([
  ["at another place is kept", blocks("on", "off"), blocks("on", "on"), ["Check the second"]],
  ["at the same place is dropped", blocks("off", "on"), blocks("off", "on"), []],
  ["with a space at the line's end is dropped", blocks("off", "on "), blocks("off", "on "), []],
])("a commit whose patch the base has %s", async (_, onMain, result, kept) => {
  const repo = Repo.create({ api: blocks("off", "off") });
  add(repo, "first");
  repo.commit("Check the second", { api: blocks("off", "on") });
  repo.commitOn("main", "Check one", { api: onMain });
  expect((await repo.run("sync", "main", "--yes")).code).toBe(0);
  expect([repo.read("api"), repo.subjects()]).toEqual([result, ["Add first", ...kept]]);
});

test("a look-alike is kept beside a commit that has landed, where git keeps the merges", async () => {
  const repo = Repo.create({ api: blocks("off", "off") });
  add(repo, "landed");
  repo.git("switch", "-qc", "side");
  add(repo, "side");
  repo.git("switch", "-q", "topic");
  repo.commit("Check the second", { api: blocks("off", "on") });
  repo.git("merge", "-q", "--no-edit", "side");
  repo.git("branch", "-D", "side");
  repo.commitOn("main", "Check the first", { api: blocks("on", "off") });
  repo.commitOn("main", "Take one", { landed: "content of landed\n" });
  expect((await repo.run("sync", "main", "--yes", "--rebase-merges")).code).toBe(0);
  expect(repo.read("api")).toBe(blocks("on", "on"));
});

test.each([
  ["lacks", "", true],
  ["has", "\n* Release note\n\nBREAKING CHANGE: p is required", false],
])("a merged parent's empty commit whose message the base %s", async (_, more, isShown) => {
  const { repo, teammate } = team();
  repo.git("switch", "-qc", "parent");
  add(repo, "p");
  add(repo, "q");
  repo.git("push", "-qu", "origin", "parent");
  repo.commit("Release note\n\nBREAKING CHANGE: p is required");
  repo.git("switch", "-qc", "child");
  add(repo, "c");
  teammate.publish(`Parent work (#4)\n\n* Add p\n* Add q${more}`, { p: "content of p\n", q: "content of q\n" });
  teammate.git("push", "-q", "origin", ":parent");
  repo.git("fetch", "-q", "--prune");
  const { code, text } = await repo.run("sync", "--yes");
  expect([code, text.includes("BREAKING CHANGE: p is required"), text.includes("can be deleted")]).toEqual([
    0,
    isShown,
    !isShown,
  ]);
});

test.each([
  ["a clean sync", {}],
  ["one that would pause", { shared: "theirs\n" }],
])("an edit hidden by skip-worktree that blocks %s is named", async (_, conflicting) => {
  const repo = Repo.create();
  repo.commit("Add shared", { shared: "mine\n" });
  repo.commitOn("main", "Grow the base", { "base.txt": lines(21), ...conflicting });
  repo.git("update-index", "--skip-worktree", "base.txt");
  repo.write({ "base.txt": lines(20, { 1: "mine" }) });
  const before = repo.snapshot();
  expect((await repo.run("sync", "main", "--yes")).text).toContain("git update-index --no-skip-worktree -- base.txt");
  expect([repo.snapshot(), repo.read("base.txt")]).toEqual([before, lines(20, { 1: "mine" })]);
});

test("undo refuses over unmerged files before it does anything", async () => {
  const repo = Repo.create();
  repo.write({ "base.txt": lines(20, { 1: "stashed" }) });
  repo.git("stash");
  repo.commit("Change the first line", { "base.txt": lines(20, { 1: "mine" }) });
  repo.commitOn("main", "Add more", { more: "more\n" });
  await repo.run("sync", "main", "--yes");
  repo.tryGit("stash", "pop");
  const before = [repo.snapshot(), repo.backups()];
  expect((await repo.run("undo", "--yes")).text).toContain("unresolved conflicts in base.txt");
  expect([repo.snapshot(), repo.backups()]).toEqual(before);
});
