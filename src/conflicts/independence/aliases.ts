// The other names by which a file reaches something that changed.

import type { Language } from "../../syntax/language.ts";
import { membersOf } from "../../syntax/members.ts";
import type { Node } from "../../syntax/node.ts";
import type { ChangedName } from "./changed-names.ts";
import { codeOf, coreOf, isFunction, isType, wordsOf } from "./kinds.ts";

export interface Alias {
  name: string;
  original: string;
}

const RENAMINGS = [
  /\b(?<original>\w+) as (?<name>\w+)/g,
  /^(?:export )?(?:(?:const|let|var|type) )?(?<name>\w+) = (?:\w+\.)*(?<original>\w+);?$/gm,
  /\b(?<name>\w+) = (?:(?:functools\.)?partial\(|require\([^()]*\)\.)(?<original>\w+)/g,
  /^type (?<name>\w+) (?:\[\w*\]|map\[\w+\])?\*?(?<original>\w+)$/gm,
  /^import (?<name>\w+)\b.* from ["'](?:.*\/)?(?<original>\w+)(?:\.\w+)?["']/gm,
];
const DESTRUCTURING = /\b(?:const|let|var) \{([^{}]*)\} =/g;
const SUBTYPE = /\b(?:class|interface) (\w+)(?:<[^<>]*>)?(\([^()]*\)| (?:extends|implements) [\w., ]*)/g;

/** Imports under another name, assignments of one name to another, and subtypes. */
export function aliasesIn(text: string): Alias[] {
  const renamed = RENAMINGS.flatMap((pattern) => [...text.matchAll(pattern)]).map(({ groups }) => ({
    name: groups?.name ?? "",
    original: groups?.original ?? "",
  }));
  const destructured = [...text.matchAll(DESTRUCTURING)]
    .flatMap(([, list = ""]) => [...list.matchAll(/\b(\w+): (\w+)/g)])
    .map(([, original = "", name = ""]) => ({ name, original }));
  const subtypes = [...text.matchAll(SUBTYPE)].flatMap(([, name = "", bases = ""]) =>
    wordsOf(bases).map((original) => ({ name, original })),
  );
  return [...renamed, ...destructured, ...subtypes].filter(({ name, original }) => name !== original);
}

/** The changes, and the same again under each name that `text` has for what changed. */
export function withAliases<Change extends ChangedName>(changes: readonly Change[], text: string): Change[] {
  if (changes.length === 0) return [];
  const aliases = new Map<string, string[]>();
  for (const { name, original } of aliasesIn(text)) aliases.set(original, [...(aliases.get(original) ?? []), name]);
  const all = [...changes];
  const seen = new Set<string>();
  for (const change of all) {
    const key = `${change.how} ${change.name}`;
    if (seen.has(key)) continue;
    seen.add(key);
    for (const name of aliases.get(change.name) ?? []) all.push({ ...change, name, owner: undefined });
  }
  return all;
}

/** A function passes on what it calls, and a type what it holds. One step is followed, at the top of the file. */
export function passedOn(changes: readonly ChangedName[], root: Node, language: Language): ChangedName[] {
  const topLevel = (how: ChangedName["how"]) =>
    new Set(changes.flatMap((change) => (change.how === how && !change.owner && !change.isLocal ? change.name : [])));
  const [rewritten, changed, extended] = [topLevel("rewritten"), topLevel("changed"), topLevel("extended")];
  if (rewritten.size + changed.size + extended.size === 0) return [];
  return membersOf(root, language).flatMap((member): ChangedName[] => {
    const code = codeOf(member.node);
    const as = (how: ChangedName["how"]) =>
      (member.identity?.declares ?? []).map((name) => ({ name, how, isLocal: true }));
    // TypeScript's callers build a parameter without naming its type.
    const parameters =
      coreOf(member)
        .child("parameters")
        ?.findAll(/^type_annotation$/) ?? [];
    if (parameters.some(({ text }) => extended.has(wordsOf(text)[0] ?? ""))) return as("changed");
    if (isFunction(member))
      return code.match(/(?<![\w$.])[\w$]+(?= ?\()/g)?.some((name) => rewritten.has(name)) ? as("rewritten") : [];
    return isType(member) && wordsOf(code).some((name) => /^[A-Z]/.test(name) && changed.has(name))
      ? as("extended")
      : [];
  });
}
