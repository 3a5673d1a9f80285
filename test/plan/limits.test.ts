import { expect, test } from "vitest";
import { parsePlan } from "../../src/plan/parse.ts";
import { gateWritten, parseWritten } from "../../src/plan/read-written.ts";

const ids = Array.from({ length: 600 }, (_, index) => `${1000 + index}`.padEnd(40, "a"));
const gate = (text) => gateWritten(parseWritten(Buffer.from(text), "plan"), "plan", { ids });
const folds = ids
  .slice(1)
  .map((id) => `FIXUP: ${id} INTO 1000\n`)
  .join("");

test("of many copies of an entry, one is left to be reported", () => {
  const text = "FIXUP: 1001 INTO 1000\nNOTE: hello\nCOMMIT: 1-9 1-9\nNEW_MESSAGE:\nx\nEND_MESSAGE\n".repeat(1000);
  const { edits, notes, series } = parsePlan(text);
  expect([edits, notes, series].map(({ length }) => length)).toEqual([2, 1, 2]);
  expect(series[0].hunks).toEqual(["1-9"]);
});

test("a plan that never ends is refused by its cause", () =>
  expect(() => gate("DROP: 1001\n".repeat(200_001))).toThrow(/line 200001: .*repeat itself/));

test("a long plan is judged to its end", () => {
  expect(gate(folds)).toHaveLength(599);
  expect(() => gate(folds + folds)).toThrow(/line 600: .* is repeated/);
});

test("a request for very many files is read", () =>
  expect(parsePlan(`REQUEST_FILES: ${"abcd:x,".repeat(150_000)}`).fileRequests).toHaveLength(150_000));
