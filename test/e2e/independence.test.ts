// A merge that is sound within its file, and not with what a side did in another.
import { expect, test } from "vitest";
import { divergence } from "../support/histories.ts";

const manifest = (...names) => ({
  "package.json": `{\n  "dependencies": {\n${names.map((name) => `    "${name}": "1",\n`).join("")}    "zod": "3"\n  }\n}\n`,
});
const library = (parameters) => ({ "lib/plans.py": `def plan(\n    ${parameters},\n):\n    pass\n` });
const app = (added) => ({ "app.py": `from lib.plans import plan\n${added}` });
const [A, B] = ["def a(): pass\n", "def b(): pass\n"];
const exported = (...names) => ({ "m.js": names.map((name) => `export function ${name}() {}\n`).join("") });

test.each([
  [
    "a dependency that is dropped",
    (name) => [manifest("lodash"), manifest(), { ...manifest("lodash", "ms"), "a.js": `require("${name}");\n` }],
    ["lodash", "ms"],
    "removes lodash, which the other uses in a.js",
  ],
  [
    "a function that goes, and that the base starts to call",
    (name) => [exported("z", "old"), { ...exported("z", "old", "x"), "a.js": `m.${name}();\n` }, exported("z")],
    ["old", "z"],
    "removes old, which the other uses in a.js",
  ],
  [
    "a parameter that is added in another file",
    (name) => [
      { ...library("name"), ...app("") },
      { ...library("name,\n    price"), ...app(A) },
      app(B.replace("pass", `${name}(1)`)),
    ],
    ["plan", "print"],
    "changes plan in lib/plans.py, which the other uses",
  ],
])("%s makes a proposal only if it is used", async (_, versionsUsing, [changed, unchanged], reason) => {
  const paused = await divergence(...versionsUsing(changed)).json("sync", "--yes");
  expect(paused).toMatchObject({ code: 3, conflicts: [{ proposals: [{ how: expect.stringContaining(reason) }] }] });
  expect(await divergence(...versionsUsing(unchanged)).json("sync", "--yes")).toMatchObject({ code: 0 });
});

test("a pause says how to take its proposals, and that works", async () => {
  const file = (added) => ({ "a.py": `class A:\n    n = 1\n${added}` });
  const repo = divergence(file(""), file("    def __len__(self): return 0\n"), file("    def f(self): return 1\n"));
  const { text } = await repo.run("sync", "--yes");
  const command = /ai-rebase (sync --continue --accept-verified --verify) COMMAND/.exec(text)[1];
  expect(await repo.run(...command.split(" "), "true")).toMatchObject({ code: 0 });
  expect(repo.git("show", "HEAD:a.py")).toMatch(/__len__.*\n.*def f/);
});

test("a pause with no proposal does not", async () => {
  const repo = divergence({ "a.txt": "1\n" }, { "a.txt": "2\n" }, { "a.txt": "3\n" });
  expect(await repo.run("sync", "--yes")).toMatchObject({ code: 3, text: expect.not.stringContaining("--accept") });
});
