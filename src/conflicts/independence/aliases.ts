import type { ChangedName } from "./changed-names.ts";
import { wordsOf } from "./kinds.ts";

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
