import { once } from "node:events";
import { childEnvironment, type Environment } from "../runtime/child-environment.ts";
import { Failure } from "../runtime/failure.ts";
import { lastLines } from "../runtime/words.ts";
import { hintFor } from "./hints.ts";
import { type GitInput, type GitProcess, startGit } from "./process.ts";
import { hooksAreStalling } from "./stopping.ts";

export interface GitOptions {
  input?: GitInput;
  env?: Environment;
  /** Settings for this one command, as `key=value`. */
  config?: readonly string[];
}

export interface GitResult {
  code: number;
  stdout: Buffer;
  stderr: string;
}

const POLICY_CONFIG = [
  // In a container other work trees look deleted, and housekeeping would prune them.
  "gc.auto=0",
  "maintenance.auto=false",
  "color.ui=false",
  "log.showSignature=false",
  "i18n.logOutputEncoding=UTF-8",
  "submodule.recurse=false",
];

const POLICY_ENV = {
  // History is read as stored: rewriting a replaced or grafted view would make it permanent.
  GIT_NO_REPLACE_OBJECTS: "1",
  GIT_GRAFT_FILE: "/dev/null/none",
  GIT_OPTIONAL_LOCKS: "0",
  GIT_EDITOR: ":",
};

/** Comparing trees needs no index, yet git would read it, and expand a sparse one to every file of the repository. */
const NO_INDEX = { GIT_INDEX_FILE: "/dev/no-index" };

let trace: ((args: readonly string[]) => void) | undefined;

export function traceGit(listener: (args: readonly string[]) => void): void {
  trace = listener;
}

function commandOf(args: readonly string[]): string | undefined {
  return args.find((arg) => !arg.startsWith("-"));
}

export function gitFailure(args: readonly string[], { stdout, stderr }: GitResult, message?: string): Failure {
  const output = lastLines(stderr.trim() || stdout.toString(), 12);
  const hint = hintFor(output);
  return new Failure(message ?? `git ${commandOf(args)} failed.`, hint, { output });
}

/** Starts git in one folder. Every git process of the program goes through here and gets the same policy. */
export class Git {
  readonly folder: string;
  readonly env: Environment;

  constructor(folder: string, env: Environment = {}) {
    this.folder = folder;
    this.env = { ...childEnvironment(), ...POLICY_ENV, ...env };
  }

  with(env: Environment): Git {
    return new Git(this.folder, { ...this.env, ...env });
  }

  /** Runs git and reports how it went. A non-zero exit is a result, not an error. */
  async attempt(args: readonly string[], options: GitOptions = {}): Promise<GitResult> {
    const { stdout, ended } = this.start(args, options);
    const pieces: Buffer[] = [];
    stdout.on("data", (piece: Buffer) => pieces.push(piece));
    const [result] = await Promise.all([ended, once(stdout, "end")]);
    return { ...result, stdout: Buffer.concat(pieces) };
  }

  async bytes(args: readonly string[], options?: GitOptions): Promise<Buffer> {
    const result = await this.attempt(args, options);
    if (result.code !== 0) throw gitFailure(args, result);
    return result.stdout;
  }

  async text(args: readonly string[], options?: GitOptions): Promise<string> {
    return (await this.bytes(args, options)).toString().replace(/\n$/, "");
  }

  async lines(args: readonly string[], options?: GitOptions): Promise<string[]> {
    const text = await this.text(args, options);
    return text === "" ? [] : text.split("\n");
  }

  /** The fields of `-z` output. */
  async fields(args: readonly string[], options?: GitOptions): Promise<string[]> {
    return (await this.bytes(args, options)).toString().split("\0").slice(0, -1);
  }

  /** The answer of a command that exits 1 for "no" or "none". */
  async query(args: readonly string[], options?: GitOptions): Promise<string | undefined> {
    const result = await this.attempt(args, options);
    if (result.code > 1) throw gitFailure(args, result);
    return result.code === 0 ? result.stdout.toString().replace(/\n$/, "") : undefined;
  }

  /** Output in pieces, for more of it than should be held in memory. */
  async *stream(args: readonly string[], options: GitOptions = {}): AsyncGenerator<Buffer> {
    const { stdout, ended, stop } = this.start(args, options);
    // Awaited below, unless the reader leaves early.
    ended.catch(() => {});
    try {
      yield* stdout;
      const result = { ...(await ended), stdout: Buffer.alloc(0) };
      if (result.code !== 0) throw gitFailure(args, result);
    } finally {
      stop();
    }
  }

  /** For a caller that goes on talking to it. */
  start(args: readonly string[], { input = "", env, config = [] }: GitOptions): GitProcess {
    trace?.(args);
    // A hook keeps its veto over the move of a branch, even then.
    const hookless = hooksAreStalling() && args[0] !== "update-ref" ? ["core.hooksPath=/dev/null"] : [];
    const settings = [...POLICY_CONFIG, ...config, ...hookless].flatMap((setting) => ["-c", setting]);
    const comparesTrees = commandOf(args) === "diff-tree";
    const index = comparesTrees ? NO_INDEX : {};
    // Otherwise .gitmodules could hide that a commit moves a submodule.
    const command = comparesTrees ? args.toSpliced(args.indexOf("diff-tree") + 1, 0, "--ignore-submodules=none") : args;
    return startGit([...settings, ...command], this.folder, { ...this.env, ...index, ...env }, input);
  }
}
