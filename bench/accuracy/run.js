// npm run accuracy -- SET... --mirrors FOLDER. Prints a line of JSON for each set. docs/accuracy.md has the method.
import { mkdtempSync, rmSync } from "node:fs";
import { rm } from "node:fs/promises";
import { availableParallelism, constants, tmpdir } from "node:os";
import { join } from "node:path";
import { readList } from "./corpus.js";
import { count } from "./measures/counting.js";
import { Mirrors } from "./mirrors.js";
import { readOptions } from "./options.js";
import { demandInstalled, Peer } from "./peers.js";
import { Problem } from "./problem.js";
import { Scratch } from "./scratch.js";
import { SETS } from "./sets/index.js";
import { Tool } from "./tool.js";

const commitOf = (row) => row.head ?? row.merge;

function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), "ai-rebase-accuracy-"));
  process.on("exit", () => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => process.exit(128 + constants.signals[signal]));
  return folder;
}

async function mapOnEveryCore(items, work) {
  const results = [];
  const queue = items.entries();
  const worker = async () => {
    for (const [index, item] of queue) results[index] = await work(item, index);
  };
  await Promise.all(Array.from({ length: availableParallelism() }, worker));
  return results;
}

/** Subjects and paths are other people's text. */
function tell(name, row, text) {
  console.error(`${name} ${row.repo} ${row.name ?? commitOf(row)} ${text}`.replace(/\p{Cc}/gu, "?"));
}

async function main({ names, folder, fetch, limit, repo, verbose, peer, modelFlags }) {
  if (peer) await demandInstalled(peer);
  const mirrors = new Mirrors(folder);
  const rowsOf = ({ list, source, rowsIn }) =>
    (list ? readList(list) : rowsIn(mirrors.pathOf(source.repo)))
      .filter((row) => !repo || row.repo === repo)
      .slice(0, limit);
  const needsOf = (set) => set.source ?? rowsOf(set).map((row) => ({ repo: row.repo, commit: commitOf(row) }));
  const needs = names.flatMap((name) => needsOf(SETS[name]));
  await mirrors.provide(needs, { fetch });

  const root = temporaryFolder();
  for (const name of names) {
    const set = SETS[name];
    const outcomes = await mapOnEveryCore(rowsOf(set), async (row, index) => {
      const scratch = await Scratch.create(join(root, `${name}-${index}`), mirrors.pathOf(row.repo));
      const tool = peer ? new Peer(scratch, peer) : new Tool(scratch, modelFlags);
      const outcome = await set.judge({ row, scratch, tool });
      await rm(scratch.folder, { recursive: true, maxRetries: 5 });
      if (outcome.failure) tell(name, row, `failed: ${outcome.failure}`);
      if (verbose) for (const miss of outcome.misses ?? []) tell(name, row, miss);
      return outcome;
    });
    const failed = count(outcomes, ({ failure }) => failure);
    console.log(JSON.stringify({ set: name, peer, rows: outcomes.length, failed, ...set.figures(outcomes) }));
  }
}

try {
  await main(readOptions(process.argv.slice(2)));
} catch (error) {
  if (!(error instanceof Problem)) throw error;
  console.error(error.message);
  process.exitCode = 2;
}
