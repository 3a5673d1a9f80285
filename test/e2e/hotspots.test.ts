import { expect, test } from "vitest";
import { divergence } from "../support/histories.ts";
import { lines, Repo } from "../support/repo.ts";

const members = (...extra) => `enum Kind {\n${["A", "B", "C", ...extra].map((name) => `  ${name},\n`).join("")}}\n`;
const code = (changes) => lines(30, changes, "call();//");

function fork() {
  const repo = Repo.create({
    "core.ts": code(),
    "kinds.ts": members(),
    "spaces.ts": code(),
    "picked.ts": code(),
    "ours.ts": code(),
    "theirs.ts": code(),
    "moved.ts": lines(30),
  });
  repo.commit("Brand it", {
    "core.ts": code({ 10: "brand(1);" }),
    "kinds.ts": members("Ours"),
    "ours.ts": code({ 1: "ours();" }),
    "moved.ts": lines(30, { 2: "two" }),
  });
  repo.commit("Rebrand it", { "core.ts": code({ 10: "brand(2);" }), "spaces.ts": code().replaceAll("\n", "\r\n") });
  repo.commit("Fix a bug", { "picked.ts": code({ 3: "fixed();" }) });
  repo.git("switch", "-q", "main");
  repo.commit("Add a header", { "core.ts": `header();\n${code()}`, "theirs.ts": code({ 1: "theirs();" }) });
  const collisions = [1, 2].map((round) =>
    repo.commit(`Tune ${round}`, { "core.ts": `header();\n${code({ 10: `tune(${round});` })}` }),
  );
  repo.commit("Extend", {
    "kinds.ts": members("Theirs"),
    "spaces.ts": code({ 5: "five();" }),
    "moved.ts": null,
    "renamed.ts": lines(30, { 25: "later" }),
  });
  repo.commit("Take the fix", { "picked.ts": code({ 3: "fixed();" }) });
  repo.git("switch", "-q", "topic");
  return { repo, collisions };
}

test("ranks the files that both sides change, with evidence and advice that fits, and writes nothing", async () => {
  const { repo, collisions } = fork();
  const objects = repo.git("count-objects", "-v");
  const result = await repo.json("hotspots");
  const byFile = Object.fromEntries(result.hotspots.map((hotspot) => [hotspot.file, hotspot]));
  expect(Object.keys(byFile).sort()).toEqual(["core.ts", "kinds.ts", "moved.ts", "picked.ts", "spaces.ts"]);
  expect(byFile["core.ts"]).toMatchObject({
    conflicts_today: true,
    our_lines: ["10"],
    upstream_commits: 3,
    upstream_commits_at_our_lines: collisions.toReversed(),
  });
  expect(byFile["moved.ts"]).toMatchObject({
    conflicts_today: false,
    upstream_commits: 1,
    upstream_commits_at_our_lines: [],
  });
  expect(result.hotspots.map((hotspot) => hotspot.conflicts_today)).toEqual([true, true, true, false, false]);
  const advice = (...patterns) => patterns.map((pattern) => expect.stringMatching(pattern));
  expect(byFile["core.ts"].advice).toEqual(
    advice(/file of our own \(extend, wrap or override\)/, /2 commits of ours rework.*tidy/),
  );
  expect(byFile["kinds.ts"].advice).toEqual(advice(/top of the list, or in sorted order/));
  expect(byFile["spaces.ts"].advice).toEqual(advice(/white space or line endings.*\.gitattributes/));
  expect(byFile["picked.ts"].advice).toEqual(advice(/Upstream already has our patch/));
  expect([repo.git("count-objects", "-v"), repo.has(".git/ai-rebase")]).toEqual([objects, false]);
});

test("names rerere and diff3 only while they are off", async () => {
  const { repo } = fork();
  expect((await repo.run("hotspots", "main")).stdout).toMatch(
    /git config rerere.enabled true.*git config merge.conflictStyle zdiff3/s,
  );
  repo.config({ "rerere.enabled": "true", "merge.conflictStyle": "diff3" });
  expect((await repo.json("hotspots", "main")).advice).toEqual([]);
});

test("indentation is no mere white space where the language reads it", async () => {
  const body = (indent, last) => `if a:\n    b()\n${indent}c()\n${lines(9, { 9: last }, "# note")}`;
  const files = (...parts) => ({ "a.py": body(...parts), "a.c": body(...parts) });
  const { hotspots } = await divergence(files("", "x"), files("", "y"), files("    ", "x")).json("hotspots");
  expect(hotspots).toMatchObject([
    { file: "a.c", advice: [expect.stringContaining("only to white space")] },
    { file: "a.py", advice: [expect.stringContaining("We change upstream's code at line 3")] },
  ]);
});

test("translations are not taken for code", async () => {
  const files = (text) => ({ "po/de.po": `msgid "Stop"\nmsgstr "${text}"\n` });
  const { hotspots } = await divergence(files(""), files("Halt"), files("Stopp")).json("hotspots");
  expect(hotspots[0].advice).toEqual([expect.stringContaining("These are translations")]);
});
