import { expect, test } from "vitest";
import { suggestRestyling } from "../../src/advice/offline/rewords.ts";
import { allowingPrecedents } from "../../src/inspect/messages.ts";

const NO_HABITS = { subjects: [], areas: [], areaShare: 0, capitalShare: 0, lowerCaseShare: 0, periodShare: 0 };

test.each([
  ["Add paging.", { periodShare: 0 }, true],
  ["Add paging.", { periodShare: 0.02 }, false],
  ["Add paging", { periodShare: 1 }, true],
  ["Add paging", { periodShare: 0.98 }, false],
  ["add paging", { capitalShare: 0.98 }, true],
  ["add paging", { capitalShare: 0.98, lowerCaseShare: 0.02 }, false],
  ["Add paging", { lowerCaseShare: 0.98 }, true],
  ["Add paging", { lowerCaseShare: 0.98, capitalShare: 0.02 }, false],
])("tidy restyles %j under %j, and check minds it: %s", (subject, habits, minds) => {
  const commit = { subject, message: subject, parents: ["parent"], raw: { message: Buffer.from(subject) } };
  const isRestyled = (style) => suggestRestyling([{ commit, original: commit }], style).edits.length > 0;
  const style = { ...NO_HABITS, subjectWidth: 50, ...habits };
  expect([isRestyled(style), isRestyled(allowingPrecedents(style))]).toEqual([true, minds]);
});
