// What is only likely, and what an absorb leaves.

import { expect, test } from "vitest";
import { reviewedBranch } from "../support/histories.ts";
import { lines, Repo } from "../support/repo.ts";
import { DOWN, ENTER, inTerminal } from "../support/terminal.ts";

/** Its last commit changes the branch's lines and older ones. Git dates them, so that it does not look rebased. */
function likelyBranch() {
  const repo = Repo.create({ "base.txt": lines(60) });
  for (const [message, files] of [
    ["Add paging to the search", { "pages.py": lines(10, {}, "page") }],
    ["Add the exporter", { "export.py": lines(5, {}, "row") }],
    [
      "Count pages and rows from one",
      { "pages.py": lines(10, { 2: "first" }, "page"), "base.txt": lines(60, { 2: "first" }) },
    ],
  ]) {
    repo.write(files);
    repo.git("add", "-A");
    repo.git("commit", "-qm", message);
  }
  return repo;
}

test("--yes lists an offer without taking it, and does not call the branch ready", async () => {
  const repo = likelyBranch();
  const tip = repo.id("HEAD");
  const { status, offered, text } = await repo.json("main", "--yes");
  expect([status, offered[0].commit, offered[0].into, text.includes("ready for review")]).toEqual([
    "unchanged",
    tip,
    repo.id("HEAD~2"),
    false,
  ]);
  repo.config({ "ai-rebase.fold": "likely" });
  expect(await repo.json("main", "--yes")).toMatchObject({ status: "applied", offered: [] });
});

test("a level that there is not is refused", async () => {
  expect(await likelyBranch().json("main", "--fold", "all")).toMatchObject({ code: 2, hint: "Choose sure or likely." });
});

test.each([
  [[ENTER], false],
  [["a", ENTER], true],
])("an offer starts unticked: after %j it is taken: %s", async (keys, isTaken) => {
  const repo = likelyBranch();
  const terminal = inTerminal(repo, ["main", "--no-reword"]);
  await terminal.answer("Take any of", "c", ENTER);
  await terminal.answer("Which ones? 0 of", ...keys);
  await terminal.ended();
  expect(repo.git("log", "-Sfirst", "--format=%s", "main..", "--", "pages.py") === "Add paging to the search").toBe(
    isTaken,
  );
});

test("absorb shows what stays before it asks, and a single hunk can be unticked", async () => {
  const { repo } = reviewedBranch();
  repo.write({
    "parser.txt": lines(8, { 2: "parse two", 7: "parse seven" }, "parse"),
    "base.txt": lines(20, { 9: "mine" }),
  });
  repo.git("add", "-A");
  const terminal = inTerminal(repo, ["absorb"]);
  await terminal.answer("Stays uncommitted: base.txt:9");
  await terminal.answer("Apply 1 fixup?", "c", ENTER);
  await terminal.answer("Which ones? 2 of 2", DOWN, " ", ENTER);
  await terminal.ended();
  expect(repo.uncommitted().staged.filter((line) => /^\+\w/.test(line))).toEqual(["+mine", "+parse seven"]);
});
