import { expect, test } from "vitest";
import { stillOffered } from "../../src/pipeline/remaining.ts";

const move = (into, ...hunks) => ({ kind: "move", commit: "c", into, hunks });
const history = ["a", "b", "c"].map((id) => ({ original: { id } }));

test.each([
  ["7a", "7a", false],
  ["7a", "7", false],
  ["7a", "7b", true],
  ["7a", "8", true],
])("an offer of %s, once %s has moved, stands: %s", (offered, moved, stands) => {
  const offer = move("a", offered);
  expect(stillOffered([offer], { history, plan: [move("b", moved)] })).toEqual(stands ? [offer] : []);
});
