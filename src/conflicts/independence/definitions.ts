// A file's definitions, and how a change spreads among them.
import type { Language } from "../../syntax/language.ts";
import { type Member, membersOf } from "../../syntax/members.ts";
import type { Node } from "../../syntax/node.ts";
import { codeOf, coreOf, isConstructor, isFunction, isType, namesOf, typeNamesOf, wordsOf } from "./kinds.ts";

export const TYPE_BODY = /^(\w+_body|object_type|\w*declaration_list|interface_type|block|body_statement)$/;
const REFLECTION =
  /\b(getattr\([^,()]*, *(?!["']\w+["'][,)])|(globals|locals|vars|dir|eval|getmembers|__subclasses__)\(|__dict__|reflect\.|get(Declared)?(Method|Field)s?\(|(this|exports|globalThis)\[)/;

export interface Definition {
  names: string[];
  kind: "function" | "type" | "variable";
  /** The type that it is a member of. */
  owner: string | undefined;
  /** For a type, its heading and what it takes to make one. Its other members are definitions of their own. */
  code: string;
}

/** Such code may use a definition without naming it. */
export function usesReflection(code: string): boolean {
  return REFLECTION.test(code);
}

export function definitionsIn(list: Node, language: Language, owner?: string): Definition[] {
  return membersOf(list, language).flatMap((member: Member): Definition[] => {
    const names = namesOf(member);
    if (names.length === 0 || member.identity?.isImport) return [];
    if (!isType(member))
      return [{ names, kind: isFunction(member) ? "function" : "variable", owner, code: codeOf(member.node) }];
    const [body] = coreOf(member).findAll(TYPE_BODY);
    const own = typeNamesOf(member);
    const parts = body ? membersOf(body, language).filter((part) => !isFunction(part) || isConstructor(part)) : [];
    const heading = list.source.slice(member.node.start, body?.start ?? member.node.end);
    const code = [heading, ...parts.map(({ node }) => codeOf(node))].join("\n");
    return [{ names: own, kind: "type", owner, code }, ...(body ? definitionsIn(body, language, own[0]) : [])];
  });
}

/** By the name of each definition that leads to one of these names, at any distance, the name that it leads to. */
export function dependentsOf(names: readonly string[], definitions: readonly Definition[]): Map<string, string> {
  const users = new Map<string, Set<Definition>>();
  for (const definition of names.length > 0 ? definitions : [])
    for (const word of wordsOf(definition.code)) users.set(word, (users.get(word) ?? new Set()).add(definition));
  const reflective = definitions.filter(({ kind, code }) => kind === "function" && usesReflection(code));
  const reached = new Map(names.map((name) => [name, name]));
  for (const [name, origin] of reached)
    for (const user of [...(users.get(name) ?? []), ...reflective.splice(0)])
      for (const each of user.names) if (!reached.has(each)) reached.set(each, origin);
  return reached;
}
