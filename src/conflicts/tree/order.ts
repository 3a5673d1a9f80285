// Where order and numbering carry meaning, and in which order additions at one place go.
import { isSorted } from "../../runtime/collections.ts";
import type { Member } from "../../syntax/members.ts";
import type { Node } from "../../syntax/node.ts";
import type { Three } from "./sides.ts";

/** What lists are called whose values are run, tried or applied in turn. */
const IN_TURN =
  /migrat|middleware|pipeline|steps|stages|tasks|arg[sv]|command|cmd|entrypoint|order|priorit|preceden|route|urlpatterns|plugins|presets|extends|script|\brun\b|rules|handlers|interceptors|filters|loaders|\buse:|hooks|chain|layers|sequence|queue|path|columns|levels|\benum\b|;\s*\d+\]/i;
/** An argument, a result or a receiver is read by position, unless it only makes a collection. */
const PASSED_ON = /argument|^return|^(member_expression|attribute|call)$/;
const COLLECTING = /(set|files|glob|freeze|each|oneOf|union|parametrize)\b.*\($/i;
/** A flag, or a program and its first argument. */
const COMMAND = /^["']?(--?[a-zA-Z]|[a-z.][\w./-]* +[\w./$-])/;
const NUMBER = /(?<![\w.])(?:[Vvm](?=\d))?(0x[\da-f]+|\d+)(?![\d.])/gi;
/** Fewer neighbours than this can be in order by chance. */
const FEWEST_SORTED_PAIRS = 3;
/** A longer member is code, whose numbers number nothing. */
const LONGEST_NUMBERED = 400;

/** What stands before a list on its line, or above it and its comments if nothing does. */
function labelOf({ source, start }: Node): string {
  const lines = source.slice(Math.max(0, start - 2000), start).split("\n");
  return lines.findLast((line) => !/^\s*(#|\/\/|$)/.test(line))?.slice(-200) ?? "";
}

function isPassedOn(list: Node): boolean {
  const whole = list.type === "literal_value" ? list.parent : list;
  return PASSED_ON.test(whole?.parent?.type.replace("keyword_argument", "") ?? "") && !COLLECTING.test(labelOf(list));
}

/** Whether a list of plain values is a sequence rather than a set. */
export function isSequence(path: string, list: Node, versions: Three<readonly Member[]>): boolean {
  const isWholeDocument = list.type === "sequence" && !list.parent?.parent;
  if (/migrat/i.test(path) || IN_TURN.test(labelOf(list)) || isWholeDocument || isPassedOn(list)) return true;
  return Object.values(versions).some((members) => {
    const texts = members.flatMap(({ role, node }) => (role === "item" ? (node.children.at(-1)?.text ?? "") : []));
    const isRising = texts.every((text, index) => index === 0 || Number(text) > Number(texts[index - 1]));
    const hasNumbers = texts.some((text) => /^(-?[\d.]+|true|false|null|none|nil)$/i.test(text));
    return new Set(texts).size < texts.length || texts.some((text) => COMMAND.test(text)) || (hasNumbers && !isRising);
  });
}

function numbersOf({ node, role }: Member): number[] {
  const code = node.children
    .filter((child) => !child.isComment)
    .map(({ text }) => text)
    .join(" ");
  const isEntry = role === "item" && !node.children.at(-1)?.child("body");
  return isEntry && code.length <= LONGEST_NUMBERED
    ? [...code.matchAll(NUMBER)].map(([, digits]) => Number(digits))
    : [];
}

export function haveSameNumbers(a: Member, b: Member): boolean {
  const numbers = numbersOf(a);
  return numbers.length > 0 && numbers.join() === numbersOf(b).join();
}

/** Whether both took the same next number after `latest`, in their values or in names such as `upgrade_2_users`. */
export function takeSameNumber(a: Member, b: Member, latest: Member | undefined): boolean {
  const [first, second, before] = [numbersOf(a), numbersOf(b), latest ? numbersOf(latest) : []];
  if (first.some((number, index) => number === second[index] && number > (before[index] ?? Infinity))) return true;
  const [own, other, last] = [a, b, latest].map((member) => /^(\D+)(\d+)/.exec(member?.identity?.declares?.[0] ?? ""));
  if (!own || own[0] !== other?.[0]) return false;
  return /migrat/i.test(own[0]) || (own[1] === last?.[1] && Number(own[2]) > Number(last?.[2]));
}

/** Whether some address would suit the routes of both, so that the first takes it from the second. */
export function shareAnAddress(a: Member, b: Member): boolean {
  const routesOf = ({ identity }: Member) =>
    identity?.claims?.flatMap((claim) => {
      const [, verb, address] = /^[@[]([\w.]+)\(["'](.*?)["']/.exec(claim) ?? [];
      return address === undefined ? [] : [[verb, ...address.split("/")]];
    }) ?? [];
  const fits = (own = "", other = "") => own === other || [own, other].some((part) => /^[{:<*]/.test(part));
  return routesOf(a).some((own) =>
    routesOf(b).some((other) => own.length === other.length && own.every((part, at) => fits(part, other[at]))),
  );
}

type Spelling = (member: Member) => string;
const SPELLINGS: Spelling[] = [({ node }) => node.text, ({ node }) => node.text.toLowerCase()];

/** The members round `member` that have a line each, with no blank line or comment between. */
function paragraphOf(members: readonly Member[], member: Member): Member[] {
  const joins = (index: number) => {
    const pair = [members[index], members[index + 1]];
    const [above, below] = pair;
    const arePlain = pair.every((each) => each?.role === "item" && !each.concern && !each.node.children[0]?.isComment);
    if (above?.identity?.isImport !== below?.identity?.isImport) return false;
    return arePlain && above && below && !/\n\s*\n/.test(above.node.source.slice(above.node.start, below.node.end));
  };
  let start = members.indexOf(member);
  let end = start;
  while (joins(start - 1)) start--;
  while (joins(end)) end++;
  return members.slice(start, end + 1);
}

/** How the list is sorted where both sides add to it, if it is. */
export function sortingAt(
  lists: Three<readonly Member[]>,
  onto: Member,
  replayed: Member,
  isLikely: boolean,
): Spelling | undefined {
  const paragraphs = [paragraphOf(lists.onto, onto), paragraphOf(lists.replayed, replayed)];
  const pairs = paragraphs.flatMap((members) =>
    members.slice(1).map(({ node }, index) => `${members[index]?.node.text}\0${node.text}`),
  );
  if ((!isLikely && new Set(pairs).size < FEWEST_SORTED_PAIRS) || paragraphs.some(({ length }) => length < 2))
    return undefined;
  return SPELLINGS.find((spell) => paragraphs.every((members) => isSorted(members.map(spell))));
}

/** For each member of a run, how early it goes. Whatever follows a section's opening stays behind it. */
export function ranksOf(run: readonly Member[]): number[] {
  const sectionAt = run.findIndex(({ opensSection }) => opensSection);
  return run.map(({ identity }, index) =>
    Math.max(identity?.rank ?? 0, sectionAt >= 0 && index >= sectionAt ? 2 : -Infinity),
  );
}
