import { expect, test } from "vitest";
import { replacesLineForLine } from "../../src/workflows/sync/audit/reviewed.ts";

test.each([
  ["a rewritten line", "", "a", "b", "", true],
  ["a line rewritten as two", "", "a", "b c", "", true],
  ["two lines rewritten as one", "", "a b", "c", "", false],
  ["a line left out", "", "a", "", "", false],
  ["an earlier version of the line", "", "a", "b", "b", false],
  ["the line as it was before", "x", "a", "x", "", false],
  ["a removal left out", "x", "", "x", "", false],
])("a review's edit: %s", (_, before, mine, theirs, once, expected) => {
  const [ancestor, submitted, squashed, earlier] = [before, mine, theirs, once].map((text) =>
    text.split(" ").filter(Boolean),
  );
  const own = new Set([...ancestor, ...submitted, ...earlier]);
  const edits = [{ oldStart: 0, oldCount: submitted.length, newStart: 0, newCount: squashed.length }];
  expect(replacesLineForLine({ ancestor, submitted, squashed, known: own, own, edits })).toBe(expected);
});
