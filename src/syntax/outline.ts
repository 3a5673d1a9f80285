import type { Language } from "./language.ts";
import { type Member, membersOf, ruleFor } from "./members.ts";
import type { Node } from "./node.ts";
import { languageOf, withTreesIfAffordable } from "./parsers.ts";

/** What some lines of a file hold. */
export interface Outline {
  /** Nothing but entries of a list, such as imports, keys or the items of a changelog. */
  areEntries: boolean;
  defines: string[];
}

function membersWithin(node: Node, language: Language, start: number, end: number): Member[] {
  return membersOf(node, language).flatMap((member) => {
    if (member.node.end <= start || member.node.start >= end || member.node.isComment) return [];
    const isWithin = member.node.start >= start && member.node.end <= end;
    return isWithin && (ruleFor(node, language) || member.node.children.length === 0)
      ? member
      : membersWithin(member.node, language, start, end);
  });
}

/** One outline for each range of lines, counted from 0. Undefined if there is no parser for the file. */
export async function outlineRanges(
  path: string,
  text: string,
  ranges: readonly [first: number, count: number][],
): Promise<Outline[] | undefined> {
  const language = languageOf(path);
  if (!language) return undefined;
  const lineStarts = [0, ...[...text.matchAll(/\n/g)].map(({ index }) => index + 1)];
  return withTreesIfAffordable(language, (treeOf) => {
    const root = treeOf(text);
    return (
      root &&
      ranges.map(([first, count]) => {
        const members = membersWithin(
          root,
          language,
          lineStarts[first] ?? text.length,
          lineStarts[first + count] ?? text.length,
        );
        const isEntry = ({ identity, node }: Member) =>
          identity && !node.children.at(-1)?.child("body") && !node.children.at(-1)?.child("declaration");
        return {
          areEntries: members.length > 0 && members.every(isEntry),
          defines: members.flatMap(({ identity }) => (identity?.isImport ? [] : (identity?.declares ?? []))),
        };
      })
    );
  });
}
