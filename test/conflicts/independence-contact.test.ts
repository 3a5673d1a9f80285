// Sides that have a type, a variable or a value in common, or reach each other by a chain; and like pairs that do not.
import { describeKinds, FAR, GO } from "../support/independence.ts";

const BOX = "class Box:\n    def __init__(self):\n        self.xs, self.ys = [], []\n";

describeKinds({
  "a change to a type as a whole": [
    [
      { "a.py": `${BOX}«¦    def __len__(self): return 0\n¦    def pick(self, b): return b or 1\n»` },
      "__len__",
      "size",
    ],
    [{ "a.js": "class A {\n  a() {}\n«¦  then(f) {}\n¦  static async load() {}\n»}\n" }, "then", "next"],
    [{ "a.js": "class A {\n  a() {}\n«¦  b() {}\n¦  dump() { return show(this); }\n»}\n" }, "(this)", "(1)"],
    [{ "a.js": "class A extends B {\n  a() {}\n«¦  render() {}\n¦  c() { this.draw(); }\n»}\n" }, " extends B", ""],
    [
      { "a.ts": "interface M {\n  a: string;\n«¦  [key: string]: string;\n¦  n: number;\n»}\n" },
      "[key: string]",
      "key",
    ],
    [
      {
        "a.go": `${GO}type T int\n«¦func (t T) String() string { return "" }\n¦func (t T) Path() string { return f(t) }\n»`,
      },
      "String()",
      "Name()",
    ],
    [{ "a.go": `${GO}type T struct {\n\tA int\n«¦\tnet.Conn\n¦\t*os.File\n»}\n` }],
    [
      { "a.rs": "struct T(String);\n«¦impl Drop for T { fn drop(&mut self) {} }\n¦fn take(t: T) -> String { t.0 }\n»" },
      "t: T",
      "t: U",
    ],
    [
      { "a.rs": "struct A {\n    a: u8,\n«¦    #[arg(short)]\n    port: u8,\n¦    #[arg(short)]\n    path: u8,\n»}\n" },
      "¦    #[arg(short)]\n    path",
      "¦    path",
    ],
    [
      {
        "A.java":
          "class A {\n  void a() {}\n«¦  @Bean Clock utc() { return u(); }\n¦  @Bean Clock local() { return l(); }\n»}\n",
      },
      "@Bean ",
      "",
    ],
    [
      {
        "test_a.py":
          "class T(TestCase):\n    x = 1\n«¦    def setUp(self): seed()\n¦    def test_a(self): assert count() == 0\n»",
      },
      "setUp",
      "test_b",
    ],
  ],
  "a change to the whole file": [
    [
      { "test_a.py": "def test_a(): pass\n«¦@fixture(autouse=True)\ndef away(): chdir()\n¦def test_b(): read()\n»" },
      "(autouse=True)",
      "",
    ],
    [
      { "a_test.go": `${GO}var z int\n«¦func TestA(t *T) { os.Setenv("D", "1") }\n¦func TestB(t *T) { quiet() }\n»` },
      "os.Setenv",
      "t.Setenv",
    ],
    [{ "lib.rs": "//! Sums.\n«¦#![no_std]\n¦fn two() -> Vec<u8> { vec![2] }\n»\nfn one() {}\n" }],
    [
      { "index.ts": 'export { a } from "./a";\n«¦export * from "./csv";\n¦export * from "./xml";\n»' },
      "* from",
      "{} from",
    ],
  ],
  "a chain of uses": [
    [
      {
        "a.js":
          "class A {\n  get() { return this.find(); }\n  find() { return this.read(); }\n  «¦async ¦»read() {}\n«¦¦  has() { return this.get() > 0; }\n»}\n",
      },
      "this.get()",
      "1",
    ],
    [
      {
        "a.py": `import os\n«¦import re\n¦import sys\n»${FAR}def a(): return «1¦2¦1»\ndef b(): return a()${FAR}x = 1\n«¦¦def c(): return b()\n»`,
      },
      "return b()",
      "return 0",
    ],
    [
      {
        "a.py":
          'class S:\n    def run(self, w): getattr(self, "do_" + w)()\n«    def do_quit(self): pass\n¦¦    def do_quit(self): pass\n    def eof(self): self.run("quit")\n»',
      },
      'getattr(self, "do_" + w)()',
      "pass",
    ],
    [
      {
        "app.py": "from net import get\nx = 1\n«¦def p(): pass\n¦def q(): return get().text\n»",
        "net.py": `def get():\n    return send()${FAR.repeat(4)}def send():\n    return «r¦r.text¦r»\n`,
      },
      "get().text",
      "1",
    ],
  ],
  "a variable or a value": [
    [
      {
        "a.py": `${BOX}«¦    @cached_property\n    def sum(self): return sum(self.xs)\n¦    def add(self, x): self.xs.append(x)\n»`,
      },
      "cached_property",
      "property",
    ],
    [
      {
        "a.js":
          "class A {\n  xs = [];\n«¦  size() { return (this.n ??= this.xs.length); }\n¦  clear() { this.xs = []; }\n»}\n",
      },
      "this.n ??= ",
      "",
    ],
    [
      { "a.go": `${GO}type S struct{ m M }\n«¦func (s *S) Hit() { s.m[1]++ }\n¦func Empty() any { return &S{} }\n»` },
      "&S{}",
      "nil",
    ],
    [
      {
        "a.py": `${BOX}«¦    def top(self):\n        n = len(self.xs)\n        return self.xs[n - 1]\n¦    def add(self, x): self.xs.append(x)\n»`,
      },
      "self.xs.append",
      "self.ys.append",
    ],
    [
      {
        "a.go": `${GO}type W struct{ done, quit chan int }\n«¦func (w W) Stop() { close(w.done) }\n¦func (w W) Run() {\n\tdefer close(w.done)\n\tf()\n}\n»`,
      },
      "defer close(w.done)",
      "defer close(w.quit)",
    ],
    [
      {
        "a.py":
          "PATH = p()\nLOG = q()\ndef save(x): «json¦yaml¦json».dump(x, PATH)\n«¦¦def load(): return parse(PATH)\n»",
      },
      "parse(PATH)",
      "parse(LOG)",
    ],
    [
      { "a.go": `${GO}var z int\n«¦var loud = flag.Bool("v")\n¦var version = flag.Bool("v")\n»` },
      'loud = flag.Bool("v")',
      'loud = flag.Bool("l")',
    ],
    [{ "a.js": 'const keys = {\n  save: "S",\n«¦  find: "K",\n¦  link: "K",\n»};\n' }, 'link: "K"', 'link: "L"'],
    [
      { "a.go": `${GO}import (\n\t"os"\n«¦\t"path"\n¦\t"sort"\n»)${FAR}«¦¦var path = sort.X\n»` },
      "var path",
      "var dir",
    ],
  ],
  "another file": [
    [
      { "a.py": "import os\n«¦import sys\n¦import calendar\n»x = 1\n", "calendar.py": "«¦x = 1\n¦»" },
      "calendar",
      "json",
    ],
    [
      {
        "a.rs": 'fn z() {}\n«¦fn a() {}\n¦const H: &str = include_str!("doc/help.txt");\n»',
        "doc/help.txt": "«x\n¦¦x\n»",
      },
      "help.txt",
      "use.txt",
    ],
    [
      {
        "a.go": `${GO}var z int\n«¦func a() {}\n¦func b() int { return svc.Get().ID }\n»`,
        "model/u.go": "package model\ntype U struct {\n\tID «int¦string¦int»\n}\n",
      },
      ".ID",
      ".N",
    ],
    [
      {
        "en.ts": 'export const en = {\n  hi: "hi",\n«¦  bye: "bye",\n¦  ok: "ok",\n»};\n',
        "fr.ts": "«¦¦const fr: typeof en = {};\n»",
      },
      "const en",
      "const de",
    ],
    [{ "a.ts": "export interface U {\n  a: 1;\n«¦  b: 2;\n¦  c?: 3;\n»}\n", "t.ts": "«¦¦save({ a: 1 });\n»" }],
    [
      {
        "conf.js": "export default «¦async ¦»function load() {}\n«¦¦export const N = 1;\n»",
        "t.js": '«¦¦import get from "./conf.js";\n»',
      },
      "export default",
      "export",
    ],
    [
      {
        "users.py": "«¦from orders import Order\n¦import logging\n»\nx = 1\n",
        "orders.py": "«¦¦from users import x\n»y = 1\n",
      },
      "from orders",
      "from carts",
    ],
    [
      {
        "a.go": `${GO}var z int\n«func (p P) Slug() {}\n¦¦func (p P) Slug() {}\nfunc y() {}\n»`,
        "t/a.tmpl": "«¦¦{{.Slug}}\n»",
      },
      "Slug",
      "Name",
    ],
    [
      {
        "Base.java": "class Base {\n  void a() {}\n«¦  void reset() {}\n¦  void c() {}\n»}\n",
        "Child.java": "class Child extends Base {\n«¦¦  void reset() {}\n»}\n",
      },
      "reset",
      "clear",
    ],
    [
      {
        "a.py": "«import time\n¦from time import sleep\n¦import time\nimport re\n»x = 1\n",
        "test_a.py": '«¦¦patch("time.sleep")\n»',
      },
      "time",
      "clock",
    ],
  ],
  settings: [
    [
      { "a.json": '{\n«¦  "sourceMap": true,\n¦  "inlineSourceMap": true,\n»  "strict": true\n}\n' },
      "inlineSourceMap",
      "noEmit",
    ],
    [
      { "a.yml": "web:\n  port: 80\n«¦admin:\n  port: 8080\n¦proxy:\n  port: 8080\n»" },
      "proxy:\n  port: 8080",
      "proxy:\n  port: 8081",
    ],
    [{ "a.yml": "test: &all\n  a: x\n«¦  b: y\n¦live:\n  <<: *all\n»" }, "<<: *all", "c: z"],
    [
      { "en.json": '{\n  "n": 1,\n«¦  "cart.add": "Add",\n¦  "cart.empty": "Empty",\n»  "z": "Z"\n}\n' },
      '"n": 1',
      '"n": "N"',
    ],
  ],
});
