import { accessSync, constants, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Repository } from "./repository.ts";

/** `git hook run` learnt to pass standard input in 2.40. */
const HOOK_STDIN_SINCE = 2.04;

const CONFIGURED_HOOKS_SINCE = 2.054;

/** An empty event takes back a hook's earlier ones. */
function isConfigured(repo: Repository, event: string): boolean {
  const names = repo.config.entries.flatMap(([key]) => /^hook\.(.+)\.event$/.exec(key)?.[1] ?? []);
  return names.some((name) => {
    const events = repo.config.all(`hook.${name}.event`);
    return (
      events.slice(events.lastIndexOf("") + 1).includes(event) && repo.config.flag(`hook.${name}.enabled`) !== false
    );
  });
}

export function hasHook(repo: Repository, name: string): boolean {
  if (repo.gitVersion >= CONFIGURED_HOOKS_SINCE && isConfigured(repo, name)) return true;
  try {
    accessSync(join(repo.hooksDir, name), constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

export interface HookResult {
  passed: boolean;
  output: string;
}

/** Runs a hook in the user's work tree, where its tools and the branch name are. */
export async function runHook(
  repo: Repository,
  name: string,
  args: readonly string[],
  git = repo.git,
): Promise<HookResult> {
  if (!hasHook(repo, name)) return { passed: true, output: "" };
  const { code, stdout, stderr } = await git.attempt(["hook", "run", "--ignore-missing", name, "--", ...args]);
  return { passed: code === 0, output: `${stdout}${stderr}`.trim() };
}

/** `rewrites` has a line `<old id> <new id>` for each commit. Like git, this ignores the hook's verdict. */
export async function runPostRewriteHook(repo: Repository, rewrites: string, tempDir: string): Promise<void> {
  if (!hasHook(repo, "post-rewrite")) return;
  if (repo.gitVersion >= HOOK_STDIN_SINCE) {
    const file = join(tempDir, "rewritten");
    writeFileSync(file, rewrites);
    await repo.git.attempt(["hook", "run", `--to-stdin=${file}`, "post-rewrite", "--", "rebase"]);
  } else {
    // An alias gives the hook the environment that git would.
    await repo.git.attempt(["ai-rebase-hook", "rebase"], {
      input: rewrites,
      config: ['alias.ai-rebase-hook=!"$AI_REBASE_HOOK"'],
      env: { AI_REBASE_HOOK: join(repo.hooksDir, "post-rewrite") },
    });
  }
}
