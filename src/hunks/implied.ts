// What a hunk needs that no scope shows: a member of some other object, a parameter, a package, a system header. Only
// types could prove these, so they go by words, and only where the branch itself brought the word in or took it out.

import { groupBy, unique } from "../runtime/collections.ts";
import { isImport } from "../syntax/declarations.ts";
import { isSourceFile } from "../syntax/names/source-files.ts";
import type { BranchHunks } from "./branch-hunks.ts";
import type { HunkDependency } from "./dependencies.ts";
import { together } from "./dependencies.ts";
import type { WovenLine } from "./hunk.ts";
import { type Hunk, textOf, withOwnText } from "./hunk.ts";
import { findLockGroups, isManifest } from "./manifests.ts";

type Side = "added" | "removed";

const MEMBER = /(?:\.|::|->)([A-Za-z_]\w{3,})|[(,]\s*([a-z_]\w{3,})=(?!=)/g;
const SIGNATURE = /^\s*(?:[\w<>[\]*&,]+\s+\**){0,6}?(?:\([^()]*\)\s*)?(\w+)\s*(?:<[^()]*>)?\(([^()]*)\)[^;]*[{:]\s*$/;
const VARIANT = /^\s+([A-Z]\w+)\s*(?:[,({]|= |$)|^\s+pub (\w+):/;
const CONTROL = /^\s*(\} ?)?(if|elif|else|for|while|switch|catch|match|with|return|except|case)\b/;
const TYPED = /\.(go|rs|java|kt|cs|[ch](pp)?|cc|tsx?)$/;
const PACKAGE = /^\s*(?:require\s+)?["']?([@A-Za-z][\w./@-]+)/;
/** Rust needs no import to use a package. */
const CRATE = /(?<![\w:])([a-z]\w*)::/g;
const SYSTEM_HEADER = /^\s*#\s*include\s*<([^>]+)>/;
const LONGEST_LINE = 400;

function linesOf(hunk: Hunk, side: Side): string[] {
  return textOf(hunk, side).filter((line) => line.length <= LONGEST_LINE);
}

/** What `read` finds on one side of a hunk and not on the other. */
function onlyOn(hunk: Hunk, side: Side, read: (line: string) => string[]): string[] {
  const own = linesOf(hunk, side).flatMap(read);
  const other = new Set(own.length > 0 ? linesOf(hunk, side === "added" ? "removed" : "added").flatMap(read) : []);
  return unique(own).filter((item) => !other.has(item));
}

function signatureIn(line: string): { name: string; parameters: string } | undefined {
  const [, name, parameters = ""] = (!CONTROL.test(line) && /[{:]\s*$/.test(line) && SIGNATURE.exec(line)) || [];
  return name ? { name, parameters } : undefined;
}

function membersDefined(line: string): string[] {
  const signature = signatureIn(line);
  if (!signature) return VARIANT.exec(line)?.slice(1).filter(Boolean) ?? [];
  return [signature.name, ...(signature.parameters.match(/\w+(?=(: [^,=]+)? ?=)/g) ?? [])];
}

function membersUsed(line: string): string[] {
  return signatureIn(line) ? [] : [...line.matchAll(MEMBER)].map(([, member, keyword]) => member ?? keyword ?? "");
}

/** A use needs what provides it, and taking that away needs the use gone. */
function link(
  side: Side,
  providers: Iterable<readonly [Hunk, string[]]>,
  users: readonly Hunk[],
  used: (line: string) => string[],
): HunkDependency[] {
  const byName = groupBy(
    [...providers].flatMap(([hunk, names]) => names.map((name) => ({ hunk, name }))),
    ({ name }) => name,
  );
  if (byName.size === 0) return [];
  return users.flatMap((user) =>
    onlyOn(user, side, used).flatMap((name) => {
      const [only, rival] = byName.get(name) ?? [];
      if (!only || rival || only.hunk === user) return [];
      return side === "added" ? { hunk: user, need: only.hunk, name } : { hunk: only.hunk, need: user, name };
    }),
  );
}

/** Whether a file had the word before a commit, as far as its lines have been read. */
function hadWord(lines: BranchHunks, hunk: Hunk, word: string, before: number): boolean {
  const isOlder = ({ addedBy }: WovenLine) => !addedBy || addedBy.position < before;
  return lines.fileHistoryOf(hunk).lines?.some((line) => isOlder(line) && line.text.includes(word)) ?? false;
}

function findMembers(lines: BranchHunks, source: readonly Hunk[]): HunkDependency[] {
  // A new file's members are out of reach until its own name is there, which scopes do show.
  const providers = source
    .filter(({ kind }) => kind === "lines")
    .map((hunk) => [hunk, onlyOn(hunk, "added", membersDefined)] as const);
  return link("added", providers, source, membersUsed).filter(
    ({ hunk, need, name = "" }) =>
      need.position <= hunk.position && ![hunk, need].some((each) => hadWord(lines, each, name, need.position)),
  );
}

function findPackages(hunks: readonly Hunk[], source: readonly Hunk[]): HunkDependency[] {
  const spelt = (name: string) => name.toLowerCase().replaceAll("-", "_");
  const declared = (line: string) => PACKAGE.exec(line)?.slice(1).map(spelt) ?? [];
  const imported = (line: string) =>
    isImport(line) || /^\s+"[\w./-]+"$/.test(line)
      ? [
          /["']((?:@[\w.-]+\/|[\w-]+\.\w+\/[\w.-]+\/)?[\w.-]+)/.exec(line)?.[1] ??
            /^\s*(?:pub )?\w+ (\w+)/.exec(line)?.[1] ??
            "",
        ].map(spelt)
      : [...line.matchAll(CRATE)].map(([, name = ""]) => name);
  const manifests = hunks.filter(({ diff }) => isManifest(diff.path));
  return (["added", "removed"] as const).flatMap((side) =>
    link(
      side,
      manifests.map((hunk) => [hunk, onlyOn(hunk, side, declared)] as const),
      source,
      imported,
    ),
  );
}

/** A function's new parameters and the calls that change with them go together. */
function findSignatures(source: readonly Hunk[]): HunkDependency[] {
  const arity = (list: string) => (list.trim() === "" ? 0 : list.replace(/,\s*$/, "").split(",").length);
  const changed = source.flatMap((hunk) => {
    const olds = hunk.kind === "lines" ? linesOf(hunk, "removed").flatMap((line) => signatureIn(line) ?? []) : [];
    const news = olds.length > 0 ? linesOf(hunk, "added").flatMap((line) => signatureIn(line) ?? []) : [];
    return news.flatMap(({ name, parameters }) =>
      olds.some((old) => old.name === name && old.parameters !== parameters) ? { hunk, name } : [],
    );
  });
  return changed.flatMap(({ hunk: definer, name }) => {
    const call = new RegExp(`\\b${name}\\(((?:[^()]|\\([^()]*\\))*)\\)`, "g");
    const isTyped = TYPED.test(definer.diff.path);
    const shapes = (line: string) =>
      line.includes(name) && !signatureIn(line)
        ? [...line.matchAll(call)].map(([, list = ""]) => (isTyped ? list : String(arity(list))))
        : [];
    return source.flatMap((user) => [
      ...(user !== definer && onlyOn(user, "added", shapes).length > 0 ? [{ hunk: user, need: definer, name }] : []),
      ...(user !== definer && onlyOn(user, "removed", shapes).length > 0 ? [{ hunk: definer, need: user, name }] : []),
    ]);
  });
}

/** Nobody knows here what a system header declares, so whatever came or went with it is taken to be its. */
function findHeaders(lines: BranchHunks, source: readonly Hunk[]): HunkDependency[] {
  const headers = (line: string) => SYSTEM_HEADER.exec(line)?.slice(1) ?? [];
  const words = (line: string): string[] => line.match(/[A-Za-z_]\w{2,}/g) ?? [];
  const inC = source.filter(({ kind, diff }) => kind === "lines" && /\.([ch](pp)?|cc)$/.test(diff.path));
  return [...groupBy(inC, (hunk) => lines.fileHistoryOf(hunk)).values()].flatMap((file) =>
    file.flatMap((include) => {
      const [[added], [removed]] = [onlyOn(include, "added", headers), onlyOn(include, "removed", headers)];
      const beside = added ? file.filter(({ position }) => position === include.position) : [];
      const brought = new Set(
        beside
          .flatMap((hunk) => onlyOn(hunk, "added", words))
          .filter((word) => !hadWord(lines, include, word, include.position)),
      );
      return file.flatMap((other) => [
        ...(added &&
        other.position > include.position &&
        onlyOn(other, "added", words).some((word) => brought.has(word))
          ? [{ hunk: other, need: include, name: added }]
          : []),
        ...(removed && other !== include && onlyOn(other, "removed", words).length > 0
          ? [{ hunk: include, need: other, name: removed }]
          : []),
      ]);
    }),
  );
}

/** Each has a name, and holds in the commits as they are. */
export function findImplied(lines: BranchHunks): HunkDependency[] {
  const hunks = withOwnText(lines.all);
  const source = hunks.filter(({ diff }) => isSourceFile(diff.path) && !diff.minified);
  const locks = lines.commits.flatMap((_, position) =>
    findLockGroups(lines.hunksAt(position)).flatMap((group) =>
      together(group).map((each) => ({ ...each, name: `its change to ${each.need.diff.path}` })),
    ),
  );
  return [
    ...findMembers(lines, source),
    ...findPackages(hunks, source),
    ...findSignatures(source),
    ...findHeaders(lines, source),
    ...locks,
  ].filter(
    ({ hunk, need }) => need.position <= hunk.position && lines.runAt(need.position) === lines.runAt(hunk.position),
  );
}
