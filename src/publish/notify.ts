import { runHook, runPostRewriteHook } from "../git/hooks.ts";
import type { Repository } from "../git/repository.ts";
import { refusal } from "../runtime/failure.ts";

/** An old commit id, and the commit that took its place. */
export type Rewrite = readonly [from: string, to: string];

/** Gives the pre-rebase hook its veto, with the arguments that `git rebase` would pass. */
export async function askPreRebaseHook(repo: Repository, args: readonly string[]): Promise<void> {
  const { passed, output } = await runHook(repo, "pre-rebase", args);
  if (passed) return;
  throw refusal("The pre-rebase hook refused.", "Do what it asks, or skip hooks with --no-verify.", { output });
}

/** Does what git does after a rebase: copies notes as configured, and tells the post-rewrite hook. */
export async function announceRewrites(
  repo: Repository,
  rewrites: readonly Rewrite[],
  { hooks, tempDir }: { hooks: boolean; tempDir: string },
): Promise<void> {
  const input = rewrites.flatMap(([from, to]) => (from === to ? [] : `${from} ${to}\n`)).join("");
  if (input === "") return;
  if (repo.config.get("notes.rewriteRef") ?? repo.git.env.GIT_NOTES_REWRITE_REF) {
    await repo.git.attempt(["notes", "copy", "--for-rewrite=rebase"], { input });
  }
  if (hooks) await runPostRewriteHook(repo, input, tempDir);
}
