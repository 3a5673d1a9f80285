import { expect, test } from "vitest";
import { checkpoints } from "../support/histories.ts";

const filesIn = (repo, commit) => repo.git("show", "--format=", "--name-only", commit).split("\n");

test("a plan takes paths and the rest, and what it uncommits stays in the files until undo", async () => {
  const { repo } = checkpoints();
  repo.commit("notes", { "my notes/a-b.txt": "a\n", "debug.log": "x\n" });
  const before = repo.snapshot();
  const plan = ['COMMIT: rest "Limit the size"', 'COMMIT: "my notes"', "NEW_MESSAGE:", "Add notes", "END_MESSAGE"];
  repo.write({ "../plan": [...plan, "UNCOMMIT: :debug.log 1"].join("\n") });

  const result = await repo.json("compose", "--plan", "../plan", "--yes", "--save-plan", "../saved");

  expect(result).toMatchObject({ code: 0, uncommitted: [{ hunks: ["1", "2"], files: ["README.md", "debug.log"] }] });
  expect([repo.subjects(), filesIn(repo, "HEAD~"), filesIn(repo, "HEAD"), repo.git("status", "--porcelain")]).toEqual([
    ["Limit the size", "Add notes"],
    ["limits.js", "page.js"],
    ["my notes/a-b.txt"],
    " M README.md\n?? debug.log",
  ]);
  expect(repo.read("../saved")).toContain("UNCOMMIT: 1-2");
  await repo.run("undo", "--yes");
  expect(repo.snapshot()).toEqual(before);
});

test.each([
  ["there is no hunk :nowhere", ['COMMIT: :nowhere rest "All"']],
  ["no hunk is left", ['COMMIT: 1-3 "All"', 'COMMIT: rest "More"']],
  ["more than one commit has hunk 2", ['COMMIT: 1-3 "All"', "UNCOMMIT: :limits.js"]],
  ["needs the composed commits to end the branch", ['COMMIT: rest "All"', "UNCOMMIT: 1"], ["--commits", "HEAD~"]],
])("a plan is refused: %s", async (reason, entries, flags = []) => {
  const { repo } = checkpoints();
  if (flags.length > 0) repo.commit("last", { "last.txt": "x\n" });
  const before = repo.snapshot();

  const { code, text } = await repo.run("compose", ...entries.flatMap((entry) => ["-e", entry]), ...flags, "--yes");

  expect([code, text, repo.snapshot()]).toEqual([2, expect.stringContaining(reason), before]);
});
