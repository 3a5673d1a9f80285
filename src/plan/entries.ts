// The entries that fit on one line. Each reader gives edits, or says what it expected.

import { groupBy, unique } from "../runtime/collections.ts";
import type { Edit } from "./plan.ts";
import { isNewCommit } from "./plan.ts";
import { ALL, readSelector, stringIn } from "./selectors.ts";

export type EntryReader = (words: string[], line: number) => Edit[] | string;

const reason = "";

function selections(words: readonly string[]): { commit: string; hunks: string[] }[] {
  const byCommit = groupBy(unique(words).map(readSelector), ({ commit }) => commit);
  return [...byCommit].map(([commit, own]) => ({ commit, hunks: own.map(({ selector }) => selector) }));
}

function nameHunks(selected: ReturnType<typeof selections>): boolean {
  return selected.length > 0 && selected.every(({ commit, hunks }) => commit !== "" && !hunks.includes(ALL));
}

/** Takes a message off the end. A quoted path differs from one by having no space after its first colon. */
function withMessage(words: readonly string[]): [words: string[], message: string] {
  const text = words.length > 1 ? stringIn(words.at(-1) ?? "") : undefined;
  return text === undefined || /^[^\s:]*:\S/.test(text) ? [[...words], ""] : [words.slice(0, -1), text];
}

const readFixup: EntryReader = ([commit, keyword, into, ...extra]) =>
  commit && into && keyword?.toUpperCase() === "INTO" && extra.length === 0
    ? [{ kind: "fold", commit, into, reason }]
    : "expected a commit id, INTO, and another commit id";

const readMove: EntryReader = (words) => {
  const [keyword, into] = words.slice(-2);
  const selected = selections(words.slice(0, -2));
  return into && keyword?.toUpperCase() === "INTO" && nameHunks(selected)
    ? selected.map((each) => ({ kind: "move", ...each, into, reason }))
    : "expected hunk ids such as 4f2a9c1.2, INTO, and a commit id";
};

const readSplit: EntryReader = (all, line) => {
  const [words, message] = withMessage(all);
  const isNamed = words.at(-2)?.toUpperCase() === "AS";
  const into = `@${isNamed ? words.at(-1)?.replace(/^@/, "") : `line${line}`}`;
  const selected = selections(isNamed ? words.slice(0, -2) : words);
  if (!isNewCommit(into)) return "the name after AS may have only letters, digits, - and _";
  return nameHunks(selected)
    ? selected.map((each) => ({ kind: "split", ...each, into, message, reason }))
    : "expected hunk ids such as 4f2a9c1.2, and perhaps AS and a name";
};

const readReword: EntryReader = ([commit, quoted, ...extra]) => {
  const message = quoted === undefined ? "" : stringIn(quoted);
  return commit && message !== undefined && extra.length === 0 && (quoted === undefined || message.trim() !== "")
    ? [{ kind: "reword", commit, message, reason }]
    : "expected exactly one commit id, and perhaps its message as a JSON string";
};

export const ENTRY_READERS: Readonly<Record<string, EntryReader>> = {
  FIXUP: readFixup,
  MOVE: readMove,
  SPLIT: readSplit,
  REWORD: readReword,
  DROP: (words) =>
    words.length > 0
      ? [{ kind: "drop", commits: unique(words), reason }]
      : "expected the ids of commits that together change nothing",
  ORDER: (words) =>
    words.length > 1
      ? [{ kind: "order", commits: words, reason }]
      : "expected two or more commit ids, in their new order",
  UNCOMMIT: (words) =>
    words.length > 0
      ? selections(words).map((each) => ({ kind: "uncommit", ...each, reason }))
      : "expected hunk ids, commit ids, or paths such as :docs/plans",
};
