import { expect, test } from "vitest";
import { readOptions } from "../../bench/accuracy/options.js";

const read = (line) => readOptions([...line.split(" "), "--mirrors", "mirrors"]);

test("a peer is scored on the sets of staged changes", () => {
  expect(read("staged strays --peer jj")).toMatchObject({ names: ["staged", "strays"], peer: "jj" });
});

test.each([
  ["mixed --peer jj", "Choose from: staged, strays."],
  ["staged --peer hg", "git-absorb"],
  ["staged --peer jj --model-flags --offline", "mutually exclusive"],
])("%s is refused", (line, message) => {
  expect(() => read(line)).toThrow(message);
});
