// Signs that a commit puts right a slip which did not compile, going by words alone. Only then are all files parsed.

import { changedLines, type FileDiff } from "../../git/diff-parser.ts";
import type { BranchHunks } from "../../hunks/branch-hunks.ts";
import { rulesFor } from "../../syntax/names/languages.ts";

const GO_IMPORT = /^(?:import|\t) ?(?:(\w+) )?"(?:[^"]*\/)?(\w+)"$/;
const NAME = /[A-Za-z_]\w{3,}/g;
const COMMENT_OR_STRING = /(#|\/\/).*|"[^"]*"|'[^']*'/g;
/** A commit that changes more names than this in one file is rewriting it. */
const MOST_NAMES = 20;

/** Go forbids an import that nothing uses, so one that goes without its last use was in the way already. */
function removesIdleImport(diff: FileDiff): boolean {
  if (!diff.path.endsWith(".go") || diff.status !== "modified") return false;
  const [removed, added] = [changedLines(diff, "-"), changedLines(diff, "+")];
  return removed.some((line) => {
    const [, alias, name] = GO_IMPORT.exec(line) ?? [];
    const isUsed = removed.some((other) => other.includes(`${alias ?? name}.`));
    return name !== undefined && !isUsed && !added.some((other) => other.includes(`${name}"`));
  });
}

/** Whether two names differ only within two neighbouring letters. */
function isMisspelling(a: string, b: string): boolean {
  const shorter = Math.min(a.length, b.length);
  let [start, end] = [0, 0];
  while (start < shorter && a[start] === b[start]) start++;
  while (start + end < shorter && a.at(-1 - end) === b.at(-1 - end)) end++;
  return Math.max(a.length, b.length) - start - end <= 2;
}

function namesOn(diff: FileDiff, sign: "+" | "-"): Set<string> {
  return new Set(changedLines(diff, sign).flatMap((line) => line.replace(COMMENT_OR_STRING, "").match(NAME) ?? []));
}

function respellsName(diff: FileDiff, earlier: readonly FileDiff[]): boolean {
  const [removed, added] = [namesOn(diff, "-"), namesOn(diff, "+")];
  const gone = [...removed].filter((name) => !added.has(name));
  if (gone.length > MOST_NAMES) return false;
  const come = [...added].filter((name) => !removed.has(name));
  const respelt = gone.filter((name) => come.some((other) => isMisspelling(name, other)));
  return respelt.some((name) => earlier.some((each) => namesOn(each, "+").has(name)));
}

/** A commit that is folded whole takes a spelling to the line's writer anyway. */
export function mayMendSlip(lines: BranchHunks, position: number, { isFolded }: { isFolded: boolean }): boolean {
  return lines.diffsAt(position).some((diff) => {
    if (diff.minified || !rulesFor(diff.path)?.findsCertainLacks) return false;
    const diffs = lines.fileHistoryOf({ diff }).revisions.map((revision) => revision.diff);
    const earlier = diffs.slice(0, diffs.indexOf(diff));
    return earlier.length > 0 && (removesIdleImport(diff) || (!isFolded && respellsName(diff, earlier)));
  });
}
