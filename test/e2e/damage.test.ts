import { readdirSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { conflictingStack, leaveUncommittedWork, messyBranch } from "../support/histories.ts";

test.each(["tidy", "sync"])("a held ref lock stops %s, with nothing changed", async (command) => {
  const { repo } = messyBranch();
  repo.commitOn("main", "Move on", { "new.txt": "n\n" });
  leaveUncommittedWork(repo);
  const lock = repo.has(".git/reftable") ? ".git/reftable/tables.list.lock" : ".git/refs/heads/topic.lock";
  const before = repo.snapshot();
  repo.write({ [lock]: "" });
  expect(await repo.json(command, "main", "--yes")).toMatchObject({
    code: 1,
    hint: expect.stringContaining("lock file"),
  });
  repo.write({ [lock]: null });
  if (repo.has(".git/ai-rebase/sync.json")) await repo.run("sync", "--abort");
  expect([repo.snapshot(), repo.backups()]).toEqual([before, []]);
  expect((await repo.run(command, "main", "--yes")).code).toBe(0);
});

describe("stored files", () => {
  test.each([
    ["{ half", "damaged"],
    ['{"version": 1, "runs": [{"id": 7}]}', "damaged"],
    ['{"version": 99}', "newer ai-rebase"],
  ])("a journal of %s is refused, and left as it is", async (content, message) => {
    const { repo, wip } = messyBranch();
    repo.write({ ".git/ai-rebase/journal.json": content });
    for (const command of ["tidy", "sync", "undo"])
      expect(await repo.json(command, "--yes")).toMatchObject({ code: 2, message: expect.stringContaining(message) });
    expect([repo.id("HEAD"), repo.read(".git/ai-rebase/journal.json")]).toEqual([wip, content]);
  });

  test("following the advice for a damaged sync state brings everything back", async () => {
    const { repo } = conflictingStack();
    leaveUncommittedWork(repo);
    const before = repo.snapshot();
    await repo.run("sync", "--yes");
    repo.write({ ".git/ai-rebase/sync.json": "\0\0" });
    expect(await repo.json("sync", "--continue")).toMatchObject({
      code: 2,
      hint: expect.stringMatching(/Delete the file.*git rebase --abort.*ai-rebase undo/),
    });
    repo.write({ ".git/ai-rebase/sync.json": null });
    repo.git("rebase", "--abort");
    await repo.run("undo", "--yes");
    expect(repo.snapshot()).toEqual(before);
  });

  test("a damaged cache entry is only a warning", async () => {
    const { repo } = messyBranch();
    await repo.run("main", "--instruct", "--verify", "true");
    const [entry] = readdirSync(repo.path(".git/ai-rebase/cache"));
    repo.write({ [`.git/ai-rebase/cache/${entry}`]: "{" });
    expect(await repo.run("main", "--yes", "--verify", "true")).toMatchObject({
      code: 0,
      stderr: expect.stringContaining("damaged"),
    });
  });
});
