// Generates the repositories that the benchmarks run on.
import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";

/** Node reads the file that NODE_EXTRA_CA_CERTS names at every start. */
const UNWANTED = /^(GIT_|GEMINI_|OPENAI_|AI_REBASE_|JJ_|NODE_EXTRA_CA_CERTS$)/;

export const ENV = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !UNWANTED.test(name))),
  GIT_CONFIG_GLOBAL: "/dev/null",
  GIT_CONFIG_NOSYSTEM: "1",
};

export function git(folder, args, input) {
  return execFileSync("git", args, { cwd: folder, env: ENV, input, maxBuffer: 2 ** 30, stdio: "pipe" })
    .toString()
    .trim();
}

function pathOf(file) {
  return `pkg${Math.floor(file / 1000)}/mod${Math.floor(file / 50) % 20}/file${file}.txt`;
}

/** A series of files that are spread over the tree. */
function nthFile(nth, files) {
  return (nth * 997) % files;
}

function contentOf(file, changes = {}) {
  return Array.from({ length: 20 }, (_, line) => `${changes[line] ?? `line ${line} of file ${file}`}\n`).join("");
}

/** Writes a `git fast-import` stream. */
class History {
  parts = [];
  time = 1_700_000_000;

  constructor(files) {
    this.files = files;
    this.commit(
      "main",
      "Start",
      Array.from({ length: files }, (_, file) => [pathOf(file), contentOf(file)]),
    );
  }

  commit(branch, message, files, from) {
    const data = (text) => `data ${text.length}\n${text}\n`;
    this.parts.push(
      `commit refs/heads/${branch}\ncommitter Bench <bench@example.com> ${this.time++} +0000\n${data(`${message}\n`)}`,
    );
    if (from) this.parts.push(`from refs/heads/${from}\n`);
    for (const [path, content] of files) this.parts.push(`M 644 inline ${path}\n${data(content)}`);
  }

  edit(branch, message, nth, changes, from) {
    const file = nthFile(nth, this.files);
    this.commit(branch, message, [[pathOf(file), contentOf(file, changes)]], from);
  }

  checkOut(folder, branch) {
    mkdirSync(folder, { recursive: true });
    git(folder, ["init", "-q", "-b", branch]);
    const settings = {
      "user.name": "Bench",
      "user.email": "bench@example.com",
      "gc.auto": "0",
      "maintenance.auto": "false",
    };
    for (const setting of Object.entries(settings)) git(folder, ["config", ...setting]);
    git(folder, ["fast-import", "--quiet"], this.parts.join(""));
    git(folder, ["reset", "-q", "--hard"]);
    // Files written in the same second as the index are reread on every command, which would slow git unfairly.
    execFileSync("sleep", ["1.1"]);
    git(folder, ["update-index", "--refresh"]);
  }
}

/** The file of a `messyBranch` that holds the tip of its twin, whose corrections say `fixup!`. No ref points at that. */
export const MARKED = ".git/bench-marked";

/** A branch where every fifth commit corrects one from a few commits before. */
export function messyBranch(folder, { files, commits }) {
  const history = new History(files);
  const subject = (index) => `Extend component number${index}`;
  for (const branch of ["topic", "marked"]) {
    for (let index = 0; index < commits; index++) {
      const from = index === 0 ? "main" : undefined;
      const correction = branch === "marked" ? `fixup! ${subject(index - 4)}` : "fix typo";
      if (index % 5 < 4) history.edit(branch, subject(index), index, { 5: `step ${index}` }, from);
      else history.edit(branch, correction, index - 4, { 5: `step ${index - 4}, corrected` });
    }
  }
  history.checkOut(folder, "topic");
  writeFileSync(join(folder, MARKED), git(folder, ["rev-parse", "marked"]));
  git(folder, ["branch", "-D", "marked"]);
}

/** The commits, by their index, that `stageCorrections` corrects. */
export const CORRECTED = Array.from({ length: 10 }, (_, nth) => nth * 5 + 1);

/** Stages a correction to each of ten commits of a `messyBranch`. */
export function stageCorrections(folder, files) {
  for (const index of CORRECTED) {
    const file = nthFile(index, files);
    writeFileSync(join(folder, pathOf(file)), contentOf(file, { 5: `step ${index}, corrected` }));
  }
  git(folder, ["add", "--update"]);
}

/**
 * Four commits in five add a TypeScript module that imports the one before. The fifth answers a review of those four,
 * with a hunk in each of their `functions`. Names are checked only in a version of a file that no old commit had, so
 * most modules also gain a line between their commit and the review.
 */
export function reviewedSource(folder, { commits, functions }) {
  const history = new History(100);
  history.commit("main", "Add the limits", [["src/limits.ts", "export const LOW = 1;\nexport const HIGH = 9;\n"]]);
  const source = (index, limit, hasSuccessor) => {
    const previous = index % 5 === 0 ? index - 2 : index - 1;
    const define = (_, nth) =>
      `export function stage${index}Step${nth}(value: number): number {\n` +
      `  const input = ${index === 0 ? "value" : `stage${previous}Step0(value)`};\n` +
      `  const scaled = input * ${nth + 2};\n` +
      `  const bounded = Math.min(scaled, ${limit} + ${index * functions + nth});\n` +
      "  const rounded = Math.round(bounded);\n  return rounded + LOW + HIGH;\n}\n";
    const imports = ['import { HIGH, LOW } from "./limits";\n'];
    if (index > 0) imports.push(`import { stage${previous}Step0 } from "./stage${previous}";\n`);
    const parts = [imports.join(""), ...Array.from({ length: functions }, define)];
    if (hasSuccessor) parts.push(`export const AFTER_STAGE${index} = ${index + 1};\n`);
    return [`src/stage${index}.ts`, parts.join("\n")];
  };
  for (let index = 0; index < commits; index++) {
    const from = index === 0 ? "main" : undefined;
    const reviewed = () => [4, 3, 2, 1].map((back) => source(index - back, "HIGH", back > 1));
    const added = () => [source(index, "LOW"), ...(index % 5 > 0 ? [source(index - 1, "LOW", true)] : [])];
    if (index % 5 < 4) history.commit("topic", `Add pipeline stage${index}`, added(), from);
    else history.commit("topic", "address review", reviewed());
  }
  history.checkOut(folder, "topic");
}

/** Each side adds a function to a source file of 2,000 lines: at one place if `conflicting`, or else far apart. */
export function longSource(folder, conflicting) {
  const history = new History(100);
  const define = (name) => `export function ${name}(value: number): number {\n  return value + 1;\n}\n\n`;
  const functions = Array.from({ length: 500 }, (_, index) => define(`step${index}`));
  const adding = (name, at) => [["steps.ts", functions.toSpliced(at, 0, define(name)).join("")]];
  history.commit("main", "Add the steps", [["steps.ts", functions.join("")]]);
  history.commit("topic", "Add our step", adding("ours", 250), "main");
  history.commit("main", "Add their step", adding("theirs", conflicting ? 250 : 100));
  history.checkOut(folder, "topic");
}

/** Ten commits that add 50 MB between them, and a correction. */
export function hugeDiff(folder) {
  const history = new History(100);
  const text = (name) =>
    Array.from({ length: 1000 }, (_, line) => `const value_${name}_${line} = compute(${line});`.padEnd(49)).join("\n");
  for (let index = 0; index < 10; index++) {
    const files = Array.from({ length: 100 }, (_, file) => [`data/${index}/${file}.js`, text(`${index}_${file}`)]);
    history.commit("topic", `Import table number${index}`, files, index === 0 ? "main" : undefined);
  }
  history.commit("topic", "oops", [["data/0/0.js", text("0_0").replace("compute(5)", "compute(6)")]]);
  history.checkOut(folder, "topic");
}

export const STACK = ["one", "two", "three", "four", "five"];

/** Five stacked branches of three commits each, on a main that has gained twenty. */
export function stack(folder, files) {
  const history = new History(files);
  STACK.forEach((branch, level) => {
    for (let index = 0; index < 3; index++) {
      history.edit(
        branch,
        `Build ${branch} ${index}`,
        level * 3 + index,
        { 5: branch },
        index === 0 ? (STACK[level - 1] ?? "main") : undefined,
      );
    }
  });
  for (let index = 0; index < 20; index++) history.edit("main", `Move on ${index}`, 100 + index, { 5: "main" });
  history.checkOut(folder, "five");
}

/** A fork with 50 commits, whose upstream has gained 5,000. */
export function fork(folder) {
  const history = new History(5000);
  for (let index = 0; index < 50; index++)
    history.edit("fork", `Brand ${index}`, index, { 5: "ours" }, index === 0 ? "main" : undefined);
  for (let index = 0; index < 5000; index++)
    history.edit("main", `Move on ${index}`, index % 500, { [index % 17]: `theirs ${index}` });
  history.checkOut(folder, "fork");
}
