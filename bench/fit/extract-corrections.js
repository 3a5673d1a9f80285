// node bench/fit/extract-corrections.js MIRRORS. Writes each commit's label and features to data/corrections.csv.
import { mkdirSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { Mirrors } from "../accuracy/mirrors.js";
import { labelledBranches } from "./labelled-branches.js";
import { importSource } from "./source.js";

const [folder] = process.argv.slice(2);
if (!folder) {
  console.error("Name the folder of mirrors, as for npm run accuracy.");
  process.exit(2);
}
const { commitFeatures } = await importSource("advice/offline/commit-features.ts");

const rows = [];
for await (const { set, repo, head, lines, originals, labels } of labelledBranches(new Mirrors(resolve(folder)))) {
  for (const [position, features] of commitFeatures(lines).entries()) {
    const commit = [set, repo, head.slice(0, 12), originals[position].id.slice(0, 12), labels[position]];
    if (labels[position] !== "unknown") rows.push({ commit, features });
  }
}
const names = Object.keys(rows.find(({ features }) => features).features);
const table = [
  ["set", "repo", "head", "commit", "label", ...names],
  ...rows.map(({ commit, features }) => [
    ...commit,
    ...(features ? names.map((name) => Number(features[name].toFixed(3))) : []),
  ]),
];
mkdirSync(new URL("data", import.meta.url), { recursive: true });
writeFileSync(new URL("data/corrections.csv", import.meta.url), `${table.map((row) => row.join(",")).join("\n")}\n`);
