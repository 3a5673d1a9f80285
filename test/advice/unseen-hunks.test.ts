import { expect, test } from "vitest";
import { labelsShownIn, withUnseenHunks } from "../../src/advice/model/unseen-hunks.ts";

test("a hunk is shown if one of its lines is, or if its note says all", () => {
  const diff = ["[hunk 1: create]", "[hunk 2]", "[4 added lines of imports not shown]", "+run()", "[hunk 3: rename]"];
  const more = ["[hunk 4a (-1 +0); 4b (-0 +1)]", "-old", "[hunk 5]", "[9 more lines not shown]", "    - a message"];
  expect([...labelsShownIn([...diff, ...more])]).toEqual(["2", "3", "4"]);
});

const [manifest, small, large] = ["package.json", "small.js", "large.js"].map((path) => ({ path }));
const hunk = (label, diff, size, needs = []) => ({ label, diff, needs, change: { oldCount: 0, newCount: size } });
const shown = [hunk("1", manifest, 1), hunk("2", small, 2), hunk("3", large, 30)];
const moves = ["a", "b", "c"].map((into, at) => ({
  kind: "move",
  commit: "z",
  hunks: [`${at + 1}`],
  into,
  reason: "",
}));

test.each([
  ["its manifest", hunk("4", { path: "package-lock.json" }, 9), "a"],
  ["its file", hunk("4", small, 9), "b"],
  ["the lines that it rewrites", hunk("4", { path: "other" }, 9, [{ position: 1 }]), "b"],
  ["most of the commit", hunk("4", { path: "other" }, 9), "c"],
])("an unseen hunk goes with %s", (_, unseen, target) => {
  const result = withUnseenHunks(moves, [...shown, unseen], new Set(["1", "2", "3"]), (id) => "abc".indexOf(id));
  expect(result.filter(({ hunks }) => hunks.includes("4")).map(({ into }) => into)).toEqual([target]);
});

test("a move of one hunk by its name alone takes no other along", () => {
  expect(withUnseenHunks(moves.slice(0, 1), shown, new Set(), () => 0)).toEqual(moves.slice(0, 1));
});
