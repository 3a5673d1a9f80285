import { describe, expect, test } from "vitest";
import { messyBranch } from "../support/histories.ts";
import { lines, Repo, reword } from "../support/repo.ts";
import { DOWN, ENTER, inTerminal } from "../support/terminal.ts";

/** Has the editor run a script on its file, after saving what it was shown. In a dumb terminal, Edit opens it at once. */
function editWith(repo, script) {
  repo.env.TERM = "dumb";
  repo.env.GIT_EDITOR = repo.script("../editor", `cp "$1" ${repo.path("../shown")}\n${script}`);
}

const filesOf = (repo, commit) => repo.git("show", "--name-only", "--format=", commit).split("\n");

describe("before saying yes", () => {
  test("nine folds into nine commits fit the screen with their question", async () => {
    const repo = Repo.create();
    const names = [..."abcdefghi"];
    for (const name of names)
      repo.commit(`Add the file ${name}, with a subject that takes up much of a row`, { [name]: lines(5, {}, name) });
    for (const name of names) repo.commit("fix typo", { [name]: lines(5, { 2: "two" }, name) });
    const terminal = inTerminal(repo, ["main"]);
    await terminal.answer("Apply 9 fixups? [Yes]");
    const rows = terminal.screen().split("\n");
    expect(rows.length).toBeLessThanOrEqual(24);
    expect(rows.filter((row) => row.includes("Add the file"))).toHaveLength(9);
    expect(terminal.screen()).toMatch(/Add the file a.*\n +\+ \w{7} fix typo +rewrites 1 line.*\n.*Add the file b/);
  });

  test("one key pages the diffs in colour, and changes nothing", async () => {
    const { repo, wip } = messyBranch();
    const terminal = inTerminal(repo, ["main", "--no-reword"]);
    await terminal.answer("Apply 2 fixups? [Yes]", "d");
    await terminal.answer("+print seven", "q");
    await terminal.answer("Apply 2 fixups? [Yes]", "n", ENTER);
    expect((await terminal.ended()).raw).toContain("\x1b[32m+parse two");
    expect(repo.id("HEAD")).toBe(wip);
  });

  test("when choosing, a row shows its diff and takes another target", async () => {
    const { repo, parser } = messyBranch();
    const terminal = inTerminal(repo, ["main", "--no-reword"]);
    await terminal.answer("Apply 2 fixups? [Yes]", "c", ENTER);
    await terminal.answer(`-> ${parser.slice(0, 7)} Add the parser`, "d");
    await terminal.answer("+parse two", "q");
    await terminal.answer("Which ones?", "t");
    await terminal.answer("Into which commit?", ENTER);
    await terminal.answer("Which ones?", ENTER);
    await terminal.ended();
    expect([repo.id("HEAD^"), filesOf(repo, "HEAD")]).toEqual([parser, ["src/parser.txt", "src/printer.txt"]]);
  });

  test("the editor lists the commits and the grammar, and takes a message in phase 1", async () => {
    const { repo, parser } = messyBranch();
    editWith(repo, `printf '${reword(parser, "Parse it")}' >>"$1"`);
    const terminal = inTerminal(repo, ["main"]);
    await terminal.answer("Apply 2 fixups? [Yes]", "e", ENTER);
    await terminal.answer("Apply 2 fixups? [Yes]", ENTER);
    await terminal.answer("Apply 1 reword? [Yes]", ENTER);
    await terminal.ended();
    expect(repo.subjects()).toEqual(["Parse it", "Add the printer"]);
    expect(repo.read("../shown")).toMatch(
      /# +\w{7} Add the parser\n# +\w{7} Add the printer\n.*MOVE: <hunks>.*DROP: /s,
    );
  });

  test("a message typed with the folds outlives a no to them", async () => {
    const { repo, parser } = messyBranch();
    editWith(repo, `printf '${reword(parser, "Parse it")}' >>"$1"`);
    const terminal = inTerminal(repo, ["main", "--no-reword"]);
    await terminal.answer("Apply 2 fixups? [Yes]", "e", ENTER);
    await terminal.answer("Apply 2 fixups? [Yes]", "n", ENTER);
    await terminal.answer("Apply 1 reword? [Yes]", ENTER);
    await terminal.ended();
    expect(repo.subjects()).toEqual(["Parse it", "Add the printer", "fix typo", "wip"]);
  });

  test("a message for a commit that is folded away goes back to the editor", async () => {
    const { repo, typo, wip } = messyBranch();
    editWith(repo, `printf '${reword(typo, "Parse two")}' >>"$1"`);
    const terminal = inTerminal(repo, ["main"]);
    await terminal.answer("Apply 2 fixups? [Yes]", "e", ENTER);
    await terminal.answer("Edit it again?", "n", ENTER);
    expect([(await terminal.ended()).text, repo.id("HEAD")]).toEqual([expect.stringContaining("would be lost"), wip]);
  });

  test("and a fold in phase 2", async () => {
    const { repo, parser, printer, typo, wip } = messyBranch();
    const last = repo.commit("Add a note\nIt has no blank line.", { note: "note\n" });
    editWith(repo, `printf 'FIXUP: ${typo} INTO ${parser}\\nFIXUP: ${wip} INTO ${printer}\\n' >>"$1"`);
    const terminal = inTerminal(repo, ["main", "--no-fixup"]);
    await terminal.answer("Apply 1 reword? [Yes]", "e", ENTER);
    await terminal.answer("Apply 2 fixups? [Yes]", ENTER);
    await terminal.answer("Apply 1 reword? [Yes]", ENTER);
    await terminal.ended();
    expect([repo.subjects(), repo.id("HEAD^{tree}")]).toEqual([
      ["Add the parser", "Add the printer", "Add a note"],
      repo.id(`${last}^{tree}`),
    ]);
  });
});

describe("what no advisor can settle", () => {
  function vagueBranch() {
    const repo = Repo.create();
    repo.commit("wip\n\nIt reads lines.\n\nSigned-off-by: Test <test@example.com>", {
      "reader.txt": lines(8, {}, "read"),
    });
    repo.commit("fix typo", { "reader.txt": lines(8, { 2: "read two" }, "read") });
    return repo;
  }

  async function toTheQuestion(repo) {
    const terminal = inTerminal(repo, ["main"]);
    await terminal.answer("Apply 1 fixup? [Yes]", ENTER);
    await terminal.answer("See to that now?", ENTER);
    return terminal;
  }

  test("a subject is typed with the diff and the folded messages in view, and one undo reverses it all", async () => {
    const repo = vagueBranch();
    const before = repo.id("HEAD");
    const terminal = await toTheQuestion(repo);
    await terminal.answer("This commit:", ENTER);
    await terminal.answer("Subject:", "Add the reader", ENTER);
    const { code, text } = await terminal.ended();
    expect(text).toMatch(/to go.* wip It reads lines.*\+ \w{7} fix typo.*\+read two.*The branch is ready for review/);
    expect([code, repo.message()]).toEqual([
      0,
      "Add the reader\n\nIt reads lines.\n\nSigned-off-by: Test <test@example.com>",
    ]);
    expect((await repo.run("check", "main")).code).toBe(0);
    await repo.run("undo", "--yes");
    expect(repo.id("HEAD")).toBe(before);
  });

  test("a subject that the hook rejects comes back to be mended", async () => {
    const repo = vagueBranch();
    repo.script(".git/hooks/commit-msg", 'grep -q "T-1" "$1" || { echo name a ticket; exit 1; }');
    const terminal = await toTheQuestion(repo);
    await terminal.answer("This commit:", ENTER);
    await terminal.answer("Subject:", "Add the reader", ENTER);
    await terminal.answer("name a ticket");
    await terminal.answer("This commit:", ENTER);
    await terminal.answer("Subject:", " for T-1", ENTER);
    await terminal.ended();
    expect(repo.subjects()).toEqual(["Add the reader for T-1"]);
  });

  test("the editor has the diff below the message", async () => {
    const repo = vagueBranch();
    editWith(repo, `sed -i '1s/.*/#12: Add the reader/' "$1"`);
    const terminal = await toTheQuestion(repo);
    await terminal.answer("This commit:", "e", ENTER);
    await terminal.ended();
    expect(repo.read("../shown")).toMatch(/^wip\n.*>8.*\+read two/s);
    expect(repo.message()).toBe("#12: Add the reader\n\nIt reads lines.\n\nSigned-off-by: Test <test@example.com>");
  });

  test("a commit is folded where its author says, and another is skipped", async () => {
    const repo = Repo.create();
    repo.commit("wip", { "a.txt": lines(30, {}, "a") });
    repo.commit("Add the second file", { "b.txt": lines(30, {}, "b") });
    repo.commit("wip", { "c.txt": lines(90, {}, "c") });
    const terminal = inTerminal(repo, ["main", "--no-fixup"]);
    await terminal.answer("See to that now?", ENTER);
    await terminal.answer("This commit:", "f", ENTER);
    await terminal.answer("Into which commit?", DOWN, ENTER);
    await terminal.answer("This commit:", "s", ENTER);
    expect((await terminal.ended()).text).toContain("not ready for review: 1 commit to fix");
    expect(filesOf(repo, "HEAD^")).toEqual(["a.txt", "c.txt"]);
  });

  test("unattended, each commit that is left is named once", async () => {
    const repo = Repo.create();
    repo.commit("Add the first file", { "a.txt": lines(30, {}, "a") });
    const stray = repo.commit("fixup! Something that is not here", { "b.txt": lines(30, {}, "b") });
    const { ready, skipped } = await repo.json("main", "--yes");
    expect([ready, skipped.map(({ commit }) => commit)]).toEqual([false, [stray]]);
  });
});
