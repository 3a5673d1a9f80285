import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { git, messyBranch } from "../../bench/repositories.js";
import { Store } from "../../bench/store.js";

const small = (folder) => messyBranch(folder, { files: 20, commits: 5 });

function keptFolder() {
  const folder = mkdtempSync(join(tmpdir(), "bench-store-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

test("a kept repository is not generated again, and is put back after a run that was killed", () => {
  const kept = keptFolder();
  const generate = vi.fn(small);
  const first = new Store(kept);
  const folder = first.repository("small", generate);
  const refs = git(folder, ["for-each-ref"]);
  git(folder, ["branch", "topic-backup-1"]);
  git(folder, ["reset", "--hard", "topic^"]);
  git(folder, ["checkout", "--detach", "main"]);
  first.close();

  expect(new Store(kept).repository("small", generate)).toBe(folder);
  expect(generate).toHaveBeenCalledOnce();
  expect(git(folder, ["for-each-ref"])).toBe(refs);
  expect(git(folder, ["status", "--short", "--branch"])).toBe("## topic");
});

test("a repository that was left half made is generated again", () => {
  const kept = keptFolder();
  const killed = (folder) => {
    git(kept, ["init", folder]);
    writeFileSync(join(folder, "half"), "");
    throw new Error("killed");
  };
  expect(() => new Store(kept).repository("small", killed)).toThrow("killed");
  const folder = new Store(kept).repository("small", small);
  expect(existsSync(join(folder, "half"))).toBe(false);
});

test("a store with no named folder leaves nothing behind", () => {
  const store = new Store();
  store.close();
  expect(existsSync(store.root)).toBe(false);
});
