import { execFileSync, spawn } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, onTestFinished } from "vitest";
import { refusedCommands, refusedFlags } from "./hints.ts";

export const PROJECT = fileURLToPath(new URL("../..", import.meta.url));
export const TOOL = [process.execPath, join(PROJECT, "dist/main.js")];

/** A folder with its own home and temporary directory, removed when the test ends. */
export function sandbox() {
  // The launcher takes a file under /dev/shm for a device, and hands the run to the host.
  const isLauncher = /(launcher|docker)[^/]*$/.test(expect.getState().testPath);
  const parent = (!isLauncher && process.env.TEST_SANDBOXES) || tmpdir();
  const root = realpathSync(mkdtempSync(join(parent, "air-test-")));
  onTestFinished(() => rmSync(root, { recursive: true, force: true, maxRetries: 5 }));
  for (const name of ["home", "tmp"]) mkdirSync(join(root, name));
  writeFileSync(
    join(root, "home/.gitconfig"),
    "[user]\nname = Test\nemail = test@example.com\n[gc]\nauto = 0\n[maintenance]\nauto = false\n",
  );
  return root;
}

export function start([command, ...args], options) {
  const child = spawn(command, args, { stdio: ["ignore", "pipe", "pipe"], ...options });
  const seen = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) {
    child[name].setEncoding("utf8").on("data", (text) => {
      seen[name] += text;
    });
  }
  const done = new Promise((resolve, reject) => {
    child.on("error", reject);
    // `text` is all the output with its wrapping undone.
    child.on("close", (code, signal) =>
      resolve({ code, signal, ...seen, text: `${seen.stdout} ${seen.stderr}`.replace(/\s+/g, " ") }),
    );
  });
  return { child, seen, done };
}

export async function until(condition, describe = () => "") {
  for (let waited = 0; waited < 90_000; waited += 10) {
    if (condition()) return;
    await new Promise((resolve) => setTimeout(resolve, 10));
  }
  throw new Error(`Gave up waiting. ${describe()}`);
}

/** Numbered lines, with some replaced: `lines(5, { 2: "two" })`. */
export function lines(amount, replaced = {}, word = "line") {
  return Array.from({ length: amount }, (_, index) => `${replaced[index + 1] ?? `${word} ${index + 1}`}\n`).join("");
}

export class Repo {
  clock = 1_700_000_000;

  constructor(root, name = "repo") {
    this.root = root;
    this.dir = join(root, name);
    const { PATH, GIT_DEFAULT_HASH, GIT_DEFAULT_REF_FORMAT } = process.env;
    const places = { HOME: join(root, "home"), TMPDIR: join(root, "tmp"), GIT_CEILING_DIRECTORIES: root };
    this.env = {
      PATH,
      GIT_DEFAULT_HASH,
      GIT_DEFAULT_REF_FORMAT,
      ...places,
      GIT_CONFIG_NOSYSTEM: "1",
      LANG: "C.UTF-8",
      TERM: "xterm",
    };
  }

  static empty(name) {
    const repo = new Repo(sandbox(), name);
    mkdirSync(repo.dir);
    repo.git("init", "-q", "-b", "main");
    return repo;
  }

  /** One commit on main, and an empty branch `topic` checked out. */
  static create(files = { "base.txt": lines(20) }, name = undefined) {
    const repo = Repo.empty(name);
    repo.commit("Start the project", files);
    repo.git("switch", "-qc", "topic");
    return repo;
  }

  /** A copy of the whole sandbox. Remotes must have relative paths. */
  copy() {
    const root = sandbox();
    cpSync(this.root, root, { recursive: true, preserveTimestamps: true });
    return new Repo(root);
  }

  bytes(args, options = {}) {
    return execFileSync("git", args, {
      cwd: this.dir,
      stdio: "pipe",
      maxBuffer: 2 ** 30,
      ...options,
      env: { ...this.env, ...options.env },
    });
  }

  git(...args) {
    return this.bytes(args).toString().trimEnd();
  }

  /** For a command that may fail: says whether it worked. */
  tryGit(...args) {
    try {
      this.bytes(args, { env: { GIT_EDITOR: ":" } });
      return true;
    } catch {
      return false;
    }
  }

  path(name) {
    return join(this.dir, name);
  }

  /** A file with null content is deleted. */
  write(files) {
    for (const [name, content] of Object.entries(files)) {
      mkdirSync(dirname(this.path(name)), { recursive: true });
      if (content === null) rmSync(this.path(name));
      else writeFileSync(this.path(name), content);
    }
  }

  read(name) {
    return readFileSync(this.path(name), "utf8");
  }

  has(name) {
    return existsSync(this.path(name));
  }

  script(name, body) {
    mkdirSync(dirname(this.path(name)), { recursive: true });
    writeFileSync(this.path(name), `#!/bin/sh\n${body}\n`, { mode: 0o755 });
    return this.path(name);
  }

  commit(message, files = {}, { args = [], config = [] } = {}) {
    this.write(files);
    this.git("add", "-A");
    const input = Buffer.concat([Buffer.from(message), Buffer.from("\n")]);
    const env = { GIT_AUTHOR_DATE: `${this.clock++} +0200` };
    this.bytes([...config, "commit", "-q", "--allow-empty", "--no-verify", "--cleanup=verbatim", "-F", "-", ...args], {
      input,
      env,
    });
    return this.looseHead() ?? this.id("HEAD");
  }

  /** Saves a process for each commit, where the branch is a plain file. */
  looseHead() {
    const ref = this.has(".git/HEAD") && /^ref: (.*)/.exec(this.read(".git/HEAD"))?.[1];
    return ref && this.has(`.git/${ref}`) ? this.read(`.git/${ref}`).trim() : undefined;
  }

  /** Commits on another branch, and comes back. */
  commitOn(branch, message, files, options) {
    const current = this.branch();
    this.git("switch", "-q", branch);
    const id = this.commit(message, files, options);
    this.git("switch", "-q", current);
    return id;
  }

  config(settings) {
    for (const [key, value] of Object.entries(settings)) this.git("config", key, value);
  }

  id(name) {
    return this.git("rev-parse", name);
  }

  branch() {
    return this.git("branch", "--show-current");
  }

  subjects(range = "main..HEAD") {
    return this.git("log", "--reverse", "--topo-order", "--format=%s", range, "--").split("\n").filter(Boolean);
  }

  message(name = "HEAD") {
    return this.git("log", "-1", "--format=%B", name);
  }

  backups() {
    return this.git("branch", "--list", "--format=%(refname:short)", "*-backup-2*").split("\n").filter(Boolean);
  }

  /** Everything that a user would call their work, apart from backups. */
  snapshot() {
    const untracked = this.git("ls-files", "-oz", "--exclude-standard").split("\0").filter(Boolean);
    return {
      head: this.branch(),
      branches: this.git("for-each-ref", "--format=%(refname) %(objectname)", "refs/heads")
        .split("\n")
        .filter((line) => !/-backup-\d{14}/.test(line)),
      ...this.uncommitted(untracked),
    };
  }

  uncommitted(untracked = this.git("ls-files", "-oz", "--exclude-standard").split("\0").filter(Boolean)) {
    const changes = (...args) =>
      this.git("diff", "-U0", "--no-color", "--no-ext-diff", ...args)
        .split("\n")
        .filter((line) => /^[-+]/.test(line));
    return {
      staged: changes("--cached"),
      unstaged: changes(),
      untracked: untracked.map((name) => [name, this.read(name)]),
      stashes: this.git("stash", "list"),
    };
  }

  /** Adds a bare remote `origin` that has main, and gives a teammate's clone of it. */
  addRemote() {
    this.git("init", "-q", "--bare", "-b", "main", "../origin.git");
    this.git("remote", "add", "origin", "../origin.git");
    this.git("push", "-qu", "origin", "main");
    this.git("clone", "-q", "../origin.git", "../teammate");
    const teammate = new Repo(this.root, "teammate");
    teammate.config({ "user.name": "Teammate", "user.email": "teammate@example.com" });
    teammate.clock += 100_000;
    return teammate;
  }

  /** Commits, and pushes the current branch. */
  publish(message, files) {
    const id = this.commit(message, files);
    this.git("push", "-q", "origin", "HEAD");
    return id;
  }

  start(...args) {
    return start([...TOOL, ...args], { cwd: this.dir, env: this.env });
  }

  /** Whatever a test makes the tool say, each hint in it must be one that can be followed. */
  async run(...args) {
    const result = await this.start(...args).done;
    const isAdvice = !args.some((arg) => /^(--help|-h|help|skill|completion|--verbose|-v|--show-prompt)$/.test(arg));
    if (isAdvice)
      expect([...refusedCommands(result.text), ...refusedFlags(args, result.text)], result.text).toEqual([]);
    return result;
  }

  /** Runs with --json, which must put exactly one object on standard output. */
  async json(...args) {
    const result = await this.run(
      ...args.toSpliced(args.includes("--") ? args.indexOf("--") : args.length, 0, "--json"),
    );
    return { ...result, ...JSON.parse(result.stdout) };
  }

  /** Saves a plan outside the work tree and applies it. */
  applyPlan(text, ...args) {
    this.write({ "../plan.txt": text });
    return this.json("main", "--plan", "../plan.txt", "--yes", ...args);
  }
}

export function fixup(commit, into) {
  return `FIXUP: ${commit} INTO ${into}\n`;
}

export function composed(hunks, message) {
  return `COMMIT: ${hunks}\nNEW_MESSAGE:\n${message}\nEND_MESSAGE\n`;
}

export function reword(commit, message) {
  return `REWORD: ${commit}\nNEW_MESSAGE:\n${message}\nEND_MESSAGE\n`;
}
