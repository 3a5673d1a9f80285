// No rewrite leaves a commit without a name or a file that it had.

import { expect, test } from "vitest";
import { composed, fixup, lines, Repo } from "../support/repo.ts";

const CART = "def total(xs):\n    return sum(xs)\n";
const TAXED = "from tax import with_tax\n\n\ndef total(xs):\n    return with_tax(sum(xs))\n";
const TAX = "def with_tax(n):\n    return n * 1.2\n";

function cartAndTax() {
  const repo = Repo.create();
  return {
    repo,
    cart: repo.commit("Add the cart", { "cart.py": CART }),
    tax: repo.commit("Add tax", { "tax.py": TAX }),
  };
}

const fileAt = (repo, name) => repo.bytes(["show", name]).toString();

test.each(["tidy", "absorb"])(
  "%s holds lines back until the file that they import, and says which",
  async (command) => {
    const { repo } = cartAndTax();
    repo.write({ "cart.py": TAXED });
    repo.git("add", "-A");
    if (command === "tidy") repo.commit("Address review");
    const { fixups, moves } = await repo.json(command, "main", "--yes");
    expect([fileAt(repo, "HEAD~:cart.py"), fileAt(repo, "HEAD:cart.py"), repo.subjects().length]).toEqual([
      CART,
      TAXED,
      2,
    ]);
    expect([...fixups, ...moves].map(({ reason }) => reason).join()).toContain("tax");
  },
);

test.each([
  ["a plan", (repo, cart) => repo.applyPlan(fixup(repo.commit("Use tax", { "cart.py": TAXED }), cart))],
  ["fixup!", (repo) => repo.commit("fixup! Add the cart", { "cart.py": TAXED }) && repo.json("main", "--yes")],
])("%s is obeyed, with a warning", async (_, rewrite) => {
  const { repo, cart } = cartAndTax();
  const { code, text } = await rewrite(repo, cart);
  expect([code, fileAt(repo, "HEAD~:cart.py"), text]).toEqual([0, TAXED, expect.stringMatching(/will lack \S*tax/)]);
});

test("a written series is obeyed, with a warning", async () => {
  const repo = Repo.create();
  repo.commit("wip", { "cart.py": TAXED, "tax.py": TAX });
  repo.write({ "../plan.txt": composed("1", "Add the cart") + composed("2", "Add tax") });
  const { text } = await repo.json("compose", "main", "--plan", "../plan.txt", "--yes");
  expect([repo.subjects(), text]).toEqual([["Add the cart", "Add tax"], expect.stringContaining("will lack")]);
});

test("an import is not removed before its last use", async () => {
  const repo = Repo.create();
  const file = (imports, value) =>
    `import os\n${imports}\n\ndef name():\n    return os.name\n\n\ndef system():\n    return ${value}\n`;
  repo.commit("Add platform helpers", { "m.py": file("import sys\n", "sys.platform") });
  repo.commit("Report the release too", { "m.py": file("import sys\n", "os.uname()"), "release.txt": lines(40) });
  repo.commit("fix lint", { "m.py": file("", "os.uname()") });
  await repo.run("main", "--yes", "--no-reword");
  expect([fileAt(repo, "HEAD~:m.py"), repo.subjects().length]).toEqual([file("import sys\n", "sys.platform"), 2]);
});

test("a definition comes along from the same correction", async () => {
  const { repo } = cartAndTax();
  repo.commit("Address review", {
    "cart.py": "from rounding import to_cents\n\n\ndef total(xs):\n    return to_cents(sum(xs))\n",
    "rounding.py": "def to_cents(n):\n    return round(n, 2)\n",
  });
  await repo.run("main", "--yes", "--no-reword");
  expect([repo.git("ls-tree", "--name-only", "HEAD~", "rounding.py"), repo.subjects().length]).toEqual([
    "rounding.py",
    2,
  ]);
});

test("a word that only looks like a later commit's name holds nothing back", async () => {
  const { repo } = cartAndTax();
  const own = "def total(xs, with_tax=False):\n    return sum(xs) + with_tax\n";
  repo.commit("Address review", { "cart.py": own });
  await repo.run("main", "--yes", "--no-reword");
  expect(fileAt(repo, "HEAD~:cart.py")).toBe(own);
});

test("a manifest and its lock file move together", async () => {
  const manifest = (pinned) => `[project]\ndependencies = [\n  "anyio${pinned}",\n]\n`;
  const repo = Repo.create({ "pyproject.toml": "[project]\n", "uv.lock": lines(60) });
  repo.commit("Depend on anyio", { "pyproject.toml": manifest("") });
  repo.commit("Lock the docs tools", { "uv.lock": lines(60, { 50: "mkdocs" }) });
  repo.commit("Address review", { "pyproject.toml": manifest(">=4"), "uv.lock": lines(60, { 50: "mkdocs anyio-4" }) });
  await repo.run("main", "--yes", "--no-reword");
  const has = (text) => repo.git("log", "--format=%s", `-S${text}`, "main..HEAD");
  expect(has(">=4")).toBe(has("anyio-4"));
});

test("a tidy of whole commits loads no grammar", async () => {
  const repo = Repo.create();
  const source = (name, value) => `export function ${name}(input) {\n  return input.trim()${value};\n}\n`;
  repo.commit("Add the parser", { "parse.js": source("parse", "") });
  repo.commit("Add the printer", { "print.js": source("print", "") });
  repo.commit("fix typo", { "parse.js": source("parse", ".toLowerCase()") });
  repo.write({ "../watch.cjs": 'process.on("exit", () => console.error(Object.keys(require.cache).join()));' });
  repo.env.NODE_OPTIONS = `--require ${repo.path("../watch.cjs")}`;
  const { stderr } = await repo.run("main", "--yes");
  expect([repo.subjects().length, stderr.includes("main.js"), stderr.includes("tree-sitter")]).toEqual([
    2,
    true,
    false,
  ]);
});

const STORE = "class Store:\n    def rows(self):\n        return []\n";
const C = (includes, body) => `#include <stdio.h>\n${includes}\nint main(void)\n{\n  return 0;\n}\n${body}`;

// The files of the base, of two commits, and of a fix to the first that needs the second.
test.each([
  [
    "a method",
    { "store.py": STORE },
    { "report.py": "def size(store):\n    return len(store.rows())\n" },
    { "store.py": `${STORE}\n    def count_rows(self):\n        return 0\n` },
    { "report.py": "def size(store):\n    return store.count_rows()\n" },
  ],
  [
    "a parameter",
    { "fmt.go": "package m\n\nfunc Scale(n int) int {\n\treturn n\n}\n" },
    { "use.go": "package m\n\nvar Size = 1\n" },
    { "fmt.go": "package m\n\nfunc Scale(n int, by int) int {\n\treturn n\n}\n" },
    { "use.go": "package m\n\nvar Size = Scale(1, 3)\n" },
  ],
  [
    "a package",
    { "package.json": '{\n  "name": "m"\n}\n' },
    { "wait.js": "export const wait = 1000;\n" },
    { "package.json": '{\n  "dependencies": {\n    "ms": "2"\n  },\n  "name": "m"\n}\n' },
    { "wait.js": 'import ms from "ms";\nexport const wait = ms("1s");\n' },
  ],
  [
    "a system header",
    { "m.c": C("", "") },
    { "m.c": C("", "int ready = 1;\n") },
    { "m.c": C("#include <stdbool.h>\nbool loud;\n", "int ready = 1;\n") },
    { "m.c": C("#include <stdbool.h>\nbool loud;\n", "bool ready = 1;\n") },
  ],
])("a fix waits for %s that a later commit adds", async (_, base, first, second, fix) => {
  const repo = Repo.create(base);
  const kept = repo.commit("Add the first step", first);
  repo.commit("Add what the second step of the work needs", { ...second, "notes.txt": lines(40) });
  repo.commit("fix", fix);
  await repo.run("main", "--yes", "--no-reword");
  expect([repo.id("HEAD~"), repo.subjects().length]).toEqual([kept, 2]);
});

test("a plan that parts a manifest from its lock file is obeyed, with a warning", async () => {
  const repo = Repo.create({ "deno.json": "{}\n", "deno.lock": "{}\n" });
  const first = repo.commit("Add a", { "a.txt": "a\n" });
  repo.commit("Depend on b", { "deno.json": '{ "b": 1 }\n', "deno.lock": '{ "b": 1 }\n' });
  const { broken } = await repo.applyPlan(`MOVE: HEAD:deno.json INTO ${first}\n`);
  expect(broken).toMatchObject([{ commit: first, name: expect.stringContaining("deno.lock") }]);
});

test("a tidy that leaves an import ahead of its definition does not call the branch ready", async () => {
  const repo = Repo.create({ "a.py": "RATE = 1\n" });
  repo.commit("Print the sum of the rows", { "b.py": "from a import total\n\nprint(total([1]))\n" });
  repo.commit("Add a way to sum rows", { "a.py": "RATE = 1\n\n\ndef total(xs):\n    return sum(xs)\n" });
  const { findings, text } = await repo.json("main", "--yes", "--no-fixup");
  expect([findings.map(({ kind }) => kind), text.includes("ready for review")]).toEqual([["broken"], false]);
});

test("a removed block goes whole, even if two commits wrote it", async () => {
  const rows = (...bodies) => ({
    "rows.go": `package m\n\nvar rows = []row{\n${bodies.map((name) => `\t{\n\t\tname: "${name}",\n\t\tsize: 1,\n\t},\n`).join("")}}\n`,
  });
  const repo = Repo.create();
  repo.commit("Add the rows", rows("kept", "old"));
  repo.commit("Name the rows as the manual does", { ...rows("kept", "new"), "manual.txt": lines(40) });
  repo.commit("oops", rows("kept"));
  await repo.run("main", "--yes", "--no-reword");
  expect([rows("kept", "old"), rows("kept")]).toContainEqual({
    "rows.go": fileAt(repo, `${repo.git("rev-list", "--reverse", "main..").split("\n")[0]}:rows.go`),
  });
});
