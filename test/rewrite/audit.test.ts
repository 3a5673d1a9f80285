import { expect, test } from "vitest";
import { readCommits } from "../../src/git/commits.ts";
import { readDiffs } from "../../src/git/diffs.ts";
import { Git } from "../../src/git/git.ts";
import { BranchHunks } from "../../src/hunks/branch-hunks.ts";
import { audit } from "../../src/rewrite/audit.ts";
import { auditHunks } from "../../src/rewrite/audit-hunks.ts";
import { lines, Repo } from "../support/repo.ts";

const author = { name: "A", email: "a@example.com", date: "1 +0000" };
const commit = (id, parent, tree) => ({ id, parents: [parent], tree, author, message: "m\n" });
const olds = [commit("a", "base", "t1"), commit("b", "a", "t2")];
const runs = [{ steps: olds.map((old) => ({ entry: { commit: old, original: old } })), first: olds[0], last: olds[1] }];

function check(doctor) {
  const made = [commit("A", "base", "t1"), commit("B", "A", "t2")].map((each) => ({
    commit: each,
    plannedTree: each.tree,
  }));
  doctor(made);
  audit(runs, made, new Map());
}

test("the audit passes what was planned", () => {
  expect(() => check(() => {})).not.toThrow();
});

test.each([
  ["it has 1 commits", (made) => made.pop()],
  ["a has other files", (made) => Object.assign(made[0].commit, { tree: "x" })],
  ["the files differ at b", (made) => Object.assign(made[1], { plannedTree: "x", commit: commit("B", "A", "x") })],
  ["b has other parents", (made) => Object.assign(made[1].commit, { parents: ["base"] })],
  ["a has another message", (made) => Object.assign(made[0].commit, { message: "n\n" })],
])("the audit finds that %s", (deviation, doctor) => {
  expect(() => check(doctor)).toThrow(deviation);
});

test.each([
  ["both hunks", { "base.txt": lines(20, { 2: "two", 12: "twelve" }) }, undefined],
  ["one hunk lost", { "base.txt": lines(20, { 2: "two" }) }, "each of its hunks once"],
  ["one hunk doubled", { "base.txt": lines(20, { 2: "two\ntwo", 12: "twelve" }) }, "each of its hunks once"],
  [
    "another commit's hunk",
    { "base.txt": lines(20, { 2: "two", 12: "twelve", 18: "other" }) },
    "each of its hunks once",
  ],
  [
    "another file",
    { "base.txt": lines(20, { 2: "two", 12: "twelve" }), "other.txt": "x\n" },
    "of which it has no hunk",
  ],
])("git's own diff of a commit with %s is held against its hunks", async (_, files, deviation) => {
  const repo = Repo.create();
  const old = repo.commit("Old", { "base.txt": lines(20, { 2: "two", 12: "twelve" }) });
  repo.git("reset", "-q", "--hard", "main");
  const made = repo.commit("New", files);
  const git = new Git(repo.dir, repo.env);
  const branch = await BranchHunks.read(git, await readCommits(git, [old]));
  await branch.load([0]);
  const diffs = (await readDiffs(git, await readCommits(git, [made]))).get(made);
  const check = () => auditHunks(branch, [{ name: "it", hunks: branch.all, diffs }]);
  if (deviation) expect(check).toThrow(deviation);
  else expect(check).not.toThrow();
});
