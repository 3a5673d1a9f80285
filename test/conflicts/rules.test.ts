import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { markerLines, parseConflicts } from "../../src/conflicts/text/hunks.ts";
import { proposeMerge } from "../../src/conflicts/text/rules.ts";
import { adding, resolve } from "../support/conflicts.ts";

const json = (...values) => values.map((value) => `${JSON.stringify(value, null, 2)}\n`);

describe("safe", () => {
  test.each([
    ["reindented against changed", "a.c", "f(1);\n", "  f( 1 );\n", "f(2);\n", "  f( 2 );\n"],
    ["the same change, spaced differently", "a.js", "a = 1;\n", "a = 2;\n", "a=2;\n", "a=2;\n"],
    ["line endings against changed", "a.py", "a\nb\n", "a\r\nb\r\n", "a\nc\n", "a\r\nc\r\n"],
    ["one addition containing the other", "a.js", ...adding("a();\n@", "b();\n", "b();\nc();\n", "b();\nc();\n")],
    [
      "imports, each kept once",
      "a.py",
      ...adding("import a\n@", "import b\nimport d\n", "import c\nimport d\n", "import b\nimport c\nimport d\n"),
    ],
    [
      "list entries",
      "a.ts",
      ...adding("const tags = [\n  one,\n@];\n", "  two,\n", "  three,\n", "  two,\n  three,\n"),
    ],
    [
      "new functions",
      "a.py",
      ...adding(
        "x = 1\n@",
        "\ndef f():\n    return 1\n",
        "\ndef g():\n    return 1\n",
        "\ndef f():\n    return 1\n\ndef g():\n    return 1\n",
      ),
    ],
    [
      "changelog lines under one new heading",
      "CHANGELOG.md",
      ...adding("# Log\n@## 1.0\n", "## Fixed\n- a\n\n", "## Fixed\n- b\n\n", "## Fixed\n- a\n- b\n\n"),
    ],
    [
      "a changelog line stays out of a release made meanwhile",
      "CHANGELOG.md",
      ...adding("# Unreleased\n@- old\n", "# 2.0\n", "- new\n", "- new\n# 2.0\n"),
    ],
    [
      "a dependency beside one that changed",
      "Cargo.toml",
      'a = "1"\n',
      'a = "2"\n',
      'a = "1"\nb = "1"\n',
      'a = "2"\nb = "1"\n',
    ],
    [
      "new JSON keys at the end",
      "package.json",
      ...json({ a: 1 }, { a: 1, c: 3 }, { a: 1, b: 2 }, { a: 1, b: 2, c: 3 }),
    ],
    ["neighbouring JSON keys", "package.json", ...json({ a: 1, b: 1 }, { a: 2, b: 1 }, { a: 1, b: 2 }, { a: 2, b: 2 })],
    [
      "keys of a JSON object that was empty",
      "package.json",
      ...json({ d: {} }, { d: { a: 1 } }, { d: { b: 2 } }, { d: { a: 1, b: 2 } }),
    ],
    [
      "with a BOM, CRLF, Latin-1 and no final newline",
      "a.md",
      ...adding("\xef\xbb\xbf- caf\xe9@", "\r\n- a", "\r\n- b", "\r\n- a\r\n- b").map((text) =>
        text.replace("- caf", "- x\r\n- caf"),
      ),
    ],
    [
      "in a file that has marker lines of its own",
      "a.md",
      ...adding("Title\n=======\n<<<<<<< x\n\n- a\n@", "- b\n", "- c\n", "- b\n- c\n"),
    ],
  ])("%s", async (_, path, ancestor, onto, replayed, expected) => {
    expect(await resolve(path, ancestor, onto, replayed)).toBe(expected);
  });
});

describe("not safe", () => {
  test.each([
    ["indentation in Python", "a.py", "if a:\n    b()\nc(1)\n", "if a:\n    b()\n    c(1)\n", "if a:\n    b()\nc(2)\n"],
    ["indentation in YAML", "a.yml", "a:\n  b: 1\nc: 1\n", "a:\n  b: 1\n  c: 1\n", "a:\n  b: 1\nc: 2\n"],
    ["tabs in a Makefile", "Makefile", "a:\n  b\n", "a:\n\tb\n", "a:\n  c\n"],
    ["spaces inside a string", "a.js", 'f("a b");\n', 'f("a  b");\n', 'g("a b");\n'],
    ["a line joined onto a comment", "a.c", "// a\nf(1);\n", "// a f(1);\n", "// a\nf(2);\n"],
    ["neighbouring statements", "a.py", "a(1)\nb(1)\n", "a(2)\nb(1)\n", "a(1)\nb(2)\n"],
    [
      "one function defined twice",
      "a.py",
      ...adding("x = 1\n@", "def f():\n    return 1\n", "def f(y):\n    return 2\n"),
    ],
    ["one name imported twice", "a.py", ...adding("import a\n@", "from b import x\n", "from c import x\n")],
    ["one YAML key twice", "a.yml", ...adding("a: 1\n@", "b: 2\n", "b: 3\n")],
    ["one object key twice", "a.js", ...adding("f({\n  a: 1,\n@});\n", "  b: 2,\n", "  b: 3,\n")],
    ["one JSON key changed twice", "a.json", ...json({ a: 1 }, { a: 1, b: 2 }, { a: 1, b: 3 })],
    ["one enum number twice", "a.ts", ...adding("enum E {\n  A = 1,\n@}\n", "  B = 2,\n", "  C = 2,\n")],
    ["a space in a selector", "a.css", ".a .b { top: 0 }\n", ".a.b { top: 0 }\n", ".a .b { top: 1px }\n"],
    ["a space in a pattern", "a.js", "f(/,/);\n", "f(/, /);\n", "g(/,/);\n"],
    ["a space in a long string", "a.py", ...["a,b", "a, b", "a,b,c"].map((row) => `T = """\n${row}\n"""\n`)],
    ["indentation in a template", "a.js", ...["a: 1", "  a: 1", "a: 2"].map((row) => `f(\`\n${row}\n\`);\n`)],
    ["indentation in a heredoc", "a.rb", ...["a: 1", "  a: 1", "a: 2"].map((row) => `f(<<~YAML)\n${row}\nYAML\n`)],
    ["pairs in a list", "a.py", ...adding('f([\n  "run",\n@])\n', '  "-e",\n  "A",\n', '  "-e",\n  "B",\n')],
    ["pairs in a JSON list", "a.json", ...json(["run"], ["run", "-e", "A"], ["run", "-e", "B"])],
    ["one field twice", "A.java", ...adding("class A {\n@}\n", "  int max = a;\n", "  private long max = b;\n")],
    ["one field number twice", "a.proto", ...adding("message M {\n@}\n", "  int32 b = 2;\n", "  string c = 2;\n")],
    ["two users for an image", "Dockerfile", ...adding("FROM a\n@", "USER app\n", "USER root\n")],
    ["one call with two amounts", "a.js", ...adding("open();\n@", "setLimit(5);\n", "setLimit(500);\n")],
    ["two folders to work in", "a.sh", ...adding("set -e\n@", "cd web\nmake\n", "cd api\nnpm test\n")],
    ["one step in two additions", "a.sh", ...adding("a\n@", "b\nmake -j all\n", "c\nmake -j all\nd\n")],
    ["an addition that closes a block", "a.h", ...adding("int a;\n@", "#ifdef CPP\n}\n#endif\n", "int b;\n")],
    [
      "a backported changelog item",
      "CHANGELOG.md",
      ...adding("# Next\n@# 1.0\n", "# 1.1\n- Fix the parsing of aliases\n", "- Fix the parsing of aliases\n- b\n"),
    ],
    ["two opened conditions", "a.c", ...adding("int a;\n@", "#ifdef A\nint b;\n#else\n", "#ifndef B\n")],
    ["two new releases", "CHANGELOG.md", ...adding("@## 1.0\n", "## 1.0.1\n- a\n", "## 2.0\n- b\n")],
    ["a package, bare and pinned", "requirements.txt", ...adding("a\n@", "tox\n", "tox==4\n")],
    ["one pattern twice", ".gitignore", ...adding("a\n@", "b\nout\n", "\n# Reports\nout\n*,cover\n")],
    ["one pattern, spelt two ways", ".gitignore", ...adding("a\n@", "Cargo.lock\n", "/Cargo.lock\n")],
    ["two returns", "a.js", ...adding("function f() {\n@}\n", "  return 1;\n", "  return 2;\n")],
    ["entries that no longer parse together", "a.js", ...adding("f(\n  a,\n@);\n", "  b\n", "  c\n")],
    [
      "two names for the next release",
      "CHANGELOG.md",
      ...adding("@## 1.0\n", "## 1.1 (unreleased)\n- a\n", "## 2.0 (unreleased)\n- b\n"),
    ],
  ])("%s", async (_, path, ...versions) => {
    expect(await resolve(path, ...versions)).toBeUndefined();
  });
});

test("different words of a line are a proposal; the same word is not", () => {
  const propose = (replayed) =>
    proposeMerge({ ancestor: ["f(1, 2)\n"], onto: ["f(9, 2)\n"], replayed: [replayed] }, { isNew: false })?.text;
  expect([propose("f(1, 8)\n"), propose("f(7, 2)\n")]).toEqual(["f(9, 8)\n", undefined]);
});

test("a leftover marker is found, and a heading's underline is not one", () => {
  const side = "Title\n=======\n";
  expect([
    markerLines(side, [side, side]),
    markerLines(`${side}>>>>>>> abc\n`, [side, side]),
    markerLines("a\n=======\nb\n", ["a\n", "b\n"]),
  ]).toEqual([[], [3], [2]]);
});

test("the conflict parser loses no line but a hunk's four markers, whatever the input", () => {
  const line = fc.oneof(
    fc.constantFrom("<<<<<<< a", "|||||||", "=======", ">>>>>>> b"),
    fc.string({ unit: "binary", maxLength: 5 }),
  );
  fc.assert(
    fc.property(fc.array(line, { maxLength: 40, size: "max" }), (input) => {
      const text = `${input.join("\n")}\n`;
      const rebuilt = parseConflicts(text, 7).map((piece) =>
        typeof piece === "string" ? piece : `${Object.values(piece).flat().join("")}\n\n\n\n`,
      );
      expect(rebuilt.join("").split("\n")).toHaveLength(text.split("\n").length);
    }),
    { seed: 1, numRuns: 2000 },
  );
});
