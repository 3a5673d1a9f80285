// Times `sync` on conflicts of up to 4 MB. Give words to run only the shapes whose names hold one.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { SHAPES } from "./conflict-shapes.js";
import { ENV, git } from "./repositories.js";

const TOOL = fileURLToPath(new URL("../dist/main.js", import.meta.url));
const SIZES = (process.env.BENCH_MB ?? "1 4").split(" ").map((megabytes) => megabytes * 1e6);
const MOST_SECONDS = 3;
const OUTCOMES = { 0: "merged", 3: "paused" };

function createConflict(folder, path, textOf) {
  const commit = (side) => {
    const text = textOf(side);
    if (text.length > 4 * 2 ** 20) throw new Error(`${path} is over the limit, so no rule would read it`);
    writeFileSync(join(folder, path), text);
    git(folder, ["add", path]);
    git(folder, ["commit", "-qm", `Side ${side}`]);
  };
  git(folder, ["init", "-qb", "main"]);
  git(folder, ["config", "user.name", "Bench"]);
  git(folder, ["config", "user.email", "bench@example.com"]);
  commit(0);
  commit(1);
  git(folder, ["switch", "-qc", "topic", "HEAD~"]);
  commit(2);
}

/** The processor time of a command, with its children and threads, as the shell's `times` gives it. */
function measure(folder, command) {
  const script = '"$@" >.git/output 2>&1; code=$?; times; exit $code';
  const { status, stdout } = spawnSync("sh", ["-c", script, "sh", ...command], { cwd: folder, env: ENV });
  const seconds = [...`${stdout}`.matchAll(/(\d+)m([\d.]+)s/g)].reduce((all, [, m, s]) => all + m * 60 + Number(s), 0);
  return { status, seconds };
}

function compare(folder) {
  const plain = measure(folder, ["git", "rebase", "main"]);
  git(folder, ["rebase", "--abort"]);
  const { status, seconds } = measure(folder, [process.execPath, TOOL, "sync", "main", "--yes", "--offline"]);
  if (!(status in OUTCOMES)) throw new Error(`sync failed:\n${readFileSync(join(folder, ".git/output"))}`);
  const figure = seconds > MOST_SECONDS ? `**${seconds.toFixed(1)}**` : seconds.toFixed(1);
  return `${figure} (${plain.seconds.toFixed(1)}), ${OUTCOMES[status]}`;
}

const words = process.argv.slice(2);
console.log(
  `| Conflict | ${SIZES.map((size) => `${size / 1e6} MB`).join(" | ")} |\n|---|${"---|".repeat(SIZES.length)}`,
);
for (const [name, [path, shape]] of Object.entries(SHAPES)) {
  if (words.length > 0 && !words.some((word) => name.includes(word))) continue;
  const cells = SIZES.map((size) => {
    const folder = mkdtempSync(join(tmpdir(), "ai-rebase-bench-"));
    try {
      createConflict(folder, path, (side) => shape(size, side));
      return compare(folder);
    } finally {
      rmSync(folder, { recursive: true, force: true });
    }
  });
  console.log(`| ${name} | ${cells.join(" | ")} |`);
}
