import { truncateSync } from "node:fs";
import { expect, test } from "vitest";
import { LIMITS } from "../../src/runtime/limits.ts";
import { Repo } from "../support/repo.ts";
import { argumentsOf, launch, stubEngine } from "../support/stub-engine.ts";

test.each([
  [LIMITS.planBytes, true],
  [LIMITS.planBytes + 1, false],
])("a plan of %i bytes is copied for a container: %s", async (size, isCopied) => {
  const repo = Repo.create();
  stubEngine(repo, "docker");
  repo.write({ "../plan.txt": "" });
  truncateSync(repo.path("../plan.txt"), size);
  await launch(repo, ["main", "--plan", "../plan.txt"]);
  expect(argumentsOf(repo, "run").some((argument) => argument.includes("plan.txt"))).toBe(isCopied);
});
