import { expect, onTestFinished, test } from "vitest";
import { inFolderOf } from "../../src/cli/screen/file-list.ts";
import { strengthOf } from "../../src/cli/screen/wording.ts";
import { emulate } from "../support/emulated-terminal.js";
import { lines, Repo, TOOL } from "../support/repo.ts";

async function open(repo, ...args) {
  const screen = emulate([...TOOL, "edit", "main", ...args], { cwd: repo.dir, env: repo.env });
  onTestFinished(() => screen.child.kill("SIGKILL"));
  await screen.shows("Enter apply");
  return screen;
}

test.each([
  ["src/a", ["src/a", "src/deep/b"]],
  ["src/deep/b", ["src/deep/b"]],
  ["top", ["top"]],
])("the folder of %s has %j", (path, paths) => {
  const pieces = ["src/a", "src/deep/b", "src2/c", "top"].map((each) => ({ path: each }));
  expect(inFolderOf(pieces, path).map((piece) => piece.path)).toEqual(paths);
});

test.each([
  [0.01, "guess"],
  [0.5, "likely"],
  [undefined, "likely"],
])("an offer at %s is labelled %s", (likelihood, label) => {
  expect(strengthOf({ likelihood })).toBe(label);
});

test("splits a folder off from the list of files, and a dry run leaves the kept plan alone", async () => {
  const repo = Repo.create();
  repo.commit("Add the parser", { "src/a.txt": "a\n", "test/b.txt": "b\n", "test/c.txt": "c\n" });
  const screen = await open(repo);
  screen.press("szjd");
  await screen.shows(/ {3}src\/a.txt.*\n>\* test\/b.txt.*\n \* test\/c.txt/);
  screen.press("\rTest the parser\r");
  await screen.shows(/stale\?.*\n>.* Test the parser/);
  screen.press("q");
  await screen.ended();
  const dry = await open(repo, "--dry-run");
  expect(await dry.shows("Add the parser")).not.toContain("Test the parser");
  dry.press("rOther\r", "q");
  await dry.ended();
  await (await open(repo)).shows(/Add the parser.*Test the parser/s);
});

test("a long series opens with its folds hidden, and its stale message is not ready", async () => {
  const repo = Repo.create();
  repo.commit("Count the tries\n\nStarts at zero.", { "base.txt": lines(20, { 5: "none" }) });
  for (let n = 1; n <= 20; n++) repo.commit("fixup! Count the tries", { "base.txt": lines(20, { 5: `try ${n}` }) });
  repo.commit("Write the guide", { "guide.txt": "guide\n" });
  const screen = await open(repo);
  await screen.shows(/1 message needs a look\n.*\+20 Count the tries/);
  screen.press("z]");
  await screen.shows(/> +\w{7} Write the guide/);
});
