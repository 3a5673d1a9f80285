// Scores sync's search for what a clean merge broke: node bench/accuracy/clean-merges.js MIRRORS [OWNER/NAME...]
// Each row is a pull request, a later base that git merges it with cleanly, and the files that a compiler then rejects.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, posix, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { git } from "../repositories.js";
import { Mirrors } from "./mirrors.js";

const PROJECT = fileURLToPath(new URL("../..", import.meta.url));

/** The bundle has to be inside the project to find the grammars. */
async function loadSearch() {
  const outfile = join(PROJECT, `dist/clean-merges-${process.pid}.mjs`);
  const contents = `export { Git } from "./src/git/git.ts";
    export { BreakageSearch } from "./src/workflows/sync/names/broken.ts";`;
  await build({ stdin: { contents, resolveDir: PROJECT }, outfile, bundle: true, packages: "external", format: "esm" });
  return import(outfile).finally(() => rmSync(outfile));
}

async function search({ Git, BreakageSearch }, folder, { base, head, onto }) {
  const tree = git(folder, ["merge-tree", "--write-tree", onto, head]);
  const identity = ["-c", "user.name=Test", "-c", "user.email=test@example.com"];
  const id = git(folder, [...identity, "commit-tree", "-p", onto, "-m", "Replayed", tree]);
  const [own, theirs] = [head, onto].map((tip) =>
    git(folder, ["diff-tree", "-r", "--name-only", base, tip]).split("\n"),
  );
  const overlap = own.filter((path) => theirs.includes(path));
  const commits = [{ id, subject: "Replayed", old: head }];
  const move = { ancestor: base, onto, commits, overlap, resolved: [], isPartialClone: false };
  return new BreakageSearch(new Git(folder), move).run();
}

/** Go's compiler may blame either file of a package. */
const unitOf = (path) => (path.endsWith(".go") ? posix.dirname(path) : path);

const [mirrorsFolder, ...repos] = process.argv.slice(2);
if (!mirrorsFolder) {
  console.error("Name the folder of bare mirrors, as for `npm run accuracy`.");
  process.exit(2);
}
const rows = readFileSync(new URL("data/clean-merges.jsonl", import.meta.url), "utf8")
  .trim()
  .split("\n")
  .map((line) => JSON.parse(line))
  .filter(({ repo }) => repos.length === 0 || repos.includes(repo));
const mirrors = new Mirrors(resolve(mirrorsFolder));
await mirrors.provide(
  rows.map(({ repo, head }) => ({ repo, commit: head })),
  { fetch: false },
);
const product = await loadSearch();
const folder = mkdtempSync(join(tmpdir(), "clean-merges-"));
const counts = { broke: 0, found: 0, passed: 0, warned: 0 };
try {
  git(folder, ["init", "-q", "--bare"]);
  for (const row of rows) {
    writeFileSync(join(folder, "objects/info/alternates"), `${join(mirrors.pathOf(row.repo), "objects")}\n`);
    const faults = await search(product, folder, row);
    const isBroken = row.broke.length > 0;
    const isReported = faults.some(({ file }) => !isBroken || row.broke.map(unitOf).includes(unitOf(file)));
    counts[isBroken ? "broke" : "passed"]++;
    if (isReported) counts[isBroken ? "found" : "warned"]++;
    if (isBroken === isReported) continue;
    const details = faults.map(({ kind, name, file, line }) => `${kind} ${name} ${file}:${line}`);
    console.log(`${isBroken ? "missed" : "warned"} ${row.repo}#${row.pr}`, ...row.broke, details.join("; "));
  }
} finally {
  rmSync(folder, { recursive: true, force: true });
}
console.log(
  `Found ${counts.found} of ${counts.broke} that broke; warned of ${counts.warned} of ${counts.passed} that did not.`,
);
