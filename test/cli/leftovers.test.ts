import { expect, test } from "vitest";
import { isLeftover } from "../../src/store/owner.ts";

const HOLDER = "ai-rebase-0123456789ab";
/** In another container, so only its age tells whether it lives. */
const READER = "ai-rebase-reader-00000000-7-0123456789ab";
const [NOW, LONG_AGO] = [Date.now(), 0];

test.each([
  ["the holder clears an earlier holder's", HOLDER, `${HOLDER}-x1`, NOW, true],
  ["a reader spares the holder's", READER, HOLDER, LONG_AGO, false],
  ["the holder spares a reader's", HOLDER, `${READER}-x1`, NOW, false],
  ["the holder clears an old reader's", HOLDER, READER, LONG_AGO, true],
  ["another repository's stays", "ai-rebase-ba9876543210", HOLDER, LONG_AGO, false],
  ["another repository's reader's stays", "ai-rebase-ba9876543210", READER, LONG_AGO, false],
])("%s", (_, tag, name, modified, expected) => {
  expect(isLeftover(tag, name, modified)).toBe(expected);
});
