// The long-lived cat-file must answer as a fresh one would.
import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { streamBlobs } from "../../src/git/blobs.ts";
import { askCatFile } from "../../src/git/cat-file.ts";
import { Git, traceGit } from "../../src/git/git.ts";
import { sandbox } from "../support/repo.ts";

function repository() {
  const folder = sandbox();
  const run = (args, input) => execFileSync("git", args, { cwd: folder, input }).toString().trim();
  run(["init", "-q"]);
  const started = [];
  traceGit((args) => started.push(args[0]));
  return { git: new Git(folder), run, started, store: (content) => run(["hash-object", "-w", "--stdin"], content) };
}

const contentsOf = async (git, ...names) =>
  (await askCatFile(git, "contents", names)).map((each) => each?.content.toString());

test("one process answers questions that come together and in turn, large or empty", async () => {
  const { git, store, started } = repository();
  const texts = ["", "a\n\n", "b".repeat(3_000_000), "abc blob 3\n"];
  const ids = texts.map(store);
  const absent = ids[0].replace(/./g, "1");
  expect(await Promise.all(ids.map((id) => contentsOf(git, id, absent)))).toEqual(
    texts.map((text) => [text, undefined]),
  );
  expect((await askCatFile(git, "info", ids)).map(({ size }) => size)).toEqual([0, 3, 3_000_000, 11]);
  expect(started).toEqual(["cat-file"]);
});

test("an object that was missing is found once it is written, also in a new pack", async () => {
  const { git, run, store } = repository();
  const id = run(["hash-object", "--stdin"], "late\n");
  expect(await contentsOf(git, id)).toEqual([undefined]);
  run(["pack-objects", "-q", ".git/objects/pack/pack"], `${store("late\n")}\n`);
  run(["prune-packed"]);
  expect(await contentsOf(git, id)).toEqual(["late\n"]);
});

test("a name in the index is read afresh each time", async () => {
  const { git, run, store } = repository();
  for (const text of ["old", "new"]) {
    run(["update-index", "--add", "--cacheinfo", `100644,${store(text)},f`]);
    expect(await contentsOf(git, ":f")).toEqual([text]);
  }
});

test("a missing blob, or a folder that is no repository, is an error", async () => {
  const { git, store } = repository();
  const absent = store("a").replace(/./g, "1");
  await expect(streamBlobs(git, [absent]).next()).rejects.toThrow("A file cannot be read");
  await expect(contentsOf(git.with({ GIT_DIR: sandbox() }), absent)).rejects.toThrow("git cat-file failed");
});
