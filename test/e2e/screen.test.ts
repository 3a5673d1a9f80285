import { describe, expect, onTestFinished, test } from "vitest";
import { emulate } from "../support/emulated-terminal.js";
import { messyBranch, messyStack } from "../support/histories.ts";
import { serveModel } from "../support/model-server.ts";
import { lines, Repo, reword, TOOL } from "../support/repo.ts";
import { CTRL_C, ENTER } from "../support/terminal.ts";

const TITLES = ["Add the parser", "Add the printer"];

function start(repo, ...args) {
  const screen = emulate([...TOOL, ...args], { cwd: repo.dir, env: repo.env });
  onTestFinished(() => screen.child.kill("SIGKILL"));
  return screen;
}

async function open(repo, ...args) {
  const screen = start(repo, "edit", "main", ...args);
  await screen.shows("Enter apply");
  return screen;
}

async function answer(screen, text, ...keys) {
  const shown = await screen.shows(text);
  screen.press(...keys);
  return shown;
}

async function apply(screen) {
  screen.press(ENTER);
  await answer(screen, "(Y/n)", ENTER);
  expect(await screen.ended()).toMatchObject({ code: 0, isRestored: true });
}

const changesOf = (repo, commit) =>
  repo
    .git("show", "--format=", "-U0", commit)
    .split("\n")
    .filter((line) => /^[-+](?![-+]{2})/.test(line));

describe("the screen", () => {
  test("shows the result with the diff that it will have, and changes nothing before a yes", async () => {
    const { repo, wip } = messyBranch();
    const screen = await open(repo);
    const text = await screen.shows(/^topic: 4 commits become 2, on main +ready\n/);
    expect(text).toMatch(/> +\w{7} Add the parser .*\n +\+ \w{7} fix typo +sure .*\n +\w{7} Add the printer/);
    expect(text).toMatch(/\+parse 1\n.*\+parse two\n.*\+parse 3\n/);
    screen.press("z");
    expect(await screen.shows("+1 Add the parser")).not.toContain("fix typo");
    screen.press("zj");
    await answer(screen, "Rewrites 1 line", ENTER);
    await answer(screen, "(Y/n)", "n", ENTER);
    await screen.shows(/> +\+ \w{7} fix typo/);
    expect(repo.id("HEAD")).toBe(wip);
    await apply(screen);
    expect([repo.subjects(), repo.id("HEAD^{tree}")]).toEqual([TITLES, repo.id(`${wip}^{tree}`)]);
  });

  test("folds, splits by line, reorders, rewords and uncommits in one step, which undo reverses", async () => {
    const repo = Repo.create();
    repo.commit("Change the top and the end", { "base.txt": lines(20, { 1: "one", 2: "two", 20: "end" }) });
    repo.commit("Write the guide", { "guide.txt": "guide\n", "notes.txt": "private\n" });
    const tip = repo.commit("List the authors", { "authors.txt": "me\n" });
    const screen = await open(repo);
    screen.press("sljsSay two\r", "Gf", ENTER, "gjjjmGx", "KK", "rWrite the manual\r");
    await apply(screen);
    expect(repo.subjects()).toEqual(["Write the manual", "Change the top and the end", "Say two"]);
    expect(["HEAD~2", "HEAD~1", "HEAD"].map((commit) => changesOf(repo, commit))).toEqual([
      ["+me", "+guide"],
      ["-line 1", "+one", "-line 20", "+end"],
      ["-line 2", "+two"],
    ]);
    expect(repo.git("status", "--short")).toBe("?? notes.txt");
    await repo.run("undo", "--yes");
    expect([repo.id("HEAD"), repo.git("status", "--short")]).toEqual([tip, ""]);
  });

  test("refuses what the lines forbid, with the hunk in the way, and marks what breaks a commit", async () => {
    const repo = Repo.create({ "a.py": "import os\n", "base.txt": lines(20) });
    repo.commit("Define the total", { "a.py": "import os\n\ndef total():\n    return 1\n" });
    repo.commit("Report the total", {
      "b.py": "from a import total\n\nprint(total())\n",
      "base.txt": lines(20, { 9: "nine" }),
    });
    repo.commit("Capitalise the numbers for the new brand", {
      "base.txt": lines(20, { 1: "ONE", 5: "FIVE", 9: "NINE", 15: "X" }),
    });
    repo.config({ "ai-rebase.check.broken": "error" });
    const screen = await open(repo);
    screen.press("GK");
    const refusal = await screen.shows("Not possible: base.txt:9");
    expect(refusal).toMatch(/This hunk of.*\+NINE.*needs this one of.*\+nine/s);
    screen.press("q", "gJ");
    await screen.shows(/not ready: 1 to fix\n.*! \w{7} Report the total +lacks total/);
    screen.press("u");
    expect(await screen.shows("Undid the reordering")).not.toContain("lacks total");
    screen.press("Gmjjmg", ENTER);
    await answer(screen, "t take along the 1 hunk in the way", "t");
    await apply(screen);
    expect(changesOf(repo, "HEAD~2")).toContain("+NINE");
  });

  test("keeps the plan for the same branch, and not once that has moved", async () => {
    const { repo } = messyBranch();
    const first = await open(repo);
    first.press("rParse it\r", "jjmljx", "q");
    await answer(first, "Your plan is kept");
    await first.ended();
    const second = await open(repo);
    expect(await answer(second, "left last time", "q")).toMatch(/Parse it.*uncommitted/s);
    await second.ended();
    repo.commit("Add the reader", { "reader.txt": "read\n" });
    expect(await (await open(repo)).shows("Add the reader")).not.toContain("Parse it");
  });

  test.each([
    ["q", (screen) => screen.press("q"), 0],
    ["Ctrl-C", (screen) => screen.press("rHalf", CTRL_C), 130],
    ["SIGTERM", (screen) => screen.signal("SIGTERM"), 130],
    [
      "an error",
      (screen, repo) => {
        repo.write({ ".git/ai-rebase/edit-plans.json": '{"version": 99}' });
        screen.press("rOther\r");
      },
      2,
    ],
  ])("restores the terminal after %s", async (_, leave, code) => {
    const { repo, wip } = messyBranch();
    const screen = await open(repo);
    leave(screen, repo);
    expect(await screen.ended()).toMatchObject({ code, isRestored: true });
    expect(repo.id("HEAD")).toBe(wip);
  });

  test("follows a resize, with wide characters, escapes as text, and no colour", async () => {
    const repo = Repo.create();
    repo.commit("日本語の説明を追加する、とても長い件名でも列は揃ったまま", {
      "\x1b[31m.txt": "\x1b]0;owned\x07\x1b[2J\n",
    });
    repo.commit("Clear \x1b[2J the screen", { "b.txt": "b\n" });
    repo.env.NO_COLOR = "1";
    const screen = await open(repo);
    const dividers = () =>
      [1, 2, 3].map((row) =>
        Array.from({ length: screen.emulator.cols }).findIndex(
          (_, column) => screen.emulator.buffer.active.getLine(row).getCell(column).getChars() === "│",
        ),
      );
    expect(await screen.shows("Clear \\x1b[2J the screen")).toContain("+\\x1b]0;owned\\x07\\x1b[2J");
    expect(dividers()).toEqual([45, 45, 45]);
    screen.resize(200, 40);
    await screen.shows(/列は揃ったまま +│(.*\n){38}.*Enter apply$/);
    expect(dividers()).toEqual([85, 85, 85]);
    screen.resize(20, 5);
    await answer(screen, "Too small", "q");
    await screen.ended();
    expect(screen.seen.raw.split("\x1b").filter((code) => /^(\[[1-9][\d;]*m|\])/.test(code))).toEqual([]);
  });

  test("loses nothing that was typed in the editor for an impossible plan", async () => {
    const { repo, parser, typo } = messyBranch();
    const impossible = `ORDER: ${typo} ${parser}`;
    repo.env.GIT_EDITOR = repo.script(
      "../editor",
      `if grep -q '^ORDER' "$1"; then sed -i /^ORDER/d "$1"; else printf '${impossible}\\n${reword(parser, "Parse it")}' >"$1"; fi`,
    );
    const screen = await open(repo);
    screen.press("e");
    await answer(screen, "Edit it again?", "n", ENTER);
    await answer(screen, /e\sopens\swhat\syou\swrote/, "e");
    await screen.shows(/Parse it +reworded/);
    await apply(screen);
    expect(repo.subjects()).toEqual(["Parse it", "Add the printer", "fix typo", "wip"]);
  });

  test("takes a message from the model or the editor, and comes back when the hook rejects one", async () => {
    const { repo, parser } = messyBranch();
    let answered = "NO_CHANGES";
    await serveModel(repo, () => answered);
    repo.env.GIT_EDITOR = "sed -i '1s/.*/Read it\\n\\nWith a body./'";
    repo.script(".git/hooks/commit-msg", '! grep -q Parse "$1" || { echo Not that word; exit 1; }');
    const screen = await open(repo);
    answered = reword(parser, "Parse it");
    screen.press("a");
    await answer(screen, /Parse it +reworded/, ENTER);
    await answer(screen, /Not\sthat\sword/, "R");
    await screen.shows("With a body.");
    await apply(screen);
    expect(repo.message(repo.git("rev-list", "main..").split("\n").at(-1))).toBe("Read it\n\nWith a body.");
  });

  test("takes the merges out on a key", async () => {
    const { repo } = messyBranch();
    repo.commitOn("main", "Move on", { "other.txt": "other\n" });
    repo.git("merge", "-q", "--no-edit", "main");
    const tip = repo.commit("Add the reader", { "reader.txt": "read\n" });
    const screen = await open(repo);
    screen.press("Gfg");
    await answer(screen, "M takes the merges out", "qM");
    await screen.shows("flattened");
    await apply(screen);
    expect([repo.subjects(), repo.id("HEAD^{tree}")]).toEqual([
      [...TITLES, "Add the reader"],
      repo.id(`${tip}^{tree}`),
    ]);
  });

  test("changes a parent's commits only with --stack", async () => {
    const repo = messyStack();
    const alone = await open(repo);
    alone.press("r");
    await answer(alone, /change\sthe\sbranch\stopic/, "qq");
    await alone.ended();
    const whole = await open(repo, "--stack");
    await whole.shows("(topic) Add the parser");
    await apply(whole);
    expect([changesOf(repo, "topic").includes("+parse two"), repo.subjects("topic..upper")]).toEqual([
      true,
      ["Add the printer"],
    ]);
  });
});

describe("ways to the screen", () => {
  test("Edit at a tidy's question, and q goes back to that", async () => {
    const { repo } = messyBranch();
    const screen = start(repo, "main", "--no-reword");
    await answer(screen, "Apply 2 fixups?", "e", ENTER);
    await answer(screen, "Enter apply", "j q");
    await answer(screen, "Apply 2 fixups? [Yes]", "e", ENTER);
    await answer(screen, "4 commits become 3", ENTER);
    await answer(screen, "Apply 1 fixup? [Yes]", ENTER);
    await screen.ended();
    expect(repo.subjects()).toEqual([...TITLES, "fix typo"]);
  });

  test("Edit at an absorb's question moves the staged hunks, and nothing else", async () => {
    const repo = Repo.create();
    repo.commit("Add the parser", { "parser.txt": lines(8, {}, "parse") });
    repo.commit("Add the printer", { "printer.txt": lines(8, {}, "print") });
    repo.write({ "printer.txt": lines(8, { 2: "print two" }, "print"), "zebra.txt": "stripes\n" });
    repo.git("add", "-A");
    const screen = start(repo, "absorb", "main");
    await answer(screen, "[Yes]", "e", ENTER);
    await answer(screen, "what stays staged", "J");
    await answer(screen, "absorb moves only the staged hunks", "q", "Gfg", ENTER, ENTER);
    await answer(screen, /Apply \d fixups?\? \[Yes\]/, ENTER);
    await screen.ended();
    expect([changesOf(repo, "HEAD^").at(-1), changesOf(repo, "HEAD")[1], repo.git("status", "--short")]).toEqual([
      "+stripes",
      "+print two",
      "",
    ]);
  });

  test("there is none without a terminal, and a branch named edit is still an upstream", async () => {
    const { repo } = messyBranch();
    expect(await repo.json("edit")).toMatchObject({ code: 2, hint: expect.stringContaining("-e") });
    repo.git("branch", "edit", "main");
    expect(await repo.json("edit", "--instruct")).toMatchObject({ code: 0, upstream: "edit" });
  });
});
