// A new series of commits, as a plan says it: which hunks of a net change go in which, oldest first.
import { listOf } from "../runtime/words.ts";
import { wholeLabel } from "./plan.ts";
import type { Selectable } from "./selectors.ts";
import { REST, readSelector, select, stringIn } from "./selectors.ts";

export interface WrittenCommit {
  /** Such as "1", "3-5" or "2b". A person may also write a path, or "rest". */
  hunks: string[];
  message: string;
  line: number;
}

/** What is wrong with a series. Labels are those of the smallest parts. */
export interface Faults {
  unknown: string[];
  repeated: string[];
  missing: string[];
}

export interface Grouping extends Faults {
  /** For each commit, the labels that it is the first to name. */
  groups: string[][];
  /** The first line that has an unknown or repeated hunk. */
  faultyLine: number | undefined;
}

function expand(written: string, labels: readonly string[]): string[] {
  const [from = "", to = from, extra] = written.toLowerCase().split(/-|–|\.\./);
  const isNamed = (name: string) => (label: string) => label === name || wholeLabel(label) === name;
  const [start, end] = [labels.findIndex(isNamed(from)), labels.findLastIndex(isNamed(to))];
  return start < 0 || extra !== undefined ? [] : labels.slice(start, end + 1);
}

/** With no NEW_MESSAGE after it, a commit's last word may be its message, as a JSON string. */
export function withOwnMessage({ hunks, line }: WrittenCommit): WrittenCommit | undefined {
  const message = hunks.length > 1 ? stringIn(hunks.at(-1) ?? "") : undefined;
  return message === undefined || message.startsWith(":") ? undefined : { hunks: hunks.slice(0, -1), message, line };
}

/** The same commits with labels for their paths and for `rest`. A word that names nothing stays, to be reported. */
export function withLabels(commits: readonly WrittenCommit[], all: readonly Selectable[]): WrittenCommit[] {
  const labels = all.map(({ label }) => label);
  const labelsFor = (word: string) => {
    if (word.toLowerCase() === REST) return [REST];
    if (expand(word, labels).length > 0 || /^[\d–.-]+$/.test(word)) return [word];
    const path = stringIn(word) ?? word;
    const found = select(all, readSelector(path.startsWith(":") ? path : `:${path}`).selector);
    return found.length > 0 ? found.map(({ label }) => label) : [word];
  };
  const spelt = commits.map((commit) => ({ ...commit, hunks: commit.hunks.flatMap(labelsFor) }));
  const named = new Set(spelt.flatMap(({ hunks }) => hunks.flatMap((written) => expand(written, labels))));
  const rest = labels.filter((label) => !named.has(label));
  return spelt.map((commit) => ({ ...commit, hunks: commit.hunks.flatMap((word) => (word === REST ? rest : word)) }));
}

/** `labels` are all that there are, in order. `due` are those that must be named; any others are passed over. */
export function groupLabels(
  commits: readonly WrittenCommit[],
  labels: readonly string[],
  due: readonly string[] = labels,
): Grouping {
  const left = new Set(due);
  const isDue = new Set(due);
  const grouping: Grouping = { groups: [], unknown: [], repeated: [], missing: [], faultyLine: undefined };
  for (const { hunks, line } of commits) {
    const unknown = hunks.filter((written) => expand(written, labels).length === 0);
    const named = [...new Set(hunks.flatMap((written) => expand(written, labels)))].filter((label) => isDue.has(label));
    const repeated = named.filter((label) => !left.has(label));
    grouping.groups.push(named.filter((label) => left.delete(label)));
    for (const label of unknown) grouping.unknown.push(label);
    for (const label of repeated) grouping.repeated.push(label);
    if (unknown.length + repeated.length > 0) grouping.faultyLine ??= line;
  }
  return { ...grouping, missing: [...left] };
}

export function describeFaults({ unknown, repeated, missing }: Faults, most: number): string | undefined {
  const faults = [
    unknown.length > 0 && `there is no hunk ${listOf(unknown, most)}`,
    repeated.length > 0 && `more than one commit has hunk ${listOf(repeated, most)}`,
    missing.length > 0 && `no commit has hunk ${listOf(missing, most)}`,
  ];
  return faults.filter(Boolean).join("; ") || undefined;
}

/** "1 3-5" for 1, 3, 4 and 5. */
export function withRanges(labels: readonly string[]): string[] {
  const ranges: [string, string][] = [];
  for (const label of labels) {
    const last = ranges.at(-1);
    if (last && Number(label) === Number(last[1]) + 1) last[1] = label;
    else ranges.push([label, label]);
  }
  return ranges.map(([from, to]) => (from === to ? from : `${from}-${to}`));
}
