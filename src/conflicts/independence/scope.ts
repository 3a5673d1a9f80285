// How far an edit acts. Only the kinds that are listed as plain act on nothing but the code that names them.

import type { Member } from "../../syntax/members.ts";
import type { Node } from "../../syntax/node.ts";
import { type Edit, importOf } from "./edits.ts";
import { C_FAMILY, codeOf, coreOf, isConstructor, isFunction, isType, labelOf, typeNamesOf, wordsOf } from "./kinds.ts";
import { INERT_DECORATOR, isPlainImport } from "./unordered.ts";

export type Scope = "name" | "type" | "file";

/** Functions that a language, its library or a test runner calls by their names. */
const CALLED_UNSEEN =
  /^(__\w+__|to(String|JSON|_s|_str|_h)|valueOf|then|equals|hashCode|compareTo|clone|finalize|close|iterator|(read|write)(Object|Resolve|Replace)|method_missing|(Go)?String|Error|Format|Unwrap|Is|As|(Unm|M)arshal\w+|Scan|Value|(set|tear)_?([uU]p|[dD]own)\w*|pytest_\w+|TestMain|init|operator.*|\[.*\])$/;
const ANNOTATION = /^(decorator|(marker_)?annotation|attribute_item)$/;
const INERT_ANNOTATION =
  /^(@(\w*Test|DisplayName|\w+Source|Deprecated|SuppressWarnings|(Non|Not)?Null(able)?|SafeVarargs)\b|#\[([\w:]*test|inline|must_use|allow|doc|cfg|deprecated|should_panic|ignore|[\w:]*instrument|track_caller)\b)/;
/** What outlives the function that changes it, and is seen by any code. */
const CHANGES_PROCESS =
  /\b(os\.(Setenv|Unsetenv|[Cc]hdir|putenv)|process\.chdir|System\.set\w+|env::(set|remove)_\w+|sys\.path\.\w+|(jest|vi)\.(mock|useFakeTimers|stub\w+))\(|\b(os\.environ|sys\.modules|process\.env|global(This)?|window|prototype)(\[[^\]]*\]|\.\w+) = /;

/** The function or variable that an edit is in, or is. */
export function subjectOf({ owners, member }: Edit): Member | undefined {
  const path = [...owners, member].filter((each) => each?.identity && !isType(each));
  const [first, second] = path;
  // Go declares variables and constants in groups.
  return second && first && /^(var|const) \(/.test(coreOf(first).text) ? second : first;
}

export function typeOf(edit: Edit): string | undefined {
  const path = [...edit.owners, ...(edit.member ? [edit.member] : [])];
  const subject = subjectOf(edit);
  const type = path.slice(0, subject && path.indexOf(subject)).findLast(isType);
  // Go's and C++'s methods stand outside their types.
  return type ? typeNamesOf(type)[0] : /^(?!exports)(\w+)(\.|::)\w+$/.exec(subject?.identity?.name ?? "")?.[1];
}

export function isTest(member: Member | undefined): boolean {
  return (
    member !== undefined &&
    isFunction(member) &&
    (/^[Tt]est/.test(member.identity?.name ?? "") ||
      annotationsOf(member).some((text) => /^[@#][\w:[]*[Tt]est\b/.test(text)))
  );
}

export function annotationsOf(member: Member): string[] {
  const { children } = coreOf(member);
  const modifiers = children.flatMap((node) => (node.type === "modifiers" ? node.children : node));
  return [...member.node.children, ...modifiers].flatMap(({ type, text }) => (ANNOTATION.test(type) ? text : []));
}

/** A method of a subclass may be called by the class above it, and one of a trait or interface is a part of each implementer. */
function mayOverride({ owners }: Edit): boolean {
  const type = owners.findLast(isType);
  const heading = type ? (/^[^{\n]*/.exec(coreOf(type).text)?.[0] ?? "") : "";
  return /\b(extends|trait|interface)\b|^impl\b.* for |^class \w+\((?!object\))/.test(heading) && !/Test/.test(heading);
}

function isPlainFunction(edit: Edit, subject: Member): boolean {
  const changed = edit.member && ANNOTATION.test(edit.member.node.type) ? [edit.member.node.text] : [];
  const annotations = [...annotationsOf(subject), ...changed];
  const isInert = (text: string) => INERT_DECORATOR.test(text) || INERT_ANNOTATION.test(text);
  // Only a whole new function can be a new route or handler.
  const isEditedOnly = edit.member !== subject && !typeOf(edit);
  return (
    !isConstructor(subject) &&
    !CALLED_UNSEEN.test(subject.identity?.declares?.[0] ?? "") &&
    !mayOverride(edit) &&
    !annotations.some((text) => text.includes("autouse")) &&
    (isEditedOnly || annotations.every(isInert))
  );
}

const isTraitImpl = (node: Node | undefined) => node !== undefined && /^(unsafe )?impl\b[^{]* for /m.test(node.text);

export function scopeOf(edit: Edit, path: string): Scope {
  const { before, after, member, owners } = edit;
  const importing = importOf(edit);
  if (importing) return isPlainImport(importing, path) ? "name" : "file";
  if (after && CHANGES_PROCESS.test(codeOf(after))) return "file";
  const subject = subjectOf(edit);
  const isInType = typeOf(edit) !== undefined;
  if (subject?.identity?.name.startsWith("preamble "))
    return /^[ru]?("{3}|'{3})|^\/[/*]!/.test(subject.node.text) ? "name" : isInType ? "type" : "file";
  if (subject && isFunction(subject)) return isPlainFunction(edit, subject) ? "name" : isInType ? "type" : "file";
  if (member && isType(member) && !before && !isTraitImpl(after)) return "name";
  // Rust finds an implementation by its types, as for `?`, so no word shows who needed it.
  if (owners.length === 0 && isTraitImpl(before)) return "file";
  if (before && /^#\[derive\b/.test(labelOf(before) + before.text)) return "file";
  // C and C++ do nothing with a member unless the code names it, or builds the type.
  if (isInType) return subject && C_FAMILY.test(path) && !/\bvirtual\b|~/.test(subject.node.text) ? "name" : "type";
  return subject ? "name" : "file";
}

/** The types that an edit of the scope "type" changes. An implementation of a trait changes all that it names. */
export function typesChangedBy(edit: Edit): string[] {
  const heading = edit.member && isTraitImpl(edit.after) ? coreOf(edit.member).text.replace(/\{.*/s, "") : "";
  return [typeOf(edit) ?? "", ...wordsOf(heading).filter((word) => /^[A-Z]\w/.test(word))];
}
