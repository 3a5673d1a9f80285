// Where a sync fetches from and pushes to, and what it must never overwrite there.
import { expect, test } from "vitest";
import { Repo } from "../support/repo.ts";

function clone() {
  const repo = Repo.create();
  const teammate = repo.addRemote();
  repo.commit("Add a", { a: "a\n" });
  teammate.publish("Move on", { m: "m\n" });
  return { repo, teammate };
}

function addFork(repo, name) {
  repo.git("clone", "-q", "--bare", "../origin.git", `../${name}.git`);
  repo.git("remote", "add", name, `../${name}.git`);
  repo.git("fetch", "-q", name);
}

const onRemote = (repo, remote, branch) => repo.git("ls-remote", remote, `refs/heads/${branch}`).split("\t")[0];

test("a branch is pushed under its own name, not that of the branch it was started from", async () => {
  const { repo, teammate } = clone();
  teammate.git("switch", "-qc", "develop", "HEAD~");
  const develop = teammate.publish("Develop", { d: "d\n" });
  repo.git("fetch", "-q");
  repo.git("switch", "-qc", "feature", "origin/develop");
  repo.config({ "push.default": "upstream" });
  repo.commit("Add f", { f: "f\n" });
  await repo.run("sync", "--yes", "--push");
  expect(["develop", "feature"].map((name) => onRemote(repo, "origin", name))).toEqual([develop, repo.id("feature")]);
});

test("a branch that was started from upstream/main is pushed to origin", async () => {
  const { repo } = clone();
  addFork(repo, "upstream");
  repo.git("branch", "-q", "--set-upstream-to=upstream/main");
  await repo.run("sync", "--yes", "--push");
  expect(["origin", "upstream"].map((remote) => onRemote(repo, remote, "topic"))).toEqual([repo.id("topic"), ""]);
});

test("the remote that a branch is pushed to is fetched too", async () => {
  const { repo, teammate } = clone();
  addFork(repo, "fork");
  repo.git("push", "-qu", "fork", "topic");
  teammate.git("push", "-qf", "../fork.git", "HEAD:topic");
  expect(await repo.json("sync", "--yes")).toMatchObject({ code: 2, message: expect.stringContaining("fork/topic") });
});

test.each([
  ["a reset", (repo) => repo.git("reset", "-q", "--hard", "HEAD~")],
  [
    "a new branch of the same name",
    (repo) => {
      repo.git("switch", "-q", "main");
      repo.git("branch", "-D", "topic");
      repo.git("switch", "-qc", "topic");
      repo.commit("Begin again", { b: "b\n" });
    },
  ],
])("an earlier sync does not excuse commits lost by %s", async (_, lose) => {
  const { repo } = clone();
  const pushed = repo.publish("Add more", { more: "m\n" });
  await repo.run("sync", "--yes");
  lose(repo);
  expect([(await repo.run("sync", "--yes", "--push")).code, onRemote(repo, "origin", "topic")]).toEqual([2, pushed]);
});

test("a default branch that was renamed is followed", async () => {
  const { repo } = clone();
  repo.git("remote", "set-head", "origin", "main");
  repo.git("--git-dir=../origin.git", "branch", "-m", "main", "trunk");
  expect(await repo.json("sync", "--yes")).toMatchObject({
    base: "origin/trunk",
    branches_synced: [{ name: "topic" }],
  });
});

test("a branch that was deleted on the remote is pushed as a new one", async () => {
  const { repo, teammate } = clone();
  repo.git("push", "-qu", "origin", "topic");
  teammate.git("push", "-q", "origin", ":topic");
  expect(await repo.json("sync", "--yes", "--push")).toMatchObject({ code: 0, pushed: ["topic"] });
});

test("even a fast-forward of the base waits for a yes", async () => {
  const { repo } = clone();
  repo.git("pull", "-q", "--rebase", "origin", "main");
  const before = repo.snapshot();
  expect([(await repo.run("sync")).code, repo.snapshot()]).toEqual([2, before]);
});
