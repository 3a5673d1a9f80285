import { expect, test } from "vitest";
import { lossesOf, reminderFor } from "../../src/pipeline/stale-messages.ts";
import { lines, Repo } from "../support/repo.ts";

function hunk(texts, removed = []) {
  const made = { removed, change: { oldCount: removed.length, newCount: texts.length } };
  return Object.assign(made, { added: texts.map((text) => ({ text: `${text}\n`, addedBy: made })) });
}

test.each([
  ["takes all back", 4, [], ["rewritten"]],
  ["rewrites half", 2, ["x()", "y()"], ["rewritten"]],
  ["rewrites one line", 1, ["x()"], []],
  ["only adds", 0, ["x()", "y()", "z()"], []],
  ["only formats", 4, ["  a('1');", "b(", "2,", ")", "c()", "d()"], []],
])("a fold that %s", (_, replaced, texts, losses) => {
  const own = hunk(['a("1")', "b(2)", "c()", "d()", "", ""]);
  expect(lossesOf({ own: [own], received: [hunk(texts, own.added.slice(0, replaced))], given: [] })).toEqual(losses);
});

test.each([
  [1, []],
  [2, []],
  [3, ["moved out"]],
])("a commit that gives %i of its 4 hunks away", (gone, losses) => {
  const own = ["a", "b", "c", "d"].map((text) => hunk([text]));
  expect(lossesOf({ own, received: [], given: own.slice(0, gone) })).toEqual(losses);
});

const SIGNED = "Signed-off-by: Ann <ann@example.com>\n";

test.each([
  ["rewritten", "Fix\n\nCancels.\n", "Fix\n\nCancels.\n", true],
  ["rewritten", "Fix\n\nCancels.\n", `Mend\n\nCancels.\n\n${SIGNED}`, true],
  ["rewritten", "Fix\n\nCancels.\n", "Fix\n\nCloses.\n", false],
  ["rewritten", `Fix\n\n${SIGNED}`, `Fix\n\n${SIGNED}`, false],
  ["moved out", "Fix\n", "Fix\n", true],
  ["moved out", "Fix\n", "Mend\n", false],
])("with its lines %s, %j as %j needs a look: %s", (loss, old, message, needsLook) => {
  expect(reminderFor([loss], old, message) !== undefined).toBe(needsLook);
});

test("a tidy says so at its end, and --exact still applies the plan", async () => {
  const repo = Repo.create();
  repo.commit("Stop the writer on exit\n\nCancels the group.", { "base.txt": lines(20, { 5: "cancel" }) });
  repo.commit("Close the stream instead", { "base.txt": lines(20, { 5: "close" }) });
  const run = await repo.run("main", "-e", "FIXUP: HEAD INTO HEAD~1", "--yes");
  expect(repo.subjects()).toEqual(["Stop the writer on exit"]);
  expect(run.stdout).toMatch(/1 commit needs a look.*body\s+still\s+fits/s);
});
