import { expect, test } from "vitest";
import { countLines, hasOwnLine, sharedEnds } from "../../src/runtime/lines.ts";

const bytes = (text) => Buffer.from(text, "latin1");

test.each([
  ["", 0],
  ["\n", 1],
  ["a\r\n\nb", 3],
])("%j has %i lines", (text, count) => expect(countLines(text)).toBe(count));

test.each([0, 1, 2047, 2048, 2049, 5000])("finds %i shared lines at each end", (count) => {
  const shared = "x\n".repeat(count);
  const [first, ...others] = ["one\n", "only\n", "once more\n"].map((line) => bytes(shared + line + shared));
  expect(sharedEnds(first, others)).toEqual({ head: 2 * count, tail: 2 * count + 1 });
});

test("no line counts at both ends", () => {
  expect(sharedEnds(bytes("a\na\na\n"), [bytes("a\na\n")])).toEqual({ head: 4, tail: 0 });
});

test.each([
  ["a new line", "a\nnew\n", ["a\n", "a\nb\n"], true],
  ["a part of another's line", "a\nb\n", ["a\n", "a\nabc\n"], true],
  ["a new line far below the first difference", `${"b\n".repeat(20)}new\n`, ["a\n", "a\nb\n"], true],
  ["a blank line", "a\n\nb", ["a\nb"], true],
  ["lines that one or the other has", "a\nb\nc\n", ["c\na\n", "b\n"], false],
  ["other line endings", "a\r\n\xe9\r\n", ["a\n\xe9\n"], false],
])("whether a file has a line of its own, with %s", (_, text, others, expected) => {
  expect(hasOwnLine(bytes(text), others.map(bytes))).toBe(expected);
});
