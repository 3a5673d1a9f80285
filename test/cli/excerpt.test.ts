import { expect, test } from "vitest";
import { render } from "../../src/cli/text.ts";
import { excerpt } from "../../src/cli/views/excerpt.ts";

const long = "x".repeat(399);

test.each([
  ["that just fits", "a\nb\n", 2, "|a\n|b\n"],
  ["of too many lines", "a\r\nb\r\nc\r\nd", 2, "|a\n|b\nAnd 2 more lines, there.\n"],
  ["with a long second line", `a\n${long}\n`, 2, "|a\nAnd 1 more line, there.\n"],
  ["with a long first line", `${long}xyz\n`, 2, `|${long}x\nAnd 3 more bytes, there.\n`],
  ["whose limit falls within a character", `${long}😀\n`, 2, `|${long}\nAnd 5 more bytes, there.\n`],
  ["with no limit", `${long}\n`.repeat(3), Infinity, `|${long}\n`.repeat(3)],
])("a text %s", (_, text, mostLines, expected) => {
  expect(render(excerpt(0, text, "|", mostLines, "there"), { width: 80 })).toBe(expected);
});
