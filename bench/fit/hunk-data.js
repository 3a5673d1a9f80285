// The labelled hunks: a line of feature names, then a line of JSON for each change. It holds ids and numbers only.
// A hunk has `options`, each a target's position and its features, and `credits`: pairs of a position and the share
// of a labelled correction that this hunk would bring there. A stray has no credits.
import { readFileSync, writeFileSync } from "node:fs";
import { gunzipSync, gzipSync } from "node:zlib";

const FILE = new URL("data/hunks.jsonl.gz", import.meta.url);

const withOptions = (change, convert) => ({
  ...change,
  hunks: change.hunks.map((hunk) => ({ ...hunk, options: hunk.options.map(convert) })),
});

export function writeChanges(changes) {
  const names = Object.keys(changes[0].hunks[0].options[0].features);
  const pack = ({ target, features }) => [target, ...names.map((name) => Number(features[name].toFixed(2)))];
  const lines = [names, ...changes.map((change) => withOptions(change, pack))];
  writeFileSync(FILE, gzipSync(lines.map((line) => `${JSON.stringify(line)}\n`).join("")));
}

export function readChanges() {
  const lines = gunzipSync(readFileSync(FILE)).toString().trimEnd().split("\n");
  const [names, ...changes] = lines.map((line) => JSON.parse(line));
  const unpack = ([target, ...values]) => ({
    target,
    features: Object.fromEntries(names.map((name, index) => [name, values[index]])),
  });
  return changes.map((change) => withOptions(change, unpack));
}
