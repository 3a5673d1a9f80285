import { expect, test } from "vitest";
import { audit } from "../../src/rewrite/audit.ts";

const author = { name: "A", email: "a@example.com", date: "1 +0000" };
const commit = (id, parent, tree) => ({ id, parents: [parent], tree, author, message: "m\n" });
const olds = [commit("a", "base", "t1"), commit("b", "a", "t2")];
const runs = [{ steps: olds.map((old) => ({ entry: { commit: old, original: old } })), first: olds[0], last: olds[1] }];
const hunk = { diff: { path: "f" } };

function check(doctor) {
  const made = [commit("A", "base", "t1"), commit("B", "A", "t2")].map((each) => ({
    commit: each,
    plannedTree: each.tree,
  }));
  const holdings = new Map([[0, [hunk]]]);
  doctor(made, holdings);
  audit(runs, made, new Map(), { all: [hunk], holdings });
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
  ["is used 2 times", (_, holdings) => holdings.set(1, [hunk])],
  ["is used 0 times", (_, holdings) => holdings.clear()],
])("the audit finds that %s", (deviation, doctor) => {
  expect(() => check(doctor)).toThrow(deviation);
});
