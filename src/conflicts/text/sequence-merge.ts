import { diffArrays } from "diff";

/** Past this, two versions have too little in common to be merged, and comparing them would take long. */
const MOST_DIFFERENCES = 2000;

/** Replaces items `start` to `end` of the ancestor. */
export interface SequenceChange {
  start: number;
  end: number;
  items: string[];
}

export function changesBetween(ancestor: string[], side: string[]): SequenceChange[] | undefined {
  const parts = diffArrays(ancestor, side, { maxEditLength: MOST_DIFFERENCES });
  if (!parts) return undefined;
  const changes: SequenceChange[] = [];
  let position = 0;
  let open: SequenceChange | undefined;
  for (const { added, removed, value } of parts) {
    if (!added && !removed) open = undefined;
    else if (!open) {
      open = { start: position, end: position, items: [] };
      changes.push(open);
    }
    if (!added) position += value.length;
    if (open) Object.assign(open, added ? { items: open.items.concat(value) } : { end: position });
  }
  return changes;
}

/** A three-way merge that, unlike git's, accepts changes that touch as long as they do not overlap. */
export function mergeSequences({
  ancestor,
  onto,
  replayed,
}: Record<"ancestor" | "onto" | "replayed", string[]>): string[] | undefined {
  const ontoChanges = changesBetween(ancestor, onto);
  const replayedChanges = changesBetween(ancestor, replayed);
  if (!ontoChanges || !replayedChanges) return undefined;
  const merged: SequenceChange[] = [];
  for (const change of [...ontoChanges, ...replayedChanges].sort((a, b) => a.start - b.start || a.end - b.end)) {
    const last = merged.at(-1);
    if (last?.start === change.start && last.end === change.end) {
      if (last.items.join("") !== change.items.join("")) return undefined;
    } else if (last && change.start < last.end) return undefined;
    else merged.push(change);
  }
  const result = merged.flatMap(({ start, items }, index) => [
    ...ancestor.slice(merged[index - 1]?.end ?? 0, start),
    ...items,
  ]);
  return [...result, ...ancestor.slice(merged.at(-1)?.end ?? 0)];
}

/** Merges word by word, for sides that changed different parts of the same lines. */
export function mergeWords(hunk: Record<"ancestor" | "onto" | "replayed", string[]>): string | undefined {
  const words = (lines: string[]) => lines.join("").match(/[\w\x80-\xff]+(?:\.\d+)*|\s+|./gs) ?? [];
  return mergeSequences({
    ancestor: words(hunk.ancestor),
    onto: words(hunk.onto),
    replayed: words(hunk.replayed),
  })?.join("");
}
