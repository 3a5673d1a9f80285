import { expect, test } from "vitest";
import { reviewedBranch } from "../support/histories.ts";
import { lines } from "../support/repo.ts";

function pushed(more = () => {}) {
  const branch = reviewedBranch();
  const { repo } = branch;
  more(repo);
  repo.addRemote();
  repo.git("push", "-qu", "origin", "topic");
  return { ...branch, seen: repo.id("HEAD") };
}

function moveBase(repo, files = { "base.txt": lines(20, { 5: "upstream" }) }) {
  repo.commitOn("main", "Move on", files);
  repo.git("push", "-q", "origin", "main");
}

const states = ({ commits }) => commits.map(({ state, old, subject }) => `${state} ${old.length} ${subject}`);
const changedLines = ({ patch }) => patch.split("\n").filter((line) => /^[-+](?![-+]{2} )/.test(line));

test("a sync changes nothing; a fix after it is all that shows, also after a force-push", async () => {
  const { repo, fixes, seen, parser } = pushed();
  moveBase(repo);
  expect((await repo.run("sync", "--yes")).text).toContain("ai-rebase changes");
  const synced = await repo.json("changes");
  expect(synced).toMatchObject({ since: seen, base_moved: 1, same_code: true, patch: "" });
  expect(states(synced)).toEqual(["same 1 Add the parser", "same 1 Add the printer"]);
  repo.write({ "parser.txt": fixes["parser.txt"] });
  expect((await repo.run("absorb", "--all", "--yes")).text).toContain("ai-rebase changes");
  repo.git("commit", "-q", "--amend", "-m", "Print");
  repo.git("push", "-qf");
  const before = [repo.git("count-objects", "-v"), repo.git("for-each-ref")];

  const result = await repo.json("changes");

  expect(result).toMatchObject({ since: seen, head: repo.id("HEAD"), base_moved: 1, same_code: false });
  expect(result.commits[0]).toMatchObject({ old: [parser], new: repo.id("HEAD~") });
  expect([states(result), changedLines(result)]).toEqual([
    ["changed 1 Add the parser", "reworded 1 Print"],
    ["-parse 2", "+parse two"],
  ]);
  expect([repo.git("count-objects", "-v"), repo.git("for-each-ref")]).toEqual(before);
});

test("folds and splits are followed, and new and gone commits are told from them", async () => {
  const { repo } = pushed((repo) => {
    repo.commit("oops", { "parser.txt": lines(8, { 2: "parse two" }, "parse") });
    repo.commit("drop a line", { "printer.txt": lines(7, {}, "print") });
    repo.commit("Add both", { "a.txt": lines(3, {}, "a"), "b.txt": lines(3, {}, "b") });
    repo.commit("Try something", { "try.txt": "try\n" });
  });
  const entries = ["FIXUP: HEAD~3 INTO HEAD~5", "FIXUP: HEAD~2 INTO HEAD~4", 'SPLIT: HEAD~:b.txt "Add b"'];
  await repo.run(...entries.flatMap((entry) => ["-e", entry]), "--yes");
  expect(await repo.json("changes")).toMatchObject({ same_code: true, base_moved: 0 });
  repo.git("reset", "-q", "--hard", "HEAD~");
  repo.commit("Add c", { "c.txt": "c\n" });

  expect(states(await repo.json("changes"))).toEqual([
    "changed 2 Add the parser",
    "changed 2 Add the printer",
    "changed 1 Add both",
    "changed 1 Add b",
    "new 0 Add c",
    "gone 1 Try something",
  ]);
});

test("a conflict that was resolved against the base is never the same code", async () => {
  const { repo } = pushed((repo) => repo.commit("Spell five", { "base.txt": lines(20, { 5: "five" }) }));
  moveBase(repo, { "base.txt": lines(20, { 5: "upstream", 15: "elsewhere" }) });
  repo.git("rebase", "-q", "-X", "theirs", "main");

  const result = await repo.json("changes");

  expect(result).toMatchObject({ same_code: false, conflicts: ["base.txt"] });
  expect(changedLines(result)).toEqual(["-<<<<<<< the new base", "-upstream", "-=======", "->>>>>>> as reviewed"]);
});

test("a rewritten parent branch is the base's movement", async () => {
  const { repo, fixes } = pushed();
  repo.git("switch", "-qc", "child");
  repo.commit("Add the child", { "child.txt": "child\n" });
  repo.git("push", "-qu", "origin", "child");
  repo.write(fixes);
  await repo.run("absorb", "--all", "--stack", "--yes");

  const result = await repo.json("changes");

  expect([result.same_code, result.base_moved, states(result)]).toEqual([true, 2, ["same 1 Add the child"]]);
});

test("with nothing pushed it goes by the last run, and with no run it asks for --since", async () => {
  const { repo, printer } = reviewedBranch();
  expect(await repo.run("changes")).toMatchObject({ code: 2, text: expect.stringContaining("--since") });
  expect(states(await repo.json("changes", "--since", "HEAD~"))).toEqual([
    "same 1 Add the parser",
    "new 0 Add the printer",
  ]);
  await repo.run("-e", 'REWORD: HEAD "Print"', "--yes");

  expect(await repo.json("changes")).toMatchObject({ since: printer, same_code: true });
  repo.git("branch", "changes", "main");
  expect((await repo.run("changes", "--instruct")).text).toContain("changes is a branch here");
  expect((await repo.json("changes", "main")).since).toBe(printer);
});

test("in Markdown, repository text is code that it cannot end", async () => {
  const { repo } = pushed();
  repo.commit("Thank @all for `<b>` #1 \x1b[31m", { "@team <i>.md": "````\n</details> @all\n" });

  const { stdout } = await repo.run("changes", "--format", "markdown");

  const outsideCode = stdout.replace(/^(`{5})diff\n.*?\n\1$/ms, "").replace(/(`+)(?!`).*?(?<!`)\1(?!`)/g, "");
  expect(outsideCode.replace(/<details><summary>The diff<\/summary>\s*<\/details>/, "")).not.toMatch(/[@<`]|#1/);
  expect([stdout.includes("+</details> @all"), stdout.includes("Thank @all"), stdout.includes("\x1b")]).toEqual([
    true,
    true,
    false,
  ]);
});
