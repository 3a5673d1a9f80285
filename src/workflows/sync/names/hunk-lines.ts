// Picks lines out of a hunk. A base's diff can have megabytes, so a pattern does the first choosing.
import {
  codeOf,
  LONGEST_LINE,
  mayDeclareWidely,
  startsFunctionsWithKeyword,
} from "../../../syntax/names/declaring-lines.ts";

/** From the "@@" line on, with a line break before each line. */
export type Hunk = string;

const LINES = { "+": /\n\+[^\n]*/g, "-": /\n-[^\n]*/g, " ": /\n [^\n]*/g };
const SHALLOW_OR_DECLARING =
  /\n-(?:(?: {0,4}|\t)\w|[ \t]*(?:(?:async|def|class|import|from|use|pub|extern|unsafe|fn|func|type|enum|struct|trait|mod|module|const|var|static)\b|self\.\w+ ?[:=])|\t")[^\n]*/g;
/** Git's guess at the enclosing function counts as an unchanged line. */
const WITH_PARENTHESIS = /\n(?: |@@.*?@@ ?)([^(\n]*\(.*)/g;
const WITH_FUNCTION_KEYWORD = /\n(?: |@@.*?@@ ?)([ \t]*(?:(?:async|pub\S*|const|unsafe) )*(?:def|fn|func) .*)/g;

const linesOf = (hunk: Hunk, pattern: RegExp) => hunk.match(pattern)?.map((line) => line.slice(2)) ?? [];
const depthOf = (code: string) => code.split("(").length - code.split(")").length;

export const signed = (hunk: Hunk, sign: keyof typeof LINES) => linesOf(hunk, LINES[sign]);

/** The removed lines that may declare one of these names for other files. */
export function removedDeclarations(path: string, hunk: Hunk, names: ReadonlySet<string>): string[] {
  const lines = linesOf(hunk, startsFunctionsWithKeyword(path) ? SHALLOW_OR_DECLARING : LINES["-"]);
  return lines.filter((line) => mayDeclareWidely(path, line, names));
}

/** Of the unchanged lines that match, those that open a list in which a line changed. */
function changedLists(hunk: Hunk, pattern: RegExp): string[] {
  const starts: string[] = [];
  for (const { 0: match, 1: start = "", index } of hunk.matchAll(pattern)) {
    if (start.endsWith(")") || start.endsWith("{") || start.length > LONGEST_LINE || depthOf(start) <= 0) continue;
    let depth = depthOf(codeOf(start));
    for (let at = index + match.length + 1; depth > 0 && at > 0 && at < hunk.length; ) {
      const end = hunk.indexOf("\n", at);
      const isChanged = hunk[at] === "+" || hunk[at] === "-";
      if (isChanged) starts.push(start);
      depth = isChanged ? 0 : depth + depthOf(codeOf(hunk.slice(at + 1, end < 0 ? undefined : end)));
      at = end + 1;
    }
  }
  return starts;
}

/** The unchanged lines that may start a call whose arguments changed. */
export const changedCalls = (hunk: Hunk) => changedLists(hunk, WITH_PARENTHESIS);

/** The same for a function and its parameters. */
export const changedSignatures = (path: string, hunk: Hunk) =>
  changedLists(hunk, startsFunctionsWithKeyword(path) ? WITH_FUNCTION_KEYWORD : WITH_PARENTHESIS);

/** The class in which each such line of a hunk stands, if the hunk shows it. */
export function classesBefore(hunk: Hunk, line: string): string[] {
  return hunk
    .split(line)
    .slice(0, -1)
    .flatMap((before) => before.match(/(?<=^[-+ @][^#/*"'\n]*\bclass )[\w$]+/gm)?.at(-1) ?? []);
}
