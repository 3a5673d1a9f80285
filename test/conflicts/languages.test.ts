import { describe, expect, test } from "vitest";
import { adding, readConflict, resolve, settled } from "../support/conflicts.ts";

/** Each side adds one thing at the "@", and the result has both. */
const both = (frame, first, second) => adding(frame, first, second, first + second);
const filling = (frame, ...texts) => adding(frame, ...texts).slice(1);

describe("applied unattended", () => {
  test.each([
    ["names of one import", "a.ts", ...both('import { a@ } from "x";\n', ", b", ", c")],
    ["a sorted list stays sorted", "a.py", ...adding("from x import a, b@, z\n", ", d", ", c", ", c, d")],
    [
      "a list that one side wraps",
      "a.py",
      ...filling(
        "from x import @\n",
        "a, b",
        "(\n    a,\n    b,\n    c,\n)",
        "a, b, d",
        "(\n    a,\n    b,\n    c,\n    d,\n)",
      ),
    ],
    ["a use that becomes a list", "a.rs", ...filling("use x::@;\n", "A", "{A, B}", "{A, C}", "{A, B, C}")],
    [
      "last keys, with their comments",
      "a.js",
      ...filling(
        "x = {\n  a: 1@\n};\n",
        " // one",
        ", // one\n  c: 3 // three",
        ", // one\n  b: 2",
        ", // one\n  c: 3, // three\n  b: 2",
      ),
    ],
    [
      "a deletion beside an addition",
      "a.go",
      ...filling('package a\n\nimport (\n\t"a"\n@)\n', '\t"io"\n', "", '\t"io"\n\t"os"\n', '\t"os"\n'),
    ],
    [
      "a decorator stays on its function",
      "a.py",
      ...adding("x = 1\n@def admin(): pass\n", "@login\n", "def health(): pass\n", "def health(): pass\n@login\n"),
    ],
    [
      "an attribute stays on its function",
      "a.rs",
      ...adding("fn a() {}\n@fn b() {}\n", "#[inline]\n", "fn c() {}\n", "fn c() {}\n#[inline]\n"),
    ],
    [
      "a doc comment stays on its method",
      "a.php",
      ...adding(
        "<?php\nclass A {\n@  function b() {}\n}\n",
        "  /** B. */\n",
        "  function c() {}\n",
        "  function c() {}\n  /** B. */\n",
      ),
    ],
    [
      "an attribute stays on its method",
      "A.cs",
      ...adding("class A {\n@  void B() {}\n}\n", "  [Obsolete]\n", "  void C() {}\n", "  void C() {}\n  [Obsolete]\n"),
    ],
    [
      "a YAML key keeps its block",
      "a.yml",
      ...adding(
        "web:\n  image: web\n@",
        "cache:\n  safe: true\n",
        "  safe: true\n",
        "  safe: true\ncache:\n  safe: true\n",
      ),
    ],
    [
      "a TOML key keeps its table",
      "a.toml",
      ...adding("[a]\nx = 1\n@", "[b]\ny = 1\n", "y = 1\n", "y = 1\n[b]\ny = 1\n"),
    ],
    [
      "an INI key keeps its section",
      "a.ini",
      ...adding("[a]\nx = 1\n@", "[b]\ny = 1\n", "y = 1\n", "y = 1\n[b]\ny = 1\n"),
    ],
    [
      "imports go before definitions",
      "a.js",
      ...adding(
        'import a from "a";\n@',
        "function f() {}\n",
        'import b from "b";\n',
        'import b from "b";\nfunction f() {}\n',
      ),
    ],
    [
      "a field without a default goes first",
      "a.py",
      ...adding("class A:\n    a: int\n@", "    b: int = 1\n", "    c: int\n", "    c: int\n    b: int = 1\n"),
    ],
    ["overloads", "A.java", ...both("class A {\n@}\n", "  void f(int a) {}\n", "  void f(String a) {}\n")],
    [
      "C functions",
      "a.c",
      ...both("int a;\n@", "static int f(void)\n{\n\treturn 1;\n}\n", "char *g(int n)\n{\n\treturn 0;\n}\n"),
    ],
    [
      "tests in a block",
      "a.test.js",
      ...both('describe("a", () => {\n@});\n', '  it("b", () => {});\n', '  it("c", () => {});\n'),
    ],
    ["numbered members", "a.ts", ...both("enum E {\n  A = 1,\n@}\n", "  B = 2,\n", "  C = 3,\n")],
    ["derives", "a.rs", ...both("#[derive(Debug@)]\nstruct A;\n", ", Clone", ", serde::Serialize")],
    [
      "JSON with comments",
      "tsconfig.json",
      ...both('{\n  // Checks\n  "x": 1,\n@  "z": 1\n}\n', '  "a": true,\n', '  "b": true,\n'),
    ],
    [
      "Maven dependencies",
      "pom.xml",
      ...both(
        "<dependencies>\n@</dependencies>\n",
        ...["a", "b"].map((id) => `  <dependency><artifactId>${id}</artifactId></dependency>\n`),
      ),
    ],
    ["rows of a table", "a.md", ...both("| A | B |\n|---|---|\n| a | one |\n@", "| c | two |\n", "| b | three |\n")],
    ["UTF-8 names", "a.py", ...both("a = 1\n@", "caf\xc3\xa9 = '\xc3\xa9'\n", "b = 2\n")],
    [
      "an edit against a re-indentation",
      "a.py",
      "def f():\n  a(1)\n  b()\n",
      "def f():\n    a(1)\n    b()\n",
      "def f():\n  a(2)\n  if c:\n    d()\n  b()\n",
      "def f():\n    a(2)\n    if c:\n        d()\n    b()\n",
    ],
    [
      "a re-indentation against an addition",
      "a.json",
      '{\n  "a": 1\n}\n',
      '{\n  "a": 1,\n  "b": 2\n}\n',
      '{\n    "a": 1\n}\n',
      '{\n    "a": 1,\n    "b": 2\n}\n',
    ],
  ])("%s", async (_, path, ancestor, onto, replayed, expected) => {
    const conflict = await readConflict(path, [ancestor, onto, replayed]);
    expect(conflict.hunks).not.toEqual([]);
    expect(await settled(conflict)).toBe(expected);
  });
});

describe("left to a person", () => {
  test.each([
    ["statements", "a.go", ...adding("package a\n\nfunc f() {\n\ta()\n@}\n", "\tb()\n", "\tc()\n")],
    ["arguments", "a.js", ...adding("f(a@);\n", ", b", ", c")],
    ["a positional enum", "a.h", ...adding("enum e {\n  A,\n@};\n", "  B,\n", "  C,\n")],
    ["constants by iota", "a.go", ...adding("package a\n\nconst (\n\tA = iota\n@)\n", "\tB\n", "\tC\n")],
    ["a laid-out enum", "a.rs", ...adding("#[repr(u8)]\nenum E {\n    A,\n@}\n", "    B,\n", "    C,\n")],
    ["one next number", "a.js", ...adding('const all = [\n  "001_a",\n@];\n', '  "002_b",\n', '  "002_c",\n')],
    ["one next flag", "a.h", ...adding("#define A (1 << 0)\n@", "#define B (1 << 1)\n", "#define C (1 << 1)\n")],
    ["middleware", "a.py", ...adding('MIDDLEWARE = [\n    "a",\n@]\n', '    "b",\n', '    "c",\n')],
    ["steps", "a.yml", ...adding("steps:\n  - run: a\n@", "  - run: b\n", "  - uses: c\n")],
    ["two decorators", "a.py", ...adding("x = 1\n@def f(): pass\n", "@login\n", "@cache\n")],
    ["a key after a spread", "a.js", ...adding("f({\n  a: 1,\n@});\n", "  ...rest,\n", "  b: 1,\n")],
    ["one method twice", "A.cs", ...adding("class A {\n@}\n", "  void Run() {}\n", "  int Run() { return 1; }\n")],
    ["two renames", "a.ts", ...filling('import { @ } from "x";\n', "a", "b", "c")],
    ["a deletion against an edit", "a.rb", ...filling("A = 1\n@", "B = 1\n", "", "B = 2\n")],
    [
      "a line break that ends a statement",
      "a.js",
      ...filling("function f() {\n  return@;\n}\n", " a(1)", "\n  a(1)", " a(2)"),
    ],
    ["a line break in SQL", "a.sql", "a -- b c\n", "a -- b\nc\n", "z -- b c\n"],
    ["additions, with no parser", "a.kt", ...adding("import a\n@", "import b\n", "import c\n")],
    ["a template that is not YAML", "a.yaml", ...adding("{{- if a }}\nx: 1\n@{{- end }}\n", "b: 1\n", "c: 1\n")],
    [
      "an entry that a release would take in",
      "CHANGELOG.md",
      "## Next\n\n- a\n- b\n",
      "## Next\n\n## 1.1\n\n- a\n- b\n- c\n",
      "## Next\n\n- a\n- b\n- d\n",
    ],
  ])("%s", async (_, path, ...versions) => {
    expect(await resolve(path, ...versions)).toBeUndefined();
  });
});

test("a removal of what the other side starts to use is only proposed", async () => {
  const [ancestor, onto] = ["import a, b\n\n\n\nx = a\n", "import a\n\n\n\nx = a\n"].map((text) => `from m ${text}`);
  const conflict = await readConflict("a.py", [ancestor, onto, "from m import a, b, c\n\n\n\nx = a, b, c\n"]);
  expect(await settled(conflict)).toBeUndefined();
  expect([...(await conflict.proposeMerges(conflict.hunks)).values()]).toEqual([
    { text: "from m import a, c\n", how: expect.stringContaining("removes b") },
  ]);
});

test("one hunk is settled while another stays open", async () => {
  const conflict = await readConflict(
    "a.py",
    [
      ["", 10],
      ["import sys\n", 20],
      ["import re\n", 30],
    ].map(([added, limit]) => `import os\n${added}\n\n\nLIMIT = ${limit}\n`),
  );
  const text = conflict.render(await conflict.applySafeRules(), { onto: "main", replayed: "mine" }).toString();
  expect(text).toBe(
    "import os\nimport re\nimport sys\n\n\n\n<<<<<<< main\nLIMIT = 20\n||||||| before either change\nLIMIT = 10\n=======\nLIMIT = 30\n>>>>>>> mine\n",
  );
});
