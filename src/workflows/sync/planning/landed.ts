import type { GitObject } from "../../../git/cat-file.ts";
import { type Commit, isMerge, listCommits, mergeBase, readCommits } from "../../../git/commits.ts";
import { changedPaths, commitsTouching, followPaths, type PathChange, readChanges } from "../../../git/diffs.ts";
import type { Git } from "../../../git/git.ts";
import { NOBODY } from "../../../git/identity.ts";
import { tryMerge } from "../../../git/merges.ts";
import { isBinary, readObjects } from "../../../git/objects.ts";
import { writeCommit } from "../../../git/write-commit.ts";
import { tallyOf } from "../../../runtime/collections.ts";
import { hasOwnLine } from "../../../runtime/lines.ts";

const TRIAL_MERGES = 40;
const CANDIDATES_PER_TIP = 3;
const MOST_FILES_COMPARED = 20;
const NO_FILE = "000000 ";

type Changes = ReadonlyMap<string, readonly PathChange[]>;

function pathsOf(changes: Changes, { id }: Commit): string[] {
  return changes.get(id)?.map(({ path }) => path) ?? [];
}

function textOf(object: GitObject | undefined): Buffer | undefined {
  return object?.type === "blob" && !isBinary(object.content) ? object.content : undefined;
}

/** Each commit that was reverted, and those that carried its work until then. */
function findReverted(commits: readonly Commit[], changes: Changes): Set<Commit> {
  const reverted = new Set<Commit>();
  const effect = ({ id }: Commit, from: "before" | "after", to: "before" | "after") =>
    changes
      .get(id)
      ?.map((change) => `${change[from]} ${change[to]} ${change.path}`)
      .join();
  const positions = new Map<string | undefined, number>();
  commits.forEach((commit, position) => {
    const named = [...commit.message.matchAll(/This reverts commit (\w+)/g)].map(([, id]) => id);
    for (const start of [...named, effect(commit, "after", "before")].flatMap((key) => positions.get(key) ?? [])) {
      const paths = new Set(pathsOf(changes, commit));
      for (const carrier of commits.slice(start, position))
        if (pathsOf(changes, carrier).some((path) => paths.has(path))) reverted.add(carrier);
    }
    positions.set(commit.id, position).set(effect(commit, "before", "after"), position);
  });
  return reverted;
}

/** What is known of a branch, beyond its commits, when a squash commit's message is all there is to go by. */
interface Circumstances {
  /** It was deleted from its remote, as after a merge. */
  isClosed?: boolean;
  /** The message has to list more commits than these. */
  needsMore?: boolean;
}

/** Whether a message is that of a squash of `tip`, whose commits have these subjects. */
export function isSquashOf(
  { message, subject }: Commit,
  tip: string,
  subjects: readonly string[],
  known: Circumstances,
): boolean {
  if (message.includes("Squashed commit of the following:") && message.includes(`\ncommit ${tip}\n`)) return true;
  const bullets = [...message.matchAll(/^\* (.+?)\r?$/gm)].map(([, text]) => text);
  const listed = tallyOf(bullets);
  if (subjects.length === 1 && known.isClosed && /^(.+) \([#!]\d+\)$/.exec(subject)?.[1] === subjects[0]) return true;
  if (subjects.length < (known.isClosed ? 1 : 2) || (known.needsMore && bullets.length <= subjects.length))
    return false;
  return [...tallyOf(subjects)].every(([text, times]) => (listed.get(text) ?? 0) >= times);
}

/** Recognises work that a target branch already has under other ids, as after a squash merge. No forge is asked. */
export class Landings {
  private readonly git: Git;
  private readonly target: string;
  private readonly commits: Commit[];
  private readonly reverted: Commit[];
  private readonly changes: Changes;
  private trialsLeft = TRIAL_MERGES;

  private constructor(git: Git, target: string, commits: Commit[], changes: Changes) {
    const reverted = findReverted(commits, changes);
    this.git = git;
    this.target = target;
    this.commits = commits.filter((commit) => !reverted.has(commit));
    this.reverted = [...reverted];
    this.changes = changes;
  }

  /** Looks at the commits of `target` that `tip` lacks and that touch `paths`. */
  static async read(git: Git, tip: string, target: string, paths: readonly string[]): Promise<Landings> {
    const commits = await readCommits(git, await commitsTouching(git, `${tip}..${target}`, paths));
    return new Landings(git, target, commits, await readChanges(git, commits));
  }

  /** Whether a change to these paths may have landed and then been taken out again. */
  mayBeReverted(changes: readonly PathChange[]): boolean {
    const paths = changes.map(({ path }) => path);
    return this.reverted.some((commit) => this.touchesAll(commit, paths));
  }

  /** The last of `series` up to which all of its work has landed. */
  async lastLanded(series: readonly Commit[], own: Changes): Promise<Commit | undefined> {
    const seen = this.commits.flatMap(({ id }) => this.changes.get(id) ?? []);
    const touched = new Set(seen.map(({ path }) => path));
    const versions = new Set(seen.map(({ path, after }) => `${after} ${path}`));
    const net = new Map<string, PathChange>();
    const prefixes: { end: Commit; identical: boolean; removed: string[]; paths: string[] }[] = [];
    for (const commit of series.filter((candidate) => !isMerge(candidate))) {
      const changes = own.get(commit.id) ?? [];
      for (const change of changes)
        net.set(change.path, { ...change, before: net.get(change.path)?.before ?? change.before });
      const effective = [...net.values()].filter(({ before, after }) => before !== after);
      if (changes.length === 0 || effective.length === 0 || !effective.every(({ path }) => touched.has(path))) continue;
      const identical = [...net.values()].every(
        ({ path, after }) => !touched.has(path) || versions.has(`${after} ${path}`),
      );
      const removed = effective.filter(({ after }) => after.startsWith(NO_FILE)).map(({ path }) => path);
      prefixes.unshift({ end: commit, identical, removed, paths: [...net.keys()] });
    }
    for (const { end, identical, removed, paths } of prefixes) {
      if (
        (identical && !(await this.renamedAny(series, removed, paths))) ||
        (await this.absorbs(end.id, pathsOf(own, end)))
      )
        return end;
    }
    return undefined;
  }

  /** Whether a whole branch seems to have landed: by its content, or by a squash commit that lists all its subjects. */
  async hasLanded(tip: string, subjects: readonly string[], known: Circumstances = {}): Promise<boolean> {
    const fork = await mergeBase(this.git, tip, this.target);
    if (fork === tip) return true;
    const paths = fork ? await changedPaths(this.git, fork, tip) : [];
    if (paths.length === 0) return false;
    const listed = this.commits.some(
      (commit) => isSquashOf(commit, tip, subjects, known) && this.touchesAll(commit, paths),
    );
    return listed || this.absorbs(tip, paths);
  }

  /** A file that the target moved is gone from its old path too, but the target has not deleted it. */
  private async renamedAny(
    series: readonly Commit[],
    removed: readonly string[],
    own: readonly string[],
  ): Promise<boolean> {
    const start = series[0]?.parents[0];
    if (removed.length === 0 || start === undefined) return false;
    const names = await followPaths(this.git, start, this.target);
    return removed.some((path) => !own.includes(names.get(path) ?? path));
  }

  private touchesAll(commit: Commit, paths: readonly string[]): boolean {
    const touched = new Set(pathsOf(this.changes, commit));
    return paths.every((path) => touched.has(path));
  }

  /** Merging `tip` changes nothing in a commit that holds its work. Later commits may have changed those lines again. */
  private async absorbs(tip: string, paths: readonly string[]): Promise<boolean> {
    const likely = this.commits.filter((commit) => this.touchesAll(commit, paths)).slice(0, CANDIDATES_PER_TIP);
    for (const holder of new Set([...likely, ...this.commits.slice(-1)])) {
      if (this.trialsLeft-- <= 0) return false;
      if (await this.lacksAddedLines(holder.id, tip, paths)) continue;
      if ((await this.addsNothing(holder.id, holder.tree, tip)) && (await this.hasRemovalsToo(holder, tip)))
        return true;
    }
    return false;
  }

  /** Rules a holder out in linear time, where merging a huge conflicted file would take seconds. */
  private async lacksAddedLines(holder: string, tip: string, paths: readonly string[]): Promise<boolean> {
    const fork = await mergeBase(this.git, holder, tip);
    if (!fork) return false;
    const sample = paths.filter((path) => !path.includes("\n")).slice(0, MOST_FILES_COMPARED);
    const blobs = await readObjects(
      this.git,
      sample.flatMap((path) => [fork, holder, tip].map((id) => `${id}:${path}`)),
    );
    return sample.some((_, index) => {
      const [before, held, after] = blobs.slice(3 * index, 3 * index + 3).map(textOf);
      // A file that one of them lacks may have been renamed, which only a merge can tell.
      return before && held && after && hasOwnLine(after, [before, held]);
    });
  }

  private async addsNothing(holder: string, tree: string, tip: string): Promise<boolean> {
    const merged = await tryMerge(this.git, holder, tip);
    return merged.conflicts.length === 0 && merged.tree === tree;
  }

  /** A merge from the fork cannot see a line that the branch added and took out again, so one is tried from there. */
  private async hasRemovalsToo({ id, tree, raw }: Commit, tip: string): Promise<boolean> {
    const series = await readCommits(this.git, await listCommits(this.git, ["--no-merges", `${id}..${tip}`]));
    const changes = await readChanges(this.git, series);
    const changedLater = new Set<string>();
    for (const commit of series.toReversed()) {
      const paths = pathsOf(changes, commit);
      if (paths.some((path) => changedLater.has(path))) {
        const grafted = await writeCommit(this.git, { tree, parents: [commit.id], raw }, NOBODY);
        if (!(await this.addsNothing(grafted, tree, tip))) return false;
      }
      for (const path of paths) changedLater.add(path);
    }
    return true;
  }
}

/** Whether all the work of `tip` is in `target`. */
export async function hasBranchLanded(git: Git, tip: string, target: string): Promise<boolean> {
  const fork = await mergeBase(git, tip, target);
  if (!fork) return false;
  const landings = await Landings.read(git, tip, target, await changedPaths(git, fork, tip));
  return landings.hasLanded(tip, []);
}
