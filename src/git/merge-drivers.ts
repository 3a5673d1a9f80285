// Lets the scratch repository merge as the user's own would.
import { appendFileSync, existsSync, mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join, normalize } from "node:path";
import { unique } from "../runtime/collections.ts";
import type { Repository } from "./repository.ts";
import { quoted, type Scratch } from "./scratch.ts";
import { readAttributes } from "./staging.ts";

/** A driver such as node_modules/.bin/merge-json is in no commit. */
async function linkUntracked(repo: Repository, scratch: Scratch, commands: readonly string[]): Promise<void> {
  const words = commands.flatMap((command) => command.match(/[^\s"'=;&|<>()]+/g) ?? []).map(normalize);
  for (const path of unique(words).filter((word) => !/^(\.\.?(\/|$)|\/)/.test(word))) {
    const [source, link] = [join(repo.workTree, path), join(scratch.git.folder, path)];
    if (!existsSync(source) || existsSync(link) || (await repo.git.text(["ls-files", "--", `:(literal)${path}`])))
      continue;
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(source, link);
  }
}

export function hasMergeDrivers({ config }: Repository): boolean {
  return config.entries.some(([key]) => /^merge\..+\.driver$/.test(key));
}

/**
 * A sparse tree has no .gitattributes below its top, so what they say about merging these paths is copied in. A driver
 * of the user's may need any tracked file, so for one of those the tree stops being sparse.
 */
export async function prepareToMerge(repo: Repository, scratch: Scratch, paths: readonly string[]): Promise<void> {
  const hasDrivers = hasMergeDrivers(repo);
  const attributes = await readAttributes(
    repo.git,
    ["merge"],
    hasDrivers ? paths : paths.filter((path) => path.includes("/")),
  );
  for (const [path, { merge }] of attributes) {
    const attribute = merge === "unset" ? "-merge" : merge === "set" ? "merge" : `merge=${merge}`;
    const pattern = `${path.includes("/") ? "" : "/"}${path.replace(/[\\*?[!#]/g, "\\$&")}`;
    appendFileSync(join(scratch.gitDir, "info/attributes"), `${quoted(pattern)} ${attribute}\n`);
  }
  const names = [
    ...[...attributes.values()].map(({ merge }) => merge),
    paths.length > 0 ? repo.config.get("merge.default") : undefined,
  ];
  const commands = unique(names)
    .flatMap((name) => repo.config.get(`merge.${name}.driver`) ?? [])
    .filter((command) => command !== "true");
  if (commands.length === 0) return;
  writeFileSync(join(scratch.gitDir, "info/sparse-checkout"), "/*\n");
  await linkUntracked(repo, scratch, commands);
}
