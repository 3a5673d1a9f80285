import { expect, test } from "vitest";
import { readKeys } from "../../src/cli/screen/keys.ts";
import { look, paint } from "../../src/cli/screen/paint.ts";
import { fieldWith, typeInto } from "../../src/cli/screen/text-field.ts";

test.each([
  ["jK \r", ["j", "K", "space", "enter"], ""],
  ["\x1b[A\x1bOB\x1b[6~", ["up", "down", "pagedown"], ""],
  ["\x1b", ["escape"], ""],
  ["\x1bq", ["escape", "q"], ""],
  ["j\x1b[1;", ["j"], "\x1b[1;"],
  ["\x1b[15~x", ["unknown", "x"], ""],
  ["\x1b[200~x\rq\x1b[201~j", ["paste", "j"], ""],
  ["\x1b[200~x\r", [], "\x1b[200~x\r"],
  ["😀\x15", ["😀", "ctrl-u"], ""],
])("the input %j is the keys %j", (input, names, rest) => {
  const read = readKeys(input);
  expect([read.keys.map(({ name }) => name), read.rest]).toEqual([names, rest]);
});

test.each([
  ["New", "New|"],
  ["\x1b[C!", "Add it!|"],
  ["\x7f\x7fus", "Add us|"],
  ["\x17", "Add |"],
  ["\x01So ", "So |Add it"],
  ["\x1b[1;5D\x0b", "Add |"],
  ["👩‍💻x\x7f\x7f", "|"],
  ["\x1b[200~one\r\ntwo\x1b[201~", "one two|"],
])("typing %j over an offered subject gives %j", (input, expected) => {
  const { before, after } = readKeys(input).keys.reduce(typeInto, fieldWith("Add it"));
  expect(`${before}|${after}`).toBe(expected);
});

test.each([
  [{ parts: ["ab"] }, "ab      "],
  [{ parts: ["12345678"] }, "12345678"],
  [{ parts: ["1234", look("red", "56789")] }, "1234567…"],
  [{ parts: ["日本語です"] }, "日本語… "],
  [{ parts: ["\x1b[2J"] }, "\\x1b[2J "],
  [{ parts: ["abcdefgh"], right: ["ok"] }, "abcd… ok"],
])("%j fills eight columns", (cell, expected) => {
  expect(paint(cell, 8, false)).toBe(expected);
});
