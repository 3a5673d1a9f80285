import { expect, test } from "vitest";
import { reviewedBranch } from "../support/histories.ts";
import { lines, Repo, start, TOOL } from "../support/repo.ts";

function withStaged(more = {}) {
  const branch = reviewedBranch();
  branch.repo.write({ ...branch.fixes, ...more });
  branch.repo.git("add", "-A");
  return branch;
}

const status = (repo) => repo.git("status", "--porcelain").split("\n").filter(Boolean);
const filesIn = (repo, commit) => repo.git("show", "--format=", "--name-only", commit).split("\n");

test("--into takes what has no place of its own, and nothing that has one", async () => {
  const { repo, fixes } = withStaged({ "notes.md": "mine\n" });
  for (const name of ["main", "nowhere"]) expect((await repo.run("absorb", "--into", name, "--yes")).code).toBe(2);

  expect((await repo.json("absorb", "--into", "HEAD~", "--yes")).left).toEqual([]);

  expect([filesIn(repo, "HEAD~"), filesIn(repo, "HEAD"), status(repo)]).toEqual([
    ["notes.md", "parser.txt"],
    ["printer.txt"],
    [],
  ]);
  expect(repo.git("show", "HEAD:printer.txt")).toBe(fixes["printer.txt"].trim());
});

test("--fixup adds commits that git and tidy fold alike, also where subjects repeat, and undo takes them off", async () => {
  const repo = Repo.create();
  for (const name of ["a", "b"]) repo.commit("Add a page to the manual", { [name]: lines(8, {}, name) });
  repo.addRemote();
  repo.git("push", "-qu", "origin", "topic");
  repo.script(".git/hooks/pre-rebase", "exit 1");
  const fixes = { a: lines(8, { 2: "a two" }, "a"), b: lines(8, { 3: "b three" }, "b") };
  repo.write(fixes);
  repo.git("add", "-A");
  const [before, tip] = [repo.snapshot(), repo.id("HEAD")];

  const { code, text } = await repo.run("absorb", "--fixup", "--yes");

  expect([code, repo.id("HEAD~2"), status(repo)], text).toEqual([0, tip, []]);
  expect(repo.subjects().slice(2)).toEqual(["fixup! Add a page to the manual", `fixup! ${tip}`]);
  expect(text).not.toMatch(/force|may stop/);
  const [byGit, byTidy] = [repo.copy(), repo.copy()];
  expect(byGit.tryGit("rebase", "-i", "--autosquash", "--no-verify", "main")).toBe(true);
  await byTidy.run("--yes", "--no-verify", "--no-reword");
  for (const folded of [byGit, byTidy])
    expect([
      filesIn(folded, "HEAD~"),
      filesIn(folded, "HEAD"),
      folded.git("show", "HEAD~:a"),
      folded.subjects().length,
    ]).toEqual([["a"], ["b"], fixes.a.trim(), 2]);
  await repo.run("undo", "--yes");
  expect(repo.snapshot()).toEqual(before);
});

test("--fixup works on a protected branch, where an absorb refuses, and aims past the last round's fixup", async () => {
  const { repo } = reviewedBranch();
  repo.commit("fixup! Add the parser", { "parser.txt": lines(8, { 2: "parse too" }, "parse") });
  repo.git("switch", "-qC", "main");
  repo.addRemote();
  repo.write({ "parser.txt": lines(8, { 2: "parse two" }, "parse") });

  expect((await repo.run("absorb", "HEAD~3", "--all", "--yes")).code).toBe(2);
  const result = await repo.json("absorb", "HEAD~3", "--all", "--fixup", "--yes");

  expect(result).toMatchObject({
    code: 0,
    rewritten: [],
    added: [{ commit: repo.id("HEAD"), into: repo.id("HEAD~3") }],
  });
  expect([repo.subjects("origin/main..HEAD"), status(repo)]).toEqual([["fixup! Add the parser"], []]);
});

test("paths are git's, from a subfolder too, and the hook sees only those", async () => {
  const { repo } = withStaged({ "sub/notes.md": "mine\n" });
  repo.script(".git/hooks/pre-commit", "git diff --cached --name-only >.git/seen");
  expect((await repo.run("absorb", "--yes", "--", "no-such-file")).code).toBe(2);

  const run = await start([...TOOL, "absorb", "--yes", "--", "../pars*"], { cwd: repo.path("sub"), env: repo.env })
    .done;

  expect([run.code, repo.read(".git/seen"), status(repo)], run.text).toEqual([
    0,
    "parser.txt\n",
    ["M  printer.txt", "A  sub/notes.md"],
  ]);
});

test("a plan names staged, unstaged and untracked hunks; the others stay as they were, and undo and redo are exact", async () => {
  const { repo } = reviewedBranch();
  repo.write({ "parser.txt": lines(8, { 8: "staged" }, "parse") });
  repo.git("add", "-A");
  repo.write({ "parser.txt": lines(8, { 1: "taken", 4: "unstaged", 8: "staged" }, "parse"), "new.txt": "new\n" });
  await repo.run("--version");
  // It sorts before new.txt, and must not take that file's number.
  repo.write({ "a-plan": 'MOVE: staged.1 INTO HEAD~\nSPLIT: staged.4 "Add a file"\n' });
  const before = repo.snapshot();

  const result = await repo.json("absorb", "--plan", "a-plan", "--yes");

  expect(result).toMatchObject({ code: 0, moves: [{ hunks: ["staged.1"] }], splits: [{ hunks: ["staged.4"] }] });
  expect([repo.subjects().at(-1), filesIn(repo, "HEAD"), repo.git("show", "HEAD~2:parser.txt")]).toEqual([
    "Add a file",
    ["new.txt"],
    lines(8, { 1: "taken" }, "parse").trim(),
  ]);
  const after = repo.snapshot();
  expect([after.staged.slice(2), after.unstaged.slice(2), after.untracked.length]).toEqual([
    ["-parse 8", "+staged"],
    ["-parse 4", "+unstaged"],
    1,
  ]);
  await repo.run("undo", "--yes");
  expect(repo.snapshot()).toEqual(before);
  const redo = await repo.run("redo", "--yes");
  expect(repo.snapshot(), redo.text).toEqual(after);
});

test("a saved plan has the numbers of all the work, though absorb looked only at what is staged", async () => {
  const { repo, fixes } = withStaged();
  repo.write({ "base.txt": lines(20, { 3: "unstaged" }), "stray.log": "x\n" });

  const preview = await repo.json("absorb", "--instruct", "--save-plan", "../plan");

  expect(preview.moves.map(({ hunks }) => hunks)).toEqual([["staged.2"], ["staged.3"]]);
  expect((await repo.run("absorb", "--plan", "../plan", "--exact", "--yes")).code).toBe(0);
  expect([status(repo), repo.git("show", "HEAD~:parser.txt")]).toEqual([
    [" M base.txt", "?? stray.log"],
    fixes["parser.txt"].trim(),
  ]);
});

test("a staged line that was edited again has no number that a plan could take for the edit", async () => {
  const { repo } = withStaged();
  repo.write({ "parser.txt": lines(8, { 2: "parse again" }, "parse") });

  expect((await repo.json("absorb", "--instruct")).moves.map(({ hunks }) => hunks)).toEqual([
    ["staged.101"],
    ["staged.2"],
  ]);
  expect((await repo.run("absorb", "--instruct", "--save-plan", "../plan")).code).toBe(2);
  expect((await repo.run("absorb", "-e", "MOVE: staged.101 INTO HEAD~", "--yes")).text).toContain(
    "staged has no hunk 101",
  );
});

test("splits go on top of a branch with no commits, in the order written, past the pre-commit hook", async () => {
  const repo = Repo.create();
  repo.write({ "base.txt": lines(20, { 2: "two", 12: "twelve" }), "new.txt": "new\n" });
  const entries = ["-e", 'SPLIT: staged.2 "Spell twelve"', "-e", 'SPLIT: staged.rest "Do the rest"'];
  repo.script(".git/hooks/pre-commit", "! git diff --cached | grep twelve");
  expect((await repo.run("absorb", ...entries, "--yes")).text).toContain("The pre-commit hook refused");

  const { text } = await repo.run("absorb", ...entries, "--yes", "--no-verify");

  expect([repo.subjects(), filesIn(repo, "HEAD"), status(repo)], text).toEqual([
    ["Spell twelve", "Do the rest"],
    ["base.txt", "new.txt"],
    [],
  ]);
});

test("a hunk that cannot go where a plan says bends and is reported, or with -e stops the run", async () => {
  const { repo } = withStaged();
  const before = repo.snapshot();
  const entry = "MOVE: staged:printer.txt INTO HEAD~";
  for (const refused of [entry, "FIXUP: HEAD INTO HEAD~", 'REWORD: HEAD "Print"', "UNCOMMIT: staged.1", "FLATTEN"])
    expect([(await repo.run("absorb", "-e", refused, "--yes")).code, repo.snapshot()], refused).toEqual([2, before]);
  repo.write({ "../plan": entry });

  expect(await repo.json("absorb", "--plan", "../plan", "--yes")).toMatchObject({
    code: 0,
    skipped: [{ kind: "blocked" }],
  });
});

test("--fixup warns where git's rebase would stop, and tidy folds it all the same", async () => {
  const { repo } = reviewedBranch();
  repo.commit("Spell the third step", { "parser.txt": lines(8, { 3: "parse three" }, "parse") });
  repo.write({ "parser.txt": lines(8, { 2: "parse two", 3: "parse three" }, "parse") });

  expect((await repo.run("absorb", "-e", "MOVE: staged.1 INTO HEAD~2", "--fixup", "--yes")).text).toContain(
    "may stop at",
  );

  expect(repo.copy().tryGit("rebase", "-i", "--autosquash", "main")).toBe(false);
  await repo.run("--yes", "--no-reword");
  expect(repo.subjects().join()).not.toContain("fixup!");
});
