import { expect, test } from "vitest";
import { charactersOf } from "../../src/cli/width.ts";

test.each(["e\u0301", "👩‍👩‍👧", "🇳🇴", "漢"])("a long run of %s is parted into whole characters", (character) => {
  for (const start of [[], ["x"]])
    expect(charactersOf(start.join("") + character.repeat(700))).toEqual([...start, ...Array(700).fill(character)]);
});
