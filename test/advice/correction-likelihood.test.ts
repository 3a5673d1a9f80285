import { expect, test } from "vitest";
import {
  CORRECTION_THRESHOLDS,
  correctionLikelihoods,
  reworkPositions,
} from "../../src/advice/offline/correction-likelihood.ts";
import { findEmptyPlaceholders } from "../../src/advice/offline/placeholders.ts";

const { sure, likely } = CORRECTION_THRESHOLDS;

function edit(path, start, removed, added) {
  const edits = [{ oldStart: start, oldCount: removed, newStart: start, newCount: added }];
  return [{ path, oldPath: path, status: "modified", edits, added, removed }];
}

function branchOf(steps, { rebased = false } = {}) {
  const commits = steps.map(([message], index) => ({
    subject: message.split("\n")[0],
    message,
    parents: ["parent"],
    author: { date: `${1000 + index} +0000` },
    committedAt: rebased ? 5000 : 1000 + index,
  }));
  return { commits, diffsAt: (position) => steps[position][1] ?? [] };
}

const FEATURE = ["Add paging to the search", edit("pages.py", 0, 0, 40)];
const OWN_LINE = edit("pages.py", 5, 1, 1);
const lastOf = (step, options) => correctionLikelihoods(branchOf([FEATURE, step], options))[1];

test.each(["wip", "fix typo", "[SHOP-12] oops", "Address review comments"])(
  "%j is sure, polished or not",
  (subject) => {
    expect(lastOf([subject, OWN_LINE])).toBeGreaterThan(sure);
    expect(lastOf([subject, OWN_LINE], { rebased: true })).toBeGreaterThan(sure);
  },
);

test("under one fair subject, the diff decides", () => {
  expect(lastOf(["Return the real length", OWN_LINE])).toBeGreaterThan(sure);
  expect(lastOf(["Return the real length", edit("older.py", 5, 30, 30)])).toBeLessThan(likely);
});

test("a rebased series has its rework offered and named, but not folded unasked", () => {
  const branch = branchOf([FEATURE, ["Return the real length", OWN_LINE]], { rebased: true });
  expect(correctionLikelihoods(branch)[1]).toBeLessThan(sure);
  expect(correctionLikelihoods(branch)[1]).toBeGreaterThan(likely);
  expect(reworkPositions(branch)).toEqual([1]);
});

test("a step in another file is no rework", () => {
  expect(reworkPositions(branchOf([FEATURE, ["Update the docs for paging", edit("a.md", 0, 0, 1)]]))).toEqual([]);
});

test("a large step that rewrites own lines is named only on a branch that nobody has gone over", () => {
  const steps = [
    FEATURE,
    ["Add a cursor to the paged search results\n\nOffsets skip rows.", edit("pages.py", 5, 2, 300)],
  ];
  expect(correctionLikelihoods(branchOf(steps))[1]).toBeLessThan(sure);
  expect(reworkPositions(branchOf(steps))).toEqual([1]);
  expect(reworkPositions(branchOf(steps, { rebased: true }))).toEqual([]);
  const grownSince = branchOf(steps);
  grownSince.commits[0].committedAt = 5000;
  expect(reworkPositions(grownSince)).toEqual([1]);
});

test("nothing is likely of an empty commit, of the first with content, or of one not to be merged", () => {
  const branch = branchOf([["Initial plan"], ["wip", FEATURE[1]], ["DO NOT MERGE", OWN_LINE]]);
  expect(correctionLikelihoods(branch)).toEqual([0, 0, 0]);
});

test("an empty placeholder is told from a commit that is empty on purpose", () => {
  const placeholders = ["Initial plan", "trigger CI", "chore: re-run the checks", "Empty commit", "wip", "retry"];
  const others = [
    "Release 2.0.0",
    "chore: trigger release build",
    "Mark the start of the storage migration",
    "Trigger CI\n\nThe runners have a new compiler.",
    "amend! Add paging",
    "DO NOT MERGE",
  ];
  const branch = branchOf([...[...placeholders, ...others].map((message) => [message]), ["trigger CI", OWN_LINE]]);
  expect(findEmptyPlaceholders(branch)).toEqual([...placeholders.keys()]);
});
