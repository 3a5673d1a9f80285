// Which hunks may have to do with one name or file, going by their words alone. It errs on the side of too many, so
// that a grammar need be loaded only where this finds something.

import { basename } from "node:path";
import { isImport } from "../syntax/declarations.ts";
import { isSourceFile } from "../syntax/names/source-files.ts";
import { declarationsIn } from "./dependencies.ts";
import { KEYWORDS } from "./diff-words.ts";
import type { Hunk } from "./hunk.ts";
import { textOf, withOwnText } from "./hunk.ts";

/** Hunks that add a name's definition and hunks that add its use, or those that remove them. */
export interface NameLink {
  name: string;
  side: "added" | "removed";
  definers: Hunk[];
  users: Hunk[];
}

const WORD = /[A-Za-z_$][\w$]*/g;
/** The start of a line that is not indented, as far as a constant, a type or a function would be named in it. */
const TOP_LEVEL = /^(?:export \{[^}]*|[\w$][\w$ *,]*?(?=\s*(?:[=({<[;]|:\s|$)))/;
/** One of a list of constants, fields or imported names. */
const LISTED = /^(?:\t| {2,4})(?:type )?[\w$]+(?=,?$|\s*=[^=]|\s+[*[\w])/;
/** Where such a list is a block of constants, an enum or a module's exports, which other files use too. */
const SHARES_LISTED = /\.(go|h|rs|java|cjs)$|(^|\/)(index\.\w+|__init__\.py)$/;
const MORE_KEYWORDS =
  /^(export|exports|interface|extends|implements|if|elif|in|is|as|of|or|on|to|a|fn|impl|trait|crate|try|catch|except|finally|raise|throw|case|switch|match|break|continue|yield|pass|defer|go|do|final|abstract|protected|declare|unsigned|typedef|extern|inline|readonly)$/;
const LONGEST_LINE = 400;
/** A module that has one of these names is imported by the name of its folder. */
const FOLDER_MODULE = /(^|\/)(index|mod|__init__)\.\w+$|[^/]*\.go$/;

function wordsIn(lines: readonly string[]): Set<string> {
  return new Set(
    lines
      .join("\n")
      .match(WORD)
      ?.filter((word) => !KEYWORDS.has(word) && !MORE_KEYWORDS.test(word)),
  );
}

function namesOfFile({ kind, diff }: Hunk, side: NameLink["side"]): string[] {
  if (kind !== "rename" && kind !== (side === "added" ? "create" : "delete")) return [];
  const path = side === "added" ? diff.path : diff.oldPath;
  return [path, path.replace(FOLDER_MODULE, "")].flatMap((each) => basename(each).split(".", 1)[0]?.match(WORD) ?? []);
}

/** The names that lines may define, each with whether another file could mean it. */
function definedIn(lines: readonly string[], path: string): Map<string, boolean> {
  const matching = (pattern: RegExp, among: readonly string[]) => [
    ...wordsIn(among.map((line) => pattern.exec(line)?.[0] ?? "")),
  ];
  const declarations = declarationsIn(lines);
  const declared = (isLocal: boolean) =>
    declarations.filter((each) => each.isLocal === isLocal).map(({ name }) => name);
  const local = [...declared(true), ...matching(LISTED, lines)];
  const shared = [
    ...declared(false),
    ...matching(TOP_LEVEL, SHARES_LISTED.test(path) ? lines : lines.filter((line) => !isImport(line))),
    ...(SHARES_LISTED.test(path) ? matching(LISTED, lines) : []),
  ];
  return new Map([...local.map((name) => [name, false] as const), ...shared.map((name) => [name, true] as const)]);
}

function readSide(
  hunk: Hunk,
  side: NameLink["side"],
): { defined: [name: string, isShared: boolean][]; used: string[] } {
  const { path } = hunk.diff;
  const ofFile = namesOfFile(hunk, side).map((name): [string, boolean] => [name, true]);
  if (!isSourceFile(path)) return { defined: ofFile, used: [] };
  const linesOf = (which: NameLink["side"]) => textOf(hunk, which).filter((line) => line.length <= LONGEST_LINE);
  const [own, other] = [linesOf(side), linesOf(side === "added" ? "removed" : "added")];
  const [stillDefined, stillUsed] = [definedIn(other, path), wordsIn(other)];
  return {
    defined: [...ofFile, ...[...definedIn(own, path)].filter(([name]) => !stillDefined.has(name))],
    used: [...wordsIn(own)].filter((name) => !stillUsed.has(name)),
  };
}

export function findNameLinks(hunks: readonly Hunk[], side: NameLink["side"]): NameLink[] {
  const read = withOwnText(hunks).map((hunk) => ({ hunk, ...readSide(hunk, side) }));
  const inFile = ({ diff }: Hunk, name: string) => `${basename(diff.path)}/${name}`;
  const links = new Map<string, NameLink>();
  for (const { hunk, defined } of read)
    for (const [name, isShared] of defined) {
      const key = isShared ? name : inFile(hunk, name);
      const link = links.get(key) ?? { name, side, definers: [], users: [] };
      link.definers.push(hunk);
      links.set(key, link);
    }
  for (const { hunk, used } of read)
    for (const name of used) for (const key of [name, inFile(hunk, name)]) links.get(key)?.users.push(hunk);
  return [...links.values()];
}
