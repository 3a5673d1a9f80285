// What the check of names adds to a sync that has nothing to report: node bench/names-cost.js MIRRORS [RUNS]
import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { Mirrors } from "./accuracy/mirrors.js";
import { ENV, git } from "./repositories.js";

const PROJECT = fileURLToPath(new URL("..", import.meta.url));
const BRANCHES_EACH = 6;
const NO_CHECK = `export const examine = async () => ({ broken: [] });
  export const reviewNames = async (_context, _state, _job, outcome) => ({ ...outcome, broken: [] });
  export const whilePreparingNames = (_session, _scratch, _replay, work) => work();
  export const reviewTakenIn = async () => {};`;

const median = (values) => {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(values.length - 1) >> 1] + sorted[values.length >> 1]) / 2;
};
const percent = (share) => `${Math.round(share * 100)}%`;

function buildCopy(folder, review) {
  for (const name of ["src", "scripts", "package.json", "tsconfig.json"])
    cpSync(join(PROJECT, name), join(folder, name), { recursive: true });
  symlinkSync(join(PROJECT, "node_modules"), join(folder, "node_modules"));
  if (review) writeFileSync(join(folder, "src/workflows/sync/names/review.ts"), review);
  execFileSync(process.execPath, [join(folder, "scripts/build.js")]);
  return join(folder, "dist/main.js");
}

/** Undefined unless it completes with nothing to report. The shell's `time` counts git's processor time too. */
function timeSync(program, folder, { head, onto }) {
  git(folder, ["checkout", "-qf", "-B", "topic", head]);
  git(folder, ["update-ref", "refs/heads/main", onto]);
  rmSync(join(folder, ".git/ai-rebase"), { recursive: true, force: true });
  const command = [process.execPath, program, "sync", "main", "--yes", "--offline", "--flatten", "--json"];
  const options = { cwd: folder, env: { ...ENV, LC_ALL: "C", TIMEFORMAT: "%R %U %S" }, encoding: "utf8" };
  const { status, stdout, stderr } = spawnSync("bash", ["-c", 'time "$@"', "bash", ...command], options);
  if (status !== 0 || JSON.parse(stdout).broken.length > 0) return undefined;
  const [wall, user, system] = stderr.trim().split("\n").at(-1).split(" ").map(Number);
  return { wall, processor: user + system };
}

const [mirrorsFolder, runs = 5] = process.argv.slice(2);
if (!mirrorsFolder) {
  console.error("Name the folder of bare mirrors, as for `npm run accuracy`.");
  process.exit(2);
}
const rows = readFileSync(join(PROJECT, "bench/accuracy/data/clean-merges.jsonl"), "utf8")
  .trim()
  .split("\n")
  .map((line) => JSON.parse(line))
  .filter(({ broke }) => broke.length === 0);
const mirrors = new Mirrors(resolve(mirrorsFolder));
await mirrors.provide(
  rows.map(({ repo, head }) => ({ repo, commit: head })),
  { fetch: false },
);
const top = mkdtempSync(join(tmpdir(), "names-cost-"));
const added = { wall: [], processor: [] };
try {
  const programs = [buildCopy(join(top, "with")), buildCopy(join(top, "without"), NO_CHECK)];
  for (const repo of new Set(rows.map((row) => row.repo))) {
    const own = rows.filter((row) => row.repo === repo);
    for (let nth = 0; nth < BRANCHES_EACH; nth++) {
      const folder = join(top, "repo");
      const row = own.slice(Math.floor((nth * own.length) / BRANCHES_EACH)).find((candidate) => {
        rmSync(folder, { recursive: true, force: true });
        git(top, ["init", "-q", folder]);
        git(folder, ["config", "user.name", "Bench"]);
        git(folder, ["config", "user.email", "bench@example.com"]);
        writeFileSync(join(folder, ".git/objects/info/alternates"), `${join(mirrors.pathOf(repo), "objects")}\n`);
        return timeSync(programs[0], folder, candidate);
      });
      const pairs = Array.from({ length: Number(runs) }, () => programs.map((each) => timeSync(each, folder, row)));
      const figures = Object.entries(added).map(([clock, shares]) => {
        const [checked, plain] = [0, 1].map((side) => median(pairs.map((pair) => pair[side][clock])));
        shares.push(checked / plain - 1);
        return `${clock} ${plain.toFixed(2)} s + ${percent(shares.at(-1))}`;
      });
      console.log(`${repo}#${row.pr}: ${figures.join(", ")}`);
    }
  }
} finally {
  rmSync(top, { recursive: true, force: true });
}
for (const [clock, shares] of Object.entries(added))
  console.log(
    `${clock}: median ${percent(median(shares))}, worst ${percent(Math.max(...shares))},`,
    `under a fifth in ${shares.filter((share) => share < 0.2).length} of ${shares.length}`,
  );
