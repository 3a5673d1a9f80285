// The launcher looks for its image beside its other checks, and skips the settings that git does not list.
import { expect, test } from "vitest";
import { Repo } from "../support/repo.ts";
import { argumentsOf, launch, stubEngine } from "../support/stub-engine.ts";

const ONLY_DOCKER = { AI_REBASE_RUNTIME: "docker" };

function repoOnStub(steps = {}) {
  const repo = Repo.create();
  stubEngine(repo, "docker", { steps });
  return repo;
}

test("an image that is there is asked for once, and is the one that runs", async () => {
  const repo = repoOnStub();
  await launch(repo, ["main"], ONLY_DOCKER);
  const asked = argumentsOf(repo, "image");
  expect([asked, argumentsOf(repo, "build")]).toEqual([["image", "inspect", expect.stringMatching(/^ai-rebase:/)], []]);
  expect(argumentsOf(repo, "run")).toContain(asked[2]);
});

test("another base image means another image", async () => {
  const repo = repoOnStub();
  for (const AI_REBASE_BASE_IMAGE of ["a", "b", "a"]) await launch(repo, ["main"], { AI_REBASE_BASE_IMAGE });
  const [first, second, third] = argumentsOf(repo, "run").filter((word) => word.startsWith("ai-rebase:"));
  expect([first === second, first === third]).toEqual([false, true]);
});

test("an engine on another machine is not asked for the image", async () => {
  const repo = repoOnStub({ context: "echo ssh://builder.invalid" });
  const { stderr } = await launch(repo, ["main"], ONLY_DOCKER);
  expect([stderr, argumentsOf(repo, "image")]).toEqual([expect.stringContaining("another machine"), []]);
});

test.each([
  ["sync", { "core.sshCommand": "ssh -v" }, "SSH set-up"],
  ["sync", { "ai-rebase.regenerate": "a.lock=make" }, "regenerating files"],
  ["tidy", { "AI-Rebase.Verify": "true" }, "--verify needs"],
  ["tidy", { "merge.Own.driver": "true" }, "merge driver"],
  ["tidy", { "remote.Far.Promisor": "true", "core.sshCommand": "ssh -v" }, "SSH set-up"],
])("%s stays out of the container with the included settings %j", async (command, settings, reason) => {
  const repo = repoOnStub();
  repo.write({ ".git/info/attributes": "*.txt merge=Own\n" });
  repo.git("config", "--global", "include.path", "more.inc");
  for (const entry of Object.entries(settings)) repo.git("config", "--file", "../home/more.inc", ...entry);
  const { stderr } = await launch(repo, [command, "main"], ONLY_DOCKER);
  expect([stderr, argumentsOf(repo, "run")]).toEqual([expect.stringContaining(reason), []]);
});
