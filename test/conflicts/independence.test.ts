// Changes that merge as text, and may not work together; and beside them, like changes that do.
import { describe, expect, test } from "vitest";
import { readConflict, settled } from "../support/conflicts.ts";

/** Each "«ancestor|onto|replayed»" gives its part to one version. */
function versionsOf(text) {
  return [0, 1, 2].map((index) => text.replace(/«(.*?)»/gs, (_, parts) => parts.split("|")[index]));
}

/** Whether the conflict is merged unattended, with either side as the base. */
async function verdicts(path, text) {
  const [ancestor, first, second] = versionsOf(text);
  const found = [];
  for (const sides of [
    [first, second],
    [second, first],
  ]) {
    const conflict = await readConflict(path, [ancestor, ...sides]);
    expect(conflict.hunks).not.toEqual([]);
    found.push((await settled(conflict)) !== undefined);
  }
  return found;
}

const FAR = "\n\n\n\n";
const GO = "package a\n\n";

const USES = [
  ["a.js", `function f({ a«, b||, b, c» }) {${FAR}  return a«|| + b»;\n}\n`],
  ["a.js", `const o = {\n  «wait|waitMs|wait»: 5,\n«||  tries: 2,\n»};${FAR}«||f(o.wait);\n»`],
  ["a.js", "«|async |»function get() {}\n«||function twice() { return get() * 2; }\n»"],
  ["a.js", "function price() { return «5|500|5»; }\n«||function total() { return price() + 1; }\n»"],
  ["a.js", 'export const A = plan("a"«|, 0|»);\n«||export const B = plan("b");\n»'],
  ["a.js", "export const P = {\n  a: { id: 1«|, price: 0|» },\n«||  b: { id: 2 },\n»};\n"],
  ["a.js", "export const P = {\n  a: «5|{ price: 5 }|5»,\n«||  b: 6,\n»};\n"],
  ["a.js", "export const a = () => «5|wrap(5)|5»;\n«||export const b = () => a() + 1;\n»"],
  [
    "a.ts",
    `interface P {\n  a: 1;\n«|  b: 2;\n|»}${FAR}const x: P = { a: 1«|, b: 2|» };\n«||const y: P = { a: 1 };\n»`,
  ],
  ["a.ts", `type K = «"a"|"b"|"a"»;\n«||const k: K = "a";\n»`],
  ["a.py", `class P:\n    def __init__(self, a«|, b|»): pass${FAR}A = P(1«|, 2|»)\n«||B = P(3)\n»`],
  ["a.py", 'from lib import P\n\nA = P(«1, "a"|"a", 1|1, "a"»)\n«||B = P(2, "b")\n»'],
  ["a.py", "class A:\n    «|@property\n    |»def n(self): return «1|2|1»\n«||    def m(self): return self.n()\n»"],
  ["a.py", "class A:\n    def a(self): return self.«x|y|x»\n«||    def b(self): return self.x\n»"],
  ["a.py", "H = {\n    'a': (1, 2«|, 3|»),\n«||    'b': (4, 5),\n»}\n"],
  ["a.py", "def on_a(event«|, context|»): pass\n«||def on_b(event): pass\n»"],
  ["a.py", `from «time|datetime|time» import time\n«||import os\n»${FAR}x = 1\n«||def f(): return time()\n»`],
  ["a.rs", `«use a::{A};|#[cfg(test)]\nuse a::{A, T};|use a::{A, B};»${FAR}«||fn f() -> B {}\n»`],
  ["a.rs", `use io::{Read«, Write||, Write, X»};${FAR}fn f(r: Read) {«|| out().flush(); »}\n`],
  ["a.rs", `struct S {\n    a: u8,\n«|    b: u8,\n|    c: u8,\n»}${FAR}«||fn c() -> S { S { a, c } }\n»`],
  [
    "a.rs",
    `enum E {\n    A(u8),\n«|    B(u8),\n|»}${FAR}fn z() {}\n«|fn y() {}\n|fn n(e: E) { match e { E::A(_) => {} } }\n»`,
  ],
  ["a.rs", `trait T {\n    fn a();\n«|    fn b();\n|»}${FAR}fn z() {}\n«|fn y() {}\n|impl T for X { fn a() {} }\n»`],
  ["a.go", `${GO}var t = []T{\n\t{"a", 1«|, true|»},\n«||\t{"b", 2},\n»}\n`],
  ["a.go", `${GO}func a() «int|(int, error)|int» { panic(1) }\n«||func b() int { return a() }\n»`],
  ["a.go", `${GO}type T struct {\n\tA int\n«|\tB int\n|\tC int\n»}${FAR}«||var t = T{1, 2}\n»`],
  ["A.java", "class A {\n  «int|long|int» n;\n«||  int get() { return n; }\n»}\n"],
  ["A.java", "class A {\n  A(int a«|, int b|») {}\n«||  static A one() { return new A(1); }\n»}\n"],
  [
    "a.c",
    `#include <a.h>\n«#include <string.h>\n||#include <string.h>\n#include <t.h>\n»${FAR}«||int n = strlen(s);\n»`,
  ],
  ["a.yml", "a:\n  «image|from|image»: x\n  n: 1«|\n  m: 1|»\n«||b:\n  image: y\n  n: 1\n»"],
  ["package.json", '{\n  "a": "x",\n«  "lint": "y",\n||  "lint": "y",\n  "ci": "npm run lint",\n»  "z": "z"\n}\n'],
];

const ONE_EXPRESSION = [
  ["a.py", "x = f(\n    start=«1|0|1»,\n    end=«10|10|11»,\n)\n"],
  ["a.py", "x = f(a«|, timeout=1|, deadline=2»)\n"],
  ["a.py", "START = «1|0|1»\nEND = «10|10|11»\n"],
  ["a.js", "const w = {\n  start: «1|0|1»,\n  end: «10|10|11»,\n};\n"],
  ["a.js", "f({\n  a: 1,\n«|  skip: 1,\n|  offset: 1,\n»});\n"],
  ["a.js", "const w = {\n  start: «1|0|1»,\n«||  inclusive: true,\n»};\n"],
  ["a.jsx", "x = <A\n  from={«1|0|1»}\n  to={«9|9|10»}\n/>;\n"],
  ["a.go", `${GO}var w = W{\n\tStart: «1|0|1»,\n\tEnd: «10|10|11»,\n}\n`],
  ["a.rs", "fn f() -> W {\n    W {\n        start: «1|0|1»,\n        end: «10|10|11»,\n    }\n}\n"],
  ["A.java", "@Range(\n  min = «1|0|1»,\n  max = «9|9|10»\n)\nclass A {}\n"],
  ["a.rb", "f(\n  from: «1|0|1»,\n  to: «9|9|10»\n)\n"],
  ["a.yml", "min: «1|5|1»\nmax: «9|9|3»\n"],
];

const ORDER = [
  ["a.js", `h = ['Age', 'Name'«|, 'Town'|, 'Phone'»];${FAR}c = [u.age, u.name«|, u.city|, u.phone»];\n`],
  ["a.ts", 'x = [{\n  children: [\n    { path: "a" },\n«|    { path: "**" },\n|    { path: "b" },\n»  ],\n}];\n'],
  ["a.js", 'const table = {\n  "/a": a,\n«|  "/:id": b,\n|  "/me": c,\n»};\n'],
  ["a.js", 'import a from "a";\n«|import "./reset.css";\n|import "./theme.css";\n»'],
  ["a.js", 'import a from "a";\n«|import "dotenv/config";\n|import db from "./db";\n»'],
  ["a.js", "const a = 1;\n«|const b = app.use(auth);\n|const c = app.use(open);\n»"],
  ["a.ts", 'class C {\n  a() {}\n«|  @Get(":id")\n  b() {}\n|  @Get("me")\n  c() {}\n»}\n'],
  ["a.ts", "enum E {\n  A,\n«|  B,\n|  C,\n»}\n"],
  ["a.js", "switch (a) {\n  case 1:\n«|  case 2: b();\n|  case 3: c(); break;\n»}\n"],
  ["a.py", 'x = 1\n«|@app.get("/{rest:path}")\ndef a(rest): pass\n|@app.get("/teams/me")\ndef b(): pass\n»'],
  ["a.py", "@dataclass\nclass P:\n    a: int\n«|    b: int\n|    c: int\n»"],
  ["a.py", "@attr.s\nclass P:\n    a = A()\n«|    b = B()\n|    c = C()\n»"],
  ["a.py", "class P(Struct):\n    a: int\n«|    b: int\n|    c: int\n»"],
  ["a.py", "import os\n«|import plugins.first\n|import plugins.second\n»"],
  ["a.py", "import os\n«|from a import *\n|from b import *\n»"],
  ["a.py", "CHECKS = [\n    a,\n«|    anything,\n|    b,\n»]\n"],
  ["a.py", "BY_TYPE = {\n    KeyError: a,\n«|    Exception: b,\n|    OSError: c,\n»}\n"],
  ["a.rs", "enum E {\n    A,\n«|    B,\n|    C,\n»}\n"],
  ["a.rs", "#[derive(PartialOrd)]\nstruct V {\n    a: u8,\n«|    b: u8,\n|    c: u8,\n»}\n"],
  ["a.rs", "fn f() {\n    match a {\n        1 => a(),\n«|        n if n > 1 => b(),\n|        2 => c(),\n»    }\n}\n"],
  ["a.go", `${GO}var all = []H{\n\ta,\n«|\tb,\n|\tc,\n»}\n`],
  ["a.go", `${GO}import (\n\t"a"\n«|\t_ "b"\n|\t_ "c"\n»)\n`],
  ["A.java", 'enum L {\n  A("a"),\n«|  B("b"),\n|  C("c"),\n»}\n'],
  ["A.java", "@AllArgsConstructor\nclass A {\n  int a;\n«|  int b;\n|  int c;\n»}\n"],
  ["a.h", "class A {\n public:\n  int a;\n«| private:\n  int b;\n|  int c;\n»};\n"],
  ["a.css", "a { top: 0 }\n«|.b { top: 1px }\n|.c { top: 2px }\n»"],
  ["a.toml", '[[redirects]]\nfrom = "/a"\n«|[[redirects]]\nfrom = "/*"\n|[[redirects]]\nfrom = "/b"\n»'],
  ["a.json", '{"rewrites": [\n«|  {"source": "/(.*)"},\n|  {"source": "/b"},\n»  {"source": "/a"}\n]}\n'],
  [".gitignore", "a\n«|!keep.log\n|*.log\n»"],
];

const INDEPENDENT = [
  ["a.js", 'import a from "a";\n«|import b from "b";\n|import c from "c";\n»'],
  ["a.js", "function a() {}\n«|function b() { a(); }\n|function c() { a(); }\n»"],
  ["a.js", "function a() { return «x|y|x»; }\n«||function b() {}\n»"],
  ["a.js", 'const s = new Set([\n  "a",\n«|  "b",\n|  "c",\n»]);\n'],
  [
    "a.py",
    "class A:\n    xs = []\n«|    def clear(self): self.xs.clear()\n|    def count(self): return len(self.xs)\n»",
  ],
  ["a.go", `${GO}var (\n\tA = New("a")\n«|\tB = New("b")\n|\tC = New("c")\n»)\n`],
  ["a.py", "A = P(1)\n«|B = P(2)\n|C = P(3)\n»"],
  ["a.py", "@dataclass(kw_only=True)\nclass P:\n    a: int\n«|    b: int\n|    c: int\n»"],
  ["a.py", "x = 1\n«|@pytest.mark.slow\ndef test_a(): pass\n|@pytest.fixture\ndef b(): pass\n»"],
  ["a.rs", "enum E {\n    A(u8),\n«|    B(u8),\n|    C,\n»}\n"],
  ["a.go", `${GO}type T struct {\n\tA int\n«|\tB int\n|\tC int\n»}\n`],
  ["A.java", "class A {\n  int a;\n«|  int b() { return a; }\n|  int c() { return a; }\n»}\n"],
  ["a.c", "#include <a.h>\n«#include <b.h>\n||#include <b.h>\n#include <c.h>\n»int z;\n"],
  ["a.go", `${GO}var tests = []T{\n\t{"a"},\n«|\t{"b"},\n|\t{"c"},\n»}\n`],
  ["Cargo.toml", '[dependencies]\na = "«1|2|1»"\nb = "«1|1|2»"\n'],
];

describe.each([
  ["one uses what the other changed", USES, false],
  ["both change one expression, or values that go together", ONE_EXPRESSION, false],
  ["order may matter", ORDER, false],
  ["the sides are independent", INDEPENDENT, true],
])("%s", (_, rows, isMerged) => {
  test.each(rows)("%s: %j", async (path, text) => {
    expect(await verdicts(path, text)).toEqual([isMerged, isMerged]);
  });
});

test.each([
  ["«|async |»function a() {}\n«||function b() { a(); }\n»", "one side changes a, which the other uses"],
  ["f({\n  a: «1|2|1»,\n  b: «1|1|2»,\n});\n", "both sides change one call or expression"],
  ['import z from "z";\n«|import "a";\n|import "b";\n»', "both sides change a list whose order may matter"],
])("the proposal for %j says why it is one", async (text, reason) => {
  const conflict = await readConflict("a.js", versionsOf(text));
  await conflict.applySafeRules();
  const [proposal] = (await conflict.proposeMerges(conflict.hunks)).values();
  expect(proposal.how).toContain(reason);
});

test("a merge that needed only line endings made alike must pass too", async () => {
  const [ancestor, onto, replayed] = versionsOf(`def f(a«|, b|»): pass${FAR}x = 1\n«||y = f(1)\n»`);
  const conflict = await readConflict("a.py", [ancestor, onto.replaceAll("\n", "\r\n"), replayed]);
  expect(await settled(conflict)).toBeUndefined();
  const proposals = await conflict.proposeMerges(conflict.hunks);
  expect(conflict.render(proposals, {}).toString()).toBe(`${onto}y = f(1)\n`.replaceAll("\n", "\r\n"));
});
