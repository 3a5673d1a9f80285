// A hunk that supplies what an earlier commit lacks goes there, and no real commit is collapsed for it.

import { expect, test } from "vitest";
import { lines, Repo } from "../support/repo.ts";

const NOTES = lines(40, {}, "# note");
const DUMP = "\n\ndef dump(x):\n    return json.dumps(x)\n";
const CWD = "\n\ndef cwd():\n    return os.getcwd()\n";
const store = (imports, ...functions) => ({ "store.py": `${imports}\n${NOTES}${functions.join("")}` });
const BOTH = "import json\nimport os\n";

function forgetful() {
  const repo = Repo.create(store("import os\n"));
  repo.commit("Add dump", store("import os\n", DUMP));
  return repo;
}

const fileAt = (repo, name) => repo.bytes(["show", name]).toString();

test.each(["tidy", "absorb"])("%s gives a forgotten import to the commit that first needs it", async (command) => {
  const repo = forgetful();
  repo.commit("Add cwd", store("import os\n", DUMP, CWD));
  repo.write(store(BOTH, DUMP, CWD));
  repo.git("add", "-A");
  if (command === "tidy") repo.commit("Let the store use the json module");
  await repo.run(command, "main", "--yes");
  expect([repo.subjects(), fileAt(repo, "HEAD~:store.py")]).toEqual([
    ["Add dump", "Add cwd"],
    store(BOTH, DUMP)["store.py"],
  ]);
});

test.each([
  [[], BOTH],
  [["--no-split"], "import os\n"],
])("it is taken out of a commit that stays, with %j", async (flags, imports) => {
  const repo = forgetful();
  repo.commit("Add the report of the day", { ...store(BOTH, DUMP), "report.txt": lines(40) });
  await repo.run("main", "--yes", ...flags);
  expect([repo.subjects(), fileAt(repo, "HEAD~:store.py"), repo.git("ls-tree", "--name-only", "HEAD~")]).toEqual([
    ["Add dump", "Add the report of the day"],
    store(imports, DUMP)["store.py"],
    "store.py",
  ]);
});

const goFile = (imports, call) =>
  `package app\n\nimport (\n${imports})\n\n${lines(20, {}, "// note")}\nfunc Run() { ${call} }\n`;
const BUFIO = '\t"bufio"\n\t"os"\n';

test.each([
  [
    "an import whose last use went",
    "app.go",
    goFile(BUFIO, "bufio.NewReader(os.Stdin)"),
    goFile(BUFIO, "os.Exit(0)"),
    goFile('\t"os"\n', "os.Exit(0)"),
  ],
  ["a misspelt name", "app.py", "limit = 1\n", "limit = 1\nprint(limti)\n", "limit = 1\nprint(limit)\n"],
])("the mending of %s leaves a commit that stays", async (_, path, base, broken, mended) => {
  const repo = Repo.create({ [path]: base });
  repo.commit("Run the app", { [path]: broken });
  repo.commit("Add the report of the day", { [path]: mended, "report.txt": lines(40) });
  await repo.run("main", "--yes");
  expect([repo.subjects().length, fileAt(repo, `HEAD~:${path}`)]).toEqual([2, mended]);
});

test("a commit whose work is the missing file stays", async () => {
  const repo = Repo.create();
  repo.commit("Test the tax", { "check.py": "from tax import rate\n\nprint(rate())\n" });
  const tip = repo.commit("Work out the tax of each region", { "tax.py": `${NOTES}def rate():\n    return 2\n` });
  await repo.run("main", "--yes");
  expect(repo.git("rev-parse", "HEAD")).toBe(tip);
});

test.each([
  ["far from the branch's lines", lines(60, { 3: "local" })],
  ["right beside them", lines(60, { 60: "local" })],
  ["of mode", undefined],
])("absorb leaves a change to the base %s", async (_, text) => {
  const repo = Repo.create({ "app.txt": lines(60) });
  const tip = repo.commit("Add the greeting", { "app.txt": `${lines(60)}hello\n` });
  if (text) repo.write({ "app.txt": `${text}hello\n` });
  repo.git("add", `--chmod=${text ? "-" : "+"}x`, "app.txt");
  await repo.run("absorb", "main", "--yes");
  expect([repo.git("rev-parse", "HEAD"), repo.git("diff", "--cached", "--name-only")]).toEqual([tip, "app.txt"]);
});
