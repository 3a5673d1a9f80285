import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Repo, sandbox } from "./repo.ts";

function readSandbox(root) {
  return readdirSync(root, { recursive: true })
    .sort()
    .filter((name) => !name.endsWith(".sample"))
    .map((name) => {
      const stats = statSync(join(root, name));
      return { name, mode: stats.mode, content: stats.isFile() ? readFileSync(join(root, name)) : undefined };
    });
}

function writeSandbox(entries, oldRoot) {
  const root = sandbox();
  for (const { name, mode, content } of entries) {
    // A clone names its origin by an absolute path.
    const moved = name.endsWith(".git/config") ? content.toString().replaceAll(oldRoot, root) : content;
    if (content) writeFileSync(join(root, name), moved, { mode });
    else mkdirSync(join(root, name), { recursive: true });
  }
  return root;
}

/**
 * Has git build a history once, and gives each call a copy of its own. `build` returns an object of commit ids and
 * repositories in one sandbox, of which one is `repo`.
 */
export function prebuilt(build) {
  let built: { repo: Repo };
  let entries: ReturnType<typeof readSandbox>;
  return () => {
    built ??= build();
    entries ??= readSandbox(built.repo.root);
    const root = writeSandbox(entries, built.repo.root);
    const reopen = (original) => {
      const repo = new Repo(root, original.dir.slice(original.root.length + 1));
      repo.clock = original.clock;
      // The index knows the files by their old inodes.
      repo.git("update-index", "--refresh");
      return repo;
    };
    return Object.fromEntries(
      Object.entries(built).map(([key, value]) => [
        key,
        value instanceof Repo ? reopen(value) : structuredClone(value),
      ]),
    );
  };
}
