import { expect, test } from "vitest";
import { divergence } from "../support/histories.ts";

// Main changes every line's ending and the first line, and the branch the last. No hunk is left once endings are alike.
function clash(tokens) {
  const text = (first, last) =>
    `int first = ${first};\n\nint table[] = {${"0,".repeat(tokens / 2)}};\n\nint last = ${last};\n`;
  const file = (first, last) => ({ "a.c": text(first, last) });
  const dos = (first, last) => ({ "a.c": text(first, last).replaceAll("\n", "\r\n") });
  return { repo: divergence(file(0, 0), dos(1, 0), file(0, 2)), merged: dos(1, 2)["a.c"] };
}

test("a clash of line endings is merged once the sides are seen to be independent", async () => {
  const { repo, merged } = clash(10);
  expect(await repo.json("sync", "--yes")).toMatchObject({ code: 0, resolved: { rule: 1 } });
  expect(repo.read("a.c")).toBe(merged);
});

test("the same clash is left to the user in a file that is too large to judge", async () => {
  const { repo } = clash(600_000);
  const tip = repo.id("topic");
  expect(await repo.json("sync", "--yes")).toMatchObject({ code: 3, files: ["a.c"], resolutions: [] });
  expect([repo.id("topic"), repo.git("diff", "--name-only", "--diff-filter=U")]).toEqual([tip, "a.c"]);
});
