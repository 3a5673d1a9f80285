// Additions that differ in their text, and yet cannot both stand.
import { describe, expect, test } from "vitest";
import { adding, resolve } from "../support/conflicts.ts";

const JAVA = "class A {\n  int z;\n@}\n";
const GO = "package a\n\ntype T struct {\n\tA int\n@}\n";

describe("one name or value, spelt in two ways, is left to a person", () => {
  test.each([
    ["a.js", "x = {\n  a: 1,\n@};\n", "  b: 1,\n", '  ["b"]: 2,\n'],
    ["a.js", "x = {\n  a: 1,\n@};\n", "  b: 1,\n", "  get b() { return 2; },\n"],
    ["a.js", "let z;\n@", "export default function a() {}\n", "export default function b() {}\n"],
    ["a.js", "let z;\n@", "exports.a = 1;\n", "module.exports.a = 2;\n"],
    ["a.js", "export { z@ };\n", ", a as c", ", b as c"],
    ["A.java", JAVA, "  int a, b;\n", "  long b;\n"],
    ["A.java", JAVA, "  void f(List<String> a) {}\n", "  void f(List<Long> a) {}\n"],
    ["A.java", JAVA, '  @GetMapping("/a")\n  void f() {}\n', '  @GetMapping("/a")\n  void g() {}\n'],
    ["A.cs", "using Z;\n@", "using J = A.Json;\n", "using J = B.Json;\n"],
    ["a.cpp", "int z;\n@", "void f(int a) {}\n", "void f(const int b) { g(); }\n"],
    ["a.h", "enum e {\n  A = 1,\n@};\n", "  B = 0x4,\n", "  C = 1 << 2,\n"],
    ["a.go", GO, '\tB int `json:"id"`\n', '\tC int `json:"id,omitempty"`\n'],
    ["a.go", GO, "\tB, C int\n", "\tC string\n"],
    ["a.php", "<?php\nclass A {\n  const Z = 1;\n@}\n", "  function getId() {}\n", "  function getID() { x(); }\n"],
    ["a.py", 'class C(Enum):\n    A = "a"\n@', '    B = "b"\n', "    C = 'b'\n"],
    ["a.rb", "class A\n  Z = 1\n@end\n", "  attr_reader :a, :b\n", "  attr_accessor :b\n"],
    ["a.rs", "struct A;\n@", "impl A { fn new() {} }\n", "impl A { fn new(a: u8) {} }\n"],
    ["a.ini", "[a]\nz = 1\n@", "Port = 1\n", "port = 2\n"],
    ["a.yml", "environment:\n  - Z=1\n@", "  - DEBUG=1\n", "  - DEBUG=0\n"],
    ["a.yml", "ports:\n  - 1:1\n@", "  - 8080:80\n", "  - 8080:81\n"],
    ["a.json", '{"v": [\n@  {"name": "z"}\n]}\n', '  {"k": 1, "name": "a"},\n', '  {"k": 2, "name": "a"},\n'],
    ["a.py", "def up_1_a(): pass\n@", "def up_2_b(): pass\n", "def up_2_c(): pass\n"],
  ])("%s: %j with %j and %j", async (path, frame, ...additions) => {
    expect(await resolve(path, ...adding(frame, ...additions))).toBeUndefined();
  });
});

describe("a place that carries meaning is left to a person", () => {
  test.each([
    ["a.js", 'spawn("ls", ["a"@]);\n', ', "b"', ', "c"'],
    ["a.py", "class P(NamedTuple):\n    x: int\n@", "    y: int\n", "    z: int\n"],
    ["a.rs", "#[repr(C)]\nstruct S {\n    a: u8,\n@}\n", "    b: u8,\n", "    c: u16,\n"],
    ["a.h", "struct __attribute__((packed)) s {\n  int a;\n@};\n", "  int b;\n", "  char c;\n"],
    ["A.java", "enum E {\n  A,\n@  Z;\n  int n() { return ordinal(); }\n}\n", "  B,\n", "  C,\n"],
    ["package.json", '{"exports": {\n@  "default": "z"\n}}\n', '  "node": "a",\n', '  "import": "b",\n'],
  ])("%s: %j with %j and %j", async (path, frame, ...additions) => {
    expect(await resolve(path, ...adding(frame, ...additions))).toBeUndefined();
  });
});

describe("what works only at the top stays there", () => {
  test.each([
    ["a.js", "@let z;\n", 'import a from "a";\n', '"use client";\n'],
    ["a.py", "@z = 1\n", "import a\n", '"""Pages."""\n'],
    ["a.rs", "@struct Z;\n", "use a::A;\n", "#![no_std]\n"],
    ["a.rb", "@Z = 1\n", 'require "a"\n', "# frozen_string_literal: true\n"],
    ["a.c", "@int z;\n", "#include <a.h>\n", "#define _GNU_SOURCE\n"],
  ])("%s", async (path, frame, added, top) => {
    const [ancestor, onto, replayed, expected] = adding(frame, added, top, top + added);
    expect(await resolve(path, ancestor, onto, replayed)).toBe(expected);
  });
});

test.each([
  [
    "a count that each side raised for its own addition",
    "a.py",
    "COUNT = 1\n\n\n\nimport a\n",
    "COUNT = 2\n\n\n\nimport a\nimport b\n",
    "COUNT = 2\n\n\n\nimport a\nimport c\n",
  ],
  [
    "a new parameter, and a new caller without it",
    "a.py",
    "def f(a): pass\n",
    "def f(a, b): pass\n",
    "def f(a): pass\ndef g(): f(1)\n",
  ],
  ["an alias whose anchor is gone", "a.yml", "a: &x 1\nb: 2\n", "a: 1\nb: 2\n", "a: &x 1\nc: *x\nb: 2\n"],
])("%s is not applied unattended", async (_, path, ...versions) => {
  expect(await resolve(path, ...versions)).toBeUndefined();
});
