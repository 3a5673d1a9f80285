// Finds runs of whole entries in a data file by its lines alone, since a parser would take seconds over a wide one.
import { json } from "../../syntax/formats/json.ts";
import { properties } from "../../syntax/formats/lines.ts";
import { toml } from "../../syntax/formats/toml.ts";
import { yaml } from "../../syntax/formats/yaml.ts";
import type { Language } from "../../syntax/language.ts";

/** So many lines stay at each end of a text, for the rules that look at a hunk's neighbours. */
const CONTEXT_LINES = 32;
const FEWEST_LINES = 32;
const ENOUGH_LINES = 256;

export interface EntryFormat {
  /** Its group is the key, on a line that opens an entry. */
  opening: RegExp;
  /** A line with a lower level than an entry's ends the list that the entry is in. */
  levelOf(line: string): number;
  /** Whether the text around these entries means the same without them. */
  standsAlone(text: string, keys: readonly string[], lineAbove: string): boolean;
}

/** Neighbouring entries of one list, which has another after them. */
export interface EntryRun {
  start: number;
  text: string;
  keys: string[];
  /** The line that opens the next entry. */
  next: string;
}

function indentOf(line: string): number {
  const indent = line.search(/\S/);
  return indent < 0 || line[indent] === "#" ? Infinity : indent;
}

function areJsonMembers(text: string, keys: readonly string[]): boolean {
  try {
    return Object.keys(JSON.parse(`{${text}"":0}`)).length === keys.length + 1;
  } catch {
    return false;
  }
}

export const ENTRY_FORMATS = new Map<Language | undefined, EntryFormat>([
  [json, { opening: /^[ \t]*"([^"]*)" ?:/, levelOf: indentOf, standsAlone: areJsonMembers }],
  [
    yaml,
    {
      opening: /^ *(["']?[\w\x80-\xff][^:#]*):\s/,
      levelOf: indentOf,
      // Anchors, aliases, and whatever opens an entry or a document in another way.
      standsAlone: (text) => !/[\s[{,][&*]\w|^ *(\? |<<|---|\.\.\.)/m.test(text),
    },
  ],
  [
    toml,
    {
      // Of a dotted key the first part counts, as it makes a table.
      opening: /^(?:\[(?=[\w-]+\])|[ \t]*(?=(?:[\w.-]+|"[^"]*")\s*=))([\w-]+|"[^"]*")/,
      levelOf: (line) => (/^\[[\w-]+\]/.test(line) ? -1 : /^\s*\[/.test(line) ? -2 : 0),
      standsAlone: (text) => !/"""|'''/.test(text),
    },
  ],
  [
    properties,
    {
      opening: /^[ \t]*([^\s=:#!][^\s=:]*)/,
      levelOf: () => 0,
      standsAlone: (text, _keys, lineAbove) => !/\\\r?\n/.test(lineAbove + text),
    },
  ],
]);

/** The runs in some lines of a file, in order. */
export function findEntryRuns(lines: readonly string[], format: EntryFormat): EntryRun[] {
  const end = lines.length - CONTEXT_LINES;
  const levels = lines.map(format.levelOf);
  const keyAt = (index: number) => format.opening.exec(lines[index] ?? "")?.[1];
  const entriesFrom = (first: number) => {
    const level = levels[first] ?? 0;
    const keys: string[] = [];
    let last = first;
    for (let at = first; at < end && (levels[at] ?? 0) >= level && last - first < ENOUGH_LINES; at++) {
      const key = levels[at] === level ? keyAt(at) : undefined;
      if (key !== undefined) {
        keys.push(key);
        last = at;
        continue;
      }
      // Every line beside an entry must be understood, or it could hold a key that is not seen.
      if (at === first || (levels[at] === level && !/^\s*($|[\]}#!]|- )/.test(lines[at] ?? ""))) break;
    }
    return { last, keys: keys.slice(0, -1) };
  };
  const runs: EntryRun[] = [];
  let start = lines.slice(0, CONTEXT_LINES).join("").length;
  for (let first = CONTEXT_LINES; first < end; ) {
    const { last, keys } = entriesFrom(first);
    const isLong = last - first >= FEWEST_LINES;
    const text = isLong ? lines.slice(first, last).join("") : (lines[first] ?? "");
    if (isLong && format.standsAlone(text, keys, lines[first - 1] ?? ""))
      runs.push({ start, text, keys, next: lines[last] ?? "" });
    start += text.length;
    first = isLong ? last : first + 1;
  }
  return runs;
}
