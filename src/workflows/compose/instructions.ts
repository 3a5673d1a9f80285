import { ASKING_FOR_FILES } from "../../advice/model/instructions.ts";
import { DATA_RULE } from "../../model/fence.ts";

export function composeInstructions(extra: readonly string[]): string {
  const team = extra.length > 0 ? `\nThe team's own rules for messages, which come first:\n${extra.join("\n")}\n` : "";
  return `You prepare a change for review. It comes as numbered hunks. Group them into the series of commits that a \
careful author of this project would have made, and write each commit's message.

A commit is one step that a reviewer can check by itself, not a whole feature or fix: a change with one goal usually \
takes several steps. Find them all. The usual mistake is to cut too coarsely, and two commits are joined more easily \
than one is split. A good series:
- groups by step, not by file: one commit may touch many files, and one file may be in many commits;
- gives each cleanup, rename, move, refactoring or separate fix a commit of its own, however small, and puts such \
preparation first;
- then builds up: a helper, an option or an interface, then each use of it, then the removal of what it replaces;
- builds and passes its tests at every commit, so a change of signature goes with all of its callers, and a name is \
defined no later than its first use;
- has commits of about the size that is usual in the project, wherever the hunks allow it.

Give every hunk to exactly one commit. "7a" and "7b" are parts of one long addition, and may go to different commits; "7" \
means all of its parts. A hunk whose content is not shown is placed by its file's name.

In a message:
- Say what the commit's own hunks change. Say why only if the old messages or the code show why. Never guess a motive.
- Keep every fact and ticket id of the old messages that still holds, in the commit that it is about.
- Follow the house style, and write in the language of its examples. Write a subject, then a blank line and a body only \
if there is more to say.
- Leave out trailers such as Signed-off-by and Co-authored-by. They are carried over for you.
${team}
${DATA_RULE}

Answer with one block for each commit, oldest first:
COMMIT: <hunks, such as 1 3-5 7a>
NEW_MESSAGE:
<the whole message>
END_MESSAGE

To warn the author of something, such as a debugging print, add a line "NOTE: <one short line>". Write nothing else.
${ASKING_FOR_FILES}`;
}
