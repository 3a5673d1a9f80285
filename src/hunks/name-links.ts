// Which hunks may have to do with one name or file, going by their words alone. It errs on the side of too many, so
// that a grammar need be loaded only where this finds something.

import { basename } from "node:path";
import type { FileDiff } from "../git/diff-parser.ts";
import { isSourceFile } from "../syntax/names/source-files.ts";
import { declarationsIn } from "./dependencies.ts";
import { KEYWORDS } from "./diff-words.ts";
import type { Hunk } from "./hunk.ts";
import { isWoven, textOf } from "./hunk.ts";

/** Hunks that add a name's definition and hunks that add its use, or those that remove them. */
export interface NameLink {
  name: string;
  side: "added" | "removed";
  definers: Hunk[];
  users: Hunk[];
}

const WORD = /[A-Za-z_$][\w$]*/g;
/** The start of a line that is hardly indented, as far as a constant, a field or a function would be named in it. */
const DEFINING_PART = /^(?:\t| {2})?(?:export \{[^}]*|[\w$][\w$ *,.]*?(?=\s*(?:[=(,]|:\s|$)))/;
const LONGEST_LINE = 400;
/** A module that has one of these names is imported by the name of its folder. */
const FOLDER_MODULE = /(^|\/)(index|mod|__init__)\.\w+$|[^/]*\.go$/;

function wordsIn(lines: readonly string[]): Set<string> {
  return new Set(
    lines
      .join("\n")
      .match(WORD)
      ?.filter((word) => !KEYWORDS.has(word)),
  );
}

function namesOfFile({ kind, diff }: Hunk, side: NameLink["side"]): string[] {
  if (kind !== "rename" && kind !== (side === "added" ? "create" : "delete")) return [];
  const path = side === "added" ? diff.path : diff.oldPath;
  return [path, path.replace(FOLDER_MODULE, "")].flatMap((each) => basename(each).split(".", 1)[0]?.match(WORD) ?? []);
}

function readSide(hunk: Hunk, side: NameLink["side"]): { defined: string[]; used: string[] } {
  const linesOf = (which: NameLink["side"]) => textOf(hunk, which).filter((line) => line.length <= LONGEST_LINE);
  const definedIn = (lines: readonly string[]) =>
    wordsIn([
      ...lines.map((line) => DEFINING_PART.exec(line)?.[0] ?? ""),
      ...declarationsIn(lines).map(({ name }) => name),
    ]);
  const [own, other] = isSourceFile(hunk.diff.path)
    ? [linesOf(side), linesOf(side === "added" ? "removed" : "added")]
    : [[], []];
  const [stillDefined, stillUsed] = [definedIn(other), wordsIn(other)];
  return {
    defined: [...namesOfFile(hunk, side), ...[...definedIn(own)].filter((name) => !stillDefined.has(name))],
    used: [...wordsIn(own)].filter((name) => !stillUsed.has(name)),
  };
}

export function findNameLinks(hunks: readonly Hunk[], side: NameLink["side"]): NameLink[] {
  // Until a file is woven, each of its hunks has the text of them all.
  const seen = new Set<FileDiff>();
  const isRepeat = (hunk: Hunk) => hunk.change && !isWoven(hunk) && (seen.has(hunk.diff) || !seen.add(hunk.diff));
  const read = hunks.filter((hunk) => !isRepeat(hunk)).map((hunk) => ({ hunk, ...readSide(hunk, side) }));
  const links = new Map<string, NameLink>();
  for (const { hunk, defined } of read)
    for (const name of defined) {
      const link = links.get(name) ?? { name, side, definers: [], users: [] };
      link.definers.push(hunk);
      links.set(name, link);
    }
  for (const { hunk, used } of read) for (const name of used) links.get(name)?.users.push(hunk);
  return [...links.values()];
}
