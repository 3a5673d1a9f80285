import { expect, test } from "vitest";
import { render } from "../../src/cli/text.ts";
import { pushLines } from "../../src/cli/views/push.ts";
import { trailersOf } from "../../src/messages/trailers.ts";
import { PlanFaults } from "../../src/plan/read-written.ts";

test.each([
  [120, 1],
  [80, 2],
  [55, 3],
])("in %i columns, a long push takes %i rows", (width, rows) => {
  const args = ["push", `--force-with-lease=topic:${"a".repeat(22)}`, "origin", "b".repeat(40)];
  expect(
    render(pushLines(0, "To push: ", args, width))
      .trimEnd()
      .split("\n"),
  ).toHaveLength(rows);
});

test.each([
  [["bad"], ["Plan, line 1: bad."]],
  [
    ["bad", "worse"],
    ["Plan has 2 errors:", "line 1: bad.", "line 2: worse."],
  ],
])("the faults %j are shown one a line, and are all in the message", (reasons, lines) => {
  const failure = new PlanFaults(
    "Plan",
    reasons.map((reason, index) => ({ line: index + 1, reason })),
  );
  expect(failure.lines).toEqual(lines);
  for (const reason of reasons) expect(failure.message).toContain(reason);
});

test.each([
  ["Github-Issue:#2113", true],
  ["Fixes:#12", true],
  ["Reviewed-by:Ann <ann@example.com>", true],
  ["https://example.com/page", false],
  ["std::vector", false],
  ["parser:12", false],
  ["Follow-up:", false],
])("with no space after its colon, %s is a trailer: %s", (line, isTrailer) => {
  expect(trailersOf(`Add it\n\nSome prose.\n\n${line}\n`)).toEqual(isTrailer ? [line] : []);
});
