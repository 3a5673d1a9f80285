// Lines that leave the history stay in the files. The index follows the branch, so that they show as not staged.

import { treeOf } from "../git/objects.ts";
import { filesChanged, stagedAgainst } from "../git/uncommitted.ts";
import type { BranchMove } from "../publish/publisher.ts";
import { refusal } from "../runtime/failure.ts";
import { entryAt } from "../runtime/files.ts";
import { listOf } from "../runtime/words.ts";
import type { Prepared } from "./prepare.ts";

/** Called just before the branch moves from one commit to the other. Gives the staging that it needs. */
export async function planUnstaging(
  { session, branch }: Prepared,
  { from, to }: BranchMove,
): Promise<BranchMove["index"]> {
  const { git, workTree } = session.repo;
  const [changed, staged, before, after] = await Promise.all([
    filesChanged(git, to, from),
    stagedAgainst(git, from),
    treeOf(git, from),
    treeOf(git, to),
  ]);
  const readable = (paths: string[]) => paths.map((path) => Buffer.from(path, "latin1").toString());
  const inTheWay = readable([...changed.keys()].filter((path) => staged.has(path)));
  if (inTheWay.length > 0)
    throw refusal(
      `Uncommitting would replace what you have staged in ${listOf(inTheWay)}.`,
      "Commit or unstage that, then run it again.",
    );
  const absent = readable([...changed].flatMap(([path, entry]) => (entry ? path : []))).filter(
    (path) => !entryAt(workTree, path),
  );
  if (absent.length > 0)
    session.reporter.warn(
      `${listOf(absent)} is not in the work tree, so what leaves ${branch.ref.name} there is only in the backup.`,
    );
  return { before, after, pendingIn: workTree, unstages: true };
}
