import { expect, test } from "vitest";
import { budgetedRunner } from "../../src/conflicts/text/budget.ts";

test.each([
  ["too many tokens to parse", "a.c", ["x;".repeat(300_000)]],
  ["too many lines in hunks", "a.txt", Array(100_001).fill("x\n")],
])("a file with %s is turned down by its size", async (_name, path, onto) => {
  const texts = { ancestor: "", onto: onto.join(""), replayed: "y\n" };
  const conflict = {
    facts: { path, isNew: false },
    texts,
    pieces: ["", { ancestor: [], onto, replayed: ["y\n"] }, ""],
  };
  const run = budgetedRunner(texts.onto.length);
  const readRest = () => expect.unreachable("nothing more is read for a job that is turned down");
  expect(await run("resolveHunks", conflict, readRest)).toEqual({ kind: "too-costly" });
  expect(await run("findFault", { conflict, merged: "y\n" })).toEqual({ kind: "too-costly" });
});
