// Imports and licences open a file, so a diff that is cut at its end would otherwise show little else.
import { type CleanText, ownWords } from "../../model/clean-text.ts";
import { count } from "../../runtime/words.ts";
import { isImport } from "../../syntax/declarations.ts";

/** Fewer lines than this are hardly longer than the notice, and may be all that a correction is about. */
const SHORTEST_RUN = 3;
const OPENS_LIST = /[({]$/;
const LISTED_NAME = /^[\w$\s,."'/:*-]*$/;
const CLOSES_LIST = /^[)}]/;
const COMMENT = /^(\/\/|\/\*|\*|#(\s|#|$)|--|;|<!--|\(\*)/;
const LICENCE_WORDS = /copyright (\(c\)|©|\d{4})|SPDX-License|licensed under|all rights reserved|free software/i;
const LICENCE_FILE = /(^|\/)((UN)?LICEN[CS]E|COPYING)(-[\w.]+)?(\.(md|txt|rst))?$/;

/** How many lines from `start` on are imports, with the blank lines between them. */
function importsAt(texts: readonly string[], start: number): number {
  let [end, isInList] = [start, false];
  for (let at = start; at < texts.length; at++) {
    const text = texts[at] ?? "";
    if (text === "" && at > start) continue;
    if (isImport(text)) isInList = OPENS_LIST.test(text);
    else if (isInList && CLOSES_LIST.test(text)) isInList = false;
    else if (!isInList || !LISTED_NAME.test(text)) break;
    end = at + 1;
  }
  return end - start;
}

/** How many lines from `start` on are one comment that states a licence. */
function licenceAt(texts: readonly string[], start: number): number {
  if (COMMENT.test(texts[start - 1] ?? "")) return 0;
  let end = start;
  while (COMMENT.test(texts[end] ?? "")) end++;
  return texts.slice(start, end).some((text) => LICENCE_WORDS.test(text)) ? end - start : 0;
}

function notice(lines: readonly string[], what: string): CleanText {
  const did = lines[0]?.startsWith("+") ? "added" : "removed";
  return ownWords(`[${count(lines.length, `${did} line`)} of ${what} not shown]`);
}

/** `run` is lines that are all added, or all removed. */
function shortenRun(path: string, run: readonly CleanText[]): CleanText[] {
  if (run.length >= SHORTEST_RUN && LICENCE_FILE.test(path)) return [notice(run, "a licence")];
  const texts = run.map((line) => line.slice(1).trim());
  const kept: CleanText[] = [];
  for (let at = 0; at < run.length; ) {
    const imports = importsAt(texts, at);
    const lines = run.slice(at, at + (imports || licenceAt(texts, at) || 1));
    kept.push(...(lines.length < SHORTEST_RUN ? lines : [notice(lines, imports ? "imports" : "a licence")]));
    at += lines.length;
  }
  return kept;
}

/** The lines of a diff, with a notice in place of each run of imports and each licence. */
export function withoutBoilerplate(path: string, lines: readonly CleanText[]): CleanText[] {
  const runs: CleanText[][] = [];
  lines.forEach((line, at) => {
    if (at === 0 || line[0] !== lines[at - 1]?.[0]) runs.push([]);
    runs.at(-1)?.push(line);
  });
  return runs.flatMap((run) => (/^[-+]/.test(run[0] ?? "") ? shortenRun(path, run) : run));
}
