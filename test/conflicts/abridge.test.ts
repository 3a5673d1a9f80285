import { describe, expect, test } from "vitest";
import { abridge } from "../../src/conflicts/text/abridge.ts";
import { joinPieces } from "../../src/conflicts/text/hunks.ts";
import { narrow, runJob } from "../../src/conflicts/text/jobs.ts";

const PADDING = "some text ".repeat(4).trim();
const FORMATS = [
  ["flat.json", (key, value) => `  "${key}": "${value}",\n`, "{\n", '  "end": 0\n}\n'],
  ["nested.json", (key, value) => `  "${key}": {\n    "text": "${value}"\n  },\n`, "{\n", '  "end": 0\n}\n'],
  ["flat.yaml", (key, value) => `${key}: ${value}\n`, "", ""],
  ["nested.yaml", (key, value) => `  ${key}:\n    text: ${value}\n`, "en:\n", ""],
  ["flat.toml", (key, value) => `${key} = "${value}"\n`, "", ""],
  ["tables.toml", (key, value) => `[${key}]\ntext = "${value}"\n`, "", ""],
  ["a.properties", (key, value) => `${key}=${value}\n`, "", ""],
];

describe.each(FORMATS)("a wide %s", (path, entry, head, tail) => {
  const rows = (from, to) => Array.from({ length: to - from }, (_, at) => entry(`key${from + at}`, PADDING)).join("");
  const lines = (text) => text.split(/(?<=\n)/);

  /** Both sides add at one place. `early` is a key that git has merged from the base, far above. */
  function conflictOf(theirs, mine, early) {
    const [onto, replayed] = [entry(theirs, "one"), entry(mine, "two")];
    const above = (added) => head + rows(0, 500) + (added ? entry(added, "three") : "") + rows(500, 1200);
    const below = rows(1200, 1600) + tail;
    return {
      facts: { path, isNew: false },
      texts: { ancestor: above() + below, onto: above(early) + onto + below, replayed: above() + replayed + below },
      pieces: [above(early), { ancestor: [], onto: lines(onto), replayed: lines(replayed) }, below],
    };
  }

  async function run(name, whole) {
    const { input, widen = (value) => value } = narrow(name, whole);
    return widen((await runJob(name, input)).value);
  }

  test("is merged from a small part of it, and loses nothing", async () => {
    const conflict = conflictOf("left", "right", "early");
    expect(abridge(conflict).conflict.texts.onto.length).toBeLessThan(conflict.texts.onto.length / 3);
    const { pieces, answers, doubt } = await run("resolveHunks", conflict);
    const merged = joinPieces(pieces, () => answers[0].text);
    expect(merged).toBe(conflict.pieces[0] + entry("left", "one") + entry("right", "two") + conflict.pieces[2]);
    expect([doubt, await run("findFault", { conflict, merged })]).toEqual([undefined, undefined]);
  });

  test.each([
    ["at one place", "same", "same", undefined],
    ["far apart", "left", "same", "same"],
  ])("is not merged if both sides add a key %s", async (_where, theirs, mine, early) => {
    expect(await run("resolveHunks", conflictOf(theirs, mine, early))).toBeUndefined();
  });

  test("does not take an answer that doubles a distant key", async () => {
    const conflict = conflictOf("left", "right");
    const merged = joinPieces(conflict.pieces, () => entry("key700", "again"));
    expect(await run("findFault", { conflict, merged })).toMatch(/twice|no longer parse/);
  });
});
