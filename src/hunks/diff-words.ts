import { changedLines, type FileDiff } from "../git/diff-parser.ts";
import { definedName } from "../syntax/declarations.ts";

/** Past this a commit is bulk data, whose every line would cost memory and tell nothing more. */
const MOST_LINES = 2000;
const NAME = /[A-Za-z_][A-Za-z0-9_]{2,}/g;

/** So common in code and its comments that sharing one means nothing, however few commits there are. */
export const KEYWORDS: ReadonlySet<string> = new Set(
  `and the for not are with that this from import default include define use pub mod package module require
  function func def class struct enum type const let var mut static public private void int char bool string return
  else while end new self true false null nil None True False async await assert expect test value name line file`.split(
    /\s+/,
  ),
);

/** Looks like something a programmer named, rather than a keyword or a word of prose. */
export function looksCoined(name: string): boolean {
  return /[a-z][A-Z]|[A-Za-z]_[A-Za-z]/.test(name);
}

function namesIn(lines: readonly string[]): Set<string> {
  return new Set(
    lines
      .join("\n")
      .match(NAME)
      ?.filter((name) => !KEYWORDS.has(name)),
  );
}

export interface Names {
  /** Every identifier and word on the lines that a commit adds or removes. */
  used: Set<string>;
  /** Those on one side only, which are what the change is about. */
  changed: string[];
  /** Those that it defines, or that look like names of its own. */
  coined: string[];
  /** Those that it defines, and that could hardly mean anything else. */
  defined: string[];
}

export function namesOf(diffs: readonly FileDiff[]): Names {
  const written = diffs.filter((diff) => !diff.minified);
  const linesOf = (sign: "+" | "-") => written.flatMap((diff) => changedLines(diff, sign)).slice(0, MOST_LINES);
  const addedLines = linesOf("+");
  const added = namesIn(addedLines);
  const removed = namesIn(linesOf("-"));
  const used = new Set([...added, ...removed]);
  const changed = [...used].filter((name) => added.has(name) !== removed.has(name));
  const defined = new Set(addedLines.filter((line) => /^\w/.test(line)).map(definedName));
  const declared = new Set(addedLines.map(definedName));
  return {
    used,
    changed,
    coined: changed.filter((name) => looksCoined(name) || defined.has(name)),
    defined: changed.filter((name) => defined.has(name) || (declared.has(name) && looksCoined(name))),
  };
}

/** Names in lower case, and the words that they are made of: what a message would call the same things. */
export function termsIn(texts: Iterable<string>): Set<string> {
  const terms = new Set<string>();
  for (const name of namesIn([...texts])) {
    terms.add(name.toLowerCase());
    for (const part of name.split(/_|(?<=[a-z])(?=[A-Z])/)) if (part.length > 3) terms.add(part.toLowerCase());
  }
  return terms;
}

/** What a test, a header and their source file have in common: `tests/test_page.py` and `src/page.py` give "page". */
export function unitOf(path: string): string {
  const name = path.slice(path.lastIndexOf("/") + 1).replace(/\..*$/, "");
  return name.replace(/^tests?[_-]|[_-](tests?|spec)$|Tests?$/, "").toLowerCase();
}
