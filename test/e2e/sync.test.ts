import { describe, expect, test } from "vitest";
import { leaveUncommittedWork, stack } from "../support/histories.ts";
import { lines, Repo, reword } from "../support/repo.ts";

const WHOLE_STACK = ["Add the model", "Validate the model", "Add the api", "Add the tests"];

function movedStack() {
  const { repo, teammate } = stack();
  const upstream = teammate.publish("Move on", { "src/shared.txt": lines(20, { 12: "main's twelve" }) });
  return { repo, teammate, upstream };
}

/** Each branch sits on the one before it, with just these commits of its own. */
function expectStack(repo, ...chain) {
  chain.forEach(([name, subjects], index) => {
    const parent = chain[index - 1]?.[0] ?? "origin/main";
    expect([repo.subjects(`${parent}..${name}`), repo.git("rev-list", "--count", `${name}..${parent}`)]).toEqual([
      subjects,
      "0",
    ]);
  });
}

test("rebases the whole stack, fast-forwards the base, and undo puts all of it back", async () => {
  const { repo, upstream } = movedStack();
  repo.git("branch", "unrelated", "main");
  const before = repo.snapshot();
  const result = await repo.json("sync", "--yes");
  expect(result).toMatchObject({
    code: 0,
    status: "complete",
    branches_synced: [
      { name: "model", commits: 2 },
      { name: "api", commits: 1 },
      { name: "tests", commits: 1 },
    ],
  });
  expect(result.text).toMatch(
    /model 2 ahead, 1 behind.*changed on both sides: src\/shared.txt.*git rebase origin\/main model.*patch changed: \w+ Add the api/,
  );
  expectStack(repo, ["model", WHOLE_STACK.slice(0, 2)], ["api", ["Add the api"]], ["tests", ["Add the tests"]]);
  expect([repo.id("main"), repo.branch(), repo.git("status", "--porcelain")]).toEqual([upstream, "api", ""]);
  expect(repo.backups()).toEqual(["api", "model", "tests"].map((name) => `${name}-backup-${result.backup_id}`));
  expect(repo.git("ls-remote", "--heads", "origin").split("\n")).toHaveLength(1);

  expect(await repo.run("sy")).toMatchObject({ code: 0, stdout: expect.stringContaining("Already synced") });
  await repo.run("undo", "--yes");
  expect(repo.snapshot()).toEqual(before);
});

test.each([
  [["--dry-run"], 0, "Validate the model"],
  [["--check"], 0, "No conflicts"],
  [[], 2, "--yes"],
])("sync %j changes nothing", async (flags, code, text) => {
  const { repo } = movedStack();
  leaveUncommittedWork(repo);
  const before = repo.snapshot();
  expect(await repo.run("sync", ...flags)).toMatchObject({ code, text: expect.stringContaining(text) });
  expect([repo.snapshot(), repo.backups()]).toEqual([before, []]);
});

describe("the base", () => {
  test("is the remote's default branch, whatever its name", async () => {
    const { repo, teammate } = stack();
    teammate.git("switch", "-qc", "trunk");
    teammate.publish("Start trunk", { "trunk.txt": "t\n" });
    repo.git("--git-dir=../origin.git", "symbolic-ref", "HEAD", "refs/heads/trunk");
    expect(await repo.json("sync", "--yes")).toMatchObject({ base: "origin/trunk" });
  });

  test("a failed fetch names --no-fetch, which works", async () => {
    const { repo } = stack();
    repo.git("remote", "set-url", "origin", "../gone.git");
    expect(await repo.json("sync", "--yes")).toMatchObject({ code: 1, hint: expect.stringContaining("--no-fetch") });
    expect((await repo.run("sync", "-b", "main", "--no-fetch")).code).toBe(0);
  });

  test("is not rebased on itself", async () => {
    const { repo } = movedStack();
    repo.git("switch", "-q", "main");
    for (const base of [[], ["main"], ["origin/main"]])
      expect(await repo.json("sync", ...base, "--yes")).toMatchObject({
        code: 2,
        message: expect.stringContaining("itself"),
      });
  });

  test("keeps its unpushed commits, and is called out when it is far ahead", async () => {
    const { repo, teammate } = stack();
    const local = repo.commitOn("main", "Unpushed", { "local.txt": "l\n" });
    for (let index = 0; index < 50; index++) teammate.git("commit", "-q", "--allow-empty", "-m", `Step ${index}`);
    teammate.publish("One more", {});
    expect((await repo.run("sync", "--yes")).text).toMatch(/origin\/main is 51 commits ahead.*main has diverged/);
    expect(repo.id("main")).toBe(local);
  });

  test("a fork's main goes on upstream/main, with --force once it is pushed", async () => {
    const { repo, upstream } = movedStack();
    repo.git("switch", "-q", "main");
    repo.git("remote", "rename", "origin", "upstream");
    repo.git("init", "-q", "--bare", "../fork.git");
    repo.git("remote", "add", "origin", "../fork.git");
    repo.publish("Brand the fork", { "brand.txt": "ours\n" });
    expect(await repo.json("sync", "upstream/main", "--yes")).toMatchObject({
      code: 2,
      message: expect.stringContaining("origin/main"),
    });
    expect(await repo.json("sync", "upstream/main", "--yes", "--force", "--push")).toMatchObject({
      code: 0,
      pushed: ["main"],
    });
    expect([repo.id("origin/main~"), repo.id("upstream/main")]).toEqual([upstream, upstream]);
  });
});

describe("the parent", () => {
  const above = [
    ["api", ["Add the api"]],
    ["tests", ["Add the tests"]],
  ];

  test.each(["model", "api", "tests"])("gained commits, seen from %s", async (from) => {
    const { repo } = movedStack();
    repo.commitOn("model", "Extend the model", { "more.txt": "m\n" });
    repo.git("switch", "-q", from);
    await repo.run("sync", "--yes");
    expectStack(repo, ["model", [...WHOLE_STACK.slice(0, 2), "Extend the model"]], ...above);
  });

  test("was amended", async () => {
    const { repo } = stack();
    repo.commitOn(
      "model",
      "Check the model",
      { "model.txt": lines(6, { 3: "checked" }, "model") },
      { args: ["--amend"] },
    );
    await repo.run("sync", "--yes");
    expectStack(repo, ["model", ["Add the model", "Check the model"]], ...above);
  });

  test("was tidied by this tool", async () => {
    const { repo } = movedStack();
    repo.git("switch", "-q", "model");
    await repo.applyPlan(
      `FIXUP: ${repo.id("model")} INTO ${repo.id("model~")}\n${reword(repo.id("model~"), "Add a valid model")}`,
    );
    await repo.run("sync", "--yes");
    expectStack(repo, ["model", ["Add a valid model"]], ...above);
  });

  test("was squashed with a reset", async () => {
    const { repo } = stack();
    repo.git("switch", "-q", "model");
    repo.git("reset", "-q", "--soft", "main");
    repo.commit("Add a valid model");
    await repo.run("sync", "--yes");
    expectStack(repo, ["model", ["Add a valid model"]], ...above);
  });

  test("was reset to hand a commit to its child, which keeps it", async () => {
    const { repo } = movedStack();
    repo.git("branch", "-f", "model", "model~");
    await repo.run("sync", "--yes");
    expectStack(repo, ["model", ["Add the model"]], ["api", ["Validate the model", "Add the api"]]);
  });

  const landings = {
    merged: (mate) => mate.git("merge", "-q", "--no-ff", "-m", "Merge", "origin/model"),
    "rebase-merged": (mate) => mate.git("cherry-pick", "main..origin/model"),
    "squash-merged": (mate) => {
      mate.git("merge", "-q", "--squash", "origin/model");
      mate.commit("Model (#1)");
    },
  };

  describe.each(Object.keys(landings))("was %s", (how) => {
    test.each(["kept", "deleted", "deleted, with no reflog left", "amended first, then deleted"])(
      "and %s",
      async (fate) => {
        const { repo, teammate } = movedStack();
        if (fate.startsWith("amended"))
          repo.commitOn(
            "model",
            "Check the model",
            { "model.txt": lines(6, { 3: "checked" }, "model") },
            { args: ["--amend"] },
          );
        repo.git("push", "-q", "origin", "model");
        teammate.git("fetch", "-q");
        landings[how](teammate);
        teammate.publish("Rework the model", { "model.txt": lines(6, { 3: "reworked" }, "model") });
        repo.git("push", "-q", "origin", ":model");
        if (fate !== "kept") repo.git("branch", "-D", "model");
        if (fate.includes("reflog")) repo.git("reflog", "expire", "--expire=all", "--all");
        const result = await repo.json("sync", "--yes");
        expect(result).toMatchObject({ status: "complete" });
        expectStack(repo, ...above);
        if (how !== "merged") expect(result.text).toMatch(/dropped, already upstream: \w+ Add the model/);
      },
    );
  });

  test("was deleted without being merged, so its commits stay", async () => {
    const { repo } = movedStack();
    repo.git("branch", "-D", "model");
    await repo.run("sync", "--yes");
    expect(repo.subjects("origin/main..tests")).toEqual(WHOLE_STACK);
  });

  test("is remembered when reflogs are gone, and --parent corrects it", async () => {
    const { repo } = stack();
    await repo.run("sync");
    repo.commitOn("model", "Check the model", { "model.txt": "checked\n" }, { args: ["--amend"] });
    repo.git("reflog", "expire", "--expire=all", "--all");
    await repo.run("sync", "--yes");
    expectStack(repo, ["model", ["Add the model", "Check the model"]], ...above);
    const parentOfApi = async (...flags) =>
      (await repo.json("sync", "--check", ...flags)).branches.find(({ branch }) => branch === "api").onto;
    expect([await parentOfApi(), await parentOfApi("--parent", "main"), await parentOfApi()]).toEqual([
      "model",
      "origin/main",
      "origin/main",
    ]);
  });
});

test("a commit that upstream picked is dropped and reported, and an empty one is kept", async () => {
  const { repo, teammate } = stack();
  repo.commit("Mark the release");
  teammate.publish("Add the api too", { "api.txt": "api\n", "src/shared.txt": lines(20, { 10: "api's ten" }) });
  teammate.publish("Rework it", { "src/shared.txt": lines(20, { 10: "reworked" }) });
  teammate.publish("Mark something else", {});
  const picked = repo.id("api~");
  expect((await repo.json("sync", "--yes")).branches_synced[1]).toMatchObject({ name: "api", dropped: [picked] });
  expect(repo.subjects("model..api")).toEqual(["Mark the release"]);
});

test("a bookmark and a sibling stay where they are", async () => {
  const { repo } = movedStack();
  repo.git("branch", "api-before-sync");
  repo.git("switch", "-qc", "sibling", "model");
  const [sibling, bookmark] = [repo.commit("Add a sibling", { "sibling.txt": "s\n" }), repo.id("api")];
  repo.git("switch", "-q", "api");
  expect((await repo.run("sync", "--yes")).text).toContain("Not part of this stack: sibling");
  expect([repo.id("sibling"), repo.id("api-before-sync")]).toEqual([sibling, bookmark]);
});

test("a branch in another work tree is skipped with its children", async () => {
  const { repo } = movedStack();
  repo.git("switch", "-q", "model");
  repo.git("worktree", "add", "-q", "../other", "api");
  const before = [repo.id("api"), repo.id("tests")];
  const result = await repo.json("sync", "--yes");
  expect(result).toMatchObject({
    code: 0,
    branches_synced: [{ name: "model" }],
    skipped: [{ name: "api", reason: expect.stringContaining("/other") }, { name: "tests" }],
  });
  expect([repo.id("api"), repo.id("tests")]).toEqual(before);
});

test.each([
  ["--rebase-merges", "1"],
  ["--flatten", "0"],
])("a branch with merges needs a choice: %s", async (flag, merges) => {
  const repo = Repo.create();
  repo.commit("Add a", { a: "a\n" });
  repo.git("switch", "-qc", "side", "main");
  repo.commit("Add b", { b: "b\n" });
  repo.git("switch", "-q", "topic");
  repo.git("merge", "-q", "-m", "Merge side", "side");
  repo.commitOn("main", "Move on", { c: "c\n" });
  expect(await repo.json("sync", "--yes")).toMatchObject({
    code: 2,
    hint: expect.stringMatching(/--rebase-merges.*--flatten/),
  });
  await repo.run("sync", "--yes", flag);
  expect([repo.git("rev-list", "--count", "--merges", "topic"), repo.git("ls-files")]).toEqual([
    merges,
    "a\nb\nbase.txt\nc",
  ]);
});

describe("the remote", () => {
  function teammatePushesToApi() {
    const { repo, teammate } = movedStack();
    repo.git("push", "-qu", "origin", "api");
    teammate.git("fetch", "-q");
    teammate.git("switch", "-q", "api");
    const theirs = teammate.publish("Help with the api", { "help.txt": "h\n" });
    repo.commit("Add more", { "more.txt": "1\n" });
    repo.commit("Add even more", { "most.txt": "2\n" });
    return { repo, theirs };
  }

  test("a diverged branch stops the run; with --force, the lease still saves the teammate's commit", async () => {
    const { repo, theirs } = teammatePushesToApi();
    const rewrittenFrom = repo.id("api~2");
    expect(await repo.json("sync", "--yes")).toMatchObject({
      code: 2,
      message: expect.stringContaining("2 ahead, 1 behind"),
    });
    expect(await repo.run("sync", "--yes", "--force", "--push")).toMatchObject({
      code: 1,
      text: expect.stringContaining(`--force-with-lease=api:${rewrittenFrom}`),
    });
    expect(repo.git("ls-remote", "origin", "api")).toContain(theirs);
  });

  test("divergence from our own rewrite does not, and pushing sends no backup", async () => {
    const { repo, teammate } = movedStack();
    repo.git("push", "-qu", "origin", "model", "api");
    const pushed = repo.id("api");
    await repo.run("sync", "--yes");
    teammate.publish("Move on again", { "again.txt": "a\n" });
    const result = await repo.json("sync", "--yes", "--push");
    expect(result.stderr).toContain(`git push --force-with-lease=api:${pushed} origin refs/heads/api:`);
    expect(repo.git("ls-remote", "--heads", "origin").split("\n")).toEqual(
      ["api", "main", "model", "tests"].map((name) => `${repo.id(name)}\trefs/heads/${name}`),
    );
    expect(repo.git("config", "branch.tests.remote")).toBe("origin");
  });

  test("a branch that tracks origin/main is pushed under its own name", async () => {
    const { repo, upstream } = movedStack();
    repo.config({ "push.default": "upstream" });
    repo.git("branch", "-q", "--set-upstream-to=origin/main");
    await repo.run("sync", "--yes", "--push");
    expect([repo.id("origin/main"), repo.id("origin/api")]).toEqual([upstream, repo.id("api")]);
  });
});

describe("uncommitted work", () => {
  test.each([
    ["is in the way", { "base.txt": lines(20, { 18: "main's" }) }, true],
    ["is not in the way", { "new.txt": "n\n" }, false],
  ])("that %s comes back as it was", async (_, upstream, stashed) => {
    const { repo, teammate } = stack();
    teammate.publish("Move on", upstream);
    leaveUncommittedWork(repo);
    const work = repo.uncommitted();
    const { code, stderr } = await repo.run("sync", "--yes");
    expect([code, /Stashed .*"ai-rebase \d{4}-\d\d-\d\d/.test(stderr), repo.uncommitted()]).toEqual([0, stashed, work]);
    expect(stderr.includes("Your uncommitted work is back.")).toBe(stashed);
    await repo.run("undo", "--yes");
    expect(repo.uncommitted()).toEqual(work);
  });

  test("that no longer applies is kept in a named stash", async () => {
    const { repo, teammate } = stack();
    teammate.publish("Move on", { "base.txt": lines(20, { 1: "main's" }) });
    leaveUncommittedWork(repo);
    expect(await repo.json("sync", "--yes")).toMatchObject({ code: 1, message: expect.stringContaining("stash@{0}") });
    expect(repo.git("show", "stash@{0}:base.txt")).toContain("unstaged");
  });

  test("an ignored file is never overwritten", async () => {
    const { repo, teammate } = stack();
    teammate.publish("Track the settings", { "local.ini": "theirs\n" });
    repo.write({ ".git/info/exclude": "local.ini\n", "local.ini": "mine\n" });
    const before = repo.snapshot();
    expect(await repo.json("sync", "--yes")).toMatchObject({ code: 1, output: expect.stringContaining("local.ini") });
    expect([repo.read("local.ini"), repo.snapshot()]).toEqual(["mine\n", before]);
  });
});
