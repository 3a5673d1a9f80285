import { execSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { leaveUncommittedWork, messyBranch } from "../support/histories.ts";
import { fixup, lines, Repo, reword, start, TOOL } from "../support/repo.ts";

test("folds each correction into its true target, keeps the tree, and undo goes back", async () => {
  const { repo, parser, printer, typo, wip } = messyBranch();
  leaveUncommittedWork(repo);
  const before = repo.snapshot();
  const work = repo.uncommitted();

  const result = await repo.json("main", "--yes");

  expect(result).toMatchObject({ code: 0, status: "applied", branch: "topic", upstream: "main", advisor: "offline" });
  expect(result).toMatchObject({ base: repo.id("main"), head: repo.id("HEAD") });
  expect(result.fixups).toMatchObject([
    { commit: typo, into: parser, reason: `rewrites 1 line added by ${parser.slice(0, 7)}` },
    { commit: wip, into: printer, reason: `rewrites 1 line added by ${printer.slice(0, 7)}` },
  ]);
  expect(result.stderr).toContain("offline advisor");
  expect(repo.subjects()).toEqual(["Add the parser", "Add the printer"]);
  expect(repo.id("HEAD^{tree}")).toBe(repo.id(`${wip}^{tree}`));
  expect(result.backup).toMatch(/^topic-backup-\d{14}$/);
  expect(repo.id(result.backup)).toBe(wip);
  expect(repo.uncommitted()).toEqual(work);

  expect(await repo.json("undo", "--yes")).toMatchObject({ code: 0, status: "undone" });
  expect(repo.snapshot()).toEqual(before);
});

test("ends with before and after, the identical tree, and how to undo and push", async () => {
  const { repo, wip } = messyBranch();
  repo.addRemote();
  repo.git("push", "-qu", "origin", "topic");
  repo.git("branch", "experiment");
  const { stdout, stderr } = await repo.run("--yes");
  expect(stdout).toMatch(/on origin\/main.*Before: 4 commits.*After: 2 commits.*tree is identical.*ai-rebase undo/s);
  expect(stderr).toMatch(/already pushed to origin\/topic.*also on experiment, which will not move/s);
  expect(repo.id("experiment")).toBe(wip);
  execSync(/To push: (.*)/.exec(stdout)[1], { cwd: repo.dir, env: repo.env, stdio: "pipe" });
  expect(repo.id("origin/topic")).toBe(repo.id("topic"));
});

test("both phases go through git rebase -i and share one backup", async () => {
  const { repo, parser, typo, wip } = messyBranch();
  repo.env.GIT_TRACE = repo.path("../trace");
  await repo.applyPlan(fixup(typo, parser) + reword(parser, "Parse it"));
  expect(repo.read("../trace").match(/built-in: git rebase --interactive/g)).toHaveLength(2);
  expect(repo.read("../trace")).toMatch(/sequence-editor\.sh.*message-editor\.sh/s);
  expect(repo.backups().map((name) => repo.id(name))).toEqual([wip]);
});

test("without a terminal or --yes it shows the plan, changes nothing and exits 2", async () => {
  const { repo } = messyBranch();
  const before = repo.snapshot();
  const result = await repo.run("main");
  expect(result).toMatchObject({
    code: 2,
    stdout: expect.stringMatching(/Add the parser\n +\+ \w{7} fix typo/),
    stderr: expect.stringContaining("--yes"),
  });
  expect(repo.snapshot()).toEqual(before);
  expect(repo.backups()).toEqual([]);
});

test.each([
  ["--no-fixup", 4, "Parse it"],
  ["--no-reword", 3, "Add the parser"],
])("%s skips its phase", async (flag, commits, first) => {
  const { repo, parser, typo } = messyBranch();
  await repo.applyPlan(fixup(typo, parser) + reword(parser, "Parse it"), flag);
  expect([repo.subjects().length, repo.subjects()[0]]).toEqual([commits, first]);
});

test("works from a subfolder, and prefers upstream/main to origin/main", async () => {
  const { repo } = messyBranch();
  repo.git("update-ref", "refs/remotes/origin/main", "main");
  repo.git("update-ref", "refs/remotes/upstream/main", "main");
  const { stdout } = await start([...TOOL, "--instruct", "--json"], { cwd: repo.path("src"), env: repo.env }).done;
  expect(JSON.parse(stdout)).toMatchObject({ status: "suggested", upstream: "upstream/main" });
});

describe("--instruct", () => {
  /** Does what the output says, as a person with an editor would. */
  async function followInstructions(repo, plan) {
    repo.write({ "../plan.txt": plan });
    const objects = repo.git("count-objects", "-v");
    const before = repo.snapshot();
    const { stdout } = await repo.run("main", "--instruct", "--plan", "../plan.txt");
    expect([repo.snapshot(), repo.backups(), repo.git("count-objects", "-v")]).toEqual([before, [], objects]);
    const [, commands, todo] = /rebase:\n\n(.*?)\n\n2\. .*?:\n\n(.*?)(\n\n|$)/s.exec(stdout);
    repo.write({ "../todo": `${todo}\n`, "../turn": "0" });
    [...stdout.matchAll(/^--- Message .*? ---\n(.*?)^--- end ---/gms)].forEach(([, text], index) => {
      repo.write({ [`../message-${index}`]: text });
    });
    const editor = repo.script("../editor", 'n=$(cat ../turn); cp ../message-$n "$1"; echo $((n + 1)) >../turn');
    execSync(commands.replace("\n", " && "), {
      cwd: repo.dir,
      stdio: "pipe",
      env: { ...repo.env, GIT_EDITOR: editor, GIT_SEQUENCE_EDITOR: "cp ../todo" },
    });
  }

  async function expectSameAsApplying(repo, plan) {
    const twin = repo.copy();
    await twin.applyPlan(plan);
    await followInstructions(repo, plan);
    const history = (which) => which.git("log", "--graph", "--format=%T %an %ad %B", "main..topic");
    expect(history(repo)).toBe(history(twin));
  }

  test("touches nothing, and its manual steps give the same history", async () => {
    const { repo, parser, printer, typo } = messyBranch();
    const theirs = repo.commit(
      "oops",
      { "src/printer.txt": lines(8, { 1: "print one", 7: "print seven" }, "print") },
      { args: ["--author=Other <other@example.com>"] },
    );
    await expectSameAsApplying(
      repo,
      fixup(typo, parser) + fixup(theirs, printer) + reword(parser, "#79 Parse it\n\n# Why\nBecause."),
    );
  });

  test("shows a reword of a commit that phase 1 rewrites, beside another branch", async () => {
    const { repo, parser, typo } = messyBranch();
    repo.git("branch", "other");
    await expectSameAsApplying(repo, fixup(typo, parser) + reword(parser, "Parse it"));
  });

  test("its manual steps work for an empty commit, and under another comment character", async () => {
    const repo = Repo.create();
    repo.config({ "core.commentChar": ";" });
    await expectSameAsApplying(repo, reword(repo.commit("open"), "Open the branch\n\n; a note"));
  });

  test("its manual steps keep a merge that was resolved by hand", async () => {
    const { repo, parser, typo } = messyBranch();
    repo.commit("Change the base file", { "base.txt": lines(20, { 5: "topic" }) });
    repo.commitOn("main", "Move on", { "base.txt": lines(20, { 5: "main" }) });
    repo.tryGit("merge", "main");
    repo.config({ "rebase.missingCommitsCheck": "error" });
    const merge = repo.commit("Merge main", { "base.txt": lines(20, { 5: "both" }) });
    repo.commit("Add more", { "more.txt": "more\n" });
    await expectSameAsApplying(repo, fixup(typo, parser) + reword(merge, "Take in main"));
  });
});

describe("protected branches", () => {
  test.each(["main", "master", "production"])("commits on origin/%s need --force", async (name) => {
    const { repo, printer, wip } = messyBranch();
    repo.git("update-ref", `refs/remotes/origin/${name}`, printer);
    expect(await repo.json("main", "--yes")).toMatchObject({
      code: 2,
      message: expect.stringContaining(`origin/${name}`),
      hint: expect.stringContaining("--force"),
    });
    expect(repo.id("HEAD")).toBe(wip);
    expect(await repo.json("main", "--yes", "--force")).toMatchObject({ status: "applied" });
  });

  test("so do commits on the remote's default branch, whatever its name", async () => {
    const { repo, printer } = messyBranch();
    repo.git("update-ref", "refs/remotes/origin/trunk", printer);
    repo.git("symbolic-ref", "refs/remotes/origin/HEAD", "refs/remotes/origin/trunk");
    expect(await repo.json("main", "--yes")).toMatchObject({
      code: 2,
      message: expect.stringContaining("origin/trunk"),
    });
  });
});

describe("backups and undo", () => {
  test("--delete-backups deletes exactly this branch's backups, after confirming", async () => {
    const { repo } = messyBranch();
    const ours = ["topic-backup-20260101120000", "topic-backup-20260101120000-2"];
    const others = [
      "topic-backup-notes",
      "topic-backup-2026",
      "other-backup-20260101120000",
      "my-topic-backup-20260101120000",
      "topic-backup-20260101120000-keep",
    ];
    for (const name of [...ours, ...others]) repo.git("branch", name);
    expect(await repo.run("--delete-backups")).toMatchObject({ code: 2, stdout: expect.stringContaining(ours[1]) });
    expect(await repo.json("--delete-backups", "--yes")).toMatchObject({ code: 0, deleted: ours });
    expect(repo.git("branch", "--format=%(refname:short)").split("\n").sort()).toEqual(
      [...others, "main", "topic"].sort(),
    );
  });

  test("a second backup in the same second gets a suffix", async () => {
    const { repo } = messyBranch();
    const stamps = Array.from({ length: 90 }, (_, second) =>
      new Date(Date.now() + second * 1000).toISOString().replace(/\D/g, "").slice(0, 14),
    );
    repo.bytes(["update-ref", "--stdin"], {
      input: stamps.map((stamp) => `create refs/heads/topic-backup-${stamp} main\n`).join(""),
    });
    expect((await repo.json("main", "--yes")).backup).toMatch(/^topic-backup-\d{14}-2$/);
  });

  test("undo goes back one run at a time, even with the backups deleted", async () => {
    const { repo, parser, typo, wip } = messyBranch();
    const { head } = await repo.applyPlan(fixup(typo, parser));
    await repo.applyPlan(reword(head, "Print seven"));
    await repo.run("--delete-backups", "--yes");
    expect((await repo.run("undo")).code).toBe(2);
    await repo.run("undo", "--yes");
    expect(repo.id("HEAD")).toBe(head);
    expect((await repo.run("undo", "--yes")).text).toContain("Pushes are not undone");
    expect(repo.id("HEAD")).toBe(wip);
    expect(await repo.json("undo", "--yes")).toMatchObject({ code: 0, status: "unchanged" });
  });

  test("undo refuses to lose newer commits", async () => {
    const { repo } = messyBranch();
    const { backup } = await repo.json("main", "--yes");
    const newer = repo.commit("Add more", { "more.txt": "more\n" });
    expect(await repo.json("undo", "--yes", "--force")).toMatchObject({
      code: 2,
      hint: expect.stringContaining(backup),
    });
    expect(repo.id("HEAD")).toBe(newer);
  });
});

describe("plan files", () => {
  test("a saved plan names original commits and gives the same result", async () => {
    const { repo, parser, typo } = messyBranch();
    repo.write({ "../in.txt": fixup(typo, parser) + reword(parser, "Parse it") });
    const suggested = await repo.json("main", "--instruct", "--plan", "../in.txt", "--save-plan", "../out.txt");
    expect(repo.read("../out.txt")).toContain(`REWORD: ${parser.slice(0, 7)}`);
    const applied = await repo.applyPlan(repo.read("../out.txt"));
    expect([applied.fixups, applied.rewords]).toEqual([suggested.fixups, suggested.rewords]);
    expect(repo.subjects()).toEqual(["Parse it", "Add the printer", "wip"]);
  });

  test.each([
    ["FIXUP: 0000000 INTO 1111111", "not a commit in the range"],
    ["SQUASH everything", "expected FIXUP"],
  ])("%s gets its line number, exit 2 and no change", async (line, reason) => {
    const { repo, parser, typo, wip } = messyBranch();
    const result = await repo.applyPlan(`${fixup(typo, parser)}\n${line}\n`);
    expect(result).toMatchObject({ code: 2, message: expect.stringMatching(`line 3: .*${reason}`) });
    expect(repo.id("HEAD")).toBe(wip);
  });
});

test("--root takes in the first commit", async () => {
  const repo = Repo.empty();
  const first = repo.commit("first", { "a.txt": lines(3) });
  repo.commit("Add b", { "b.txt": "b\n" });
  const typo = repo.commit("typo", { "a.txt": lines(3, { 2: "two" }) });
  expect(await repo.applyPlan(fixup(typo, first) + reword(first, "Add a"), "--root")).toMatchObject({
    status: "applied",
    base: null,
  });
  expect(repo.subjects("HEAD")).toEqual(["Add a", "Add b"]);
  expect(repo.git("show", "HEAD~:a.txt")).toContain("two");
});
