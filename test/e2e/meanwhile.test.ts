// The user goes on working while the tool waits for an answer or for --verify.

import { describe, expect, test } from "vitest";
import { checkpoints, messyBranch, messyStack, reviewedBranch } from "../support/histories.ts";
import { composed, lines } from "../support/repo.ts";
import { ENTER, inTerminal } from "../support/terminal.ts";

/** Runs the tool with `script` as its check, and the same script alone on a copy. */
async function during(repo, args, script) {
  const alone = repo.copy();
  alone.git("-c", `alias.meanwhile=!${script}`, "meanwhile");
  const result = await repo.json(...args, "--yes", "--verify", `cd '${repo.dir}' && ${script}`);
  return { result, alone };
}

const work = (repo) => [
  repo.branch(),
  repo.git("ls-files", "-sv"),
  repo.git("diff"),
  repo.git("log", "--format=%T %s"),
];

describe.for([[[]], [["--all"]]])("absorb %j", ([flags]) => {
  function withFixes() {
    const { repo, fixes } = reviewedBranch();
    repo.write(fixes);
    repo.git("add", flags.length > 0 ? "printer.txt" : "-A");
    return repo;
  }

  test.each([
    "echo more >>parser.txt && git add parser.txt && sed -i /more/d parser.txt",
    "git reset -q",
    "git stash -q",
    "git stash -q && git switch -q main",
    "git switch -qc other",
    "git commit -qam Mine",
  ])("stops, and keeps what was done meanwhile: %s", async (script) => {
    const repo = withFixes();
    const { result, alone } = await during(repo, ["absorb", "main", ...flags], script);
    expect([result.code, work(repo), repo.backups()]).toEqual([1, work(alone), []]);
  });

  test("goes on past work on other files", async () => {
    const repo = withFixes();
    const { result } = await during(repo, ["absorb", "main", ...flags], "echo more >>base.txt && git add base.txt");
    expect([result.status, repo.git("status", "--porcelain")]).toEqual(["applied", "M  base.txt"]);
  });
});

test("an index.lock stops absorb --all before the branch moves", async () => {
  const { repo, fixes } = reviewedBranch();
  repo.write(fixes);
  const before = repo.snapshot();
  const { result } = await during(repo, ["absorb", "main", "--all"], "touch .git/index.lock");
  repo.write({ ".git/index.lock": null });
  expect([result.code, repo.snapshot(), repo.backups()]).toEqual([1, before, []]);
});

test.each(["git switch -q topic", "git worktree add -q ../linked topic"])(
  "tidy --stack stops after %s",
  async (script) => {
    const repo = messyStack();
    const { result, alone } = await during(repo, ["main", "--stack"], script);
    expect([result.code, repo.snapshot()]).toEqual([1, alone.snapshot()]);
  },
);

test.each([
  ["tidy", messyBranch, []],
  ["compose", checkpoints, ["--plan", "../plan.txt"]],
])("%s, which changes no file, leaves what was staged meanwhile", async (command, create, flags) => {
  const { repo } = create();
  repo.write({ "../plan.txt": composed("2 3", "Clamp the size") + composed("1", "Document it") });
  const { result } = await during(repo, [command, "main", ...flags], "echo mine >new.txt && git add new.txt");
  expect([result.status, repo.git("status", "--porcelain")]).toEqual(["applied", "A  new.txt"]);
});

test.each([
  ["undo", "Undo it?", (repo) => repo.git("switch", "-q", "main")],
  ["redo", "Redo it?", (repo) => repo.git("stash", "-q")],
  ["--delete-backups", "?", (repo) => repo.git("branch", "-f", repo.backups()[0], "main")],
])("%s stops if the repository changes while it asks", async (command, question, change) => {
  const { repo } = reviewedBranch();
  repo.write({ "parser.txt": lines(8, { 2: "parse two" }, "parse") });
  await repo.run("absorb", "--all", "--yes");
  if (command === "redo") await repo.run("undo", "--yes");
  const terminal = inTerminal(repo, [command]);
  await terminal.answer(question);
  change(repo);
  const before = [repo.snapshot(), repo.backups()];
  await terminal.answer(question, "y", ENTER);
  expect([(await terminal.ended()).code, repo.snapshot(), repo.backups()]).toEqual([1, ...before]);
});
