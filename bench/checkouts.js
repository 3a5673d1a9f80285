// The copies of ai-rebase that are timed: this one, and those that BENCH_AGAINST names.
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { run } from "./measure.js";

export const OURS = "ai-rebase";

function launching(folder, args) {
  return { command: [join(folder, "ai-rebase.sh"), ...args], env: { AI_REBASE_RUNTIME: "node" } };
}

/** This checkout, started as the README starts it. */
export const tool = (...args) => launching(fileURLToPath(new URL("..", import.meta.url)), args);

function describe(path) {
  // npm starts a script in the project's root, but a path is meant from where it was typed.
  const folder = resolve(process.env.INIT_CWD ?? "", path);
  assert(existsSync(join(folder, "ai-rebase.sh")), `BENCH_AGAINST names ${folder}, which has no ai-rebase.sh.`);
  const help = run(folder, launching(folder, ["--help"])).stdout.toString();
  const has = (command) => new RegExp(`^(Usage:)? +(ai-rebase )?\\[?${command}\\b`, "m").test(help);
  return { name: `${basename(folder)}/`, folder, has };
}

const OTHERS = (process.env.BENCH_AGAINST ?? "").split(",").filter(Boolean).map(describe);
assert.equal(new Set(OTHERS.map(({ name }) => name)).size, OTHERS.length, "BENCH_AGAINST has two folders of one name.");

/** `[name, contender]` for each checkout that has the command, this one first. */
export function checkouts(command, ...args) {
  return [
    [OURS, tool(command, ...args)],
    ...OTHERS.filter(({ has }) => has(command)).map(({ name, folder }) => [
      name,
      launching(folder, [command, ...args]),
    ]),
  ];
}
