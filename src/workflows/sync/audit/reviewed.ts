// A review may change lines on the forge, whose branch is then deleted before anybody fetches it.

import { type Commit, mergeBase, readCommits } from "../../../git/commits.ts";
import type { LineChange } from "../../../git/diff-parser.ts";
import { changedPaths, commitsTouching, readDiffs } from "../../../git/diffs.ts";
import type { Git } from "../../../git/git.ts";
import { isBinary, isRegularFile, readObjects } from "../../../git/objects.ts";
import { tryPicks } from "../../../git/picks.ts";
import type { UnmergedFile } from "../../../git/staging.ts";
import { tallyOf, unique } from "../../../runtime/collections.ts";
import { isSquashOf } from "../planning/landed.ts";

/** What was pushed to a branch that its remote has since deleted. */
export interface Submission {
  tip: string;
  /** Every commit that the branch has had. */
  versions: readonly string[];
}

/** One file, as lines. */
export interface Review {
  ancestor: readonly string[];
  submitted: readonly string[];
  squashed: readonly string[];
  /** The lines of the branch's other versions, and those that the base had before the squash. */
  known: ReadonlySet<string>;
  /** The lines that the branch has had at any time. */
  own: ReadonlySet<string>;
  /** From `submitted` to `squashed`. */
  edits: readonly LineChange[];
}

/** Whether each submitted line that the squash lacks has a new one in its place, and no removed line is back. */
export function replacesLineForLine({ ancestor, submitted, squashed, known, own, edits }: Review): boolean {
  const [before, after] = [tallyOf(ancestor), tallyOf(submitted)];
  const gain = (line: string) => (after.get(line) ?? 0) - (before.get(line) ?? 0);
  return edits.every(({ oldStart, oldCount, newStart, newCount }) => {
    const gone = submitted.slice(oldStart, oldStart + oldCount).filter((line) => gain(line) > 0);
    const come = squashed.slice(newStart, newStart + newCount);
    const isBack = (line: string) => gain(line) < 0 || (own.has(line) && !after.has(line));
    return !come.some(isBack) && come.filter((line) => !known.has(line)).length >= gone.length;
  });
}

async function wasRewritten(git: Git, file: UnmergedFile, squash: Commit, { tip, versions }: Submission) {
  const { path, ancestor, onto, replayed } = file;
  if (!onto || !replayed || onto.mode !== replayed.mode || !isRegularFile(onto.mode) || path.includes("\n"))
    return false;
  const others = [ancestor?.id ?? "", `${squash.id}^:${path}`, ...versions.map((id) => `${id}:${path}`)];
  const blobs = await readObjects(git, [replayed.id, onto.id, ...others]);
  if (blobs.some((blob) => blob && isBinary(blob.content))) return false;
  const [submitted = [], squashed = [], start = [], base = [], ...earlier] = blobs.map(
    (blob) => blob?.content.toString("latin1").split("\n") ?? [],
  );
  const diffs = await readDiffs(git, [{ id: squash.id, parents: [tip] }], { context: 0, paths: [path] });
  const [diff] = diffs.get(squash.id) ?? [];
  if (diff?.kind !== "text" || diff.status !== "modified") return false;
  const own = new Set([...start, ...submitted, ...earlier.flat()]);
  const known = new Set([...own, ...base]);
  return replacesLineForLine({ ancestor: start, submitted, squashed, known, own, edits: diff.edits });
}

async function commitTime(git: Git, id: string): Promise<number> {
  return Number(await git.text(["log", "-1", "--no-show-signature", "--format=%ct", id, "--"]));
}

/**
 * The files in which a later squash of the submission rewrote some of its lines, if it has all the others.
 * Undefined if there is no such squash.
 */
export async function findReviewEdits(
  git: Git,
  submission: Submission,
  series: readonly Commit[],
  base: string,
): Promise<string[] | undefined> {
  const { tip } = submission;
  const fork = await mergeBase(git, tip, base);
  const paths = fork ? await changedPaths(git, fork, tip) : [];
  if (!fork || paths.length === 0) return undefined;
  const subjects = series.map(({ subject }) => subject);
  const commits = await readCommits(git, await commitsTouching(git, `${tip}..${base}`, paths));
  for (const squash of commits.filter((commit) => isSquashOf(commit, tip, subjects, { isClosed: true }))) {
    if ((await commitTime(git, squash.id)) < (await commitTime(git, tip))) continue;
    // From each commit on too, or a line that the branch added and took out again would not count.
    const starts = [[fork], ...series.slice(1).map(({ parents }) => unique([...parents, fork]))];
    const picks = await tryPicks(
      git,
      starts.map((since) => ({ tree: squash.tree, since, commit: tip })),
    );
    const [picked] = picks;
    if (!picked) continue;
    const edited = picked.conflicts.map(({ path }) => path);
    let holds = true;
    for (const { tree } of picks)
      holds &&= (await changedPaths(git, squash.tree, tree)).every((path) => edited.includes(path));
    for (const file of picked.conflicts) holds &&= await wasRewritten(git, file, squash, submission);
    if (holds && (picked.clean || edited.length > 0)) return edited;
  }
  return undefined;
}
