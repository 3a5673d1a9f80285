// Cuts a hunk that rewrites the lines of more than one commit.
import { sum } from "../runtime/collections.ts";
import type { WovenLine } from "./hunk.ts";

/** How many of a hunk's removed and added lines one part takes. */
export interface HunkPart {
  oldCount: number;
  newCount: number;
}

/** Past this many pairs of lines, a hunk is a rewrite and not a row of corrections. */
const MOST_PAIRS = 40_000;
const ALIKE = 0.4;

/** Removed lines by the commit that wrote them. One from before the branch goes with its neighbours. */
function byOwner(removed: readonly WovenLine[]): WovenLine[][] {
  const groups: WovenLine[][] = [[]];
  let owner: number | undefined;
  for (const line of removed) {
    const position = line.addedBy?.position ?? owner;
    if (owner !== undefined && position !== owner) groups.push([]);
    owner = position;
    groups.at(-1)?.push(line);
  }
  return groups;
}

function wordsOf(text: string): Set<string> {
  return new Set(text.match(/[\w\x80-\xff]+|[^\w\s]/g));
}

function likeness(a: ReadonlySet<string>, b: ReadonlySet<string>): number {
  const shared = [...a].filter((word) => b.has(word)).length;
  return shared === 0 ? 0 : shared / (a.size + b.size - shared);
}

/** For each added line, the group that it is a new version of. Groups keep their order. */
function align(fit: readonly (readonly number[])[], groupCount: number): number[] {
  const totals: number[][] = [];
  for (const row of fit) {
    const above = totals.at(-1);
    totals.push(row.map((value, group) => value + Math.max(0, ...(above?.slice(0, group + 1) ?? []))));
  }
  const groups: number[] = [];
  let limit = groupCount;
  for (const row of totals.toReversed()) {
    const allowed = row.slice(0, limit);
    limit = allowed.indexOf(Math.max(...allowed)) + 1;
    groups.unshift(limit - 1);
  }
  return groups;
}

/** One part for each owner, if the added lines can be told apart too. Otherwise the whole, as one part. */
export function cutByOwner(removed: readonly WovenLine[], added: readonly string[]): HunkPart[] {
  const groups = byOwner(removed);
  const whole = [{ oldCount: removed.length, newCount: added.length }];
  if (groups.length < 2 || removed.length * added.length > MOST_PAIRS) return whole;
  const olds = groups.map((group) => group.map(({ text }) => wordsOf(text)));
  const fit = added
    .map(wordsOf)
    .map((words) => olds.map((group) => Math.max(...group.map((old) => likeness(words, old)))));
  const inStep = groups.flatMap((group, index) => group.map(() => index));
  const totalOf = (places: readonly number[]) => sum(places.map((group, line) => fit[line]?.[group] ?? 0));
  const aligned = align(fit, groups.length);
  // As many lines out as in are each the new version of the one in their place, unless their words say otherwise.
  const isLineForLine = removed.length === added.length && totalOf(inStep) >= totalOf(aligned) - ALIKE;
  const places = isLineForLine ? inStep : aligned;
  const isAlike = (group: number, line: number) => (fit[line]?.[group] ?? 0) >= ALIKE;
  const eachHasItsOwn = groups.every((_, group) =>
    places.some((place, line) => place === group && isAlike(group, line)),
  );
  if (!isLineForLine && !eachHasItsOwn && !places.every(isAlike)) return whole;
  return groups.map((group, index) => ({
    oldCount: group.length,
    newCount: places.filter((place) => place === index).length,
  }));
}

/** One part for each line: the first removed line with the first added one, and so on. */
export function cutByLine({ oldCount, newCount }: HunkPart): HunkPart[] {
  return Array.from({ length: Math.max(oldCount, newCount) }, (_, line) => ({
    oldCount: Number(line < oldCount),
    newCount: Number(line < newCount),
  }));
}
