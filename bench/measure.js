// Times whole processes side by side, and prints each figure beside its target.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { ENV } from "./repositories.js";

export const RUNS = Number(process.env.BENCH_RUNS ?? 5);

export function run(folder, { command, env, status = 0 }) {
  const done = spawnSync(command[0], command.slice(1), { cwd: folder, env: { ...ENV, ...env }, maxBuffer: 2 ** 30 });
  if (done.status !== status) throw new Error(`${command.join(" ")} failed:\n${done.stderr}`);
  return done;
}

/**
 * The median seconds of each contender. They take turns, so that a busy moment hits all alike, and the first
 * round only warms up. `after` checks what a contender did, and puts the repository back. A contender may have a
 * `folder` of its own, and something to do `before` the clock starts.
 */
export function race(folder, contenders, after = () => {}) {
  const entries = Object.entries(contenders).filter(([, contender]) => contender);
  const times = Object.fromEntries(entries.map(([name]) => [name, []]));
  for (let round = 0; round <= RUNS; round++) {
    for (const [name, contender] of entries) {
      contender.before?.();
      const started = performance.now();
      run(contender.folder ?? folder, contender);
      if (round > 0) times[name].push((performance.now() - started) / 1000);
      after(name);
    }
  }
  return Object.fromEntries(entries.map(([name]) => [name, times[name].sort((a, b) => a - b)[Math.floor(RUNS / 2)]]));
}

/** The largest resident size of the command or any child, in MB. Needs GNU time. */
export function peakMemory(folder, contender) {
  if (!existsSync("/usr/bin/time")) return undefined;
  const { stderr } = run(folder, { ...contender, command: ["/usr/bin/time", "-f", "%M", ...contender.command] });
  return Number(stderr.toString().trim().split("\n").at(-1)) / 1024;
}

export function isInstalled(...command) {
  return spawnSync(command[0], command.slice(1)).status === 0;
}

export function report(label, value, most, detail = "") {
  const verdict = most === undefined ? "" : `${value <= most ? "within" : "MISSES"} ${most}`;
  console.log(
    `${label.padEnd(54)}${(value?.toFixed(2) ?? "n/a").padStart(7)}  ${verdict.padEnd(11)} ${detail}`.trimEnd(),
  );
}

export function reportRatio(label, ours, theirs, most) {
  report(label, ours / theirs, most, `${ours.toFixed(2)} s / ${theirs.toFixed(2)} s`);
}

/** Each contender's time as a share of the `baseline`'s, or only in seconds if that is not installed. */
export function reportShares(title, times, baseline, targets = {}) {
  console.log(`${title}, as a share of ${baseline}`);
  for (const [name, seconds] of Object.entries(times)) {
    const share = times[baseline] && seconds / times[baseline];
    report(`  ${name}`, share, share && targets[name], `${seconds.toFixed(3)} s`);
  }
}
