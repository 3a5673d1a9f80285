import { expect, test } from "vitest";
import { straightLine } from "../../src/branches/straight-line.ts";

const graph = new Map([
  ["a", ["base"]],
  ["b", ["a"]],
  ["c", ["b"]],
  ["side", ["a"]],
  ["merge", ["c", "side"]],
  ["top", ["merge"]],
  ["root", []],
]);

test.each([
  ["c", undefined, { ids: ["a", "b", "c"], start: "base" }],
  ["c", "a", { ids: ["b", "c"], start: "a" }],
  ["c", "c", { ids: [], start: "c" }],
  ["c", "side", { ids: ["a", "b", "c"], start: "base" }],
  ["base", undefined, { ids: [], start: "base" }],
  ["top", "merge", { ids: ["top"], start: "merge" }],
  ["top", "c", undefined],
  ["root", undefined, undefined],
])("the straight line from %s down to %s", (tip, stop, expected) => {
  expect(straightLine(graph, tip, stop)).toEqual(expected);
});
