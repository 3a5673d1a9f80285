import { isDeepStrictEqual } from "node:util";
import { keyOf } from "./declarations.ts";
import type { Hunk } from "./hunks.ts";
import { splitLines } from "./hunks.ts";
import { mergeSequences } from "./sequence-merge.ts";

/** Adding a last entry also puts a comma on the line before. Without commas, each change keeps to its own lines. */
export function withoutCommas(text: string): string {
  return text.replace(/,$/gm, "");
}

export function withCommas(text: string): string {
  return text.replace(/([^\s{[:])\n(?=\s{0,200}[^\s}\]])/g, "$1,\n");
}

/** Merges lines that each hold a whole entry, whichever side added, removed or changed it. */
function mergeEntries({ ancestor, onto, replayed }: Hunk): string[] | undefined {
  const byKey = (lines: string[]) => new Map(lines.map((line) => [keyOf(line) ?? line, line]));
  const [before, first, second] = [byKey(ancestor), byKey(onto), byKey(replayed)];
  const keys = { ancestor: [...before.keys()], onto: [...first.keys()], replayed: [...second.keys()] };
  const isSorted = (list: string[]) => isDeepStrictEqual(list, list.toSorted());
  const all = [...new Set([...keys.onto, ...keys.replayed])];
  const order = mergeSequences(keys, (a, b) => [...new Set([...a, ...b])]) ?? all;
  const merged = (Object.values(keys).every(isSorted) ? all.sort() : order).map((key) =>
    first.get(key) === before.get(key) ? second.get(key) : first.get(key),
  );
  return merged.filter((line) => line !== undefined);
}

/** A guess at the text. `isFaithfulMerge` decides whether it is right. */
export function mergeJsonHunk(hunk: Hunk): string | undefined {
  const isFlat = Object.values(hunk).every((lines: string[]) =>
    lines.every((line) => keyOf(line) && !/[{[]\s*$/.test(line)),
  );
  return (isFlat ? mergeEntries(hunk) : mergeSequences(hunk, (a, b) => [...a, ...b]))?.join("");
}

const CLASH = Symbol("both sides changed it");

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function mergeValues(ancestor: unknown, onto: unknown, replayed: unknown): unknown {
  if (isDeepStrictEqual(onto, replayed) || isDeepStrictEqual(ancestor, replayed)) return onto;
  if (isDeepStrictEqual(ancestor, onto)) return replayed;
  if (Array.isArray(ancestor) && Array.isArray(onto) && Array.isArray(replayed)) {
    const items = (list: unknown[]) => splitLines(list.map((item) => `${JSON.stringify(item)}\n`).join(""));
    const lists = { ancestor: items(ancestor), onto: items(onto), replayed: items(replayed) };
    return (
      mergeSequences(lists, (a, b) => [...new Set([...a, ...b])])?.map((item): unknown => JSON.parse(item)) ?? CLASH
    );
  }
  if (!isObject(onto) || !isObject(replayed)) return CLASH;
  const before = isObject(ancestor) ? ancestor : {};
  const entries = Object.keys({ ...onto, ...replayed }).map((key) => [
    key,
    mergeValues(before[key], onto[key], replayed[key]),
  ]);
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

/** Whether `merged` holds exactly the values that merging key by key gives, with no key changed by both sides. */
export function isFaithfulMerge(merged: string, ancestor: string, onto: string, replayed: string): boolean {
  try {
    return isDeepStrictEqual(
      JSON.parse(merged),
      mergeValues(JSON.parse(ancestor), JSON.parse(onto), JSON.parse(replayed)),
    );
  } catch {
    return false;
  }
}
