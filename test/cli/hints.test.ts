import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { refusedCommands, refusedFlags } from "../support/hints.ts";
import { PROJECT } from "../support/repo.ts";

test("every command that the source spells out is one that the tool takes", () => {
  const quoted = readdirSync(join(PROJECT, "src"), { recursive: true })
    .filter((name) => name.endsWith(".ts"))
    .flatMap((name) =>
      readFileSync(join(PROJECT, "src", name), "utf8")
        .replaceAll("\\`", "`")
        .split("\n"),
    )
    .filter((line) => !/^\s*(\/\/|\/?\*)/.test(line))
    .flatMap((line) => line.match(/`ai-rebase [^`$]*`/g) ?? []);
  expect(quoted.length).toBeGreaterThan(20);
  expect(quoted.flatMap(refusedCommands)).toEqual([]);
});

test.each([
  [["check"], "Run `ai-rebase tidy --root --flatten`.", 1],
  [["check"], "Run `git add a && ai-rebase absorb --no-split`.", 1],
  [["absorb"], "It would cross a merge; --flatten takes the merges out", 1],
  [["absorb"], "It would cross a merge; `ai-rebase tidy --flatten` takes the merges out", 0],
  [["main"], "It would cross a merge; --flatten takes the merges out", 0],
])("the check of hints, for %j and %s", (args, text, faults) => {
  expect([...refusedCommands(text), ...refusedFlags(args, text)]).toHaveLength(faults);
});
