// Runs the built ai-rebase in a scratch repository, as a user would.
import { fileURLToPath } from "node:url";
import { execa } from "execa";

const MAIN = fileURLToPath(new URL("../../dist/main.js", import.meta.url));
export const TIME_LIMIT_MS = 300_000;

export const EXIT = { done: 0, paused: 3, untidy: 5 };

/** Nothing of the caller's may sway a figure, but a model needs its key and its settings. */
function environment(hasModel) {
  const unwanted = hasModel ? /^GIT_/ : /^(GIT|GEMINI|OPENAI|AI_REBASE)_/;
  const kept = Object.entries(process.env).filter(([name]) => !unwanted.test(name));
  return { ...Object.fromEntries(kept), GIT_CONFIG_GLOBAL: "/dev/null", GIT_CONFIG_NOSYSTEM: "1" };
}

/** The tool did not do its job. The trial still counts, against it. */
export function failure({ exitCode, timedOut, stdout, stderr }) {
  const how = timedOut ? "ran out of time" : `exit code ${exitCode}`;
  return `${how}: ${(stderr || stdout).replace(/\s+/g, " ").slice(-300)}`;
}

export class Tool {
  constructor(scratch, modelFlags) {
    this.scratch = scratch;
    this.modelFlags = modelFlags;
  }

  run(...args) {
    return execa(process.execPath, [MAIN, ...args], {
      cwd: this.scratch.folder,
      env: environment(this.modelFlags !== undefined),
      extendEnv: false,
      stdin: "ignore",
      timeout: TIME_LIMIT_MS,
      reject: false,
    });
  }

  /** Runs a command that takes advice, from the chosen model or offline. */
  advised(...args) {
    return this.run(...args, "--json", ...(this.modelFlags ?? ["--offline"]));
  }

  /** Rewrites the branch. Gives what went wrong, if it failed or if `result` is not the tree that the index had. */
  async rewrite(args, { result = ["rev-parse", "topic^{tree}"] } = {}) {
    const tree = await this.scratch.git("write-tree");
    const run = await this.advised(...args, "--yes");
    if (run.failed) return failure(run);
    return (await this.scratch.git(...result)) === tree ? undefined : "the final tree changed";
  }

  /** What absorb declines stays staged, so it is the index that must not change. */
  absorb() {
    return this.rewrite(["absorb", "main"], { result: ["write-tree"] });
  }
}
