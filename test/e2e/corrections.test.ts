import { describe, expect, test } from "vitest";
import { lines, Repo } from "../support/repo.ts";

const pages = (changes = {}) => ({ "pages.py": lines(10, changes, "page") });

/** Dated by git, as `repo.commit` backdates the author and so makes a branch look rebased. */
function branch(...commits) {
  const repo = Repo.create({ "base.txt": lines(60) });
  const opening = [
    ["Add paging to the search", pages()],
    ["Add the exporter", { "export.py": lines(5, {}, "row") }],
  ];
  for (const [message, files = {}] of [...opening, ...commits]) {
    repo.write(files);
    repo.git("add", "-A");
    repo.git("commit", "--allow-empty", "-qm", message);
  }
  return repo;
}

const subjectsOf = (repo) => repo.git("log", "--reverse", "--format=%s", "main..HEAD").trim().split("\n");
const REAL = ["Add paging to the search", "Add the exporter"];

async function tidied(repo, ...flags) {
  await repo.json("main", "--yes", "--no-reword", ...flags);
  return subjectsOf(repo);
}

describe("a fair message", () => {
  test("does not save a commit that only rewrites the branch's own lines", async () => {
    expect(await tidied(branch(["Count pages from one", pages({ 2: "first" })]))).toEqual(REAL);
  });

  test("is enough for a change to older lines, at either level", async () => {
    const repo = branch(["Count the rows from one", { "base.txt": lines(60, { 2: "first" }) }]);
    expect(await tidied(repo, "--fold", "likely")).toEqual([...REAL, "Count the rows from one"]);
  });

  test("on a mix of both is folded only at the likely level", async () => {
    const subject = "Count pages and rows from one";
    const repo = branch([subject, { ...pages({ 2: "first" }), "base.txt": lines(60, { 2: "first" }) }]);
    expect(await tidied(repo)).toEqual([...REAL, subject]);
    await tidied(repo, "--fold", "likely");
    expect(repo.git("show", `${repo.git("rev-list", "--reverse", "main..HEAD").split("\n")[0]}:pages.py`)).toContain(
      "first",
    );
  });
});

test("a commit that is not to be merged is neither folded nor folded into", async () => {
  const warning = "SHOP-12 DNM: skip the check";
  const repo = branch([warning, pages({ 2: "skip" })], ["fix typo", pages({ 2: "skipped" })]);
  expect(await tidied(repo, "--fold", "likely")).toEqual([...REAL, warning, "fix typo"]);
});

test("nor is it folded to supply a name that an earlier commit lacks", async () => {
  const use = "def now():\n    return time.time()\n";
  const repo = branch(["Add the clock", { "clock.py": use }], ["DO NOT MERGE", { "clock.py": `import time\n${use}` }]);
  expect(await tidied(repo, "--fold", "likely")).toEqual([...REAL, "Add the clock", "DO NOT MERGE"]);
});

test("a fixup! behind a ticket id goes where it says", async () => {
  const repo = branch(["SHOP-12 fixup! Add the exporter", { "notes.txt": "rows\n" }]);
  expect(await tidied(repo)).toEqual(REAL);
});

test("empty placeholders go, and commits that are empty on purpose stay", async () => {
  const repo = branch(["Initial plan"], ["Release 1.2.0"], ["ci: trigger the build"], ["Run CI\n\nThe runners moved."]);
  expect(await tidied(repo)).toEqual([...REAL, "Release 1.2.0", "ci: trigger the build", "Run CI"]);
  expect(await tidied(repo, "--fold", "likely")).toEqual([...REAL, "Release 1.2.0", "Run CI"]);
});

test.each([
  "do not merge this into main",
  "testing only, will revert",
  "hack: skip the check",
  "feat!: count from one",
  "Skip it\n\nDO NOT MERGE",
])("%j is not folded unasked", async (message) => {
  expect(await tidied(branch([message, pages({ 2: "first" })]))).toHaveLength(3);
});
