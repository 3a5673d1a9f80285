import { expect, test } from "vitest";
import { messyBranch } from "../support/histories.ts";
import { fixup, lines, Repo, reword } from "../support/repo.ts";

test("a fixup of a fixup goes into the true target", async () => {
  const { repo, parser, typo } = messyBranch();
  const again = repo.commit("again", { "src/parser.txt": lines(8, { 2: "parse TWO" }, "parse") });
  const { fixups } = await repo.applyPlan(fixup(again, typo) + fixup(typo, parser));
  expect(fixups.map(({ commit, into }) => [commit, into])).toEqual([
    [typo, parser],
    [again, parser],
  ]);
  expect(repo.git("show", "HEAD~2:src/parser.txt")).toContain("parse TWO");
});

test("fixup!, squash! and amend! give what git's own autosquash gives", async () => {
  const repo = Repo.create();
  repo.commit("Add a\n\nAbout a.", { a: "1\n" });
  const b = repo.commit("Add b", { b: "1\n" });
  repo.commit("Add c\n\nAbout c.", { c: "1\n" });
  repo.commit("fixup! Add a", { d: "2\n" });
  repo.commit("fixup! fixup! Add a", { d: "3\n" });
  repo.commit(`amend! ${b.slice(0, 9)}\n\nAdd the letter b\n\nWith a reason.`);
  repo.commit("squash! Add c\n\nMore about c.", { c: "2\n" });
  const twin = repo.copy();
  twin.bytes(["rebase", "-i", "--autosquash", "main"], { env: { GIT_EDITOR: ":" } });
  expect((await repo.json("main", "--yes")).fixups).toHaveLength(4);
  expect(repo.git("log", "--format=%T %B")).toBe(twin.git("log", "--format=%T %B"));
});

test("a merge keeps its tree; folds stay on their side of it; rewords go anywhere", async () => {
  const { repo, parser, printer, typo } = messyBranch();
  repo.commit("Change the base file", { "base.txt": lines(20, { 5: "topic" }) });
  const main = repo.commitOn("main", "Move on", { "base.txt": lines(20, { 5: "main" }) });
  repo.tryGit("merge", "main");
  const merge = repo.commit("Merge main", { "base.txt": lines(20, { 5: "by hand" }) });
  const later = repo.commit("Add later", { "later.txt": "1\n" });
  const across = repo.commit("oops", { "src/printer.txt": lines(8, { 1: "one", 7: "print seven" }, "print") });
  const near = repo.commit("typo", { "later.txt": "2\n" });

  const result = await repo.applyPlan(
    fixup(typo, parser) +
      fixup(across, printer) +
      fixup(near, later) +
      reword(printer, "Print it") +
      reword(merge, "Take in main"),
  );

  expect(result.skipped).toEqual([{ commit: across, reason: expect.stringContaining("cross a merge") }]);
  expect(repo.subjects()).toEqual([
    "Add the parser",
    "Print it",
    "wip",
    "Change the base file",
    "Take in main",
    "Add later",
    "oops",
  ]);
  expect([repo.id("HEAD~2^{tree}"), repo.id("HEAD~2^2")]).toEqual([repo.id(`${merge}^{tree}`), main]);
});

test("a commit that was empty on purpose is kept, and can be reworded", async () => {
  const { repo } = messyBranch();
  repo.commit("trigger ci");
  await repo.run("main", "--yes");
  await repo.applyPlan(reword(repo.id("HEAD"), "Trigger the pipeline"));
  expect(repo.subjects()).toEqual(["Add the parser", "Add the printer", "Trigger the pipeline"]);
});

test("a fixup that cancels its target is left, and the others still apply", async () => {
  const { repo } = messyBranch();
  repo.commit("Add a debug line", { "base.txt": `${lines(20)}debug\n` });
  const removal = repo.commit("oops", { "base.txt": lines(20) });
  const result = await repo.json("main", "--yes");
  expect(result.skipped).toContainEqual({ commit: removal, reason: expect.stringContaining("cancels") });
  expect(repo.subjects()).toEqual(["Add the parser", "Add the printer", "Add a debug line", "oops"]);
});

test("a fold that conflicts is dropped alone", async () => {
  const { repo, parser, printer, wip } = messyBranch();
  const again = repo.commit("again", { "src/parser.txt": lines(8, { 2: "parse TWO" }, "parse") });
  const result = await repo.applyPlan(fixup(again, parser) + fixup(wip, printer));
  expect(result.skipped).toEqual([{ commit: again, reason: expect.stringContaining("conflicts in src/parser.txt") }]);
  expect(result.fixups.map(({ commit }) => commit)).toEqual([wip]);
});

test("a fold that merges cleanly but changes the final tree is dropped alone", async () => {
  const { repo, parser, printer, wip } = messyBranch();
  repo.commit("Turn it on", { "base.txt": lines(20, { 9: "on" }), "x.txt": "x\n" });
  const off = repo.commit("Turn it off", { "base.txt": lines(20), "y.txt": "y\n" });
  const result = await repo.applyPlan(fixup(off, parser) + fixup(wip, printer));
  expect(result.skipped).toEqual([{ commit: off, reason: expect.stringContaining("would change the final base.txt") }]);
  expect(result.fixups.map(({ commit }) => commit)).toEqual([wip]);
  expect(repo.id("HEAD^{tree}")).toBe(repo.id(`${off}^{tree}`));
});

test("a commit that corrects several others is reported, not folded", async () => {
  const { repo } = messyBranch();
  const both = repo.commit("fix typos", {
    "src/parser.txt": lines(8, { 2: "parse two", 5: "five" }, "parse"),
    "src/printer.txt": lines(8, { 4: "four", 7: "print seven" }, "print"),
  });
  const result = await repo.json("main", "--yes");
  expect(result.skipped).toContainEqual({ commit: both, reason: expect.stringContaining("corrects several commits") });
  expect(repo.subjects().at(-1)).toBe("fix typos");
});
