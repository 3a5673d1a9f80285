import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, readdirSync } from "node:fs";
import { describe, expect, onTestFinished, test } from "vitest";
import {
  checkpoints,
  conflictingStack,
  leaveUncommittedWork,
  messyBranch,
  messyStack,
  reviewedBranch,
  stack,
} from "../support/histories.ts";
import { composed, fixup, lines, Repo, reword, start, TOOL } from "../support/repo.ts";
import { EXHAUSTIVE } from "../support/thoroughness.ts";

const SLOW = { timeout: 3_000_000 };
const REAL_GIT = execFileSync("which", ["git"]).toString().trim();
/** Calls that only read leave the same state as the call before them. KILL_AT_EVERY_CALL=1 tries those too. */
const READS_ONLY =
  /(^| )(version|rev-parse|rev-list|config|for-each-ref|cat-file|merge-base|diff-tree|log|var|ls-files|check-attr|range-diff|status|symbolic-ref --quiet)( |$)/;

/** Runs the tool with a `git` in front of the real one that kills the tool, for good, once call number `at` has run. */
async function runKilled(repo, args, at) {
  const counter = repo.path("../calls");
  // Not $PPID: a git call that outlives the tool has another parent.
  const pidFile = repo.path("../pid");
  mkdirSync(counter);
  repo.script(
    "../bin/git",
    `count() { n=$#; }; count "${counter}"/*\nuntil mkdir "${counter}/$n" 2>/dev/null; do n=$((n + 1)); done\necho "$*" >"${counter}/$n/args"\n"${REAL_GIT}" "$@"; code=$?\n[ $n != ${at} ] || kill -9 "$(cat "${pidFile}")"\nexit $code`,
  );
  const result = await start(["sh", "-c", 'echo $$ >"$0"; exec "$@"', pidFile, ...TOOL, ...args], {
    cwd: repo.dir,
    env: { ...repo.env, PATH: `${repo.path("../bin")}:${repo.env.PATH}` },
  }).done;
  return {
    ...result,
    calls: readdirSync(counter).map((number) => ({
      number,
      args: repo.has(`../calls/${number}/args`) ? repo.read(`../calls/${number}/args`).trim() : "",
    })),
  };
}

const history = (repo, branch) => repo.git("log", "--format=%T %s", branch, "--");

/**
 * Kills `args` at each git call in turn, and has `recover` take over. It gets the count, to vary its way.
 * The sample is one late call, when there is most to recover from.
 */
async function killAtEachCall(origin, args, recover) {
  const finished = origin.copy();
  const { calls } = await runKilled(finished, args, 0);
  const branches = origin
    .git("branch", "--format=%(refname:short)")
    .split("\n")
    .filter((name) => /^[a-z]+$/.test(name));
  const points = calls.filter((call) => process.env.KILL_AT_EVERY_CALL || !READS_ONLY.test(call.args));
  expect(points.length).toBeGreaterThan(3);
  const tried = EXHAUSTIVE ? points : [points[Math.floor(points.length * 0.7)]];
  const survived = [];
  for (const [count, { number, args: call }] of tried.entries()) {
    const repo = origin.copy();
    repo.git("update-index", "-q", "--refresh", "--unmerged");
    const { signal } = await runKilled(repo, args, number);
    const where = `killed after call ${number}: ${call}`;
    if (signal !== "SIGKILL") {
      survived.push(call);
      continue;
    }
    expect(repo.tryGit("fsck", "--strict"), where).toBe(true);
    for (const branch of branches)
      expect(
        [origin, finished].map((which) => which.id(`${branch}^{tree}`)),
        where,
      ).toContain(repo.id(`${branch}^{tree}`));
    await recover(repo, finished, count, where);
    const stored = repo.has(".git/ai-rebase") ? readdirSync(repo.path(".git/ai-rebase")) : [];
    expect(
      [readdirSync(repo.path("../tmp")), stored.filter((name) => !/^(journal|parents|tips)\.json$/.test(name))],
      where,
    ).toEqual([[], []]);
  }
  // A last call may outlive the tool, but kills that keep missing would test nothing.
  expect(survived.length, `these kills missed: ${survived.join("; ")}`).toBeLessThan(tried.length / 4);
}

async function undoAll(repo, before, where) {
  for (let tries = 0; tries < 2; tries++) expect((await repo.run("undo", "--yes")).code, where).toBe(0);
  expect(repo.snapshot(), where).toEqual(before);
}

describe("SIGKILL", () => {
  test("during tidy", SLOW, async () => {
    const { repo: origin, parser, typo, wip } = messyBranch();
    origin.write({ "../plan.txt": fixup(typo, parser) + reword(parser, "Parse it") });
    leaveUncommittedWork(origin);
    const before = origin.snapshot();
    await killAtEachCall(origin, ["main", "--plan", "../plan.txt", "--yes"], async (repo, _finished, _count, where) => {
      if (repo.id("topic") !== wip)
        expect(
          repo.backups().map((name) => repo.id(name)),
          where,
        ).toEqual([wip]);
      await undoAll(repo, before, where);
    });
  });

  test("during compose", SLOW, async () => {
    const { repo: origin } = checkpoints();
    origin.write({
      "../plan.txt": composed("2 3", "Clamp the size") + composed("1", "Document it"),
      "page.js": "mine\n",
    });
    const before = origin.snapshot();
    await killAtEachCall(
      origin,
      ["compose", "main", "--plan", "../plan.txt", "--yes"],
      (repo, _finished, _count, where) => undoAll(repo, before, where),
    );
  });

  function dirtyStack() {
    const { repo, teammate } = stack();
    teammate.publish("Move on", { "base.txt": lines(20, { 18: "main's" }) });
    leaveUncommittedWork(repo);
    return repo;
  }

  /** A kill between applying the stash and dropping it leaves a spare copy there. */
  function dropSpareStash(repo) {
    if (repo.has("notes/untracked.txt")) repo.git("stash", "clear");
  }

  test("during sync", SLOW, async () => {
    const origin = dirtyStack();
    const [before, work] = [origin.snapshot(), origin.uncommitted()];
    await killAtEachCall(origin, ["sync", "--yes"], async (repo, finished, count, where) => {
      const way = [
        ["sync", "--continue"],
        ["sync", "--abort"],
        ["sync", "--yes"],
      ][count % 3];
      await repo.run(...way);
      dropSpareStash(repo);
      expect([repo.branch(), repo.uncommitted()], where).toEqual(["api", work]);
      if (way.includes("--yes")) expect(history(repo, "tests"), where).toBe(history(finished, "tests"));
      await undoAll(repo, before, where);
    });
  });

  test("during a sync that pauses", SLOW, async () => {
    const { repo: origin } = conflictingStack();
    leaveUncommittedWork(origin);
    const before = origin.snapshot();
    await killAtEachCall(origin, ["sync", "--yes"], async (repo, _finished, count, where) => {
      if (count % 2 === 0) expect([2, 3], where).toContain((await repo.run("sync", "--continue")).code);
      await repo.run("sync", "--abort");
      // A run that was killed before it noted how it left a conflict has to take the conflict for the user's work.
      while (/^[^\n]*: ai-rebase (pause|resolution) /.test(repo.git("stash", "list"))) repo.git("stash", "drop");
      expect(repo.snapshot(), where).toEqual(before);
    });
  });

  test("during undo", SLOW, async () => {
    const origin = dirtyStack();
    const before = origin.snapshot();
    await origin.run("sync", "--yes");
    await killAtEachCall(origin, ["undo", "--yes"], async (repo, _finished, _count, where) => {
      expect((await repo.run("undo", "--yes")).code, where).toBe(0);
      dropSpareStash(repo);
      expect(repo.snapshot(), where).toEqual(before);
    });
  });

  function absorbable() {
    const { repo, fixes } = reviewedBranch();
    repo.write({ "parser.txt": lines(8, { 2: "an earlier try" }, "parse") });
    repo.git("add", "-A");
    repo.write(fixes);
    return repo;
  }

  test("during absorb --all, the reverse of the fix is never staged", SLOW, async () => {
    const origin = absorbable();
    const before = origin.snapshot();
    await killAtEachCall(origin, ["absorb", "--all", "--yes"], async (repo, finished, count, where) => {
      expect(repo.uncommitted().staged, where).not.toContain("-parse two");
      if (count % 2 === 0) {
        expect((await repo.run("absorb", "--all", "--yes")).code, where).toBe(0);
        expect([history(repo, "topic"), repo.uncommitted()], where).toEqual([
          history(finished, "topic"),
          finished.uncommitted(),
        ]);
      }
      await undoAll(repo, before, where);
    });
  });

  test("during tidy --stack, the next run gives the work tree back", SLOW, async () => {
    const origin = messyStack();
    origin.git("switch", "-q", "topic");
    const before = origin.snapshot();
    await killAtEachCall(origin, ["main", "--stack", "--yes"], async (repo, finished, count, where) => {
      if (count % 2 === 0) {
        expect((await repo.run("main", "--stack", "--yes")).code, where).toBe(0);
        expect([repo.branch(), history(repo, "topic")], where).toEqual(["topic", history(finished, "topic")]);
      }
      await undoAll(repo, before, where);
    });
  });

  test.for([
    ["redo", ["sync"], dirtyStack],
    ["redo", ["absorb", "--all"], absorbable],
    ["undo", ["absorb", "--all"], absorbable],
  ])("during %s of %j, either way out works", SLOW, async ([command, run, create]) => {
    const origin = create();
    const undo = origin.snapshot();
    await origin.run(...run, "--yes");
    const states = { undo, redo: origin.snapshot() };
    if (command === "redo") await origin.run("undo", "--yes");
    await killAtEachCall(origin, [command, "--yes"], async (repo, _finished, count, where) => {
      for (const way of count % 2 ? ["undo", "redo"] : ["redo", "undo"]) {
        expect((await repo.run(way, "--yes")).code, where).toBe(0);
        dropSpareStash(repo);
        expect(repo.snapshot(), `${way}, ${where}`).toEqual(states[way]);
      }
    });
  });
});

describe.for(["tidy", "sync"])("%s", (command) => {
  test("on a disk that fills up at any point loses nothing", SLOW, async ({ skip }) => {
    const { repo: origin } = messyBranch();
    origin.commitOn("main", "Move on", { "new.txt": lines(2000), "old.txt": lines(3000) });
    leaveUncommittedWork(origin);
    const before = origin.snapshot();
    const disk = origin.path("../disk");
    mkdirSync(disk);
    if (spawnSync("mount", ["-t", "tmpfs", "-o", "size=8m", "tmpfs", disk]).status !== 0)
      skip("mounting a small disk needs root");
    onTestFinished(() => void execFileSync("umount", ["-l", disk]));
    const repo = new Repo(origin.root, "disk/repo");
    const codes = [];
    for (let freePages = 0; codes.at(-1) !== 0; freePages += EXHAUSTIVE ? 2 : 24) {
      expect(freePages, "the run never succeeds").toBeLessThan(400);
      execFileSync(
        "sh",
        [
          "-c",
          `rm -rf disk/*; cp -a repo disk/; head -c 8388608 /dev/zero >disk/filler 2>/dev/null; truncate -s -${freePages * 4096} disk/filler`,
        ],
        { cwd: origin.root },
      );
      const result = await repo.json(command, "main", "--yes");
      codes.push(result.code);
      repo.write({ "../filler": null });
      expect([repo.tryGit("fsck"), result.stderr.includes("Unexpected")], result.stderr).toEqual([true, false]);
      await undoAll(repo, before, result.stderr);
    }
    expect(codes).toContain(1);
  });
});
