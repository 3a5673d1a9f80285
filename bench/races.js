// Each race gives several tools the same job, checks what each did, and returns their times by name.
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { checkouts, OURS, tool } from "./checkouts.js";
import { jjEnvironment } from "./jj.js";
import { isInstalled, race, run } from "./measure.js";
import { CORRECTED, git, MARKED, messyBranch, STACK, stack, stageCorrections } from "./repositories.js";
import { rewind } from "./store.js";

export const UNMARKED = ", unmarked";
export const SYNC_CHECK = `${OURS}, --check`;
export const TIDY = ["tidy", "main", "--yes", "--offline"];

export function branchOf(store, files, commits) {
  return store.repository(`${files}-${commits}`, (folder) => messyBranch(folder, { files, commits }));
}

function saved(folder, name, lines) {
  const path = join(folder, ".git", name);
  writeFileSync(path, `${lines.join("\n")}\n`);
  return path;
}

/** Gives the function that checks that every fifth commit was folded with no change to the files, and rewinds. */
export function foldChecker(folder, commits) {
  const tree = git(folder, ["rev-parse", "topic^{tree}"]);
  return (name) => {
    assert.equal(git(folder, ["rev-list", "--count", "main..topic"]), String(commits * 0.8), name);
    assert.equal(git(folder, ["rev-parse", "topic^{tree}"]), tree, name);
    rewind(folder);
  };
}

/** All fold `fixup!` commits. Each checkout also gets them `UNMARKED`, as "fix typo", and must find their targets. */
export function foldRace(store, files, commits) {
  const folder = branchOf(store, files, commits);
  const marked = readFileSync(join(folder, MARKED), "utf8");
  const before = () => git(folder, ["update-ref", "refs/heads/topic", marked]);
  const env = { GIT_SEQUENCE_EDITOR: ":" };
  const ours = checkouts(...TIDY);
  const contenders = {
    git: { command: ["git", "rebase", "-i", "--autosquash", "main"], env, before },
    "git-revise": isInstalled("git", "revise", "--version") && {
      command: ["git", "revise", "--autosquash", "main"],
      before,
    },
    ...Object.fromEntries(ours.map(([name, contender]) => [name, { ...contender, before }])),
    ...Object.fromEntries(ours.map(([name, contender]) => [name + UNMARKED, contender])),
  };
  return race(folder, contenders, foldChecker(folder, commits));
}

/** Every fifth commit gets a new message. */
export function rewordRace(store, files, commits) {
  const folder = branchOf(store, files, commits);
  const ids = git(folder, ["rev-list", "--reverse", "main..topic"]).split("\n");
  const todo = ids.map((id, index) => `${index % 5 ? "pick" : "reword"} ${id}`);
  const plan = ids.flatMap((id, index) => (index % 5 ? [] : `REWORD: ${id}\nNEW_MESSAGE:\nReworded\nEND_MESSAGE`));
  const env = { GIT_SEQUENCE_EDITOR: `cp '${saved(folder, "bench-todo", todo)}'`, GIT_EDITOR: "echo Reworded >" };
  const contenders = {
    git: { command: ["git", "rebase", "-i", "main"], env },
    [OURS]: tool("main", "--yes", "--plan", saved(folder, "bench-plan", plan)),
  };
  return race(folder, contenders, (name) => {
    assert.equal(git(folder, ["rev-list", "--count", "--grep=^Reworded", "topic"]), String(commits / 5), name);
    rewind(folder);
  });
}

/**
 * jj detaches HEAD and adds refs, so it has a colocated repository of its own. It has recorded the edits before the
 * clock starts, as `git add` has for the others. It still looks at every file for changes, as each jj command does.
 */
function jjAbsorbing(store, files) {
  const jj = (folder, ...args) => run(folder, { command: ["jj", ...args], env: jjEnvironment(folder) }).stdout;
  const operation = (folder) => join(folder, ".git/bench-operation");
  const restore = (folder) => jj(folder, "op", "restore", readFileSync(operation(folder), "utf8"));
  const generate = (folder) => {
    messyBranch(folder, { files, commits: 50 });
    jj(folder, "git", "init", "--colocate");
    stageCorrections(folder, files);
    writeFileSync(operation(folder), jj(folder, "op", "log", "--no-graph", "--limit", "1", "--template", "id"));
  };
  const folder = store.repository(`${files}-50-jj`, generate, restore);
  const command = ["jj", "absorb", "--into", "main..topic"];
  return { folder, command, env: jjEnvironment(folder), before: () => restore(folder) };
}

function checkAbsorbed(folder, tree, name) {
  assert.equal(git(folder, ["rev-parse", "topic^{tree}"]), tree, name);
  assert.equal(git(folder, ["rev-list", "--count", "main..topic"]), "50", name);
  const patches = git(folder, ["log", "--patch", "-U0", "--format=%x00%s", "main..topic"]).split("\0");
  for (const index of CORRECTED) {
    const patch = patches.find((text) => text.startsWith(`Extend component number${index}\n`));
    assert(patch.includes(`+step ${index}, corrected`), `${name} did not correct commit ${index}`);
  }
}

export function absorbRace(store, files) {
  const folder = branchOf(store, files, 50);
  const before = () => {
    rewind(folder);
    stageCorrections(folder, files);
  };
  const ours = checkouts("absorb", "main", "--yes", "--offline");
  const contenders = {
    "git-absorb": isInstalled("git", "absorb", "--version") && {
      command: ["git", "absorb", "--and-rebase", "--force", "--base", "main"],
      env: { GIT_SEQUENCE_EDITOR: ":" },
      before,
    },
    jj: isInstalled("jj", "--version") && jjAbsorbing(store, files),
    ...Object.fromEntries(ours.map(([name, contender]) => [name, { ...contender, before }])),
  };
  before();
  const tree = git(folder, ["write-tree"]);
  const times = race(folder, contenders, (name) => checkAbsorbed(contenders[name].folder ?? folder, tree, name));
  rewind(folder);
  return times;
}

export function syncRace(store, files) {
  const folder = store.repository(`stack-${files}`, (path) => stack(path, files));
  const steps = STACK.map(
    (branch, level) =>
      `git rebase --onto ${STACK[level - 1] ?? "main"} ${git(folder, ["rev-parse", `${branch}~3`])} ${branch}`,
  );
  const contenders = {
    git: { command: ["sh", "-c", steps.join(" && ")] },
    ...Object.fromEntries(checkouts("sync", "--yes")),
    [SYNC_CHECK]: tool("sync", "--check"),
  };
  return race(folder, contenders, (name) => {
    assert.equal(git(folder, ["rev-list", "--count", "five..main"]), name === SYNC_CHECK ? "20" : "0", name);
    assert.equal(git(folder, ["rev-list", "--count", "main..five"]), "15", name);
    rewind(folder);
  });
}
