import { containingAddition, independentAdditions } from "./additions.ts";
import { essenceOf } from "./formatting.ts";
import type { Hunk } from "./hunks.ts";
import { mergeSequences, mergeWords } from "./sequence-merge.ts";

export interface Answer {
  text: string;
  /** What was done, in words for the user. */
  how: string;
}

export interface FileFacts {
  path: string;
  /** Both sides added the file, so there is nothing that they both added to. */
  isNew: boolean;
}

type Rule = (hunk: Hunk, file: FileFacts) => string[] | undefined;

const SAFE_RULES: [how: string, rule: Rule][] = [
  [
    "both sides made the same change",
    ({ onto, replayed }, { path }) => (essenceOf(onto, path) === essenceOf(replayed, path) ? onto : undefined),
  ],
  [
    "one side changed only formatting",
    ({ ancestor, onto, replayed }, { path }) => {
      const before = essenceOf(ancestor, path);
      if (essenceOf(onto, path) === before) return replayed;
      return essenceOf(replayed, path) === before ? onto : undefined;
    },
  ],
  [
    "one addition contains the other",
    ({ ancestor, onto, replayed }) => (ancestor.length === 0 ? containingAddition(onto, replayed) : undefined),
  ],
  [
    "kept both sides' additions",
    ({ ancestor, onto, replayed }, { path, isNew }) =>
      ancestor.length === 0 && !isNew ? independentAdditions(onto, replayed, path) : undefined,
  ],
];

/** A resolution that is safe to apply unseen. */
export function applySafeRule(hunk: Hunk, file: FileFacts): Answer | undefined {
  for (const [how, rule] of SAFE_RULES) {
    const lines = rule(hunk, file);
    if (lines) return { text: lines.join(""), how };
  }
  return undefined;
}

/** A merge that is often right and too often wrong to apply unseen. */
export function proposeMerge(hunk: Hunk, { isNew }: FileFacts): Answer | undefined {
  if (isNew) return undefined;
  if (hunk.ancestor.length === 0)
    return { text: [...hunk.onto, ...hunk.replayed].join(""), how: "keep both additions" };
  const byLine = mergeSequences(hunk)?.join("");
  if (byLine !== undefined) return { text: byLine, how: "the sides changed neighbouring lines; take both changes" };
  const byWord = mergeWords(hunk);
  return byWord === undefined
    ? undefined
    : { text: byWord, how: "the sides changed different words; take both changes" };
}
