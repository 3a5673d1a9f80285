import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { lines, Repo } from "../support/repo.ts";

const kinds = ({ findings }) => findings.map(({ kind }) => kind);

/** A branch that was never rebased, whose second step rewrites a line of the first, after a tidy that redates both. */
async function tidiedBranch() {
  const repo = Repo.create();
  const pages = (changes) => lines(40, changes, "page");
  repo.commit("Add paging to the search", { "pages.txt": pages() });
  repo.commit("fixup! Add paging to the search", { "pages.txt": pages({ 30: "thirty" }) });
  repo.commit("Add a cursor to the paged search results\n\nOffsets skip rows.", {
    "pages.txt": pages({ 30: "thirty", 5: "five" }),
    "cursor.txt": lines(300, {}, "cursor"),
  });
  repo.git("rebase", "-q", "--force-rebase", "--committer-date-is-author-date", "main");
  const tidied = await repo.json("main", "--yes", "--offline");
  expect(repo.subjects()).toHaveLength(2);
  return { repo, tidied };
}

test("our own rewrite does not pass for polish, but the author's rebase does", async () => {
  const { repo, tidied } = await tidiedBranch();
  expect([kinds(tidied), kinds(await repo.json("check", "main"))]).toEqual([["rework"], ["rework"]]);
  repo.git("rebase", "-q", "--force-rebase", "--signoff", "main");
  expect(kinds(await repo.json("check", "main"))).toEqual([]);
});

test("a damaged journal does not stop check", async () => {
  const { repo } = await tidiedBranch();
  writeFileSync(join(repo.dir, ".git/ai-rebase/journal.json"), "{");
  expect(await repo.json("check", "main")).toMatchObject({ code: 0, findings: [] });
});
