import { shareOf } from "../base/collections.ts";
import { type Commit, isMerge, mergeBase, readCommits } from "../git/commits.ts";
import { changedLines } from "../git/diff-parser.ts";
import { changedPaths, commitsTouching, type PathChange, readChanges, readDiffs } from "../git/diffs.ts";
import type { Git } from "../git/git.ts";
import { tryMerge } from "../git/merges.ts";

const TRIAL_MERGES = 40;
const CANDIDATES_PER_TIP = 3;

/** Recognises work that a target branch already has under other ids, as after a squash merge. No forge is asked. */
export class Landings {
  private readonly git: Git;
  private readonly target: string;
  private readonly commits: Commit[];
  private readonly changes: Map<string, PathChange[]>;
  private trialsLeft = TRIAL_MERGES;

  private constructor(git: Git, target: string, commits: Commit[], changes: Map<string, PathChange[]>) {
    this.git = git;
    this.target = target;
    this.commits = commits;
    this.changes = changes;
  }

  /** Looks at the commits of `target` that `tip` lacks and that touch `paths`. */
  static async read(git: Git, tip: string, target: string, paths: readonly string[]): Promise<Landings> {
    const commits = await readCommits(
      git,
      paths.length > 0 ? await commitsTouching(git, `${tip}..${target}`, paths) : [],
    );
    return new Landings(git, target, commits, await readChanges(git, commits));
  }

  /** The last of `series` up to which all of its work has landed. */
  async lastLanded(series: readonly Commit[], own: ReadonlyMap<string, PathChange[]>): Promise<Commit | undefined> {
    const seen = [...this.changes.values()].flat();
    const touched = new Set(seen.map(({ path }) => path));
    const versions = new Set(seen.map(({ path, after }) => `${after} ${path}`));
    const net = new Map<string, PathChange>();
    const prefixes: { end: Commit; identical: boolean }[] = [];
    for (const commit of series.filter((candidate) => !isMerge(candidate))) {
      const changes = own.get(commit.id) ?? [];
      for (const change of changes)
        net.set(change.path, { ...change, before: net.get(change.path)?.before ?? change.before });
      const effective = [...net.values()].filter(({ before, after }) => before !== after);
      if (changes.length === 0 || effective.length === 0 || !effective.every(({ path }) => touched.has(path))) continue;
      prefixes.unshift({
        end: commit,
        identical: effective.every(({ path, after }) => versions.has(`${after} ${path}`)),
      });
    }
    for (const { end, identical } of prefixes) {
      const paths = (own.get(end.id) ?? []).map(({ path }) => path);
      if (identical || (await this.absorbs(end.id, paths))) return end;
    }
    return undefined;
  }

  /** Whether a whole branch has landed: by its content, or by a squash commit that lists all its subjects. */
  async hasLanded(tip: string, subjects: readonly string[]): Promise<boolean> {
    const fork = await mergeBase(this.git, tip, this.target);
    if (fork === tip) return true;
    const paths = fork ? await changedPaths(this.git, fork, tip) : [];
    if (paths.length === 0) return false;
    const lists = ({ message }: Commit) => subjects.every((subject) => message.includes(`\n* ${subject}\n`));
    const listed =
      subjects.length > 1 && this.commits.some((commit) => lists(commit) && this.touchesAll(commit, paths));
    return listed || this.absorbs(tip, paths);
  }

  private touchesAll(commit: Commit, paths: readonly string[]): boolean {
    const touched = new Set(this.changes.get(commit.id)?.map(({ path }) => path));
    return paths.every((path) => touched.has(path));
  }

  /** Merging `tip` changes nothing in a commit that holds its work. Later commits may have changed those lines again. */
  private async absorbs(tip: string, paths: readonly string[]): Promise<boolean> {
    const likely = this.commits.filter((commit) => this.touchesAll(commit, paths)).slice(0, CANDIDATES_PER_TIP);
    for (const { id, tree } of new Set([...likely, ...this.commits.slice(-1)])) {
      if (this.trialsLeft-- <= 0) return false;
      const merged = await tryMerge(this.git, id, tip);
      if (merged.conflicts.length === 0 && merged.tree === tree) return true;
    }
    return false;
  }
}

/**
 * After a reset, a parent's old commits were either redone there or handed to the child. Gives the last of
 * `oldCommits` whose lines mostly live on in the parent; those after it stay with the child.
 */
export async function lastRedone(
  git: Git,
  oldCommits: readonly Commit[],
  parentTip: string,
): Promise<Commit | undefined> {
  const last = oldCommits.at(-1);
  const fork = last && (await mergeBase(git, last.id, parentTip));
  if (!fork || fork === parentTip) return undefined;
  const linesOf = async (id: string, parents: readonly string[]) => {
    const files = (await readDiffs(git, [{ id, parents }], { context: 0 })).get(id) ?? [];
    return files.flatMap((file) => {
      const added = changedLines(file, "+").filter((line) => line.trim());
      return added.length > 0 ? added.map((line) => `${file.path}\0${line}`) : [file.path];
    });
  };
  const inParent = new Set(await linesOf(parentTip, [fork]));
  const redone = async ({ id }: Commit, from: readonly string[]) =>
    shareOf(await linesOf(id, from), (line) => inParent.has(line));
  let found: Commit | undefined;
  for (const commit of oldCommits) {
    // Either the commit itself lives on, or the series up to it does as a whole.
    const follows = found === oldCommits[oldCommits.indexOf(commit) - 1];
    if ((follows && (await redone(commit, commit.parents)) >= 0.5) || (await redone(commit, [fork])) === 1)
      found = commit;
  }
  return found;
}
