// Holds the generated repositories: in a temporary folder, or from run to run in the one that BENCH_DIR names.
import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { git } from "./repositories.js";

const GENERATOR = createHash("sha256")
  .update(readFileSync(new URL("repositories.js", import.meta.url)))
  .digest("hex");

const recordOf = (folder) => join(folder, ".git/bench-start.json");
const startOf = (folder) => JSON.parse(readFileSync(recordOf(folder), "utf8"));
const refsOf = (folder) =>
  Object.fromEntries(
    git(folder, ["for-each-ref", "--format=%(refname) %(objectname)"])
      .split("\n")
      .map((line) => line.split(" ")),
  );

/** Puts the refs and files back as they were generated, and removes our backups and records. */
export function rewind(folder) {
  const { head, refs } = startOf(folder);
  const updates = Object.entries(refs).map(([ref, id]) => `update ${ref} ${id}\n`);
  const deletions = Object.keys(refsOf(folder)).flatMap((ref) => (ref in refs ? [] : `delete ${ref}\n`));
  git(folder, ["update-ref", "--stdin"], [...updates, ...deletions].join(""));
  git(folder, ["symbolic-ref", "HEAD", head]);
  git(folder, ["reset", "-q", "--hard"]);
  rmSync(join(folder, ".git/ai-rebase"), { recursive: true, force: true });
}

/** The last run may have been killed, and what it wrote would slow this one. */
function renew(folder) {
  for (const name of ["rebase-merge", "index.lock", "logs"])
    rmSync(join(folder, ".git", name), { recursive: true, force: true });
  rewind(folder);
  git(folder, ["worktree", "prune"]);
  git(folder, ["prune"]);
}

export class Store {
  #ready = new Set();

  /** Its own files go in a subfolder, so that it deletes nothing else that `keptIn` holds. */
  constructor(keptIn) {
    this.isKept = Boolean(keptIn);
    const prefix = "ai-rebase-bench";
    this.root = keptIn ? resolve(keptIn, prefix) : mkdtempSync(join(tmpdir(), `${prefix}-`));
    mkdirSync(this.root, { recursive: true });
  }

  /** The repository's folder. One that is kept is used again if it is whole, and the generator has not changed. */
  repository(name, generate, reuse = renew) {
    assert.match(name, /^\w[\w.-]*$/);
    const folder = join(this.root, name);
    if (this.#ready.has(name)) return folder;
    if (existsSync(recordOf(folder)) && startOf(folder).generator === GENERATOR) reuse(folder);
    else {
      rmSync(folder, { recursive: true, force: true });
      generate(folder);
      const head = git(folder, ["rev-parse", "--symbolic-full-name", "HEAD"]);
      writeFileSync(recordOf(folder), JSON.stringify({ generator: GENERATOR, head, refs: refsOf(folder) }));
    }
    this.#ready.add(name);
    return folder;
  }

  close() {
    if (!this.isKept) rmSync(this.root, { recursive: true, force: true });
  }
}
