// How a plan names some of a commit's hunks: "3", "3a", "3-9", "3/2-4" (lines), ":src/page.ts", "rest", or "*" for all.

import { wholeLabel } from "./plan.ts";

export const REST = "rest";
export const ALL = "*";

/** What a selector needs to know of a hunk. */
export interface Selectable {
  label: string;
  diff: { path: string; oldPath: string };
}

const LABELS = /^(.+)\.(rest|\d+[a-z]*(?:[-–]\d+[a-z]*)?|\d+\/\d+(?:[-–]\d+)?)$/i;
const LINES = /^(\d+)\/(\d+)(?:-(\d+))?$/;
const JSON_STRING = /"(?:[^"\\]|\\.)*"/;
const WORD = new RegExp(`(?:${JSON_STRING.source}|[^\\s,"])+|"`, "g");

/** The words of an entry. Commas part them too, and a JSON string stays whole, with its quotes. */
export function wordsOf(text: string): string[] {
  return (text.match(WORD) ?? []).map((word) => word.replace(/^[*`]+|[*`]+$/g, "")).filter(Boolean);
}

/** Undefined if it is not one JSON string. */
export function stringIn(word: string): string | undefined {
  try {
    return word.startsWith('"') ? String(JSON.parse(word)) : undefined;
  } catch {
    return undefined;
  }
}

/** Reads "77c01de.3" or "77c01de:src". The commit is "" before a bare path, and a bare commit has all its hunks. */
export function readSelector(word: string): { commit: string; selector: string } {
  const text = stringIn(word) ?? word;
  const [, owner, written] = /^([^:"]*):(.+)$/s.exec(text) ?? [];
  if (owner !== undefined && written) {
    const path = (stringIn(written) ?? written).replace(/^\.\/|\/$/g, "");
    return { commit: owner, selector: `:${path}` };
  }
  const [, commit = text, selector = ALL] = LABELS.exec(text) ?? [];
  return { commit, selector: selector.toLowerCase().replace("–", "-") };
}

/** The hunk that a selector takes single lines of, and which has to be cut for it. */
export function hunkToCut(selector: string): string | undefined {
  return LINES.exec(selector)?.[1];
}

/** None if it names nothing. `rest` is for the gate to work out. */
export function select<H extends Selectable>(hunks: readonly H[], selector: string): H[] {
  if (selector === ALL || selector === ":.") return [...hunks];
  if (selector.startsWith(":")) {
    const isUnder = (path: string) => `${path}/`.startsWith(`${selector.slice(1)}/`);
    return hunks.filter(({ diff }) => isUnder(diff.path) || isUnder(diff.oldPath));
  }
  const [, whole, firstLine, lastLine = firstLine] = LINES.exec(selector) ?? [];
  const [from, to = from] = whole ? [`${whole}/${firstLine}`, `${whole}/${lastLine}`] : selector.split("-");
  const isNamed = (name: string | undefined) => (hunk: H) => hunk.label === name || wholeLabel(hunk.label) === name;
  const start = hunks.findIndex(isNamed(from));
  return start < 0 ? [] : hunks.slice(start, hunks.findLastIndex(isNamed(to)) + 1);
}

/** The fewest labels that name `some` of a commit's hunks. */
export function labelsOf(some: readonly Selectable[], all: readonly Selectable[]): string[] {
  const chosen = new Set(some);
  const divided = new Set(all.filter((hunk) => !chosen.has(hunk)).map(({ label }) => wholeLabel(label)));
  return [...new Set(some.map(({ label }) => (divided.has(wholeLabel(label)) ? label : wholeLabel(label))))];
}
