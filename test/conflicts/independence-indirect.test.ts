// Changes that bear on each other though neither names what the other changed; and for most, a like pair that does not.
import { describeKinds, FAR, GO } from "../support/independence.ts";

describeKinds({
  "a use by another name": [
    [
      {
        "a.py": `def fetch(u«¦, t¦»): pass\nget = partial(fetch)${FAR}x = 1\n«¦def p(): pass\n¦def q(): return get("u")\n»`,
      },
      'get("u")',
      'put("u")',
    ],
    [
      {
        "a.tsx": `interface Props {\n  a: 1;\n«¦  b: 2;\n¦»}\nfunction Card(p: Props) {}${FAR}let z;\n«¦function p() {}\n¦const q = () => <Card a={1} />;\n»`,
      },
      "<Card",
      "<Box",
    ],
    [
      {
        "a.ts": `interface O {\n  a: 1;\n«¦  b: 2;\n¦»}\nfunction run(o: O) {}${FAR}let z;\n«¦function p() {}\n¦function q() { run({ a: 1 }); }\n»`,
      },
      "run({",
      "go({",
    ],
    [
      {
        "a.rs": `use E::*;\nenum E {\n    A(u8),\n«¦    B(u8),\n¦»}${FAR}fn a() {}\n«¦fn z() {}\n¦fn n(s: S) { match s.kind { A(_) => {} } }\n»`,
      },
      "A(_)",
      "Z(_)",
    ],
    [
      {
        "A.java": `enum K { A«¦, B¦» }${FAR}class Z {\n  void a() {}\n«¦  void b() {}\n¦  int n(Job j) { return switch (j.kind()) { case A -> 1; }; }\n»}\n`,
      },
      "case A",
      "case Q",
    ],
    [
      {
        "a.py": `def fetch(url«¦, timeout¦»): pass\nget = fetch${FAR}x = 1\n«¦def p(): pass\n¦def q(): return get("u")\n»`,
      },
      'get("u")',
      'put("u")',
    ],
    [
      {
        "app.py": `from net import fetch as get${FAR}x = 1\n«¦def p(): pass\n¦def q(): return get("u")\n»`,
        "net.py": "def fetch(url«¦, timeout¦»): pass\n",
      },
      'get("u")',
      'put("u")',
    ],
    [
      {
        "a.py": `class B:\n    def __init__(self, a«¦, b¦»): pass\nclass C(B): pass${FAR}x = 1\n«¦y = 2\n¦c = C(1)\n»`,
      },
      "C(B)",
      "C(A)",
    ],
    [
      {
        "a.py": `class A:\n    def __init__(self, a«¦, b¦»): pass${FAR}    def a(self): pass\n«¦    def b(self): pass\n¦    @classmethod\n    def one(cls): return cls(1)\n»`,
      },
    ],
    [
      {
        "a.py": `def cents(): return «5¦500¦5»\n«¦¦def total(): return price() + 1\n»${FAR}def price(): return cents()\n`,
      },
      "price() + 1",
      "1",
    ],
    [
      {
        "a.py": `class A:\n    def __init__(self):\n        self.items = «[]¦{}¦[]»${FAR}    def a(self): pass\n«¦    def b(self): pass\n¦    def add(self, x): self.items.append(x)\n»`,
      },
    ],
    [
      {
        "a.js": `export const api = { get(u«¦, o¦») {} };\nconst { get: load } = api;${FAR}let z;\n«¦function p() {}\n¦function q() { load("u"); }\n»`,
      },
      'load("u")',
      'save("u")',
    ],
    [
      {
        "src/a.js": `import load from "../lib/fetcher.js";${FAR}let z;\n«¦function p() {}\n¦function q() { return load("u").body; }\n»`,
        "lib/fetcher.js": "export default «¦async ¦»function fetcher(u) {}\n",
      },
      'load("u")',
      'save("u")',
    ],
    [
      {
        "a.ts": `interface B {\n  a: 1;\n«¦  b: 2;\n¦»}\ninterface C extends B {}${FAR}let z;\n«¦const y = 1;\n¦const c: C = { a: 1 };\n»`,
      },
      "C extends B",
      "C",
    ],
    [
      {
        "a.ts": `type Id = «number¦string¦number»;\ninterface U { id: Id }${FAR}let z;\n«¦const y = 1;\n¦const u: U = { id: 1 };\n»`,
      },
      "id: Id",
      "id: 1",
    ],
    [
      {
        "a.ts": `class B { constructor(a: 1«¦, b: 2¦») {} }\nclass C extends B {${FAR}  a() {}\n«¦  b() {}\n¦  constructor() { super(1); }\n»}\n`,
      },
    ],
    [
      {
        "a.go": `${GO}type T struct {\n\tA int\n«¦\tB int\n¦»}\ntype Ts []T${FAR}var z int\n«¦var y int\n¦var t = Ts{{1}}\n»`,
      },
      "[]T",
      "[]U",
    ],
    [
      {
        "a.go": `${GO}type K struct {\n\tA int\n«¦\tB []int\n¦»}${FAR}var z int\n«¦var y int\n¦var seen map[K]bool\n»`,
      },
      "map[K]bool",
      "[]L",
    ],
    [
      {
        "a.go": `${GO}import (\n\t"«math/rand¦crypto/rand¦math/rand»"\n«¦¦\t"os"\n»)${FAR}«¦¦func f() { os.Exit(rand.Intn(2)) }\n»`,
      },
      "rand.Intn(2)",
      "2",
    ],
    [
      {
        "a.go": `${GO}import (\n\t"fmt"\n«\t"github.com/mattn/go-isatty"\n¦¦\t"github.com/mattn/go-isatty"\n\t"os"\n»)${FAR}«¦¦func f() { isatty.IsTerminal(os.Stdout.Fd()) }\n»`,
      },
      "isatty.IsTerminal",
      "g",
    ],
    [
      {
        "a.rs": `struct S {\n    a: u8,\n«¦    b: u8,\n¦»}${FAR}impl S {\n    fn a() {}\n«¦    fn z() {}\n¦    fn one() -> Self { Self { a: 1 } }\n»}\n`,
      },
    ],
    [
      {
        "a.rs": `enum E {\n    A(u8),\n«¦    B(u8),\n¦»}${FAR}impl E {\n    fn a() {}\n«¦    fn z() {}\n¦    fn n(&self) -> u8 { match self { Self::A(n) => *n } }\n»}\n`,
      },
    ],
    [
      {
        "a.rs": `use crate::net::fetch as get;${FAR}fn a() {}\n«¦fn b() {}\n¦fn c() { get(1); }\n»`,
        "net.rs": "pub fn fetch(a: u8«¦, b: u8¦») {}\n",
      },
      "get(1)",
      "put(1)",
    ],
    [{ "A.java": "class A {\n  int n;\n«¦  A(int n) { this.n = n; }\n¦  static A one() { return new A(); }\n»}\n" }],
    [{ "A.java": "@Data\nclass A {\n  int «age¦years¦age»;\n«¦¦  boolean adult() { return getAge() > 17; }\n»}\n" }],
    [
      { "a.c": `struct ops {\n  int a;\n«¦  int b;\n¦  int c;\n»};${FAR}struct ops z = {1«¦¦, 3»};\n` },
      "z = {1«¦¦, 3»}",
      "z = {.a = 1«¦¦, .c = 3»}",
    ],
  ],
  "a definition in another folder": [
    [
      {
        "app/views.py": `from core import send${FAR}x = 1\n«¦def p(): pass\n¦def q(): send("a")\n»`,
        "core/mail/smtp.py": "def send(to«¦, sender¦»): pass\n",
        "core/__init__.py": "from .mail.smtp import send\n",
      },
      'send("a")',
      'post("a")',
    ],
    [
      {
        "tests/unit/test_a.py": "def test_a(): pass\n«¦def test_b(): pass\n¦def test_c(db): pass\n»",
        "conftest.py": "@fixture\ndef «db¦database¦db»(): pass\n",
      },
      "test_c(db)",
      "test_c()",
    ],
    [
      {
        "src/ui/a.ts": `import { money } from "@/shared";${FAR}let z;\n«¦function p() {}\n¦function q() { return money(1); }\n»`,
        "packages/fmt/currency.ts": "export function money(n: number«¦, c: string¦») {}\n",
      },
      "money(1)",
      "1",
    ],
    [
      {
        "api/h.go": "package api\n\nvar z int\n«¦func p() {}\n¦func q(s *Server) { s.db.Save(1) }\n»",
        "internal/store/pg.go": "package store\nfunc (d *DB) Save(«¦c Ctx, ¦»n int) {}\n",
      },
      "Save(1)",
      "Load(1)",
    ],
    [
      {
        "web/A.java": 'class A extends Base {\n  void a() {}\n«¦  void b() {}\n¦  void c() { audit("x"); }\n»}\n',
        "core/Root.java": "class Root {\n  void «audit¦record¦audit»(String s) {}\n}\n",
      },
    ],
  ],
  "a name that comes to mean something else": [
    [
      {
        "A.java":
          "class A {\n  void go() { log(null); }\n  void log(Object o) {}\n«¦  void log(String s) {}\n¦  void log(Error e) {}\n»}\n",
      },
      "null",
      "1",
    ],
    [
      { "a.rs": `use a::A;\n«¦use std::borrow::BorrowMut;\n¦use b::B;\n»${FAR}«¦¦fn f(b: B) { b.borrow_mut(); }\n»` },
      "borrow_mut",
      "get",
    ],
    [{ "a.py": "class A: pass\n«¦def list(): return []\n¦def names(d): return list(d)\n»" }, "list(d)", "tuple(d)"],
    [
      {
        "a.py": `import os\n«¦from gzip import open\n¦import json\n»${FAR}x = 1\n«¦¦def load(p): return json.load(open(p, encoding="utf8"))\n»`,
      },
      "(open(",
      "(read(",
    ],
    [
      {
        "a.py":
          "class A:\n    def a(self): pass\n«¦    def load(self): self.size = 1\n¦    def size(self): return 2\n»",
      },
      "self.size",
      "self.n",
    ],
    [
      {
        "a.js": `import a from "a";\n«¦import { Map } from "immutable";\n¦import b from "b";\n»${FAR}let z;\n«¦¦function q() { const m = new Map(); m.set(1, b); return m; }\n»`,
      },
      "new Map",
      "new Set",
    ],
    [
      { "a.rs": `use a::A;\n«¦use std::io::Result;\n¦use b::B;\n»${FAR}«¦¦fn f() -> Result<B, A> { todo!() }\n»` },
      "Result<B, A>",
      "Option<B>",
    ],
    [
      {
        "A.java":
          'class A {\n  void log(Object o) {}\n«¦  void log(String s) { throw new Error(); }\n¦  void go() { log("a"); }\n»}\n',
      },
      'log("a")',
      'put("a")',
    ],
    [
      {
        "a.go": `${GO}type T struct {\n\tA int\n«¦\tSize int\n¦»}${FAR}var z int\n«¦var y int\n¦func (t T) Size() int { return 1 }\n»`,
      },
      "T) Size",
      "U) Count",
    ],
    [
      { "a.go": `${GO}var z int\n«¦func p() {}\n¦func clamp() {}\n»`, "b.go": `${GO}«¦func clamp() {}\n¦»` },
      "¦func clamp() {}\n»",
      "¦func other() {}\n»",
    ],
  ],
  "what a type needs without naming it": [
    [
      {
        "a.py": `@dataclass«¦(frozen=True)¦»\nclass A:\n    n: int${FAR}    def a(self): pass\n«¦    def b(self): pass\n¦    def inc(self): self.n += 1\n»`,
      },
    ],
    [
      {
        "a.py": `class A(«Mixin¦object¦Mixin»):${FAR}    def a(self): pass\n«¦    def b(self): pass\n¦    def c(self): self.mixed()\n»`,
      },
    ],
    [
      {
        "a.go": `${GO}type T struct {\n«\tsync.Mutex\n¦¦\tsync.Mutex\n»\tn int\n}${FAR}var z int\n«¦var y int\n¦func (t *T) A() { t.Lock() }\n»`,
      },
      "(t *T)",
      "(t *U)",
    ],
    [
      {
        "a.go": `${GO}func (t «T¦*T¦T») String() string { return "" }${FAR}var z int\n«¦var y int\n¦var s fmt.Stringer = T{}\n»`,
      },
      "= T{}",
      "= U{}",
    ],
    [{ "a.py": 'class A:\n    n = 1\n«¦    __slots__ = ("a",)\n¦    def set(self): self.b = 1\n»' }],
    [
      {
        "A.java":
          "class A {\n  int a;\n«¦  int b;\n¦  public boolean equals(Object o) { return a == ((A) o).a; }\n»}\n",
      },
    ],
    [{ "a.rs": "#[derive(Debug«¦, Clone, Copy¦»)]\nstruct S {\n    a: u8,\n«¦    b: u8,\n¦    name: String,\n»}\n" }],
    [
      {
        "a.rs": `#[derive(«Clone, Copy¦Clone¦Clone, Copy»)]\nstruct S;\nfn mk() -> S { S }${FAR}fn a() {}\n«¦fn b() {}\n¦fn c() { let s = mk(); drop(s); drop(s); }\n»`,
      },
    ],
    [
      {
        "a.rs":
          'struct E;\n«impl From<io::Error> for E { fn from(_: io::Error) -> E { E } }\n¦¦impl From<io::Error> for E { fn from(_: io::Error) -> E { E } }\nfn r() -> Res { File::open("a")?; Ok(()) }\n»',
      },
    ],
    [
      {
        "a.go": `${GO}type S interface {\n\tGet()\n«¦\tPut()\n¦»}\nfunc Use(s S) {}${FAR}var z int\n«¦var y int\n¦type M struct{}\nfunc (M) Get() {}\nfunc f() { Use(M{}) }\n»`,
      },
    ],
    [
      {
        "a.go": `${GO}type S interface {\n\tGet()\n«¦\tPut()\n¦\tDel()\n»}\n`,
        "mem/m.go": "package mem\n«¦type M struct{}\nfunc (M) Get() {}\nfunc (M) Put() {}\n¦»",
      },
    ],
    [{ "A.java": "interface H {\n  void a();\n«¦  void b();\n¦  static H none() { return () -> {}; }\n»}\n" }],
    [
      {
        "a.go": `${GO}import "fmt"\n\n«func a() { fmt.Println() }\n¦¦func a() { fmt.Println() }\n»«func b() { fmt.Println() }\n¦func b() { fmt.Println() }\n¦»func c() {}\n`,
      },
      "func c() {}",
      "func c() { fmt.Println() }",
    ],
    [
      {
        "a.go": `${GO}type T struct {\n«¦\tmu sync.Mutex\n¦»\tm map[int]int\n}${FAR}func (t *T) A() { «¦t.mu.Lock(); defer t.mu.Unlock(); ¦»t.m[1] = 1 }\n«¦¦func (t *T) B() { t.m[2] = 2 }\n»`,
      },
      "(t *T) B() { t.m[2] = 2 }",
      "(u *U) B() {}",
    ],
    [
      {
        "a.py": `«¦@login_required\n¦»def a(r): pass${FAR}«¦@login_required\n¦»def b(r): «pass¦return 1¦pass»\n«¦¦def c(r): pass\n»`,
      },
    ],
  ],
  "a dependency": [
    [
      {
        "requirements.txt": "flask==2\n«PyYAML==6\n¦¦PyYAML==6\nrich==13\n»zope==1\n",
        "app/conf.py": "x = 1\n«¦¦import yaml, rich\n»",
      },
    ],
    [
      {
        "pyproject.toml":
          '[project]\ndependencies = [\n  "a",\n«  "beautifulsoup4",\n¦¦  "beautifulsoup4",\n  "c",\n»]\n',
        "app/s.py": "x = 1\n«¦¦from bs4 import BeautifulSoup\n»",
      },
    ],
    [
      {
        "pom.xml":
          "<project>\n<dependencies>\n«<dependency><artifactId>guava</artifactId></dependency>\n¦¦<dependency><artifactId>guava</artifactId></dependency>\n<dependency><artifactId>b</artifactId></dependency>\n»</dependencies>\n</project>\n",
        "src/A.java": "«¦¦import com.google.common.collect.Lists;\nclass A {}\n»",
      },
    ],
    [
      {
        "package.json":
          '{\n  "devDependencies": {\n«    "@types/node": "1",\n¦¦    "@types/node": "1",\n    "ms": "2",\n»    "z": "1"\n  }\n}\n',
        "a.ts": "«¦¦process.exit(1);\n»",
      },
    ],
    [
      {
        "package.json": '{\n  "dependencies": {\n    "chalk": "«4¦5¦4»",\n«¦¦    "ms": "2",\n»    "z": "1"\n  }\n}\n',
        "a.js": "«¦¦const chalk = require('chalk');\n»",
      },
      "4¦5¦4",
      "4.0.0¦4.1.0¦4.0.0",
    ],
    [
      {
        "package.json":
          '{\n  "dependencies": {\n    "react": "«^17.0.0¦^18.0.0¦^17.0.0»",\n«¦¦    "react-dom": "^17.0.0",\n»    "z": "1"\n  }\n}\n',
      },
      "^18.0.0",
      "^17.1.0",
    ],
    [
      {
        "package.json": '{\n  "name": "a",\n«¦  "type": "module",\n¦  "bin": "cli.js",\n»  "version": "1"\n}\n',
        "cli.js": "«¦¦const fs = require('fs');\n»",
      },
      '"module"',
      '"commonjs"',
    ],
  ],
  order: [
    [{ "a.py": "data = [\n    1,\n«¦    5,\n¦    7,\n»]\nlast = data[1]\n" }, "data =", "tags ="],
    [
      { "a.js": 'export default {\n  files: [\n    "vendor.js",\n«¦    "app.js",\n¦    "polyfill.js",\n»  ],\n};\n' },
      "files",
      "keywords",
    ],
    [{ "ci.yml": "include:\n  - base.yml\n«¦  - prod.yml\n¦  - defaults.yml\n»" }, "include", "needs"],
    [
      {
        "__manifest__.py":
          '{\n    "data": [\n        "a.xml",\n«¦        "menus.xml",\n¦        "actions.xml",\n»    ],\n}\n',
      },
      '"data"',
      '"maintainers"',
    ],
    [
      { "a.js": 'import a from "a";\n«¦import r from "./reset.module.css";\n¦import t from "./theme.module.css";\n»' },
      ".module.css",
      ".js",
    ],
    [{ "a.c": "#include <stdio.h>\n«¦#include <windows.h>\n¦#include <winsock2.h>\n»int z;\n" }, "<win", "<x"],
  ],
});
