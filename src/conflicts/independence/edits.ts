// What one side did to a file, and the code that it wrote.

import type { Language } from "../../syntax/language.ts";
import { type Member, membersOf } from "../../syntax/members.ts";
import { haveSameShape, type Node } from "../../syntax/node.ts";
import { chooseKeys, match } from "../tree/match.ts";
import type { Side, Three } from "../tree/sides.ts";
import { SIDES } from "../tree/sides.ts";
import { codeOf, isArguments, isType, labelOf, typeNamesOf } from "./kinds.ts";

/** The smallest piece that was removed, added or replaced. */
export interface Edit {
  before?: Node;
  after?: Node;
  /** The member, if a whole one came or went. */
  member?: Member;
  /** The named members that it is in, as they were, from the outside in. */
  owners: Member[];
}

export function editsBetween(before: Node, after: Node, language: Language, owners: Member[] = []): Edit[] {
  if (haveSameShape(before, after) || (before.isComment && after.isComment)) return [];
  const [old, now] = [membersOf(before, language), membersOf(after, language)];
  const matching =
    before.type === after.type &&
    old.length > 0 &&
    match(old, now, chooseKeys({ ancestor: old, onto: now, replayed: now }));
  if (!matching) return [{ before, after, owners }];
  const isCode = ({ node, concern }: Member) => !node.isComment && concern !== "layout";
  return [
    ...[...matching.kept].flatMap(([was, is]) =>
      editsBetween(was.node, is.node, language, was.identity && was.role === "item" ? [...owners, was] : owners),
    ),
    ...matching.splices.flatMap(({ start, end, added }) => [
      ...old
        .slice(start, end)
        .filter(isCode)
        .map((member) => ({ before: member.node, member, owners })),
      ...added.filter(isCode).map((member) => ({ after: member.node, member, owners })),
    ]),
  ];
}

/** The same for an edit that both sides made. */
export function keyOfEdit({ before, after, owners }: Edit): string {
  return [...owners.map(({ identity }) => identity?.name), before?.essence, after?.essence].join("\0");
}

/** The functions whose arguments an edit is in. */
export function calleesOf({ before, after }: Edit): string[] {
  const names: string[] = [];
  for (let node = (after ?? before)?.parent; node && !/block|body|statement/.test(node.type); node = node.parent) {
    const callee = isArguments(node) && /[\w$]+$/.exec(node.source.slice(Math.max(0, node.start - 100), node.start));
    if (callee) names.push(callee[0]);
  }
  return names;
}

/** New code, with the names of the types that it builds as `Self`, `cls` or `super`, or by a value's place. */
function spelledOut({ owners }: Edit, after: Node): string {
  const code = codeOf(after);
  const list = after.parent;
  if (list && /^(initializer_list|literal_value)$/.test(list.type) && !/^\s*([.,{]|\w+ ?:|$)/.test(code))
    return `${labelOf(list)}{${code}`;
  const type = owners.findLast(isType);
  const name = type && typeNamesOf(type)[0];
  return name ? code.replace(/\bSelf(?= ?(\(|\{|::))|\b(cls|super|this)(?= ?\()/g, () => name) : code;
}

/** The code of some edits. One that changes an argument uses the function too. */
export function writtenBy(edits: readonly Edit[]): string {
  const calls = (edit: Edit) => calleesOf(edit).map((name) => `${name}(`);
  return edits.flatMap((edit) => (edit.after ? [spelledOut(edit, edit.after), ...calls(edit)] : [])).join("\n");
}

export function importOf({ member, owners }: Edit): Member | undefined {
  return [...owners, member].find((each) => each?.identity?.isImport);
}

/** The edits of each side that the other did not make too, and those that both made. */
export function editsOf(roots: Three<Node>, language: Language): Record<Side | "both", Edit[]> {
  const [onto = [], replayed = []] = SIDES.map((side) => editsBetween(roots.ancestor, roots[side], language));
  const isIn = (edits: Edit[]) => {
    const keys = new Set(edits.map(keyOfEdit));
    return (edit: Edit) => keys.has(keyOfEdit(edit));
  };
  const [isOnto, isReplayed] = [isIn(onto), isIn(replayed)];
  return {
    onto: onto.filter((edit) => !isReplayed(edit)),
    replayed: replayed.filter((edit) => !isOnto(edit)),
    both: onto.filter(isReplayed),
  };
}
