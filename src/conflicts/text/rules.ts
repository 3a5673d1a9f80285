import type { Answer, ConflictHunk } from "./hunks.ts";
import { mergeSequences, mergeWords } from "./sequence-merge.ts";

export type { Answer };

export interface FileFacts {
  path: string;
  /** Both sides added the file, so there is nothing that they both added to. */
  isNew: boolean;
}

/** A merge that is often right and too often wrong to apply without asking. */
export function proposeMerge(hunk: ConflictHunk, { isNew }: FileFacts): Answer | undefined {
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
