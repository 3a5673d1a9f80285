import { describe, expect, test } from "vitest";
import { toneOf } from "../../src/messages/subject.ts";
import { lines, Repo } from "../support/repo.ts";

test.each([
  [
    "throwaway",
    [
      "wip",
      "Make the linter happy",
      "Address Sam's review comments",
      "cargo fmt",
      "one more thing",
      "...",
      "fix: lint",
    ],
  ],
  ["correction", ["Fix mark_as_dm call", "Update docs/Config.md", "openingd: even more typo fixes"]],
  [
    "deliberate",
    ["Add tests", "Reject page sizes over 100", "fix(sdk): do not send an update when its values are empty"],
  ],
])("the tone is %s", (tone, subjects) => {
  expect(subjects.map((subject) => toneOf({ subject, message: subject }))).toEqual(subjects.map(() => tone));
});

describe("a target is found", () => {
  /** The target, a decoy after it, then `commits`. Gives what happens to the last. */
  async function adviseOn(target, ...commits) {
    const repo = Repo.create({ "base.txt": lines(60), "test/test_pages.py": "import pages\n" });
    const first = repo.commit("Add paging to the search", target);
    repo.commit("Add the exporter", { "export.py": lines(5, {}, "row") });
    const last = commits.map(([message, files]) => repo.commit(message, files)).at(-1);
    const { fixups, skipped } = await repo.json("main", "--instruct", "--no-reword");
    const fold = fixups.find(({ commit }) => commit === last);
    return { inFirst: fold?.into === first, reason: (fold ?? skipped.find(({ commit }) => commit === last))?.reason };
  }

  const pages = { "pages.py": lines(10, {}, "page") };

  test.each([
    [
      "by the lines it rewrites",
      pages,
      "Update pages.py",
      { "pages.py": lines(10, { 2: "a", 3: "b" }, "page") },
      "rewrites 2 lines",
    ],
    ["by a repeated subject", pages, "Add paging to the search", { "pages.py": lines(12, {}, "page") }, "right beside"],
    [
      "by nearby lines",
      { "base.txt": lines(60, { 10: "ten" }) },
      "oops",
      { "base.txt": lines(60, { 10: "ten", 14: "fourteen" }) },
      "near lines",
    ],
    ["by its test", pages, "fix tests", { "test/test_pages.py": "import pages as p\n" }, "test or source"],
    [
      "by a rare name",
      { "pages.py": "def clamp_page_size(): pass\n" },
      "forgot this",
      { "api.py": "clamp_page_size()\n" },
      "a name introduced",
    ],
  ])("%s", async (_, target, message, files, reason) => {
    expect(await adviseOn(target, [message, files])).toEqual({
      inFirst: true,
      reason: expect.stringContaining(reason),
    });
  });

  test("through a rename", async () => {
    const rename = ["Move paging to its own folder", { "pages.py": null, "search/pages.py": pages["pages.py"] }];
    expect(
      (await adviseOn(pages, rename, ["typo", { "search/pages.py": lines(10, { 5: "five" }, "page") }])).inFirst,
    ).toBe(true);
  });

  test("but not for a deliberate step, nor with nothing to go on", async () => {
    expect(
      await adviseOn(pages, ["Cache each page for a minute", { "pages.py": lines(10, { 2: "cached" }, "page") }]),
    ).toEqual({ inFirst: false, reason: undefined });
    expect(await adviseOn(pages, ["wip", { "other.txt": "unrelated\n" }])).toEqual({
      inFirst: false,
      reason: expect.stringContaining("too little ties"),
    });
  });

  test("nor for the next in a numbered series", async () => {
    const step = (number) => [`Add migration ${number}`, { "steps.sql": lines(number * 3, {}, "step") }];
    expect(await adviseOn(pages, step(1), step(2))).toEqual({ inFirst: false, reason: undefined });
  });

  test("and a revert that merely comes before is not blamed", async () => {
    const revert = ['Revert "Try it"', { "tried.txt": "" }];
    const { reason } = await adviseOn(pages, revert, ["wip", { "other.txt": "unrelated\n" }]);
    expect(reason).toContain("too little ties");
  });
});

describe("rewording", () => {
  async function reworded(upstreamSubject, messages) {
    const repo = Repo.empty();
    for (let index = 0; index < 10; index++) repo.commit(upstreamSubject(index));
    repo.git("switch", "-qc", "topic");
    const ids = messages.map((message, index) => repo.commit(message, { [`f${index}`]: "" }));
    const { rewords, skipped } = await repo.json("main", "--instruct", "--no-fixup");
    return ids.map(
      (id) =>
        rewords.find(({ commit }) => commit === id)?.message ?? skipped.find(({ commit }) => commit === id)?.reason,
    );
  }

  test("follows a prefix and lower-case habit, and invents no prefix or meaning", async () => {
    expect(
      await reworded(
        (index) => `feat: add part ${index}`,
        ["Feat:Add paging.", "feat: Gemini support", "Add sorting by date", "wip"],
      ),
    ).toEqual([
      "feat: add paging",
      undefined,
      expect.stringContaining("needs a person or a model: upstream subjects have a prefix"),
      expect.stringContaining("needs a person or a model: the subject does not say"),
    ]);
  });

  test("follows a capital habit, spares names, and adds the blank line", async () => {
    expect(
      await reworded(
        (index) => `Add part ${index}`,
        ["add paging", "parse_page rejects zero", "Add sorting\nBy date."],
      ),
    ).toEqual(["Add paging", undefined, "Add sorting\n\nBy date."]);
  });

  test("leaves case alone where upstream has no habit", async () => {
    expect(await reworded((index) => (index % 2 ? "Add a part" : "add a part."), ["add paging."])).toEqual([undefined]);
  });
});
