import { changedLines, type FileDiff } from "../../git/diff-parser.ts";

const NAME = /[A-Za-z_][A-Za-z0-9_]{3,}/g;
const TEST_PATH = /(^|\/)(tests?|specs?|__tests__|testing)\/|(^|[/_.-])(test|spec)s?[_.-][^/]*$|Tests?\.\w+$/;

function namesIn(lines: readonly string[]): Set<string> {
  return new Set(lines.join("\n").match(NAME));
}

export interface Names {
  /** On the lines that the commit adds or removes. */
  used: Set<string>;
  /** On its added lines, and nowhere else in its diff. */
  introduced: Set<string>;
}

export function namesOf(diffs: readonly FileDiff[]): Names {
  const written = diffs.filter((diff) => !diff.minified);
  const added = namesIn(written.flatMap((diff) => changedLines(diff, "+")));
  const removed = namesIn(written.flatMap((diff) => changedLines(diff, "-")));
  const around = namesIn(written.flatMap((diff) => diff.lines.filter((line) => line.startsWith(" "))));
  return {
    used: new Set([...added, ...removed]),
    introduced: new Set([...added].filter((name) => !removed.has(name) && !around.has(name))),
  };
}

/** Looks like something a programmer named, rather than a word of prose or a keyword. */
export function isCompound(name: string): boolean {
  return /[a-z][A-Z]|[A-Za-z]_[A-Za-z]/.test(name);
}

export function isTest(path: string): boolean {
  return TEST_PATH.test(path);
}

/** What a test, a header and their source file have in common: `tests/test_page.py` and `src/page.py` give "page". */
export function unitOf(path: string): string {
  const name = path.slice(path.lastIndexOf("/") + 1).replace(/\..*$/, "");
  return name.replace(/^tests?[_-]|[_-](tests?|spec)$|Tests?$/, "").toLowerCase();
}
