// The pre-commit hook sees what an absorb would take, and nothing else.

import type { Commit } from "../../git/commits.ts";
import type { Git } from "../../git/git.ts";
import { hasHook, runHook } from "../../git/hooks.ts";
import type { Repository } from "../../git/repository.ts";
import { keepCommits } from "../../git/scratch.ts";
import { withIndexCopy } from "../../git/snapshot.ts";
import { nulSeparated, writeTree } from "../../git/staging.ts";
import type { ChangedFiles } from "../../git/uncommitted.ts";
import { readUncommitted, withAllStaged } from "../../git/uncommitted.ts";
import type { Prepared } from "../../pipeline/prepare.ts";
import { refusal } from "../../runtime/failure.ts";
import type { Session } from "../../store/session.ts";

export function wantsPreCommit({ session, options }: Prepared): boolean {
  return options.hooks && !options.preview && hasHook(session.repo, "pre-commit");
}

async function ask(repo: Repository, git: Git): Promise<void> {
  const { passed, output } = await runHook(repo, "pre-commit", [], git);
  if (!passed)
    throw refusal("The pre-commit hook refused.", "Do what it asks, or skip hooks with --no-verify.", { output });
}

/**
 * Gives what the hook leaves in the index that it is given, or undefined if that has conflicts. As in `git commit`, it
 * is a copy with `all`, and where some changed files are `leftOut`.
 */
export async function askBeforeTaking(
  { repo, tempDir }: Session,
  all: boolean,
  leftOut: readonly string[],
): Promise<ChangedFiles | undefined> {
  const git = all ? await withAllStaged(repo, tempDir) : leftOut.length > 0 ? withIndexCopy(repo, tempDir) : repo.git;
  if (leftOut.length > 0)
    await git.bytes(["--literal-pathspecs", "reset", "-q", "--pathspec-from-file=-", "--pathspec-file-nul", "HEAD"], {
      input: Buffer.from(nulSeparated(leftOut), "latin1"),
    });
  await ask(repo, git);
  return (await readUncommitted({ git, gitDir: repo.gitDir }, tempDir, { all: false }))?.files;
}

/** A plan's numbers would mean other hunks once a formatter had run, so there the hook judges the result. */
export async function askAboutResult({ session, scratch, branch }: Prepared, tip: Commit): Promise<void> {
  const { repo, tempDir } = session;
  await keepCommits(repo, scratch, [tip.id], [branch.ref.id]);
  const git = withIndexCopy(repo, tempDir);
  await git.bytes(["read-tree", "--reset", tip.tree]);
  await ask(repo, git);
  if ((await writeTree(git)) !== tip.tree)
    throw refusal(
      "The pre-commit hook changed what the plan takes, so no commit was changed.",
      "See the hunks as they are now with `ai-rebase hunks --all`, and run the plan again.",
    );
}
