import { expect, test } from "vitest";
import { importedNames } from "../../src/syntax/declarations.ts";
import { outlineRanges } from "../../src/syntax/outline.ts";
import { parses } from "../../src/syntax/parsers.ts";

const nested = (open, close, depth) => `${open.repeat(depth)}1${close.repeat(depth)}\n`;

test.each([
  ["json", (depth) => nested("[", "]", depth)],
  ["toml", (depth) => `a = ${nested("[", "]", depth)}`],
  ["xml", (depth) => nested("<a>", "</a>", depth)],
  ["yaml", (depth) => nested("[", "]", depth)],
  ["yml", (depth) => nested("- ", "", depth)],
])("a deeply nested .%s file has no parser, and an ordinary one has", async (ending, text) => {
  expect(await parses(`deep.${ending}`, () => text(20_000))).toBeUndefined();
  expect(await outlineRanges(`deep.${ending}`, text(20_000), [[0, 1]])).toBeUndefined();
  expect(await parses(`plain.${ending}`, () => text(50))).toBe(true);
});

test("a grammar that cannot recover from errors is cut short, and reads the next file afresh", async () => {
  expect(await parses("slow.py", () => nested("<a>", "</a>", 36_000))).toBeFalsy();
  expect(await parses("plain.py", () => "a = 1\n")).toBe(true);
});

test("an import keeps its other names beside a very long one", () =>
  expect(importedNames(`import { ${"a".repeat(200_000)}, b } from "c";`)).toEqual(["a".repeat(400), "b"]));
