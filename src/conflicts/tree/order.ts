// Where numbering carries meaning, and in which order additions at one place go.
import { isSorted } from "../../runtime/collections.ts";
import type { Member } from "../../syntax/members.ts";
import type { Three } from "./sides.ts";

const NUMBER = /(?<![\w.])(?:[Vvm](?=\d))?(0x[\da-f]+|\d+)(?![\d.])/gi;
/** Fewer neighbours than this can be in order by chance. */
const FEWEST_SORTED_PAIRS = 3;
/** A longer member is code, whose numbers number nothing. */
const LONGEST_NUMBERED = 400;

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
