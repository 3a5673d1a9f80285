import { isSorted, unique } from "../../base/collections.ts";
import { definedName, isImport } from "./declarations.ts";
import { isEntry, isProse } from "./entries.ts";
import { indentOf, isBlank, isComment } from "./formatting.ts";
import { bracketBalance } from "./syntax.ts";

/** Statements whose order, or whose very presence, changes what the other side's do. */
const CONTROL_FLOW = /^(return|throw|raise|break|continue|goto|exit|yield|if|else|elif|elsif|unless|for|while|cd)\b/;
const CATCH_ALL = /^(default\s*:|[a-z_]+\s*=>\s*\{?$|_\s*=>)/;
const HEADING = /^(#+ |\[?v?\d+\.\d+)/;
/** From this share of words in common, two additions are two tellings of one change. */
const ALIKE = 0.8;
const FEWEST_WORDS_TO_COMPARE = 8;

function written(lines: readonly string[]): string[] {
  return lines.filter((line) => !isBlank(line));
}

/** The longer addition, if the other is a part of it. */
export function containingAddition(onto: string[], replayed: string[]): string[] | undefined {
  const contains = (outer: string[], inner: string[]) =>
    `\n${written(outer).join("")}`.includes(`\n${written(inner).join("")}`);
  if (contains(onto, replayed)) return onto;
  return contains(replayed, onto) ? replayed : undefined;
}

function areAlike(a: readonly string[], b: readonly string[]): boolean {
  const [first = [], second = []] = [a, b].map((lines) => unique(lines.join(" ").match(/\w+/g) ?? []));
  const shared = first.filter((word) => second.includes(word)).length;
  return shared >= FEWEST_WORDS_TO_COMPARE && (2 * shared) / (first.length + second.length) >= ALIKE;
}

/** The lines at an addition's own level, without comments and annotations. */
function outline(lines: readonly string[]): string[] {
  const code = written(lines).filter((line) => !isComment(line) && !/^\s*(@|#\[)/.test(line));
  const depth = code.reduce((least, line) => Math.min(least, indentOf(line).length), Infinity);
  return code.filter((line) => indentOf(line).length === depth).map((line) => line.trim());
}

/** Two new members of an enum, or fields of a message, must not have one number. */
function shareANumber(onto: string[], replayed: string[], path: string): boolean {
  const numbered = path.endsWith(".proto") ? /\w = (\d+)[; ]/ : /^\s*\w+ = (\d+),/;
  const numbers = (side: string[]) => side.flatMap((line) => numbered.exec(line)?.[1] ?? []);
  return numbers(replayed.filter((line) => !onto.includes(line))).some((number) => numbers(onto).includes(number));
}

/** Equal for two statements that give one setting different values. */
function withoutAmounts(lines: readonly string[]): string {
  return written(lines)
    .join("")
    .replace(/\b(\d[\d.]*|true|false)\b/gi, "");
}

/** Keeps a sorted list sorted, and each entry once. */
function joinEntries(onto: string[], replayed: string[]): string[] {
  const joined = [...onto, ...replayed.filter((line) => isBlank(line) || !onto.includes(line))];
  return joined.every((line) => /^(import [\w.]+|from \S+ import [\w, ]+)\n$/.test(line)) &&
    isSorted(onto) &&
    isSorted(replayed)
    ? joined.sort()
    : joined;
}

/** An addition to a document, cut before each heading. The first part belongs to the section that it was added in. */
function sectionsOf(lines: readonly string[]): string[][] {
  const sections: string[][] = [[]];
  lines.forEach((line, index) => {
    if (HEADING.test(line) || /^(-{3,}|={3,}|~{3,})\s*$/.test(lines[index + 1] ?? "")) sections.push([]);
    sections.at(-1)?.push(line);
  });
  return sections;
}

/** Puts the second run of items straight after the first, ahead of the blank lines that end both. */
function appendItems(first: string[], second: string[]): string[] {
  const isList = (lines: string[]) => written(lines).every((line) => /^\s*[-*+] |^\s/.test(line));
  const end = first.findLastIndex((line) => !isBlank(line)) + 1;
  const fresh = second.filter((line) => !(/^[-*+[] ?\S/.test(line) && first.includes(line)));
  if (!isList(first) || !isList(second) || end === 0 || written(fresh).length === 0) return [...first, ...fresh];
  const items = fresh.slice(
    fresh.findIndex((line) => !isBlank(line)),
    fresh.findLastIndex((line) => !isBlank(line)) + 1,
  );
  return [
    ...first.slice(0, end),
    ...items,
    ...(end < first.length ? first.slice(end) : fresh.slice(fresh.lastIndexOf(items.at(-1) ?? "") + 1)),
  ];
}

/** An item under a new release on one side, and still unreleased on the other, was backported. */
function repeatsAnItem(lines: readonly string[]): boolean {
  const items = lines.filter((line) => /^\s*[-*+] .{20}/.test(line)).map((line) => line.trim());
  return unique(items).length < items.length;
}

/** A heading that both sides added is kept once, with the items of both. */
function joinProse(onto: string[], replayed: string[]): string[] | undefined {
  const [ontoLead = [], ...ontoSections] = sectionsOf(onto);
  const [replayedLead = [], ...replayedSections] = sectionsOf(replayed);
  if (areAlike(ontoLead, replayedLead)) return undefined;
  const merged = [...ontoSections];
  for (const section of replayedSections) {
    const [heading = ""] = section;
    const twin = ontoSections.findIndex(([other]) => other === heading);
    const bodyStart = /^[-=~]{3}/.test(section[1] ?? "") ? 2 : 1;
    const [head, body] = [ontoSections[twin]?.slice(0, bodyStart) ?? [], ontoSections[twin]?.slice(bodyStart) ?? []];
    // Two names for the next release are a decision to make, not two sections.
    const version = /\d+\.\d+[\d.]*/.exec(heading)?.[0];
    const isRival = ([other = ""]: string[]) =>
      (version && other.includes(version)) ||
      [other, heading].every((text) => /unreleased|upcoming|^\W*next\b/i.test(text));
    if (twin < 0 ? ontoSections.some(isRival) : areAlike(body, section.slice(bodyStart))) return undefined;
    if (twin < 0) merged.push(section);
    else merged[twin] = [...head, ...appendItems(body, section.slice(bodyStart))];
  }
  const joined = [...appendItems(ontoLead, replayedLead), ...merged.flat()];
  return repeatsAnItem(joined) && !repeatsAnItem(onto) && !repeatsAnItem(replayed) ? undefined : joined;
}

/** Both additions, if neither bears on the other. Duplicate names are caught later, on the whole file. */
export function independentAdditions(onto: string[], replayed: string[], path: string): string[] | undefined {
  if (isProse(path)) return joinProse(onto, replayed);
  const lines = written([...onto, ...replayed]);
  const isFlat = new Set(lines.map(indentOf)).size === 1;
  if (shareANumber(onto, replayed, path)) return undefined;
  if (lines.every(isImport) || (isFlat && lines.every(isEntry))) {
    // A bare value on both sides, such as "--env", may be half of a pair, so it can be neither doubled nor dropped.
    const sharesValue = onto.some((line) => /^\s*(- )?["'\d-][^:=]*$/.test(line) && replayed.includes(line));
    return sharesValue && !lines.every(isImport) ? undefined : joinEntries(onto, replayed);
  }
  // One that opens or closes a block takes the other in, or leaves it out.
  if ([onto, replayed].some((side) => bracketBalance(side.join("")) !== bracketBalance(""))) return undefined;
  if (withoutAmounts(onto) === withoutAmounts(replayed)) return undefined;
  const [first = [], second = []] = [onto, replayed].map(outline);
  const defines = (side: string[]) =>
    side.some((line) => definedName(line) !== undefined || /^(test|it|describe)\b/.test(line));
  const opensAlike = first[0] === second[0] && !/^[\W\s]|[{(]$/.test(first[0] ?? "");
  const steers = (side: string[]) => side.some((line) => CONTROL_FLOW.test(line) || CATCH_ALL.test(line));
  const exits = (side: string[]) =>
    side.some((line) => /^(return|throw|raise|break|continue|goto|exit)\b/.test(line) || CATCH_ALL.test(line));
  if (opensAlike || (steers(first) && steers(second)) || exits(first) || exits(second)) return undefined;
  const areDefinitions = defines(first) && defines(second) && first[0] !== second[0];
  const shareAStep = first.some((line) => /\w+\W+\w+\W+\w/.test(line) && second.includes(line));
  return (areAlike(onto, replayed) || shareAStep) && !areDefinitions ? undefined : [...onto, ...replayed];
}
