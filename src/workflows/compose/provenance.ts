// Carries authorship, trailers and ticket ids from the old commits to the new ones that have their lines.

import { type Commit, isMerge } from "../../git/commits.ts";
import { changedLines } from "../../git/diff-parser.ts";
import type { Diffs } from "../../git/diffs.ts";
import type { Mailmap } from "../../git/mailmap.ts";
import { type Hunk, textOf } from "../../hunks/hunk.ts";
import { withBreakingMark } from "../../messages/breaking.ts";
import { messageWith } from "../../messages/credit.ts";
import { readAutosquash } from "../../messages/message.ts";
import { lostClosings, trailersOf, withTickets, withTrailers } from "../../messages/trailers.ts";
import { addTo, groupBy } from "../../runtime/collections.ts";
import { required } from "../../runtime/failure.ts";
import type { Part } from "./arrange.ts";

/** How many of a hunk's lines each old commit wrote. */
export type SourcesOf = (hunk: Hunk) => Map<Commit, number>;

/** Punctuation alone says nothing of who wrote it, and a line with no word says so only within its file. */
const HAS_LETTER = /[\p{L}\p{N}]/u;
const HAS_WORD = /[\p{L}\p{N}_]{3}/u;

/** A line is the work of the last commit that added or removed that text in that file. */
export function traceSources(olds: readonly Commit[], diffs: Diffs): SourcesOf {
  const writers = new Map<string, Commit>();
  const binaries = new Map<string, Commit>();
  const own = olds.filter((commit) => !isMerge(commit));
  for (const commit of own) {
    for (const diff of diffs.get(commit.id) ?? []) {
      writers.set(diff.path, commit);
      if (diff.kind === "binary" && diff.after && diff.after.id !== diff.before?.id)
        binaries.set(diff.after.id, commit);
      for (const sign of ["+", "-"] as const)
        for (const line of changedLines(diff, sign))
          writers.set(`${sign}${line}`, commit).set(`${diff.path}\0${sign}${line}`, commit);
    }
  }
  return (hunk) => {
    const { path } = hunk.diff;
    const sources = new Map<Commit, number>();
    for (const line of [
      ...textOf(hunk, "added").map((text) => `+${text}`),
      ...textOf(hunk, "removed").map((text) => `-${text}`),
    ]) {
      const inFile = HAS_LETTER.test(line) ? writers.get(`${path}\0${line}`) : undefined;
      const writer = inFile ?? (HAS_WORD.test(line) ? writers.get(line) : undefined);
      if (writer) addTo(sources, writer);
    }
    const maker = hunk.kind === "rename" || hunk.kind === "mode" ? undefined : binaries.get(hunk.diff.after?.id ?? "");
    return sources.size > 0
      ? sources
      : new Map([[maker ?? writers.get(path) ?? required(own.at(-1) ?? olds.at(-1), "an old commit"), 1]]);
  };
}

export interface Credited {
  /** The old commit whose author and date it gets. */
  original: Commit;
  /** The old commits that it stands for, as the last to have any of their lines. */
  successorTo: Commit[];
  message: string;
}

export function creditParts(
  parts: readonly Part[],
  olds: readonly Commit[],
  sourcesOf: SourcesOf,
  mailmap: Mailmap,
): Credited[] {
  const tallies = parts.map(({ hunks }) => {
    const tally = new Map<Commit, number>();
    for (const hunk of hunks) for (const [commit, amount] of sourcesOf(hunk)) addTo(tally, commit, amount);
    return tally;
  });
  // A commit with no line left still has its trailers, and they go to the end of the series.
  const successors = groupBy(
    olds.filter((old) => !isMerge(old)),
    (old) => (tallies.findLastIndex((tally) => tally.has(old)) + parts.length) % parts.length,
  );
  return parts.map(({ message }, place) => {
    const tally = required(tallies[place], "a commit's sources");
    const successorTo = successors.get(place) ?? [];
    const sources = olds.filter((old) => tally.has(old) || successorTo.includes(old));
    const byAuthor = new Map<string, number>();
    const authorOf = ({ author }: Commit) => mailmap(author).email.toLowerCase();
    for (const [commit, amount] of tally) addTo(byAuthor, authorOf(commit), amount);
    const [[main] = []] = [...byAuthor].sort((a, b) => b[1] - a[1]);
    const original = required(
      sources.findLast((old) => tally.has(old) && authorOf(old) === main),
      "an author",
    );
    // The new message replaces whatever an amend! or squash! would have made of the old one.
    const donors = sources.map((old) => ({
      commit: readAutosquash(old.subject) ? { ...old, subject: "" } : old,
      isAbsorbed: successorTo.includes(old),
    }));
    // Whoever merged wrote no line, so a merge leaves only its trailers.
    const merges = place === parts.length - 1 ? olds.filter(isMerge) : [];
    const carried = withTrailers(
      messageWith({ ...original, message }, donors, mailmap),
      merges.flatMap((merge) => trailersOf(merge.message)),
    );
    const written = [carried, ...parts.map((part) => part.message)];
    const inherited = [...successorTo, ...merges].map((old) => old.message);
    const credited = withBreakingMark(withTrailers(carried, lostClosings(inherited, written)), inherited);
    return {
      original,
      successorTo,
      message: withTickets(
        credited,
        sources.map((old) => old.message),
      ),
    };
  });
}
