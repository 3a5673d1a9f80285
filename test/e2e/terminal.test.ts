import { describe, expect, test } from "vitest";
import { conflictingStack, divergence, messyBranch, stack } from "../support/histories.ts";
import { serveModel } from "../support/model-server.ts";
import { fixup, lines, reword } from "../support/repo.ts";
import { CTRL_C, DOWN, ENTER, inTerminal } from "../support/terminal.ts";

async function advised(answerFirst = () => undefined) {
  const branch = messyBranch();
  const { repo, parser, printer, typo, wip } = branch;
  const requests = await serveModel(
    repo,
    async (request) =>
      (await answerFirst(request, branch)) ??
      (request.phase === "fixup" ? fixup(typo, parser) + fixup(wip, printer) : reword(parser, "Parse it")),
  );
  return { ...branch, requests };
}

describe("tidy", () => {
  test("yes twice gives a clean history, within 80 columns and with no colour under NO_COLOR", async () => {
    const { repo } = await advised(() => new Promise((resolve) => setTimeout(resolve, 1500)));
    repo.env.NO_COLOR = "1";
    const terminal = inTerminal(repo, ["main"]);
    await terminal.answer("Apply 2 fixups? [Yes]", "y", ENTER);
    await terminal.answer("Apply 1 reword? [Yes]", ENTER);
    const { code, raw, text } = await terminal.ended();
    expect([code, repo.subjects()]).toEqual([0, ["Parse it", "Add the printer"]]);
    expect(text).toMatch(/Asking gemini-flash-latest.*Parse it was: Add the parser/);
    expect(raw.split("\x1b").filter((sequence) => /^\[(3\d|9\d)m/.test(sequence))).toEqual([]);
    expect(
      terminal
        .screen()
        .split("\n")
        .filter((line) => line.length > 80 && !/Asking|Rehearsing|\?/.test(line)),
    ).toEqual([]);
  });

  test("declining phase 1 still offers phase 2", async () => {
    const { repo } = await advised();
    const terminal = inTerminal(repo, ["main"]);
    await terminal.answer("Apply 2 fixups? [Yes]", "n", ENTER);
    await terminal.answer("Apply 1 reword? [Yes]", ENTER);
    await terminal.answer("See to that now?", "n", ENTER);
    expect((await terminal.ended()).text).toContain("not ready for review: 2 commits to fix");
    expect(repo.subjects()).toEqual(["Parse it", "Add the printer", "fix typo", "wip"]);
  });

  test("some can be chosen, and a plan can be edited, with a second go after a mistake", async () => {
    const { repo } = await advised();
    repo.config({
      "core.editor": repo.script(
        "../editor",
        'if grep -q nonsense "$1"; then sed -i.bak "/nonsense/d; s/^Parse it/Parse by hand/" "$1"; else echo nonsense >>"$1"; fi',
      ),
    });
    const terminal = inTerminal(repo, ["main"]);
    await terminal.answer("Apply 2 fixups? [Yes]", "c", ENTER);
    await terminal.answer("Which ones?", DOWN, " ", ENTER);
    await terminal.answer("Apply 1 reword? [Yes]", "e", ENTER);
    await terminal.answer("Enter apply", "e");
    await terminal.answer("Edit it again?", ENTER);
    await terminal.answer("Enter apply", ENTER);
    await terminal.answer("[Yes]", ENTER);
    await terminal.answer("See to that now?", "n", ENTER);
    await terminal.ended();
    expect(repo.subjects()).toEqual(["Parse by hand", "Add the printer", "wip"]);
  });

  test("Ctrl-C at the second prompt exits 130, and says that phase 1 stands", async () => {
    const { repo } = await advised();
    const terminal = inTerminal(repo, ["main"]);
    await terminal.answer("Apply 2 fixups? [Yes]", ENTER);
    await terminal.answer("Apply 1 reword? [Yes]", CTRL_C);
    expect(await terminal.ended()).toMatchObject({ code: 130, text: expect.stringContaining("Phase 1 stands") });
    expect(repo.subjects()).toEqual(["Add the parser", "Add the printer"]);
  });

  test("some of the requested files can be granted", async () => {
    const { repo, requests } = await advised(({ index }, { wip }) =>
      index === 0 ? `REQUEST_FILES: [${wip}:base.txt, ${wip}:src/parser.txt]` : undefined,
    );
    const terminal = inTerminal(repo, ["main", "--yes"]);
    await terminal.answer("Send them?", "c", ENTER);
    await terminal.answer("Which ones?", " ", ENTER);
    await terminal.ended();
    expect(requests[1].turns.at(-1)).toMatch(/line 20.*src\/parser.txt was refused/s);
  });
});

describe("sync", () => {
  test("asks before it moves anything, and again before it pushes", async () => {
    const { repo, teammate } = stack();
    teammate.publish("Move on", { "new.txt": "new\n" });
    const terminal = inTerminal(repo, ["sync"]);
    await terminal.answer("Rebase 3 branches?", "y", ENTER);
    await terminal.answer("Push now?", "y", ENTER);
    expect((await terminal.ended()).text).toContain("git push -u origin refs/heads/api:refs/heads/api");
    expect(repo.id("origin/tests")).toBe(repo.id("tests"));
  });

  test("a clash is one question, with the sides named by branch and commit", async () => {
    const { repo } = conflictingStack();
    const api = repo.id("api").slice(0, 7);
    const terminal = inTerminal(repo, ["sync", "--yes", "--no-push"]);
    await terminal.answer("Which version should stay?", DOWN, DOWN, ENTER);
    const { code, text } = await terminal.ended();
    expect(text).toMatch(
      new RegExp(
        `shared.txt:10 .* origin/main \\(\\w{7}\\) \\| main's ten api \\(${api} Add the api\\) \\| api's ten.*0 by rule, 0 by accepted proposal, 1 by hand`,
      ),
    );
    expect([code, repo.read("src/shared.txt")]).toEqual([0, lines(20, { 10: "api's ten" })]);
  });

  test("a proposal is applied on a yes, and is not asked about again when the run pauses", async () => {
    const both = (a, b) => ({ "a.txt": lines(5, a), "b.txt": b });
    const repo = divergence(both({}, "0\n"), both({ 2: "two" }, "1\n"), both({ 3: "three" }, "2\n"));
    const terminal = inTerminal(repo, ["sync", "--yes"]);
    await terminal.answer("take the proposal", "y", ENTER);
    await terminal.answer("b.txt:1");
    await terminal.answer("Edit these lines", ENTER);
    expect((await terminal.ended()).code).toBe(3);
    expect([repo.git("status", "--porcelain"), repo.read("a.txt")]).toEqual([
      "M  a.txt\nUU b.txt",
      lines(5, { 2: "two", 3: "three" }),
    ]);
  });

  test("the model's answer is a proposal, and a hunk can be edited", async () => {
    const files = (value) => ({ "a.py": `limit = ${value}\n`, "b.py": `size = ${value}\n` });
    const repo = divergence(files(1), files(2), files(3));
    const requests = await serveModel(repo, ({ turns }) =>
      turns[0].includes("a.py") ? "RESOLUTION: 1\nlimit = max(2, 3)\nEND_RESOLUTION" : "DECLINE: 1",
    );
    repo.env.GIT_EDITOR = "echo 'size = 5' >";
    const terminal = inTerminal(repo, ["sync", "--yes"]);
    await terminal.answer("take the proposal", "y", ENTER);
    await terminal.answer("b.py:1");
    await terminal.answer("Edit these lines", "e", ENTER);
    expect((await terminal.ended()).text).toContain("1 by accepted proposal, 1 by hand");
    expect([repo.read("a.py"), repo.read("b.py")]).toEqual(["limit = max(2, 3)\n", "size = 5\n"]);
    expect(requests[0].turns[0]).toMatch(
      /Side A: main \(.*Change it on main.*Change it on topic.*limit = 1.*limit = 2.*limit = 3/s,
    );
  });

  test.each([
    ["modified against deleted", { "d/a.txt": null }, { "d/a.txt": lines(9, { 1: "one" }) }, "d/a.txt"],
    [
      "two renames",
      { "d/a.txt": null, "d/main.txt": lines(9) },
      { "d/a.txt": null, "d/topic.txt": lines(9) },
      "d/main.txt",
    ],
  ])("%s has a suggestion", async (_, onMain, onTopic, kept) => {
    const repo = divergence({ "d/a.txt": lines(9) }, onMain, onTopic);
    const terminal = inTerminal(repo, ["sync", "--yes"]);
    await terminal.answer("(suggested)", DOWN, ENTER);
    expect([(await terminal.ended()).code, repo.git("ls-files")]).toEqual([0, kept]);
  });
});
