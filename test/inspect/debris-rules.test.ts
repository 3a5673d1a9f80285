import { expect, test } from "vitest";
import { describeStrayFile, findDebrisLines, suspectLines } from "../../src/inspect/debris-rules.ts";

test.each([
  "src/page.ts.orig",
  "tests/test_page.py.rej",
  "page_BACKUP_4312.c",
  "docs/.DS_Store",
  "src/.page.ts.swo",
  "page.c~",
  "#page.c#",
  "npm-debug.log",
  "nohup.out",
  "config.yml.bak",
  "scratch.py",
  "src/scratch-notes.md",
])("%s is stray", (path) => expect(describeStrayFile(path)).toBeDefined());

test.each([
  "test/fixtures/page.rej",
  "pkg/testdata/.DS_Store",
  "vendor/serde/Cargo.toml.orig",
  "tests/parser/server.log",
  "docs/scratch.md",
  "change.log",
  "src/log.ts",
  "src/git/scratch.ts",
  "src/origin.ts",
  "movie.swf",
  "chart/templates/NOTES.txt",
])("%s is not stray", (path) => expect(describeStrayFile(path)).toBeUndefined());

test.each([
  ["a.ts", "run();\n  debugger;", 2],
  ["a.js", "if (late) debugger // why?", 1],
  ["a.js", "run();\r\ndebugger\r\n", 2],
  ["a.js", "const tick = /`/;\ndebugger;\nconst name = `x`;", 2],
  ["a.test.ts", "// it's slow\ntest.only('reads', () => {});", 2],
  ["a.spec.js", "describe.only.each([1])('n', run);", 1],
  ["a.spec.js", 'fit("reads", run);', 1],
  ["a.py", '"""Doc."""\nimport pdb; pdb.set_trace()', 2],
  ["a.py", "if late: breakpoint()  # why?", 1],
  ["a.rb", "binding.pry if late", 1],
  ["a_spec.rb", "it 'reads', :focus do", 1],
  ["a.rs", "fn f<'a>(x: &'a str) { dbg!(x); let y: &'a str = x; }", 1],
  ["a_test.go", 'FIt("reads", func() {})', 1],
  ["a.php", "dd($page);", 1],
])("%s has debris: %j", (path, content, line) => {
  expect(findDebrisLines(path, content).map((found) => found.line)).toEqual([line]);
  expect(suspectLines(path, content.split("\n"))).toEqual([content.split("\n")[line - 1]]);
});

test.each([
  ["a.js", "const code = `\ndebugger;\nit.only('x', run);\n`;"],
  ["a.js", "/*\ndebugger;\n*/\n// debugger;\nlint('a; debugger;');"],
  ["a.js", "const rules = { debugger: true };\nattach(this.debugger);\nfit(points);"],
  ["a.py", '"""\nbreakpoint()\n"""\n# pdb.set_trace()\ndef breakpoint():\n    self.breakpoint()'],
  ["a.rb", "expect_offense(<<~RUBY)\n  binding.pry\nRUBY\ndebugger = attach"],
  ["a.rs", '/// dbg!(x);\nlet code = r#"say "x"\ndbg!(x)"#;'],
  ["guide.md", "debugger;"],
  ["docs/stepping.py", "breakpoint()"],
  ["test/fixtures/a.js", "debugger;"],
])("%s has none: %j", (path, content) => expect(findDebrisLines(path, content)).toEqual([]));
