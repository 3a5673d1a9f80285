import { expect, test } from "vitest";
import { BlobReader } from "../../src/git/blob-reader.ts";
import { Git, traceGit } from "../../src/git/git.ts";
import { fileWith } from "../../src/syntax/names/source-tree.ts";
import { Repo } from "../support/repo.ts";

test("reads a commit's files and folders, with one process", async () => {
  const repo = Repo.create();
  repo.commit("Add the modules", { "src/é b.py": "b\n", "src/a.py": "a\n", "src/deep/c.py": "c\n" });
  const reader = new BlobReader(new Git(repo.dir));
  const tree = reader.treeOf(repo.git("rev-parse", "HEAD"));
  let processes = 0;
  traceGit(() => processes++);
  const paths = ["src/a.py", "src/é b.py", "src/deep", "absent/a.py"];
  const texts = await Promise.all(paths.map(async (path) => (await (await tree.read(path))?.content())?.toString()));
  expect(texts).toEqual(["a\n", "b\n", undefined, undefined]);
  expect(await tree.list("src")).toEqual(["a.py", "deep/", "é b.py"]);
  expect((await tree.read("src/a.py")).id).toBe(fileWith(Buffer.from("a\n")).id);
  expect(await reader.treeOf(undefined).list("")).toEqual([]);
  expect(processes).toBe(1);
});
