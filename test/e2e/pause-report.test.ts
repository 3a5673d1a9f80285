import { describe, expect, test } from "vitest";
import { divergence } from "../support/histories.ts";
import { lines } from "../support/repo.ts";

describe("the line of a resolved hunk is that of the file as it lies", () => {
  const gap = (name) => lines(4, {}, `# ${name}`);
  const app = (value, module) => ({
    "app.py": `FIRST = ${value}\n${gap("a")}SECOND = ${value}\n${gap("b")}import abc\n${module ? `import ${module}\n` : ""}`,
  });
  const HUNK = /<{7}.*?>{7}.*?\n/s;
  const edit = (repo, change) => repo.write({ "app.py": change(repo.read("app.py")) });
  const resolveFirst = (text) => text.replace(HUNK, "FIRST = 3\n");
  const resolveBoth = (text) => resolveFirst(text).replace(HUNK, "SECOND = 3\nTHIRD = 3\n");
  const named = (repo, { resolutions }) =>
    resolutions.flatMap(({ hunks }) => hunks.map(({ line }) => repo.read("app.py").split("\n")[line - 1]));

  async function pause() {
    const repo = divergence(app(0), app(1, "os"), app(2, "sys"));
    expect(named(repo, await repo.json("sync", "--yes"))).toEqual(["import os"]);
    return repo;
  }

  test("as the markers above it go, one by one", async () => {
    const repo = await pause();
    edit(repo, resolveFirst);
    expect(named(repo, await repo.json("sync", "--continue"))).toEqual(["import os"]);
    edit(repo, (text) => text.replace(HUNK, "SECOND = 3\n"));
    expect(named(repo, await repo.json("sync", "--continue"))).toEqual(["import os", "FIRST = 3", "SECOND = 3"]);
  });

  test("when other lines were edited too", async () => {
    const repo = await pause();
    edit(repo, (text) => resolveBoth(text).replace("# a 2\n", "# more\n# and more\n# to say\n"));
    expect(named(repo, await repo.json("sync", "--continue"))).toEqual(["import os", "FIRST = 3", "SECOND = 3"]);
  });

  test("after git's own --continue", async () => {
    const repo = await pause();
    edit(repo, resolveBoth);
    repo.git("add", "app.py");
    repo.tryGit("rebase", "--continue");
    expect(named(repo, await repo.json("sync", "--continue"))).toEqual(["import os"]);
  });
});

test("a long proposal is cut short on the screen, and whole in the report and the JSON", async () => {
  const file = (side) => ({ "a.txt": `top\n${side ? lines(500, {}, side) : ""}` });
  const repo = divergence(file(), file("main"), file("topic"));
  const { text, stderr, conflicts } = await repo.json("sync", "--yes");
  expect(text).toContain("main 40 And 960 more lines, in ai-rebase/conflicts.txt under the git directory.");
  expect(stderr).not.toContain("topic 500");
  expect(repo.read(".git/ai-rebase/conflicts.txt")).toContain("| topic 500\n");
  expect(conflicts[0].proposals[0].text).toBe(lines(500, {}, "main") + lines(500, {}, "topic"));
});
