// Refs that are kept outside the git directory, which a new git allows.
import { spawnSync } from "node:child_process";
import { mkdirSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { Repo, sandbox } from "../support/repo.ts";

const [, major, minor] = /(\d+)\.(\d+)/.exec(spawnSync("git", ["version"]).stdout.toString()).map(Number);
const hasRefLocations = major > 2 || minor >= 54;

describe.skipIf(!hasRefLocations).each([
  ["files", "the environment"],
  ["reftable", "the environment"],
  ["reftable", "git config"],
])("refs in %s, at a place that %s names", (format, namedBy) => {
  function branch() {
    const repo = new Repo(sandbox());
    for (const folder of [repo.dir, repo.path("../refs")]) mkdirSync(folder);
    repo.env.GIT_REFERENCE_BACKEND = `${format}://${repo.path("../refs")}`;
    repo.git("init", "-q", "-b", "main");
    if (namedBy === "git config") repo.env.GIT_REFERENCE_BACKEND = undefined;
    else repo.git("config", "--unset", "extensions.refStorage");
    repo.commit("Start the project", { base: "base\n" });
    repo.git("switch", "-qc", "topic");
    repo.commit("Add the parser", { parser: "one\n" });
    repo.commit("Add the printer", { printer: "one\n" });
    repo.commit("fixup! Add the parser", { parser: "two\n" });
    return repo;
  }

  test("are out of reach of the rehearsal and of --verify", async () => {
    const repo = branch();
    const { code } = await repo.run("main", "--yes", "--verify", "git tag stray");
    expect([code, repo.git("branch", "--show-current"), repo.git("tag"), repo.subjects()]).toEqual([
      0,
      "topic",
      "",
      ["Add the parser", "Add the printer"],
    ]);
  });

  test("show a cherry-pick that is under way", async () => {
    const repo = branch();
    repo.tryGit("cherry-pick", "HEAD");
    expect(await repo.json("main", "--yes")).toMatchObject({ code: 2, message: "A git cherry-pick is in progress." });
  });
});
