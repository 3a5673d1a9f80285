// Which hunks of one commit need each other, going by their text.

import { wholeLabel } from "../plan/plan.ts";
import { groupBy } from "../runtime/collections.ts";
import { definedName, importedNames, isImport } from "../syntax/declarations.ts";
import { type Hunk, textOf } from "./hunk.ts";
import { findLockGroups } from "./manifests.ts";

/** `hunk` must not come before `need`. */
export interface HunkDependency {
  hunk: Hunk;
  need: Hunk;
  /** The name or file that it is about, if it is about one. */
  name?: string;
  /** The need may be brought along. */
  pulls?: boolean;
}

const NAME = /[A-Za-z_]\w{2,}/g;
/** In `import os.path` or `import "net/http"`, what the code goes on to say. */
const LAST_NAME = /(\w+)\W*$/;
const ENDS_IMPORT = /^(}|export\b.*) from ["']/;
const SHORTEST_TELLING_LINE = 12;
const FEWEST_MOVED_LINES = 2;
const BRACKETS: Record<string, number> = { "{": 1, "}": -1, "(": 1e4, ")": -1e4, "[": 1e8, "]": -1e8 };

/** Zero if as many of each bracket close as open. */
export function bracketsOpened(lines: readonly string[]): number {
  let opened = 0;
  for (const line of lines) for (const [bracket] of line.matchAll(/[(){}[\]]/g)) opened += BRACKETS[bracket] ?? 0;
  return opened;
}

export function bracketsOpenedBy(hunk: Hunk): number {
  return bracketsOpened(textOf(hunk, "added")) - bracketsOpened(textOf(hunk, "removed"));
}

export function together(hunks: readonly Hunk[]): HunkDependency[] {
  return hunks.map((hunk, index) => ({ hunk, need: hunks[(index + 1) % hunks.length] ?? hunk }));
}

/** The two ends of a block, and whatever lies between them. */
function blockDependencies(hunks: readonly Hunk[]): HunkDependency[] {
  const dependencies: HunkDependency[] = [];
  for (const inFile of groupBy(hunks, ({ diff }) => diff).values()) {
    let group: Hunk[] = [];
    let opened = 0;
    for (const hunk of inFile.filter(({ kind }) => kind === "lines")) {
      const change = bracketsOpenedBy(hunk);
      if (change === 0) continue;
      group.push(hunk);
      opened += change;
      if (opened !== 0) continue;
      dependencies.push(...together(group));
      group = [];
    }
  }
  return dependencies;
}

/** A removed block goes whole, even if several commits wrote its lines. The inner ones alone would still parse. */
function removalDependencies(hunks: readonly Hunk[]): HunkDependency[] {
  const isBlock = (parts: readonly Hunk[]) =>
    parts.length > 1 &&
    parts.every(({ added }) => added.length === 0) &&
    parts.some((part) => bracketsOpenedBy(part) !== 0);
  return [...groupBy(hunks, ({ label }) => wholeLabel(label)).values()].filter(isBlock).flatMap(together);
}

function netLines(hunk: Hunk, side: "added" | "removed"): string[] {
  const other = new Set(textOf(hunk, side === "added" ? "removed" : "added").map((line) => line.trim()));
  return textOf(hunk, side).flatMap((line) =>
    line.trim().length >= SHORTEST_TELLING_LINE && !other.has(line.trim()) ? line.trim() : [],
  );
}

/** Lines that leave one place and arrive at another. */
function moveDependencies(hunks: readonly Hunk[]): HunkDependency[] {
  const arrivals = groupBy(
    hunks.flatMap((hunk) => netLines(hunk, "added").map((line) => ({ line, hunk }))),
    ({ line }) => line,
  );
  return hunks.flatMap((source) => {
    const left = netLines(source, "removed");
    const places = left.flatMap((line) => (arrivals.get(line)?.length === 1 ? (arrivals.get(line) ?? []) : []));
    const enough = Math.max(Math.min(FEWEST_MOVED_LINES, left.length), left.length / 2);
    return [...groupBy(places, ({ hunk }) => hunk)].flatMap(([hunk, found]) =>
      found.length >= enough ? together([source, hunk]) : [],
    );
  });
}

export interface Declaration {
  name: string;
  /** An import or an indented definition means nothing in another file. */
  isLocal: boolean;
  /** A variable with a word for a name, such as `size`. Another file means this one only if it imports it. */
  isCommonplace: boolean;
  isImported: boolean;
  /** An indented `let`, which the lines above it cannot mean. */
  startsScope: boolean;
}

export function declarationsIn(lines: readonly string[]): Declaration[] {
  return lines.flatMap((line) => {
    const isImported = isImport(line);
    const names = isImported
      ? importedNames(line.trim()).flatMap((name) => LAST_NAME.exec(name)?.[1] ?? [])
      : (definedName(line)?.split(".").slice(-1) ?? []);
    const isLocal = isImported || (/^\s/.test(line) && !/\b(def|fn|func|function)\b/.test(line));
    const isVariable = /^(export )?(const|let|var|val) /.test(line);
    const startsScope = /^\s+let /.test(line);
    return names.map((name) => ({
      name,
      isLocal,
      isImported,
      startsScope,
      isCommonplace: isVariable && /^[a-z]+$/.test(name),
    }));
  });
}

export function namesUsed(lines: readonly string[]): Set<string> {
  return new Set(lines.join("\n").match(NAME));
}

/** Pairs each hunk that brings in a name (or, for "removed", does away with one) with those that use it on that side. */
export function findUses(
  hunks: readonly Hunk[],
  side: "added" | "removed",
  mayUse = (_line: string) => true,
): { declarer: Hunk; user: Hunk }[] {
  const other = side === "added" ? "removed" : "added";
  const unchanged = new Set(hunks.flatMap((hunk) => declarationsIn(textOf(hunk, other)).map(({ name }) => name)));
  const declared = groupBy(
    hunks.flatMap((hunk) => declarationsIn(textOf(hunk, side)).map((declaration) => ({ hunk, ...declaration }))),
    ({ name }) => name,
  );
  return hunks.flatMap((user) => {
    const before = namesUsed(textOf(user, other));
    const declarers = [...namesUsed(textOf(user, side).filter(mayUse))].flatMap((name) => {
      if (unchanged.has(name) || before.has(name)) return [];
      const all = declared.get(name) ?? [];
      const inFile = all.filter(({ hunk }) => hunk.diff === user.diff);
      const importsIt = inFile.some(({ hunk, isImported }) => hunk === user && isImported);
      const own = inFile.filter(({ hunk, isImported, startsScope }) => {
        if (hunk === user) return !textOf(hunk, side).some(isImport);
        const isBelow = (hunk.change?.newStart ?? 0) > (user.change?.newStart ?? 0);
        return !(importsIt && isImported) && !(startsScope && isBelow);
      });
      const reaches = ({ isLocal, isCommonplace }: Declaration) => !isLocal && (!isCommonplace || inFile.length > 0);
      const visible = own.length > 0 ? own : all.filter(reaches);
      // A name that is declared in several places may mean any of them.
      return visible.length === 1 ? visible.map(({ hunk }) => hunk) : [];
    });
    return [...new Set(declarers)].flatMap((declarer) => (declarer === user ? [] : { declarer, user }));
  });
}

/** Pairs each hunk that puts a file at a path (or, for "removed", takes it away) with those that import it on that side. */
export function findImports(hunks: readonly Hunk[], side: "added" | "removed"): { declarer: Hunk; user: Hunk }[] {
  const fileName = ({ diff }: Hunk) => (side === "added" ? diff.path : diff.oldPath).replace(/^.*\//s, "");
  const byName = groupBy(
    hunks.filter(({ kind }) => kind === (side === "added" ? "create" : "delete") || kind === "rename"),
    (hunk) => fileName(hunk).split(".")[0],
  );
  if (byName.size === 0) return [];
  return hunks.flatMap((user) =>
    textOf(user, side)
      .filter((line) => isImport(line) || ENDS_IMPORT.test(line))
      .flatMap((line) =>
        (line.match(/[\w-]+/g) ?? []).flatMap((word) => {
          const files = byName.get(word) ?? [];
          const meant = files.length > 1 ? files.filter((file) => line.includes(fileName(file))) : files;
          return meant.length === 1 ? meant.map((declarer) => ({ declarer, user })) : [];
        }),
      ),
  );
}

/** Both ends of a block and of a move travel together. */
export function findPartners(hunks: readonly Hunk[]): HunkDependency[] {
  return hunks.length < 2
    ? []
    : [...blockDependencies(hunks), ...removalDependencies(hunks), ...moveDependencies(hunks)];
}

/** Those, and a lock file with its manifests. A name or a file never comes after its first use, nor goes before its last. */
export function findDependencies(hunks: readonly Hunk[]): HunkDependency[] {
  if (hunks.length < 2) return [];
  const uses = [...findUses(hunks, "added"), ...findImports(hunks, "added")];
  const lastUses = [...findUses(hunks, "removed"), ...findImports(hunks, "removed")];
  return [
    ...findPartners(hunks),
    ...findLockGroups(hunks).flatMap(together),
    ...uses.map(({ declarer, user }) => ({ hunk: user, need: declarer })),
    ...lastUses.map(({ declarer, user }) => ({ hunk: declarer, need: user })),
  ];
}
