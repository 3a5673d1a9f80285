import fc from "fast-check";
import { expect, test } from "vitest";
import { DiffParser } from "../../src/git/diff-parser.ts";
import { readDiffs } from "../../src/git/diffs.ts";
import { Git } from "../../src/git/git.ts";
import { lines, Repo } from "../support/repo.ts";

test("reads positions, renames and odd names, and is not fooled by a diff inside a file", async () => {
  const repo = Repo.create({ "a b.txt": lines(20), "old.txt": lines(30, {}, "moved") });
  const trap = `diff --git a/x b/x\n@@ -1 +1 @@\n${"f".repeat(40)}\n-- a\n++ b`;
  const id = repo.commit("Change things", {
    "a b.txt": lines(20, { 3: "three", 15: "one\ntwo" }),
    "old.txt": null,
    'né"w.txt': lines(30, {}, "moved"),
    "z.patch": trap,
  });
  const files = (await readDiffs(new Git(repo.dir), [{ id, parents: [repo.id("main")] }])).get(id);
  expect(files).toMatchObject([
    {
      path: "a b.txt",
      edits: [
        { oldStart: 2, oldCount: 1, newStart: 2, newCount: 1 },
        { oldStart: 14, oldCount: 1, newStart: 14, newCount: 2 },
      ],
    },
    { path: 'né"w.txt', oldPath: "old.txt", status: "renamed", edits: [] },
    { path: "z.patch", status: "added", added: 5, removed: 0 },
  ]);
});

test("any lines give counts that add up", () => {
  const start = fc.constantFrom(
    "",
    "+",
    "-",
    " ",
    "\\",
    "@@ -1,2 +3,0 @@",
    "@@ ",
    'diff --git "a/\\303',
    "diff --git ",
    "rename to ",
    "a".repeat(40),
  );
  const line = fc
    .tuple(start, fc.uint8Array({ maxLength: 6 }))
    .map(([text, bytes]) => Buffer.concat([Buffer.from(text), bytes]));
  fc.assert(
    fc.property(fc.array(line, { maxLength: 40, size: "max" }), (input) => {
      const parser = new DiffParser(1);
      for (const bytes of [Buffer.from("b".repeat(40)), ...input]) parser.readLine(bytes, 0, bytes.length);
      for (const { edits, added } of [...parser.diffs.values()].flat())
        expect(edits.reduce((total, edit) => total + edit.newCount, 0)).toBe(added);
    }),
    { seed: 1, numRuns: 2000 },
  );
});
