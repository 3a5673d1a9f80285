import { expect, test } from "vitest";
import { BlobReader } from "../src/git/blob-reader.ts";
import { Git } from "../src/git/git.ts";
import { readCode } from "../src/syntax/names/unparsed/code.ts";
import { allCallsFit, signaturesOf, takesAllThat } from "../src/syntax/names/unparsed/lists.ts";
import { Clearing } from "../src/workflows/sync/names/clearing.ts";
import { Repo } from "./support/repo.ts";

const DEFINE = {
  py: (list) => `def f(${list}):\n    pass\n`,
  ts: (list) => `export function f(${list}) {}\n`,
  go: (list) => `func f(${list}) {}\n`,
};
const signatures = (ending, list) => signaturesOf(readCode(`a.${ending}`, DEFINE[ending](list)), "f");

test.each([
  ["py", "a", "a, b=1", true],
  ["py", "a, *, b=1", 'a: int,  # the first, (of two\n  *, c: dict[str, int] = {"x": ","}, b=2', true],
  ["py", "a, b=1", "a, *rest, b=1", false],
  ["py", "a, b=1", "a, c=1, b=1", false],
  ["py", "a, b=1", "a, b", false],
  ["py", "a", "b", false],
  ["py", "a", "a, b: Annotated[int, Field(gt=0)]", false],
  ["py", "a, **rest", "a", false],
  ["py", "a, *rest", "a", false],
  ["ts", "a: Map<A, B>", "a: X, b?: (c: C, d: D) => void", true],
  ["ts", "a", "a, { b = 1 }: Options", false],
  ["ts", "a", "a, b: () => void", false],
  ["ts", "a, b", "a: Map<A, B>", false],
  ["go", "a, b int", "a int, b string, c ...int", true],
  ["go", "a int", "a, b int", false],
])("in %s, all calls of (%s) fit (%s): %s", (ending, old, now, expected) => {
  expect(takesAllThat(signatures(ending, old)[0], signatures(ending, now)[0])).toBe(expected);
});

test.each([
  ["py", "a, b", 'f(g(1, 2), b="x, y")', true],
  ["py", "a, b", "f(lambda x, y: x)", false],
  ["py", "a, b", "f(1, 2)\nprint(f'{f(1)}')", false],
  ["py", "a, b", '"""f(1)"""\nf(*rest)  # f(1)', true],
  ["py", "a, b", "f(1, c=2)", false],
  ["py", "a, b", "from m import f as g\ng(1)", false],
  ["ts", "a, b", "f([1, 2], { c, d })", true],
  ["ts", "a, b", "f<A>(1)", false],
  ["ts", "a, b", "f(new Map<A, B>())", false],
  ["ts", "a, b", "f(/,/)", false],
  ["ts", "a, b", ["g(`$", "{f(1)}`)"].join(""), false],
  ["go", "a, b int", "x.f(`,`)", false],
])("in %s, (%s) plainly takes %j: %s", (ending, list, text, expected) => {
  expect(allCallsFit(readCode(`r.${ending}`, text), "f", signatures(ending, list))).toBe(expected);
});

const def = (head, ...body) => `def ${head}:\n${body.map((line) => `    ${line}\n`).join("")}`;
const fn = (head, ...body) => `function ${head} {\n${body.map((line) => `  ${line}\n`).join("")}}\n`;
const USER = { "r.py": "from shop import x\nx()\n" };
const LOST = { kind: "name", file: "r.py", source: "shop/m.py" };
const LOCAL = { kind: "name", file: "a.py", source: "a.py" };
const TWICE = { kind: "twice", file: "a.ts", source: "a.ts" };
const GO_TWICE = { kind: "twice", file: "a.go", source: "b.go" };
const shop = (start, rest) => ({ ...USER, "shop/__init__.py": start, "shop/m.py": rest });
const cart = (list) => ({ "m.py": `class x:\n    def __init__(${list}):\n        pass\n`, "r.py": "x(1)\n" });
const CALL = { kind: "call", file: "r.py", source: "m.py" };
const GO_CALL = { kind: "call", file: "r/r.go", source: "m/m.go" };
const goCall = (imported, definition) => ({ "r/r.go": `import "${imported}"\nvar a = m.x(1)\n`, "m/m.go": definition });

// The files as merged, and where they differ from that, on the base and on the branch.
test.each([
  ["a library's name", LOST, true, { "r.py": "from typing import x\nx()\n" }],
  ["a keyword argument", LOCAL, true, { "a.py": "f(a, x=1)\n" }, { "a.py": "" }, { "a.py": "x = 1\n" }],
  ["a comparison", LOCAL, false, { "a.py": "f(a, x==1)\n" }, { "a.py": "" }, { "a.py": "x = 1\n" }],
  ["a function of a package that is not imported", GO_CALL, true, goCall("errors", "func x(a, b int) {}")],
  [
    "a function of an imported package",
    GO_CALL,
    false,
    goCall("shop/m", "func x(a, b int) {}"),
    {},
    { "m/m.go": "func x(a int) {}" },
  ],
  [
    "a method of any package",
    GO_CALL,
    false,
    goCall("errors", "func (t T) x(a, b int) {}"),
    {},
    { "m/m.go": "func (t T) x(a int) {}" },
  ],
  ["a word of a docstring", LOST, true, { "r.py": '"""\nx\n"""\n' }],
  ["a name that is still passed on", LOST, true, shop("from .m import x\n", def("x()", "pass"))],
  ["a name that is passed on and gone", LOST, false, shop("from .m import x\n", "")],
  ["a name that a star no longer brings", LOST, false, shop("from os import *\nfrom .m import *\n", "")],
  ["a name that only a function imports", LOST, false, shop(def("f()", "from os import x"), "")],
  ["a name that came by a star", LOST, false, { "r.py": "from shop.m import *\nx()\n" }],
  ["a member of a module", LOST, false, { ...shop("", ""), "r.py": "import shop.m\nshop.m.x()\n" }],
  ["a member of a library", LOST, true, { "r.py": "import os\nos.x()\n" }],
  [
    "a name that is no longer exported",
    { kind: "name", file: "r.ts", source: "m.ts" },
    false,
    { "r.ts": 'import { x } from "./m";\n', "m.ts": "const x = 1;\n" },
  ],
  [
    "an import that now has an alias",
    LOCAL,
    false,
    { "a.py": "from m import x as y\nx()\n" },
    { "a.py": "from m import x as y\n" },
    { "a.py": "from m import x\nx()\n" },
  ],
  [
    "locals of two functions",
    LOCAL,
    true,
    { "a.py": def("f()", "pass") + def("g(x)", "x()") },
    { "a.py": def("f()", "pass") },
    { "a.py": def("f()", "x = 1") + def("g(x)", "x()") },
  ],
  [
    "a local of a function that both changed",
    LOCAL,
    false,
    { "a.py": def("f()", "a()", "x()") },
    { "a.py": def("f()", "a()") },
    { "a.py": def("f()", "x = 1", "a()", "x()") },
  ],
  ["a constructor with a new default", CALL, true, cart("self, a, b=1"), {}, cart("self, a")],
  ["a constructor that needs more", CALL, false, cart("self, a, b"), {}, cart("self, a")],
  ["one name in two blocks", TWICE, true, { "a.ts": fn("f()", "const x = 1;") + fn("g()", "const x = 1;") }],
  [
    "one name in one block",
    TWICE,
    false,
    { "a.ts": fn("f()", "const x = 1;", "if (a) {", "}", "let x;") },
    { "a.ts": "" },
    { "a.ts": "" },
  ],
  [
    "an import and a definition",
    TWICE,
    false,
    { "a.ts": `import {\n  x,\n} from "m";\n${fn("x()")}` },
    { "a.ts": "" },
    { "a.ts": "" },
  ],
  ["methods of two types", GO_TWICE, true, { "a.go": "func (a *A) x() {}\n", "b.go": "func (b B) x() {}\n" }],
  ["methods of one type", GO_TWICE, false, { "a.go": "func (a *A) x() {}\n", "b.go": "func (A) x() {}\n" }],
  ["a constant and a function", GO_TWICE, false, { "a.go": "const (\n\tx = 1\n)\n", "b.go": "func x() {}\n" }],
  ["a language that is not read", { ...LOST, file: "r.rs" }, false, { "r.rs": "fn f() {}\n" }],
])("%s: cleared without a grammar only if it is plain", async (_title, suspect, isCleared, files, ...sides) => {
  const repo = Repo.create(files);
  const merged = repo.id("main");
  const [base, branch] = [0, 1].map((side) => repo.commit("Side", { ...files, ...sides[side], side: `${side}` }));
  const clearing = new Clearing(new BlobReader(new Git(repo.dir, repo.env)));
  const left = await clearing.remaining([{ ...suspect, name: "x", changer: "base" }], { merged, base, branch });
  expect(left).toHaveLength(isCleared ? 0 : 1);
});
