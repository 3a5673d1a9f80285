// All that a coding assistant needs to tidy a branch. It takes up the assistant's context, so it stays short.

export const SKILL = `---
name: ai-rebase
description: Tidy a git branch's history with ai-rebase, in place of git rebase -i. Use it to fold, split, reorder or reword commits, take a stray file out, put review fixes into their commits, or check that a branch is ready for review.
---

# Tidy a branch with ai-rebase

You write a plan; ai-rebase checks it, makes a backup and rewrites the checked-out branch. It never stops on a conflict,
and the files on disk stay as they are. Aim for commits that each do one thing, work by themselves and say what they do,
with no later commit that only corrects an earlier one. Below, BASE is the branch that yours will be merged into.

## Steps

1. Look.
   - \`ai-rebase check BASE\` lists what is wrong; exit 5 means not ready.
   - \`ai-rebase hunks BASE --stat\` lists the commits, oldest first, with one line for each hunk.
   - \`ai-rebase hunks BASE --commits A,B\` has the patches of some commits (for one, write \`A,\`). \`-- PATH\` narrows to files.
   - \`git log BASE..HEAD\` has the full messages.
2. Write a plan outside the work tree. For a first draft: \`ai-rebase tidy BASE --offline --dry-run --save-plan /tmp/plan.txt\`.
3. Try it: \`ai-rebase tidy BASE --plan /tmp/plan.txt --exact --dry-run\`. Fix the errors, which all come at once.
4. Apply it: \`ai-rebase tidy BASE --plan /tmp/plan.txt --exact --yes\`. Add \`--verify 'npm test'\` to apply only if that passes.
5. Check again. Ids change with every rewrite, so list the hunks anew before another plan.

\`ai-rebase undo --yes\` takes back the last run that changed a branch, whoever made it.

## The plan

One entry a line; \`#\` starts a comment. Any revision names a commit, as it was before the plan. A commit that no entry
names stays as it is. For a short plan, give each entry with \`-e\` in place of \`--plan\`.

| Entry | Effect |
|---|---|
| \`FIXUP: A INTO B\` | Folds all of A into B, earlier or later. B keeps its message, so reword it if it now does more. |
| \`MOVE: HUNKS INTO B\` | Moves some hunks. A commit left with none goes. |
| \`SPLIT: HUNKS AS name\` | Makes a new commit, right after the one that they leave. Other entries can name it \`@name\`. Needs a message. |
| \`REWORD: A "Add the parser"\` | A new message, as a JSON string |
| \`ORDER: B A\` | These commits fill the places that they hold now, in this order |
| \`UNCOMMIT: HUNKS\` | Out of the history, and left in the work tree. Takes a whole commit too, or \`:path\` for all that the branch did there. |
| \`DROP: A B\` | Only for an empty commit, or commits that cancel out |
| \`FLATTEN\` | Takes the merge commits out. No hunk can cross one that stays. |

HUNKS is a list of: \`A.3\`, \`A.3-9\`, \`A.3a\` (a listed part), \`A.3/2-4\` (lines of a hunk), \`A:src/page.ts\` (a file or
folder, from the top of the repository), or \`A.rest\` (those that no other entry names).

\`\`\`text
FIXUP: 543603f INTO 9be03d7
MOVE: 77c01de.1 77c01de:docs INTO 9be03d7
SPLIT: 1a2b3c4:test AS tests
NEW_MESSAGE:
Test the printer

A longer message goes between these two lines, after SPLIT or REWORD.
END_MESSAGE
MOVE: 77c01de.rest INTO @tests
UNCOMMIT: :notes.txt
\`\`\`

A hunk cannot go before one whose lines it changes. If the error names two such hunks, send both to the same commit, or
choose a later target. If the result calls a commit broken, it uses a name that comes later: move that hunk too.

## Other jobs

- Uncommitted fixes: stage them, then \`ai-rebase absorb BASE --yes\` puts each into the commit that it corrects.
  \`ai-rebase hunks BASE --all\` lists them as \`staged.N\`, for absorb's own \`-e 'MOVE: staged.1 INTO B'\`.
- Commits that are only checkpoints: \`ai-rebase hunks BASE --net --stat\` numbers the hunks of the whole change. Give
  \`ai-rebase compose BASE --plan FILE --yes\` one \`COMMIT: 1 4 5\` and message block for each new commit, in order.
- Catch up with the base: \`ai-rebase sync BASE --check\`, then \`ai-rebase sync BASE --yes --no-push\`.

## Rules

- Ask the user before \`UNCOMMIT\`, \`--force\` (a protected branch, or other people's commits) and any push.
- Never run \`ai-rebase edit\`: it needs a person at a terminal.
- With \`--json\`, standard output is one object. Exit codes: 0 done, 1 failed, 2 refused with nothing changed,
  3 conflicts, 4 verification failed, 5 not ready. \`ai-rebase help COMMAND\` has every flag.`;
