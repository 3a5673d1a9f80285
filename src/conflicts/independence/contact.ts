// In a program, the sides must be seen to have nothing in common: no type, function, variable or value, and no chain of uses.

import type { Member } from "../../syntax/members.ts";
import { membersOf } from "../../syntax/members.ts";
import type { Node } from "../../syntax/node.ts";
import { definitionsIn, dependentsOf, TYPE_BODY, usesReflection } from "./definitions.ts";
import { calleesOf, type Edit, importOf } from "./edits.ts";
import type { Meeting } from "./independence.ts";
import { codeOf, coreOf, isCode, isFunction, namesOf, wordsOf } from "./kinds.ts";
import { annotationsOf, isTest, scopeOf, subjectOf, typeOf, typesChangedBy } from "./scope.ts";
import { findSharedValue, findSharedVariable } from "./state.ts";

/** The object as a whole, and so any of its members, is given to other code. */
const WHOLE_OBJECT = /[(,{[.] ?(self|this) ?[),}\]]/;

/** Declarations stand side by side, unless both have annotations, or one speaks for others, as an embedded type does. */
function areSeparate(edits: readonly Edit[], others: readonly Edit[]): boolean {
  const sides = [edits, others].map((each) => each.map(subjectOf));
  const isDeclaration = (member: Member | undefined) =>
    member?.identity?.declares &&
    !coreOf(member).text.startsWith("[") &&
    !(isFunction(member) && coreOf(member).child("body"));
  const isInHeading = ({ before, after, member }: Edit) =>
    !member?.identity?.declares && !isInBody((after ?? before)?.parent);
  return (
    [...edits, ...others].every(isInHeading) ||
    (sides.flat().every(isDeclaration) &&
      sides.some((side) => side.every((member) => member && annotationsOf(member).length === 0)))
  );
}

function isInBody(node: Node | undefined): boolean {
  return node !== undefined && (TYPE_BODY.test(node.type) || isInBody(node.parent));
}

function findSharedType({ path, changes, uses }: Meeting): string | undefined {
  const inType = (edits: readonly Edit[], type: string) => edits.filter((edit) => typeOf(edit) === type);
  const passesObject = ({ after, member }: Edit) => {
    const code = member && isFunction(member) ? coreOf(member).child("body") : after;
    return code !== undefined && !isTest(member) && WHOLE_OBJECT.test(codeOf(code));
  };
  return [...new Set(changes.flatMap((edit) => typeOf(edit) ?? []))].find((type) => {
    const [own, theirs] = [inType(changes, type), inType(uses, type)];
    const wide = own.filter((edit) => scopeOf(edit, path) === "type");
    // Go leaves out of a new value whatever its author did not know to be needed.
    const isBuilt = path.endsWith(".go") && uses.some(({ after }) => after?.text.includes(`${type}{`));
    return isBuilt || theirs.some(passesObject) || (wide.length > 0 && theirs.length > 0 && !areSeparate(wide, theirs));
  });
}

/** Whole tests and functions inside a function are members like any other. */
function findSharedFunction({ changes, uses }: Meeting): string | undefined {
  const nameOf = (edit: Edit) => {
    const inner = edit.owners.findLast(isFunction);
    return inner && `${typeOf(edit) ?? ""} ${inner.identity?.name}`.trim();
  };
  const entered = new Set(
    uses
      .filter(({ member }) => member?.concern !== "dressing")
      .flatMap(({ owners, ...edit }) => owners.map((_, at) => nameOf({ ...edit, owners: owners.slice(0, at + 1) }))),
  );
  return changes
    .flatMap((edit) => (edit.member?.identity ? [] : (nameOf(edit) ?? [])))
    .find((name) => entered.has(name));
}

/** New code, without the name that it declares, unless that name too may meet another. */
function usedBy(edit: Edit, path: string): string {
  const code = [edit.after ? codeOf(edit.after) : "", ...calleesOf(edit)].join(" ");
  const [own] = edit.member && isFunction(edit.member) && scopeOf(edit, path) === "name" ? namesOf(edit.member) : [];
  return own ? code.replace(own, "") : code;
}

/** The names that now mean something else, or something at all. */
export function namesTouchedBy(edits: readonly Edit[], path: string): string[] {
  return edits.flatMap((edit) => {
    const subject = subjectOf(edit) ?? edit.member;
    if (importOf(edit) || isTest(subject)) return [];
    const types = scopeOf(edit, path) === "type" ? typesChangedBy(edit) : [];
    return [...(subject ? namesOf(subject) : []), ...types];
  });
}

/** One side imports a name that the other uses for something else. */
function findCaptured({ changes, roots, language }: Meeting, written: string): string | undefined {
  const words = new Set(written.match(/(?<![\w$]|\. ?|::)[\w$]+/g));
  const imported = changes.flatMap((edit) =>
    edit.member && importOf(edit) && !edit.before ? [...namesOf(edit.member), edit.member.identity?.name ?? ""] : [],
  );
  const suspects = imported.filter((name) => words.has(name));
  const imports =
    suspects.length > 0 ? membersOf(roots.user, language).filter(({ identity }) => identity?.isImport) : [];
  const known = new Set(imports.flatMap(({ node }) => wordsOf(node.text)));
  return suspects.find((name) => !known.has(name));
}

/** `null` or a lambda may fit both sides' new overloads, which makes an old call ambiguous. */
function findRivalOverload({ changes, uses, roots }: Meeting): string | undefined {
  const overloadsIn = (edits: readonly Edit[]) =>
    edits.flatMap(({ before, member }) => (!before && member?.identity?.overloads ? namesOf(member) : []));
  const taken = new Set(overloadsIn(uses));
  return overloadsIn(changes).find(
    (name) =>
      taken.has(name) &&
      roots.user.source
        .split(`${name}(`)
        .slice(1)
        .some((rest) => /^.*(\bnull\b|->|::)/.test(rest)),
  );
}

/** Rust's trait BorrowMut brings the method borrow_mut, ahead of any that lies behind a pointer. */
function findCapturedMethod({ path, changes }: Meeting, written: string): string | undefined {
  const imported = changes.flatMap((edit) =>
    edit.after && importOf(edit) && path.endsWith(".rs") ? wordsOf(edit.after.text) : [],
  );
  return imported.find(
    (name) => /^[A-Z]/.test(name) && written.includes(`.${name.replace(/\B[A-Z]/g, "_$&").toLowerCase()}(`),
  );
}

/** A decorator that is put on several functions is meant for all of their kind. */
function addsDecoratorThroughout(edits: readonly Edit[]): boolean {
  const added = edits.flatMap(({ before, after }) => (!before && after?.type === "decorator" ? after.text : []));
  return new Set(added).size < added.length;
}

export function findContact(whole: Meeting): string | undefined {
  const { path, language, roots } = whole;
  const uses = whole.uses.filter((edit) => !importOf(edit) && (edit.after || !edit.member?.identity));
  if (!isCode(path) || whole.changes.length === 0 || uses.length === 0) return undefined;
  if (whole.changes.some((edit) => scopeOf(edit, path) === "file") || addsDecoratorThroughout(whole.changes))
    return "one side changes something that acts on the whole file, and the other writes code there";
  const changes = whole.changes.filter((edit) => !importOf(edit));
  const meeting = { ...whole, changes, uses };
  const written = uses.map((edit) => usedBy(edit, path)).join("\n");
  const captured = findCaptured(whole, written) ?? findCapturedMethod(whole, written);
  if (captured) return `one side imports ${captured}, by which the other means something else`;
  if (changes.length === 0) return undefined;
  if (usesReflection(written)) return "one side's code looks up by name what the other may change";
  const overload = findRivalOverload(meeting);
  if (overload) return `both sides add an overload of ${overload}`;
  const type = findSharedType(meeting);
  if (type) return `one side changes what ${type} holds or how it behaves, and the other's new code may count on that`;
  const shared = findSharedFunction(meeting);
  if (shared) return `both sides edit the function ${shared}`;
  const definitions = definitionsIn(roots.user, language);
  const dependents = dependentsOf(namesTouchedBy(changes, path), definitions);
  const used = wordsOf(written).find((word) => dependents.has(word));
  const origin = used && dependents.get(used);
  if (used) return `one side changes ${origin}, which the other uses${origin === used ? "" : ` through ${used}`}`;
  const variable = findSharedVariable(changes, uses, definitions);
  if (variable) return `one side changes the variable ${variable}, which the other uses too`;
  const value = findSharedValue(changes, uses, roots.ancestor.source);
  return value && `both sides use the value ${JSON.stringify(value.slice(0, 40))}`;
}
