import { expect, test } from "vitest";
import { describeHunks } from "../../src/advice/offline/describe.ts";
import { splitByTarget } from "../../src/advice/offline/splitting.ts";

const featuresOf = (some) => new Proxy(some, { get: (given, name) => given[name] ?? 0 });

/** Each option is a target, its likelihood and its features. */
const hunk = (size, ...options) => ({
  file: {},
  size,
  ranking: options.map(([target, likelihood, has = {}]) => ({
    target,
    likelihood,
    belonging: 0.1,
    features: featuresOf(has),
  })),
});

const FILE = { sharesFile: 1 };
const ownedBy = (target, size = 4) => hunk(size, [target, 0.9, { rewrittenShare: 1 }]);
const doubtful = (size) => hunk(size, [2, 0.55, FILE], [1, 0.45, FILE]);
const besideBase = (has) => hunk(1, [1, 1, { touches: 1, changesBase: 1, isNear: 1, ...FILE, ...has }]);

test.each([
  [
    "its lines' writer beats a likelier commit",
    "correction",
    [hunk(1, [2, 0.7, FILE], [1, 0.3, { rewrittenShare: 1 }])],
    "1",
  ],
  ["a close call is only offered", "correction", [doubtful(1)], "2?"],
  ["so is a hunk with no tie, even to the only commit", "correction", [hunk(1, [1, 1])], "1?"],
  ["a doubtful hunk follows siblings that agree", "correction", [ownedBy(1), doubtful(1)], "1 1"],
  ["but not those that differ", "correction", [ownedBy(1), ownedBy(3), doubtful(1)], "1 3 2?"],
  ["nor a small one", "correction", [ownedBy(1), doubtful(10)], "1? 2?"],
  ["new work stays", "correction", [ownedBy(1), hunk(30, [1, 1, { isAddition: 1 }])], "1 new-work"],
  ["a shared file is nothing, nor are siblings", "staged", [ownedBy(1), hunk(1, [1, 1, FILE])], "1 unclear"],
  ["nor is a base line's place", "staged", [besideBase({})], "unclear"],
  ["unless it has the commit's name", "staged", [besideBase({ coinedNames: 0.7 })], "1"],
  ["new work that uses a name stays", "staged", [hunk(30, [1, 1, { isAddition: 1, usesDefinition: 1 }])], "new-work"],
  ["everything has a home", "all", [doubtful(1), hunk(30, [1, 1, { isAddition: 1 }])], "2 1"],
])("%s (%s)", (_, boldness, hunks, expected) => {
  const spell = (share) => (share.kind === "left" ? share.why : `${share.option.target}${share.isSure ? "" : "?"}`);
  expect(splitByTarget(hunks, boldness).map(spell).join(" ")).toBe(expected);
});

test.each([
  [["rewrites", "rewrites"], "rewrites 4 lines added by abcdef1"],
  [["near", "rewrites"], "rewrites 2 lines added by abcdef1 (1 hunk); edits near lines changed by abcdef1 (1 hunk)"],
  [["rewrites", undefined, undefined], "rewrites 2 lines added by abcdef1 (1 hunk); takes 2 other hunks along"],
  [[undefined], "has no tie of its own, and abcdef1 is its likeliest place"],
])("the reason for %j claims nothing of a hunk that lacks it", (ties, reason) => {
  const hunks = ties.map((tie) => ({ ties: tie ? [tie] : [], rewrittenLines: tie === "rewrites" ? 2 : 0 }));
  expect(describeHunks(hunks, { commit: { id: "abcdef1" } })).toBe(reason);
});
