import { diffArrays } from "diff";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { cutByOwner } from "../../src/hunks/cut.ts";
import { findDependencies } from "../../src/hunks/dependencies.ts";
import { followFiles } from "../../src/hunks/file-histories.ts";
import { Placement } from "../../src/hunks/placement.ts";
import { versionOf } from "../../src/hunks/versions.ts";
import { linesIn, weave } from "../../src/hunks/weave.ts";
import { labelsOf } from "../../src/plan/selectors.ts";

const split = (text) => text.split(/(?<=\n)/).filter(Boolean);
const spaced = (words) =>
  words
    .split(" ")
    .map((word) => `${word}\n`)
    .join("");

function changesBetween(before, after) {
  const changes = [];
  let [oldStart, newStart, open] = [0, 0, undefined];
  for (const { added, removed, count } of diffArrays(split(before), split(after))) {
    if (!added && !removed) open = undefined;
    else if (!open) {
      open = { oldStart, oldCount: 0, newStart, newCount: 0 };
      changes.push(open);
    }
    if (open) open[added ? "newCount" : "oldCount"] += count;
    oldStart += added ? 0 : count;
    newStart += removed ? 0 : count;
  }
  return changes;
}

/** One file's versions, the first from before the branch. */
function woven(...versions) {
  const state = (id) => ({ path: "f", mode: "100644", id });
  const diffs = versions.slice(1).map((text, at) => ({
    before: state(versions[at]),
    after: state(text),
    path: "f",
    kind: "text",
    edits: changesBetween(versions[at], text),
  }));
  const [history] = followFiles(diffs.map((diff, position) => ({ position, diffs: [diff] }))).values();
  const added = diffs.map(({ edits, after }) =>
    linesIn(
      Buffer.from(after.id),
      edits.map((edit) => [edit.newStart, edit.newCount]),
    ),
  );
  weave(history, split(versions[0]), added);
  const textAt = (position, placement = new Placement()) =>
    versionOf(history, (hunk) => placement.of(hunk) <= position).text();
  return { hunks: history.revisions.map((revision) => revision.hunks), textAt };
}

test("with no hunk moved, every version comes back byte for byte", () => {
  const text = fc
    .array(fc.constantFrom("a\n", "b\n", "c\r\n", "\n", "d"), { maxLength: 8 })
    .map((lines) => lines.join(""));
  fc.assert(
    fc.property(fc.array(text, { minLength: 2, maxLength: 6 }), (versions) => {
      const { textAt } = woven(...versions);
      expect(versions.map((_, at) => textAt(at - 1))).toEqual(versions);
    }),
    { seed: 1, numRuns: 2000 },
  );
});

describe("a hunk", () => {
  test("moves past a commit that changed the very next line", () => {
    const { hunks, textAt } = woven(...["a b c", "a B c", "a B C", "a BB C"].map(spaced));
    const placement = new Placement([[hunks[2][0], 0]]);
    expect([0, 1, 2].map((at) => textAt(at, placement))).toEqual(["a BB c", "a BB C", "a BB C"].map(spaced));
  });

  test.each([
    ["rewrites", ["a", "a b", "a b c", "a b C"], 1],
    ["is put between", ["a", "a b", "a b c d", "a b c X d"], 1],
    ["is only put after", ["a", "a b", "a b c", "a b c X"], 0],
    ["is put between new versions of older", ["a b", "a b z", "A B z", "A X B z"], 0],
  ])("that %s lines of the second commit can go back to position %j", (_, versions, floor) => {
    expect(new Placement().floorOf(woven(...versions.map(spaced)).hunks[2][0])).toBe(floor);
  });

  test("that drops the final line break does not join two lines in an earlier commit", () => {
    const { hunks, textAt } = woven("a\nb\n", "z\na\nb\n", "z\na\n", "z\na");
    expect(textAt(0, new Placement([[hunks[2][0], 0]]))).toBe("z\na\nb\n");
  });

  test("that spans two owners is cut, and is named whole when its parts go together", () => {
    const [, , parts] = woven("", "one = 1\n", "one = 1\ntwo = 2\n", "one = 10\ntwo = 20\n").hunks;
    expect(parts.map((part) => [part.label, new Placement().floorOf(part)])).toEqual([
      ["1a", 0],
      ["1b", 1],
    ]);
    expect([labelsOf(parts, parts), labelsOf([parts[1]], parts)]).toEqual([["1"], ["1b"]]);
  });
});

test.each([
  [
    "a new line goes with the one that it resembles",
    ["size = 1", "size += 1", "name = b"],
    [
      [1, 2],
      [1, 1],
    ],
  ],
  [
    "a deletion is a part of its own",
    ["name = b"],
    [
      [1, 0],
      [1, 1],
    ],
  ],
  ["a rewrite that resembles neither stays whole", ["p()", "q()", "r()"], [[2, 3]]],
])("cutting: %s", (_, added, expected) => {
  const removed = ["size = 0", "name = a"].map((text, position) => ({ text, addedBy: { position } }));
  expect(cutByOwner(removed, added).map(({ oldCount, newCount }) => [oldCount, newCount])).toEqual(expected);
});

test.each([
  ["the ends of a block", "a();\nb();\n", "if (x) {\na();\nb();\n}\n", ["1 2", "2 1"]],
  ["the ends of a move", "first(long, line);\nx\ny\n", "x\ny\nfirst(long, line);\n", ["1 2", "2 1"]],
  ["a name and its use", "x\ny\n", "import helper\nx\ny\nhelper.run()\n", ["2 1"]],
  ["unrelated hunks", "x\ny\n", "f(1)\nx\ny\ng(2)\n", []],
])("what needs what: %s", (_, before, after, expected) => {
  expect(
    findDependencies(woven(before, after).hunks[0]).map(({ hunk, need }) => `${hunk.label} ${need.label}`),
  ).toEqual(expected);
});
