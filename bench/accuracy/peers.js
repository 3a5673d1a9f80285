// Other tools that absorb staged changes. Each leaves the scratch repository as `ai-rebase absorb` does, with `topic`
// rewritten and what it declined still staged, so that the same judge can score it.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { jjEnvironment } from "../jj.js";
import { ENV } from "../repositories.js";
import { Problem } from "./problem.js";
import { failure, TIME_LIMIT_MS } from "./tool.js";

/** For a tool that makes `fixup!` commits. What it declines waits in a last commit, as a rebase needs a clean index. */
function foldingFixups(...command) {
  return async (scratch, run) => {
    const tip = await scratch.git("rev-parse", "topic");
    await run(...command);
    if ((await scratch.git("rev-parse", "topic")) === tip) return;
    await scratch.git("commit", "--allow-empty", "-m", "What was not absorbed");
    await run("git", "rebase", "--interactive", "--autosquash", "--empty=keep", "main");
    await scratch.git("reset", "--soft", "topic^");
  };
}

/** jj has no index, so the staged change is given to it as a commit. With a message, that stays even if it is emptied. */
async function absorbWithJj(scratch, run) {
  // Otherwise jj would index the whole history of the mirror for each row.
  writeFileSync(join(scratch.folder, ".git/shallow"), `${await scratch.git("rev-parse", "main")}\n`);
  await scratch.git("switch", "--create", "staged");
  await scratch.git("commit", "--allow-empty", "-m", "What was not absorbed");
  await run("jj", "git", "init", "--colocate");
  await run("jj", "absorb", "--from", "staged", "--into", "main..topic");
  const conflicted = await run("jj", "log", "--no-graph", "-r", "conflicts()", "-T", "commit_id");
  if (conflicted) throw new PeerFailure("it left a commit with conflicts");
  await scratch.git("symbolic-ref", "HEAD", "refs/heads/topic");
  await scratch.git("read-tree", "staged");
}

export const PEERS = {
  "git-absorb": { program: ["git", "absorb"], absorb: foldingFixups("git", "absorb", "--force", "--base", "main") },
  "git-autofixup": { program: ["git", "autofixup"], absorb: foldingFixups("git", "autofixup", "main") },
  jj: { program: ["jj"], absorb: absorbWithJj },
};

class PeerFailure extends Error {}

export async function demandInstalled(name) {
  const [program, ...args] = PEERS[name].program;
  const { failed } = await execa(program, [...args, "--version"], { reject: false });
  if (failed) throw new Problem(`${name} does not run. Install it, and put it on your PATH.`);
}

export class Peer {
  constructor(scratch, name) {
    this.scratch = scratch;
    this.name = name;
  }

  async #run(program, ...args) {
    const cwd = this.scratch.folder;
    const env = { ...ENV, ...jjEnvironment(cwd), GIT_SEQUENCE_EDITOR: ":" };
    const options = { cwd, env, extendEnv: false, stdin: "ignore", timeout: TIME_LIMIT_MS, reject: false };
    const run = await execa(program, args, options);
    if (run.failed) throw new PeerFailure(failure(run));
    return run.stdout;
  }

  /** Byte for byte, as a file whose line endings git converts would look modified. */
  async #checkOutIndex() {
    const info = join(this.scratch.folder, ".git/info");
    mkdirSync(info, { recursive: true });
    writeFileSync(join(info, "attributes"), "* -text -eol -ident -filter -working-tree-encoding\n");
    await this.scratch.git("checkout-index", "--all", "--index");
  }

  /** Gives what went wrong, like `Tool.absorb`. */
  async absorb() {
    const tree = await this.scratch.git("write-tree");
    await this.#checkOutIndex();
    try {
      await PEERS[this.name].absorb(this.scratch, (...command) => this.#run(...command));
    } catch (error) {
      if (error instanceof PeerFailure) return error.message;
      throw error;
    }
    return (await this.scratch.git("write-tree")) === tree ? undefined : "the final tree changed";
  }
}
