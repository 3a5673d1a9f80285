import { expect, test } from "vitest";
import { Git } from "../src/git/git.ts";
import { BreakageSearch } from "../src/workflows/sync/names/broken.ts";
import { findFix } from "../src/workflows/sync/names/fix.ts";
import { readChangedFiles } from "../src/workflows/sync/names/patches.ts";
import { findSuspects } from "../src/workflows/sync/names/suspects.ts";
import { Repo } from "./support/repo.ts";

/** Merges one commit of each side with git, and searches the result. */
async function merge(start, base, branch) {
  const repo = Repo.create(start);
  const ancestor = repo.id("main");
  const old = repo.commit("Branch", branch);
  const by = repo.commitOn("main", "Base", base);
  const onto = repo.commitOn("main", "Later", { "notes.txt": "later\n" });
  repo.git("rebase", "-q", "main");
  const git = new Git(repo.dir, repo.env);
  const overlap = Object.keys(base).filter((path) => path in branch);
  const commits = [{ id: repo.id("HEAD"), subject: "Branch", old }];
  const search = new BreakageSearch(git, { ancestor, onto, commits, overlap, resolved: [], isPartialClone: false });
  const found = await search.run();
  for (const each of found) expect(each.by.id).toBe(by);
  const fix = await findFix(git, search, found);
  return [
    found.map(({ kind, name, file, line }) => `${kind} ${name} ${file}:${line}`),
    fix?.lines.map(({ after }) => after.trim()),
  ];
}

const def = (head, body = "return sum(items)") => `def ${head}:\n    ${body}\n`;
const MONEY = { "money.py": def("total(items)") };
const RENAMED = { "money.py": def("grand_sum(items)") };
const REPORT = { "report.py": "from money import total\n\nprint(total([1]))\n" };
const cart = (head) => ({ "cart.py": `class Cart:\n    def ${head}:\n        return 1\n` });
const go = (text) => `package shop\n\n${text}\n`;
const fn = (head) => `export function ${head} {\n  return items.length;\n}\n`;
const java = (body) => `package shop;\n\npublic class Money {\n${body}\n}\n`;
const JAVA_USER = {
  "shop/Report.java": "package shop;\n\nclass Report {\n  int run() {\n    return Money.total(1);\n  }\n}\n",
};
/** One file, to which the base adds at the top and the branch at the bottom. */
const apart = (path, [head, middle, tail = ""], top, bottom) =>
  [
    ["", ""],
    [top, ""],
    ["", bottom],
  ].map(([above, below]) => ({ [path]: head + above + middle + below + tail }));
const PY = ["", "\na = 1\nb = 2\n\n"];
const TS = ["", "\nlet a = 1;\nlet b = 2;\n\n"];
const JAVA = ["class A {\n", "  int a;\n  int b;\n", "}\n"];

test.each([
  [
    "a renamed function",
    MONEY,
    RENAMED,
    REPORT,
    ["name total report.py:1"],
    ["from money import grand_sum", "print(grand_sum([1]))"],
  ],
  [
    "only the name itself is renamed",
    MONEY,
    RENAMED,
    { "r.py": 'import money\nf(money.total(x), "the total")  # total\n' },
    ["name total r.py:2"],
    ['f(money.grand_sum(x), "the total")  # total'],
  ],
  ...[
    ["another object's member", "x.total"],
    ["another module's member", "import numpy\nnumpy.total()"],
    ["a keyword", "dict(total=1)"],
    ["a whole string", '__all__ = ["total"]'],
    ["a dotted string", 'patch("money.total")'],
  ].map(([what, line]) => [
    `no fix that would leave the old name as ${what}`,
    MONEY,
    RENAMED,
    { "r.py": `from money import total\n${line}\n` },
    ["name total r.py:1"],
  ]),
  [
    "no fix for an import whose old path stays in use",
    { "pkg/__init__.py": "", "pkg/util.py": MONEY["money.py"] },
    { "pkg/util.py": null, "pkg/maths.py": MONEY["money.py"] },
    { "r.py": "import pkg.util\npkg.util.total([1])\n" },
    ["file pkg.util r.py:1", "name util r.py:2"],
  ],
  [
    "no fix in a file that stays broken",
    { "money.py": MONEY["money.py"] + def("tax()", "return 2") },
    RENAMED,
    { "r.py": "from money import total\nfrom money import tax\n" },
    ["name total r.py:1", "name tax r.py:2"],
  ],
  ...[
    ["one line", (name) => `a = 1\n    b = 2\n    return a == "${name.toUpperCase()}"`],
    ["a string like its name", (name) => `return items == "${name}"`],
    ["a member like its name", (name) => `return items.${name}`],
    ["a line far below", (name) => `${"step()\n    ".repeat(30)}return ${name.length}`],
  ].map(([what, body]) => [
    `no fix for a body that differs in ${what}`,
    { "money.py": def("total(items)", body("total")) },
    { "money.py": def("mean(items)", body("mean")) },
    REPORT,
    ["name total report.py:1"],
  ]),
  [
    "no fix for another constant of the same value",
    { "m.py": "MAX_RETRIES = 3\n" },
    { "m.py": "TIMEOUT_SECONDS = 3\n" },
    { "r.py": "from m import MAX_RETRIES\n" },
    ["name MAX_RETRIES r.py:1"],
  ],
  [
    "no fix where a local has the new name",
    MONEY,
    RENAMED,
    { "r.py": `from money import total\n${def("f(grand_sum)", "return total(grand_sum)")}` },
    ["name total r.py:1"],
  ],
  [
    "no fix for a replacement that does something else",
    MONEY,
    { "money.py": def("first(items)", "return items[0]") },
    REPORT,
    ["name total report.py:1"],
  ],
  ["the base starts to use what the branch renamed", MONEY, REPORT, RENAMED, ["name total report.py:1"]],
  ["the old name stays as an alias", MONEY, { "money.py": `${RENAMED["money.py"]}total = grand_sum\n` }, REPORT, []],
  ["another module's name", MONEY, RENAMED, { "r.py": "from numpy import total\ntotal(1)\n" }, []],
  [
    "a moved module",
    MONEY,
    { "money.py": null, "cash.py": MONEY["money.py"] },
    REPORT,
    ["file money report.py:1"],
    ["from cash import total"],
  ],
  [
    "a function moved to another module",
    { "money.py": `RATE = 1\n${MONEY["money.py"]}` },
    { "money.py": "RATE = 1\n", "sums.py": MONEY["money.py"] },
    REPORT,
    ["name total report.py:1"],
    ["from sums import total"],
  ],
  ["a new required parameter", MONEY, { "money.py": def("total(items, tax)") }, REPORT, ["call total report.py:3"]],
  [
    "the base's new call misses the branch's parameter",
    MONEY,
    REPORT,
    { "money.py": def("total(items, tax)") },
    ["call total report.py:3"],
  ],
  ["a new optional parameter", MONEY, { "money.py": def("total(items, *, tax=0)") }, REPORT, []],
  [
    "a parameter on a line of its own",
    { "money.py": def("total(\n    items,\n)") },
    { "money.py": def("total(\n    items,\n    tax,\n)") },
    REPORT,
    ["call total report.py:3"],
  ],
  [
    "a renamed keyword",
    MONEY,
    { "money.py": def("total(rows)") },
    { "r.py": "from money import total as t\nt([])\nt(items=[])\n" },
    ["call t r.py:3"],
  ],
  [
    "a constructor",
    cart("__init__(self)"),
    cart("__init__(self, owner)"),
    { "r.py": "from cart import Cart\nCart()\n" },
    ["call Cart r.py:2"],
  ],
  [
    "a renamed method",
    cart("net_price(self)"),
    cart("price(self)"),
    { "r.py": `from cart import Cart\nclass Big(Cart):\n    def f(self):\n        return self.net_price()\n` },
    ["member net_price r.py:4"],
    ["return self.price()"],
  ],
  [
    "no fix for a method of an unknown receiver",
    cart("net_price(self)"),
    cart("price(self)"),
    { "r.py": def("f(cart)", "return cart.net_price()") },
    ["member net_price r.py:2"],
  ],
  [
    "no fix for a method that another class inherits",
    cart("net_price(self)"),
    cart("price(self)"),
    { "r.py": `from cart import Cart\nclass Big(Other):\n    def f(self):\n        return self.net_price()\n` },
    ["member net_price r.py:4"],
  ],
  [
    "a method in a file that nothing ties to the class",
    { "cart.js": "export class Cart {\n  getAll() {\n    return 1;\n  }\n}\n" },
    { "cart.js": "export class Cart {\n  listItems() {\n    return 1;\n  }\n}\n" },
    { "r.js": 'new URLSearchParams(q).getAll("t");\n' },
    [],
  ],
  [
    "a method's parameters",
    cart("net_price(self)"),
    cart("net_price(self, tax)"),
    { "r.py": def("f(c)", "return c.net_price()") },
    ["call net_price r.py:2"],
  ],
  [
    "a library's method",
    cart("items(self)"),
    cart("rows(self)"),
    { "r.py": `from cart import Cart\n${def("f(c)", "return c.items()")}` },
    [],
  ],
  [
    "a function twice",
    ...apart("a.py", PY, def("slug(s)", "return 1"), def("slug(s)", "return 2")),
    ["twice slug a.py:7"],
  ],
  ["a conditional definition", ...apart("a.py", PY, def("slug(s)"), "if a:\n    def slug(s):\n        return 2\n"), []],
  ["an overload in Python", ...apart("a.py", PY, `@overload\n${def("slug(s)")}`, def("slug(s)")), []],
  ["an import twice", ...apart("a.ts", TS, 'import { x } from "x";\n', 'import { x } from "x";\n'), ["twice x a.ts:1"]],
  ["interfaces merge", ...apart("a.ts", TS, "interface A { x: 1 }\n", "interface A { y: 1 }\n"), []],
  ["an overload in Java", ...apart("A.java", JAVA, "  void f(int x) {}\n", "  void f(long x) {}\n"), []],
  ["a method twice", ...apart("A.java", JAVA, "  void f(int x) {}\n", "  void f(int y) {}\n"), ["twice f A.java:5"]],
  ["a prototype", ...apart("a.c", ["", "\nint a;\nint b;\n"], "int f(void);\n", "int f(void) { return 1; }\n"), []],
  [
    "a cfg in Rust",
    ...apart("a.rs", ["", "\nfn a() {}\nfn b() {}\n"], "#[cfg(unix)]\nfn f() {}\n", "#[cfg(windows)]\nfn f() {}\n"),
    [],
  ],
  [
    "twice in a Go package",
    { "a.go": go("") },
    { "b.go": go("func slug() {}") },
    { "c.go": go("func slug() {}") },
    ["twice slug c.go:3"],
  ],
  [
    "Go's platforms",
    { "a.go": go("") },
    { "b_linux.go": go("func slug() {}") },
    { "b_windows.go": go("func slug() {}") },
    [],
  ],
  [
    "a call in Go",
    { "a.go": go("func total(a int) {}") },
    { "a.go": go("func total(a, b int) {}") },
    { "c.go": go("func f() { total(1) }") },
    ["call total c.go:3"],
  ],
  [
    "a moved script",
    { "money.ts": fn("total(items)") },
    { "money.ts": null, "lib/money.ts": fn("total(items)") },
    { "r.ts": 'import { total } from "./money.js";\n' },
    ["file ./money.js r.ts:1"],
    ['import { total } from "./lib/money.js";'],
  ],
  [
    "a call in TypeScript",
    { "m.ts": fn("total(items: X)") },
    { "m.ts": fn("total(items: X, tax: Y)") },
    { "r.ts": 'import { total } from "./m";\ntotal([]);\n' },
    ["call total r.ts:2"],
  ],
  [
    "a parameter that JavaScript tests",
    { "m.js": fn("total(items)") },
    { "m.js": "export function total(items, tax) {\n  return tax ?? 0;\n}\n" },
    { "r.js": 'import { total } from "./m.js";\ntotal([]);\n' },
    [],
  ],
  [
    "a call in Java",
    { "shop/Money.java": java("  static int total(int a) { return 1; }") },
    { "shop/Money.java": java("  static int total(int a, int b) { return 1; }") },
    JAVA_USER,
    ["call total shop/Report.java:5"],
  ],
  [
    "a rename in Java",
    { "shop/Money.java": java("  static int total(int a) { return 1; }") },
    { "shop/Money.java": java("  static int sum(int a) { return 1; }") },
    JAVA_USER,
    ["member total shop/Report.java:5"],
    ["return Money.sum(1);"],
  ],
  [
    "a rename in C",
    { "m.h": "int total(int a);\n", "m.c": "int g(void) {\n  return total(2);\n}\n" },
    { "m.h": "int sum(int a);\n", "m.c": "int g(void) {\n  return sum(2);\n}\n" },
    { "r.c": '#include "m.h"\nint f(void) {\n  return total(1);\n}\n' },
    ["name total r.c:3"],
    ["return sum(1);"],
  ],
  [
    "a call in Rust",
    { "src/lib.rs": "mod m;\nmod r;\n", "src/m.rs": "pub fn total(a: u8) {}\n" },
    { "src/m.rs": "pub fn total() {}\n" },
    { "src/r.rs": "use crate::m::total;\nfn f() { total(1); }\n" },
    ["call total src/r.rs:2"],
  ],
  [
    "a file that no longer parses",
    { "a.py": "if a:\n    x()\n    # both\n    y()\nz()\n" },
    { "a.py": "if a:\n    # both\n    y()\nz()\n" },
    { "a.py": "if a:\n    x()\n    # both\nz()\n" },
    ["syntax  a.py:3"],
  ],
  [
    "an import that the base removed",
    { "a.py": "import os\na = 1\nb = 2\n" },
    { "a.py": "a = 1\nb = 2\n" },
    { "a.py": "import os\na = 1\nb = 2\nos.getcwd()\n" },
    ["name os a.py:3"],
  ],
  [
    "a removed import, beside a keyword of its name",
    { "a.py": "from m import total\na = 1\nb = 2\n" },
    { "a.py": "a = 1\nb = 2\n" },
    { "a.py": "from m import total\na = 1\nb = 2\nprint(dict(total=total(a)))\n" },
    ["name total a.py:3"],
  ],
  [
    "a renamed local, which has no fix",
    { "a.js": "function f() {\n  const sum = 1;\n  a();\n  b();\n}\n" },
    { "a.js": "function f() {\n  const all = 1;\n  a();\n  b();\n}\n" },
    { "a.js": "function f() {\n  const sum = 1;\n  a();\n  b(sum);\n}\n" },
    ["name sum a.js:4"],
  ],
  [
    "a renamed constant in Go",
    { "a.go": go("const (\n\trate = 1\n)\nvar twice = 2 * rate") },
    { "a.go": go("const (\n\ttax = 1\n)\nvar twice = 2 * tax") },
    { "c.go": go("func f() int { return rate }") },
    ["name rate c.go:3"],
    ["func f() int { return tax }"],
  ],
  [
    "a local twice",
    ...apart("a.ts", ["function f() {\n", "  a();\n  b();\n", "}\n"], "  const x = 1;\n", "  const x = 2;\n"),
    ["twice x a.ts:5"],
  ],
  ...[
    ["on its own line", (members) => `export enum Color {\n${members.map((each) => `  ${each},\n`).join("")}}\n`],
    ["with a value", (members) => `export enum Color {\n${members.map((each) => `  ${each} = "x",\n`).join("")}}\n`],
    ["on the enum's line", (members) => `export const enum Color { ${members.join(", ")} }\n`],
  ].flatMap(([where, write]) => {
    const rest = "export enum Wine {\n  Red,\n}\n";
    const [start, base] = [["Red", "Blue"], ["Blue"]].map((members) => ({ "c.ts": write(members) + rest }));
    const uses = (what) => ({ "r.ts": `import { Color, Wine } from "./c";\nf(${what});\n` });
    return [
      [`an enum's member ${where}`, start, base, uses("Color.Red"), ["name Red r.ts:2"]],
      [`another enum's member, beside one ${where}`, start, base, uses("Wine.Red, Color.Blue, x.Red"), []],
    ];
  }),
  [
    "a member of the file's own enum",
    ...[
      ["  Red,\n", ""],
      ["", ""],
      ["  Red,\n", "f(Color.Red);\n"],
    ].map(([member, use]) => ({ "c.ts": `enum Color {\n${member}  Blue,\n}\n\na();\n${use}` })),
    ["name Red c.ts:6"],
  ],
  [
    "a member that moved to the enum's namespace",
    { "c.ts": "export enum Color {\n  Red,\n  Blue,\n}\n" },
    { "c.ts": "export enum Color {\n  Blue,\n}\nexport namespace Color {\n  export const Red = 1;\n}\n" },
    { "r.ts": 'import { Color } from "./c";\nf(Color.Red);\n' },
    [],
  ],
  [
    "a renamed type in a parameter",
    { "a.go": go("type options struct {\n\tdepth int\n}") },
    { "a.go": go("type settings struct {\n\tdepth int\n}") },
    { "c.go": go("func f(o *options) {}") },
    ["name options c.go:3"],
    ["func f(o *settings) {}"],
  ],
])("%s", async (_title, start, base, branch, faults, fix = undefined) => {
  expect(await merge(start, base, branch)).toEqual([faults, fix]);
});

test.each([
  ["a changed body", MONEY, { "money.py": def("total(items)", "return 0") }, REPORT],
  ["a changed result type", MONEY, { "money.py": def("total(items) -> int") }, REPORT],
  ["another class's constructor", cart("__init__(self)"), cart("__init__(self, owner)"), { "r.py": "Shop()\n" }],
  ["another file's local", { "a.py": def("f()", "rate = 1") }, { "a.py": def("f()") }, { "r.py": "print(rate)\n" }],
])("no grammar is needed for %s", async (_title, start, base, branch) => {
  const repo = Repo.create(start);
  const ids = [repo.commit("Branch", branch), repo.commitOn("main", "Base", base)];
  const diffs = await readChangedFiles(
    new Git(repo.dir, repo.env),
    ["diff-tree", "--stdin", "-r"],
    [],
    `${ids.join("\n")}\n`,
  );
  expect(findSuspects(diffs.get(ids[1]), diffs.get(ids[0]))).toEqual([]);
});
