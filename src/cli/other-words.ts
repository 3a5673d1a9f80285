// Words that people expect to be commands, from git and from tools like this one, and the way to do each here.

import { resolveCommit } from "../git/refs.ts";
import { usersGit } from "../git/repository.ts";
import { type Failure, refusal } from "../runtime/failure.ts";
import { firstWord, type Invocation } from "./arguments.ts";

const onScreenOr = (entry: string) => `Use \`ai-rebase edit\`, or say it in one line: \`ai-rebase -e '${entry}'\`.`;

const WAYS: [words: string[], way: string][] = [
  [["reword", "describe", "message"], onScreenOr('REWORD: HEAD "Add paging"')],
  [["fold", "squash", "fixup", "combine"], onScreenOr("FIXUP: HEAD INTO HEAD~1")],
  [["move"], onScreenOr("MOVE: HEAD:src/page.ts INTO HEAD~1")],
  [["reorder", "order", "swap"], onScreenOr("ORDER: HEAD HEAD~1")],
  [["drop", "uncommit", "remove", "delete"], onScreenOr("UNCOMMIT: HEAD")],
  [["split"], "Use `ai-rebase edit`, or have a commit cut for you: `ai-rebase compose --commits HEAD`."],
  [
    ["amend", "autosquash"],
    "`ai-rebase absorb` folds staged changes into their commits, and `ai-rebase tidy` folds fixups.",
  ],
  [
    ["rebase", "restack", "update", "pull"],
    "`ai-rebase sync` rebases on the base, and `ai-rebase edit` is like `git rebase -i`.",
  ],
  [["status", "lint", "review"], "`ai-rebase check` says what is left to tidy, and `ai-rebase log` lists the runs."],
  [["diff", "show", "list"], "`ai-rebase hunks` lists the branch's changes, commit by commit."],
  [["history", "reflog"], "`ai-rebase log` lists the runs that can be undone."],
  [["revert", "reset", "restore", "rollback"], "`ai-rebase undo` takes back the last run."],
  [["continue"], "`ai-rebase sync --continue` goes on after a pause."],
  [["abort"], "`ai-rebase sync --abort` puts everything back after a pause."],
  [["push"], "`ai-rebase sync --push` rebases and then pushes, with a lease."],
  [["flatten"], "`ai-rebase tidy --flatten` takes the merges out."],
  [["plan"], "`ai-rebase tidy --dry-run --save-plan plan.txt` writes a plan, and `ai-rebase skill` lists its entries."],
  [["version"], "`ai-rebase --version` shows it."],
];

export function wayFor(word: string): string | undefined {
  return WAYS.find(([words]) => words.includes(word))?.[1];
}

/** A better refusal, if a command line failed for starting with such a word. A branch of that name is still a branch. */
export async function withPointer(
  failure: Failure,
  args: readonly string[],
  invocation: Invocation | undefined,
): Promise<Failure | undefined> {
  const word = firstWord(args) ?? "";
  const way = wayFor(word);
  if (way === undefined || failure.kind !== "refused") return undefined;
  const isUnknown = invocation
    ? "unknown_name" in failure.data && failure.data.unknown_name === word
    : !(await resolveCommit(usersGit(process.cwd()), word).catch(() => undefined));
  if (!isUnknown) return undefined;
  const remoteBranch = /^Did you mean \S+\/(\S+)\? /.exec(failure.hint);
  const guess = remoteBranch?.[1] === word ? remoteBranch[0] : "";
  return refusal(`There is no command, branch or commit named ${word}.`, guess + way, { data: { unknown_name: word } });
}
