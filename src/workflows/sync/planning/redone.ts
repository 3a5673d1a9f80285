import { findOriginals } from "../../../branches/originals.ts";
import { type Commit, isMerge, listCommits, mergeBase, readCommits } from "../../../git/commits.ts";
import { changedLines } from "../../../git/diff-parser.ts";
import { readChanges, readDiffs } from "../../../git/diffs.ts";
import type { Git } from "../../../git/git.ts";
import { shareOf } from "../../../runtime/collections.ts";

/** What a change is known by in each file: the lines it adds and removes, else the file it leaves. */
async function marksOf(git: Git, id: string, parents: readonly string[]): Promise<string[]> {
  const comparison = [{ id, parents }];
  const [diffs, changes] = await Promise.all([
    readDiffs(git, comparison, { context: 0 }),
    readChanges(git, comparison),
  ]);
  return (diffs.get(id) ?? []).flatMap((file) => {
    const telling = (sign: "+" | "-") =>
      changedLines(file, sign).flatMap((line) => (/[\p{L}\d]/u.test(line) ? `${file.path}\0${sign}${line}` : []));
    const version = changes.get(id)?.find(({ path }) => path === file.path)?.after;
    const lines = [...telling("+"), ...telling("-")];
    return lines.length > 0 && file.linesNotKept === 0 ? lines : `${file.path}\0${version}`;
  });
}

/**
 * After a reset, a parent's old commits were either redone there or handed to the child. Gives the last of
 * `oldCommits` that lives on in the parent, whole or mostly and under the same subject; those after it stay with the child.
 */
export async function lastRedone(
  git: Git,
  oldCommits: readonly Commit[],
  parentTip: string,
): Promise<Commit | undefined> {
  const last = oldCommits.at(-1);
  const fork = last && (await mergeBase(git, last.id, parentTip));
  if (!fork || fork === parentTip) return undefined;
  const inParent = new Set(await marksOf(git, parentTip, [fork]));
  const redone = async ({ id }: Commit, from: readonly string[]) =>
    shareOf(await marksOf(git, id, from), (mark) => inParent.has(mark));
  // A commit that only removes lines leaves a series that the parent contains, even if the parent has those lines.
  const takesBackWhatStands = async ({ id, parents: [parent = id] }: Commit) =>
    (await marksOf(git, parent, [id])).some((mark) => inParent.has(mark));
  const subjects = new Set(
    (await readCommits(git, await listCommits(git, [`${fork}..${parentTip}`]))).map(({ subject }) => subject),
  );
  let found: Commit | undefined;
  for (const commit of oldCommits) {
    // Either the commit itself lives on, or the series up to it does as a whole.
    const follows = found === oldCommits[oldCommits.indexOf(commit) - 1];
    if (follows && (await redone(commit, commit.parents)) >= (subjects.has(commit.subject) ? 0.5 : 1)) found = commit;
    else if ((await redone(commit, [fork])) === 1 && !(await takesBackWhatStands(commit))) found = commit;
  }
  return found;
}

/** The first of `oldCommits` that the parent dropped outright: it has no new version, and most of its lines are gone. */
export async function firstDropped(
  git: Git,
  oldCommits: readonly Commit[],
  parentTip: string,
): Promise<Commit | undefined> {
  const last = oldCommits.at(-1);
  const fork = last && (await mergeBase(git, last.id, parentTip));
  if (!fork || fork === last.id) return undefined;
  const news = await readCommits(git, await listCommits(git, [`${fork}..${parentTip}`]));
  const originals = findOriginals(oldCommits, news);
  const orphans = oldCommits.filter((commit) => !isMerge(commit) && !originals.includes(commit));
  if (orphans.length === 0) return undefined;
  const [had, has] = [new Set(await marksOf(git, last.id, [fork])), new Set(await marksOf(git, parentTip, [fork]))];
  for (const commit of orphans) {
    const lasting = (await marksOf(git, commit.id, commit.parents)).filter((mark) => had.has(mark));
    if (lasting.length > 0 && shareOf(lasting, (mark) => has.has(mark)) < 0.5) return commit;
  }
  return undefined;
}

/** Whether `earlier` commits take out all that `commit` puts in, so that it is needed even on a base that has it. */
export async function restoresWork(git: Git, commit: Commit, earlier: readonly Commit[]): Promise<boolean> {
  if (earlier.length === 0) return false;
  const takenOut = new Set<string>();
  for (const { id, parents } of earlier)
    for (const mark of await marksOf(git, parents[0] ?? id, [id])) takenOut.add(mark);
  return shareOf(await marksOf(git, commit.id, commit.parents), (mark) => takenOut.has(mark)) === 1;
}
