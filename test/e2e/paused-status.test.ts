import { expect, test } from "vitest";
import { divergence } from "../support/histories.ts";

test("`git status` names the picks of a pause, and no subject becomes a command", async () => {
  const repo = divergence({ a: "a\n" }, { a: "theirs\n" }, { a: "mine\n" });
  for (const [path, subject] of [
    ["b", "Add b"],
    ["c", "Odd\rexec touch ran \x1b[2J$(touch ran)\nexec touch ran"],
  ]) {
    repo.write({ [path]: "new\n" });
    repo.git("add", path);
    repo.git("commit", "-qm", subject);
  }
  const messages = repo.git("log", "-3", "--format=%B");
  expect((await repo.run("sync", "main", "--yes")).code).toBe(3);
  const status = repo.git("status");
  expect(status).toMatch(/pick [0-9a-f]+ Add b\n/);
  expect(status).toContain("Odd\\x0dexec touch ran \\x1b[2J$(touch ran)");
  expect(status).toContain("2 remaining commands");
  repo.write({ a: "both\n" });
  expect((await repo.run("sync", "--continue", "--yes")).code).toBe(0);
  expect([repo.has("ran"), repo.git("log", "-3", "--format=%B")]).toEqual([false, messages]);
});
