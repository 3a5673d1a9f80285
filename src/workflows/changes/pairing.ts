// Which of the old commits each new one comes from. `git range-diff` pairs one with one, and so has no word for a fold or
// a split; here the lines say where they went.

import type { Commit } from "../../git/commits.ts";
import { changedLines } from "../../git/diff-parser.ts";
import type { Diffs } from "../../git/diffs.ts";
import { readFoldMark } from "../../messages/marks.ts";
import { addTo, groupBy } from "../../runtime/collections.ts";

const HAS_WORD = /[\p{L}\p{N}]/u;

/** The same for two commits that add and remove the same lines, wherever in their files. */
export function patchKey({ id }: Commit, diffs: Diffs): string {
  const files = (diffs.get(id) ?? []).map((diff) => [
    diff.before?.path,
    diff.after?.path,
    diff.before?.mode === diff.after?.mode || diff.after?.mode,
    diff.kind === "text" && diff.linesNotKept === 0 ? [changedLines(diff, "-"), changedLines(diff, "+")] : diff.blobs,
  ]);
  return JSON.stringify(files);
}

function linesOf({ id }: Commit, diffs: Diffs): Set<string> {
  return new Set(
    (diffs.get(id) ?? []).flatMap((diff) => {
      const lines = (["+", "-"] as const).flatMap((sign) =>
        changedLines(diff, sign).flatMap((line) => (HAS_WORD.test(line) ? `${sign}${diff.path}\0${line.trim()}` : [])),
      );
      return lines.length > 0 ? lines : `+${diff.path}`;
    }),
  );
}

class Pairing {
  /** Each new commit's sources. */
  readonly sources: Map<Commit, Set<Commit>>;
  private readonly olds: readonly Commit[];
  private readonly news: readonly Commit[];
  private readonly lines: Map<Commit, Set<string>>;

  constructor(olds: readonly Commit[], news: readonly Commit[], diffs: Diffs) {
    this.olds = olds;
    this.news = news;
    this.sources = new Map(news.map((commit) => [commit, new Set()]));
    this.lines = new Map([...olds, ...news].map((commit) => [commit, linesOf(commit, diffs)]));
  }

  /** Pairs, in order, the commits that have no partner yet and have the same key. */
  pairBy(keyOf: (commit: Commit) => string | undefined): void {
    const waiting = groupBy(this.unpairedOlds(), keyOf);
    for (const [commit, sources] of this.sources) {
      const key = sources.size === 0 ? keyOf(commit) : undefined;
      const old = key === undefined ? undefined : waiting.get(key)?.shift();
      if (old) sources.add(old);
    }
  }

  /** Lines that left one commit and turned up in another tie the two, if they are half of what either cannot explain. */
  followLines(): void {
    const unexplained = (commit: Commit, partners: Iterable<Commit>) => {
      const known = [...partners].map((partner) => this.linesIn(partner));
      return [...this.linesIn(commit)].filter((line) => !known.some((lines) => lines.has(line)));
    };
    const gained = new Map(this.news.map((commit) => [commit, unexplained(commit, this.sources.get(commit) ?? [])]));
    const arrivals = groupBy(
      [...gained].flatMap(([commit, lines]) => lines.map((line) => ({ commit, line }))),
      ({ line }) => line,
    );
    const losses = this.olds.map((old) => ({ old, lost: unexplained(old, this.successorsOf(old)) }));
    for (const { old, lost } of losses) {
      const shared = new Map<Commit, number>();
      for (const line of lost) for (const { commit } of arrivals.get(line) ?? []) addTo(shared, commit);
      for (const [commit, amount] of shared)
        if (amount * 2 >= Math.min(lost.length, gained.get(commit)?.length ?? 0)) this.sources.get(commit)?.add(old);
    }
  }

  /** A correction may leave no line of its own: it went where its mark says, or where the lines that it removed were. */
  followCorrections(): void {
    for (const old of this.unpairedOlds()) {
      const earlier = this.olds.slice(0, this.olds.indexOf(old));
      const named = readFoldMark(old.subject)?.target;
      const removed = [...this.linesIn(old)].flatMap((line) => (line.startsWith("-") ? `+${line.slice(1)}` : []));
      const hasRemoved = (commit: Commit) => removed.some((line) => this.linesIn(commit).has(line));
      const target =
        earlier.findLast(hasRemoved) ?? earlier.find(({ subject, id }) => subject === named || id === named);
      const [successor] = target ? this.successorsOf(target) : [];
      if (target && successor && !hasRemoved(successor) && this.differ(target, successor))
        this.sources.get(successor)?.add(old);
    }
  }

  private differ(a: Commit, b: Commit): boolean {
    const [first, second] = [this.linesIn(a), this.linesIn(b)];
    return first.size !== second.size || [...first].some((line) => !second.has(line));
  }

  private linesIn(commit: Commit): ReadonlySet<string> {
    return this.lines.get(commit) ?? new Set();
  }

  private successorsOf(old: Commit): Commit[] {
    return this.news.filter((commit) => this.sources.get(commit)?.has(old));
  }

  private unpairedOlds(): Commit[] {
    const paired = new Set([...this.sources.values()].flatMap((sources) => [...sources]));
    return this.olds.filter((old) => !paired.has(old));
  }
}

/** For each new commit, its sources, oldest first. */
export function pairCommits(olds: readonly Commit[], news: readonly Commit[], diffs: Diffs): Map<Commit, Commit[]> {
  const pairing = new Pairing(olds, news, diffs);
  const keys = new Map([...olds, ...news].map((commit) => [commit, patchKey(commit, diffs)]));
  pairing.pairBy(({ id }) => id);
  pairing.pairBy((commit) => `${commit.subject}\n${keys.get(commit)}`);
  pairing.pairBy((commit) => (diffs.get(commit.id)?.length ? keys.get(commit) : undefined));
  pairing.pairBy(({ subject, author }) => `${subject}\n${author.date}`);
  pairing.pairBy(({ subject }) => subject);
  pairing.followLines();
  pairing.followCorrections();
  return new Map([...pairing.sources].map(([commit, sources]) => [commit, olds.filter((old) => sources.has(old))]));
}
