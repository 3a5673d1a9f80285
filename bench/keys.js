// How long the screen takes to answer a key: from its write into a pseudo-terminal to the frame that shows the result.
// node bench/keys.js takes generated branches; node bench/keys.js FOLDER UPSTREAM takes yours. It moves no branch.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { emulate } from "../test/support/emulated-terminal.js";
import { RUNS, report } from "./measure.js";
import { ENV, messyBranch } from "./repositories.js";

const TOOL = fileURLToPath(new URL("../dist/main.js", import.meta.url));
/** Longer than the screen waits before it checks a plan, so that some keys arrive while it does. */
const BETWEEN_KEYS_MS = 250;

/** Each starts on the last commit, and is undone again. */
const CHANGES = [
  [["reorder", "K"]],
  [["uncommit", "x"]],
  [
    ["preview a fold", "f"],
    ["preview a fold", "k"],
    ["fold", "\r"],
  ],
];

/** A frame that says "ready" comes from the check in the background, and is no key's answer. */
async function timeKey(screen, key, frames) {
  const [started, known] = [performance.now(), frames.length];
  const answers = () =>
    frames.slice(known).filter(({ text }) => text.includes("\x1b[2K") && !/working…|ready/.test(text));
  screen.press(key);
  while (answers().length === 0 || screen.lines().at(-1) === "working…") await sleep(2);
  await sleep(BETWEEN_KEYS_MS);
  // A target is drawn twice: the cursor first, and then what the fold would give.
  return answers().at(screen.lines().at(-1).includes("choose the commit") ? -1 : 0).at - started;
}

async function measure(label, folder, upstream, most) {
  const args = ["edit", upstream, "--offline", "--dry-run"];
  const screen = emulate([process.execPath, TOOL, ...args], { cwd: folder, env: { ...ENV, TERM: "xterm" } });
  const frames = [];
  screen.child.stdout.on("data", (text) => frames.push({ at: performance.now(), text }));
  await screen.shows(/^.*ready/);
  const times = new Map();
  const time = async (name, key) => times.set(name, [...(times.get(name) ?? []), await timeKey(screen, key, frames)]);
  for (let round = 0; round < RUNS; round++) {
    for (const keys of CHANGES) {
      await time("cursor", "G");
      for (const [name, key] of keys) await time(name, key);
      if (!screen.lines().join().includes("Not possible")) await time("undo", "u");
      while (/Esc (back|cancel)/.test(screen.lines().at(-1))) await time("cursor", "q");
      await time("cursor", "g");
    }
  }
  screen.signal("SIGTERM");
  await screen.ended();
  for (const [name, all] of times) {
    all.sort((a, b) => a - b);
    report(`${label}: ${name}, median ms`, all[all.length >> 1], most, `slowest ${all.at(-1).toFixed(0)}`);
  }
}

const [folder, upstream = "main"] = process.argv.slice(2);
if (folder) await measure("yours", folder, upstream);
else
  for (const [commits, most] of [
    [50, 50],
    [500, 200],
  ]) {
    const root = mkdtempSync(join(tmpdir(), "ai-rebase-bench-"));
    try {
      messyBranch(root, { files: 5000, commits: commits });
      await measure(`${commits} commits`, root, "main", most);
    } finally {
      rmSync(root, { recursive: true, force: true });
    }
  }
