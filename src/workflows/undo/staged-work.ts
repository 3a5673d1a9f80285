import { changedPaths } from "../../git/diffs.ts";
import type { Git } from "../../git/git.ts";
import { stagedAgainst } from "../../git/uncommitted.ts";
import { uncommittedAmong } from "../../git/work-tree.ts";
import type { JournalMove } from "../../publish/journal.ts";
import { survivingTrees } from "../../publish/restage.ts";
import { refusal } from "../../runtime/failure.ts";
import { listOf } from "../../runtime/words.ts";

/**
 * Whether the lines that an undone absorb gave back are still uncommitted work here. If they are gone, a redo has to
 * write them to the files. Anything in between is refused: the index would seem to take them out again.
 */
export async function isStillUncommitted(git: Git, { from, left, index }: JournalMove, tip: string): Promise<boolean> {
  const paths = await changedPaths(git, from, tip);
  const uncommitted = new Set(await uncommittedAmong(git, paths));
  if (uncommitted.size === 0) return false;
  const known = left?.index ? await survivingTrees(git, [left.index, index?.before]) : [];
  const differences = await Promise.all([tip, ...known].map((tree) => stagedAgainst(git, tree)));
  const isAsLeft = (path: string) => differences.some((files) => !files.has(Buffer.from(path).toString("latin1")));
  const changed = paths.filter((path) => !uncommitted.has(path) || !isAsLeft(path));
  if (changed.length === 0) return true;
  throw refusal(
    `Your changes to ${listOf(changed)} are not as the undo left them, so that absorb no longer fits.`,
    "Run `ai-rebase absorb` afresh, or stash your changes and redo again.",
  );
}
