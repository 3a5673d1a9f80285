// The definitions that one side changed, and in what way.

import type { Member } from "../../syntax/members.ts";
import type { Edit } from "./edits.ts";
import { importOf } from "./edits.ts";
import {
  CONSTRUCTOR,
  coreOf,
  isConstructor,
  isFunction,
  isManifest,
  isType,
  labelOf,
  namesOf,
  typeNamesOf,
  wordsOf,
} from "./kinds.ts";

export interface ChangedName {
  name: string;
  /**
   * A type is "extended" by a field or an abstract method, and an enum "widened" by a variant. A function or a
   * key is "rewritten" if it is still called or read in the same way. A type or a variable that leads to a changed
   * definition is "affected".
   */
  how: "removed" | "changed" | "extended" | "widened" | "rewritten" | "affected";
  /** The type that it is a member of. */
  owner?: string | undefined;
  /** No other file can refer to it. */
  isLocal: boolean;
}

/** The attribute whose first value an edit in a constructor replaces. */
function attributeSetBy({ before }: Edit): string[] {
  return (before && /^\s*(?:self|this)\.(\w+) = $/.exec(labelOf(before))?.slice(1)) ?? [];
}

/** Annotations such as Lombok's make these for a field. */
function accessorsOf(member: Member): string[] {
  if (coreOf(member).type !== "field_declaration" || !/\blombok\b|@(Data|Value|[GS]etter)\b/.test(member.node.source))
    return [];
  const capitalized = namesOf(member).map((name) => name.charAt(0).toUpperCase() + name.slice(1));
  return capitalized.flatMap((name) => [`get${name}`, `set${name}`, `is${name}`]);
}

/** A package's next major version may break what was written for the last. */
function raisesMajorVersion({ before, after }: Edit): boolean {
  const [old, now] = [before, after].map((node) => /^["']?[~^=v]*(\d+)(\.\d|["']?$)/.exec(node?.text ?? "")?.[1]);
  return old !== undefined && now !== undefined && old !== now;
}

/** The packages whose major version these edits of a manifest change. */
export function packagesUpgradedBy(edits: readonly Edit[], path: string): ChangedName[] {
  return (isManifest(path) ? edits : [])
    .filter(
      (edit) =>
        raisesMajorVersion(edit) && edit.owners.some(({ identity }) => /dependencies/i.test(identity?.name ?? "")),
    )
    .flatMap(({ owners }) => owners.slice(-1).flatMap(namesOf))
    .filter((name) => name !== "version")
    .map((name) => ({ name, how: "changed", isLocal: false }));
}

function keepsSignature({ before, after }: Edit, owner: Member): boolean {
  const { type } = coreOf(owner);
  for (let node = before ?? after; node && node.type !== type; node = node.parent)
    if (
      node.isComment ||
      node.field === "body" ||
      node.type === "block" ||
      (node.type === "decorator" && node !== (before ?? after))
    )
      return true;
  return false;
}

function changedBy(edit: Edit): ChangedName[] {
  const { before, member, owners } = edit;
  const type = owners.findLast(isType);
  const typeNames = type ? typeNamesOf(type) : [];
  const all = (names: string[], how: ChangedName["how"], isLocal = false) =>
    names.map((name) => ({ name, how, isLocal, owner: typeNames.includes(name) ? undefined : typeNames[0] }));
  const importing = importOf(edit);
  if (importing) {
    const isPassedOn = /^(pub|export)\b/.test(coreOf(importing).text);
    if (member?.concern === "dressing") return all(namesOf(importing), "changed", !isPassedOn);
    const text = before ? before.text : "";
    // Go's package go-isatty is used as isatty.
    const gone = namesOf(importing)
      .map((name) => name.replace(/^go-|-go$/, ""))
      .filter((name) => text.split(/[^\w$.]+/).includes(name));
    return all(isPassedOn && before && member ? [...gone, ...namesOf(member)] : gone, "removed", !isPassedOn);
  }
  const inFunction = owners.findIndex(isFunction);
  const owner = inFunction < 0 ? owners.at(-1) : owners[inFunction];
  if (owner && inFunction >= 0) {
    const names = namesOf(owner).flatMap((name) => (CONSTRUCTOR.test(name) ? typeNames : name));
    // A Go method that takes a pointer is no longer one of the plain type's.
    if (edit.after?.type === "pointer_type" && edit.after.parent?.parent?.field === "receiver")
      return [...all(names, "changed"), ...all(wordsOf(edit.after.text), "extended")];
    const attributes = isConstructor(owner) ? attributeSetBy(edit) : [];
    return [...all(names, keepsSignature(edit, owner) ? "rewritten" : "changed"), ...all(attributes, "changed")];
  }
  if (!member?.identity || member.role !== "item")
    return owner
      ? all(
          [...namesOf(owner), ...accessorsOf(owner)],
          /^(pair|entry|element)$/.test(coreOf(owner).type) ? "rewritten" : "changed",
        )
      : [];
  const isConcrete = isFunction(member) && coreOf(member).child("body") && !/abstract/.test(member.node.text);
  const isPart = owner === type && (!isConcrete || isConstructor(member)) && !isType(member);
  const isDeclaredOnly = /^(struct|class) \w+;$/.test(member.node.text);
  const how = /enum/.test(member.node.parent?.type ?? "") ? "widened" : "extended";
  // A match need not name its enum, but it names some variant.
  const variants =
    how === "widened" ? (member.node.parent?.children ?? []).flatMap((node) => node.child("name")?.text ?? []) : [];
  return [
    ...all(before && !isDeclaredOnly ? [...namesOf(member), ...accessorsOf(member)] : [], "removed"),
    ...all(isPart && !before ? [...typeNames, ...variants] : [], how),
  ];
}

export function namesChangedBy(edits: readonly Edit[]): ChangedName[] {
  // A function that moved, or a name that is still imported from the same place, is as it was.
  const arrived = new Set(edits.map(({ member, after }) => member && isFunction(member) && after?.essence));
  const sourceOf = (edit: Edit) => {
    const spec = [edit.member, edit.owners.at(-1)].find((each) => each && coreOf(each).type === "import_spec");
    return (spec ?? importOf(edit))?.identity?.name;
  };
  const imported = new Set(
    edits.flatMap((edit) =>
      edit.after && importOf(edit) ? wordsOf(edit.after.text).map((name) => `${sourceOf(edit)} ${name}`) : [],
    ),
  );
  return edits
    .filter(({ before }) => !before || !arrived.has(before.essence))
    .flatMap((edit) => changedBy(edit).filter(({ name }) => !imported.has(`${sourceOf(edit)} ${name}`)));
}

/** Gives a test of whether a text uses a name in a way that its change can affect. */
export function usedIn(text: string, { isElsewhere }: { isElsewhere: boolean }): (changed: ChangedName) => boolean {
  const words = new Set(wordsOf(text));
  const has = (pattern: string) => new RegExp(pattern).test(text);
  return ({ name, how, owner }) => {
    const parts = wordsOf(name);
    // A package called a-b is imported as a_b.
    if (parts.length > 1 && words.has(name.replaceAll("-", "_"))) return true;
    if (parts.length === 0 || !parts.every((part) => words.has(part))) return false;
    if (parts[0] !== name) return text.includes(name);
    const word = String.raw`(?<![\w$])${name.replaceAll("$", "\\$")}\b`;
    if (how === "widened") return has(String.raw`\b(match|switch)\b|Record<${word}`);
    // A new field matters only to code that builds or implements the type.
    if (how === "extended")
      return has(
        String.raw`(?<!\) |-> )${word}\s*[({]|map\[${word}\]|\b(implements|extends|class)\b.*${word}|\bimpl\b.*${word}.* for |:\s*${word}(\[\])?\s*=|${word} \w+(\[\w*\])? = \{`,
      );
    if (how === "rewritten" && isElsewhere && !has(String.raw`${word}\s*\(|\.${word}|["']${word}["']`)) return false;
    if (owner && name === "new") return text.includes(`${owner}::new`) || (!isElsewhere && text.includes("Self::new"));
    return !owner || !isElsewhere || words.has(owner) || has(String.raw`(\.|->|::)${word}`);
  };
}

export function describeUse({ name, how }: ChangedName, changedIn?: string, usedIn?: string): string {
  const at = (path?: string) => (path ? ` in ${path}` : "");
  return `one side ${how === "removed" ? "removes" : "changes"} ${name}${at(changedIn)}, which the other uses${at(usedIn)}`;
}
