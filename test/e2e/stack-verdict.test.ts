import { expect, test } from "vitest";
import { Repo } from "../support/repo.ts";

test("the verdict on a stacked branch says that its parent's commits were left out", async () => {
  const repo = Repo.create();
  repo.commit("WIP", { "parser.txt": "parse\n" });
  expect((await repo.run("main", "--yes")).text).not.toContain("were not checked");
  repo.git("switch", "-qc", "child");
  repo.commit("Add the printer", { "printer.txt": "print\n" });
  expect((await repo.run("main", "--yes")).text).toContain("The commits of topic were not checked.");
  expect((await repo.run("main", "--stack", "--yes")).text).toContain("is not ready for review");
});
