// The user goes on working while sync waits for a check or an answer.
import { describe, expect, test } from "vitest";
import { divergence } from "../support/histories.ts";
import { lines, Repo } from "../support/repo.ts";
import { add, onRemote, share, team } from "../support/team.ts";
import { DOWN, ENTER, inTerminal } from "../support/terminal.ts";

/** A check that passes, and the first time runs `script` in the user's work tree. */
function meanwhile(repo, script) {
  return repo.script("../meanwhile", `cd '${repo.dir}' && mkdir ../done 2>/dev/null || exit 0\nset -e\n${script}`);
}

function behindMain() {
  const repo = Repo.create();
  add(repo, "a");
  repo.git("switch", "-qc", "child");
  add(repo, "b");
  repo.git("switch", "-q", "topic");
  repo.commitOn("main", "Move on", { "base.txt": lines(20, { 20: "main" }) });
  return repo;
}

const STAGE = "sed -i.bak 1s/.*/mine/ base.txt; rm base.txt.bak; git add base.txt";

describe("during --verify", () => {
  test.each([
    ["staging", STAGE, 0],
    ["stashing", `${STAGE}; git stash -q`, 0],
    ["committing", `${STAGE}; git commit -qm Mine`, 1],
    ["staging on the child", `git switch -q child; ${STAGE}`, 1],
    ["staging on a new branch", `git switch -qc other; ${STAGE}`, 1],
    ["committing on no branch", `git switch -q --detach; ${STAGE}; git commit -qm Mine`, 1],
    ["taking the child to another work tree", "git worktree add -q ../second child", 1],
    ["starting a merge", "git merge -q --no-commit main", 2],
  ])("%s stays as the user left it", async (_, script, code) => {
    const repo = behindMain();
    const twin = repo.copy();
    twin.bytes(["-c", `alias.work=!${script}`, "work"]);
    const result = await repo.run("sync", "--yes", "--verify", meanwhile(repo, script));
    const work = (each) => [each.branch(), each.uncommitted().staged, each.git("stash", "list"), each.message()];
    expect([result.code, ...work(repo)], result.text).toEqual([code, ...work(twin)]);
    expect(repo.subjects("child..main")).toEqual(code === 0 ? [] : ["Move on"]);
    expect(repo.has(".git/ai-rebase/sync.json")).toBe(false);
  });

  test("a commit is not pushed unchecked", async () => {
    const { repo, teammate } = team();
    repo.git("switch", "-qc", "topic");
    const pushed = repo.publish("Mine", { up: "mine\n" });
    share(teammate, "main", "up");
    await repo.run("sync", "--yes", "--push", "--verify", meanwhile(repo, "git commit -q --allow-empty -m Later"));
    repo.write({ up: "both\n" });
    expect(await repo.json("sync", "--continue")).toMatchObject({ message: expect.stringContaining("not pushed") });
    expect([onRemote(repo, "topic"), repo.message()]).toEqual([pushed, "Later"]);
  });

  test("an edit of a paused file is not overwritten by a verified proposal", async () => {
    const text = (changes) => ({ a: lines(9, changes) });
    const repo = divergence(text({}), text({ 5: "five" }), text({ 6: "six" }));
    await repo.run("sync", "--yes");
    const check = meanwhile(repo, "echo by hand >a");
    const { code } = await repo.run("sync", "--continue", "--accept-verified", "--verify", check);
    expect([code, repo.read("a")]).toEqual([1, "by hand\n"]);
    expect((await repo.run("sync", "--continue", "--no-verify")).code).toBe(0);
    expect(repo.git("show", "topic:a")).toBe("by hand");
  });
});

describe("during a question", () => {
  test("a switch to another branch of the stack keeps its staged work there", async () => {
    const repo = behindMain();
    const terminal = inTerminal(repo, ["sync"]);
    await terminal.answer("Rebase 2 branches?");
    repo.bytes(["-c", `alias.work=!git switch -q child; ${STAGE}`, "work"]);
    const before = repo.snapshot();
    await terminal.answer("Rebase 2 branches?", "y", ENTER);
    expect([(await terminal.ended()).code, repo.snapshot()]).toEqual([1, before]);
  });

  test("what is staged in the paused rebase does not slip into its commit", async () => {
    const repo = Repo.create({ a: "0\n", b: "0\n" });
    for (const name of ["a", "b"]) repo.commit(`Change ${name}`, { [name]: "topic\n" });
    repo.commitOn("main", "Change both", { a: "main\n", b: "main\n" });
    await repo.run("sync", "--yes");
    repo.write({ a: "both\n" });
    const terminal = inTerminal(repo, ["sync", "--continue"]);
    await terminal.answer("Which version should stay?");
    repo.write({ unrelated: "mine\n" });
    repo.git("add", "unrelated");
    await terminal.answer("Which version should stay?", DOWN, DOWN, ENTER);
    expect((await terminal.ended()).code).toBe(1);
    expect(repo.git("status", "--porcelain")).toBe("UU b\nA  unrelated");
  });
});
