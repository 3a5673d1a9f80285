// Ways in which one side's change bears on code that names nothing which it changed.
import type { Node } from "../../syntax/node.ts";
import type { Side } from "../tree/sides.ts";
import { type Edit, importOf } from "./edits.ts";
import { codeOf, coreOf, isFunction, isManifest, isType, wordsOf } from "./kinds.ts";

/** One side's own edits of the conflicted file, and the other's. */
export interface Meeting {
  path: string;
  changes: readonly Edit[];
  uses: readonly Edit[];
  /** The other side's file, its new code there, and its new lines elsewhere. */
  root: Node;
  written: string;
  elsewhere: readonly { path: string; text: string }[];
}

/** Members that speak for all the fields of their type. */
const OVER_ALL_FIELDS = /^(__(slots|eq|hash|copy|deepcopy|getstate)__|equals|hashCode|compareTo|clone)$/;
const FIELD = /field|^property_signature$/;
const IMPORTS_PACKAGE = /^\s*(import (?!javax?\.|static )\w|from \w\S* import |require ["'])/m;

const folderOf = (path: string) => path.replace(/[^/]*$/, "");
const typeOf = ({ owners }: Edit) => owners.findLast(isType)?.identity?.name;
const isAddition = ({ before, member }: Edit) => !before && member !== undefined;

function namesAddedBy(edit: Edit): string[] {
  const { after, member, owners } = edit;
  if (!after || !member?.identity || owners.some(isFunction)) return [];
  return member.identity.declares ?? (importOf(edit) || typeOf(edit) ? [member.identity.name] : []);
}

/** The other side wrote a name when it meant something else: a built-in, another overload, or its own definition. */
function findCaptured({ path, changes, uses, root, written, elsewhere }: Meeting): string | undefined {
  const known = new Set([
    ...uses.flatMap(namesAddedBy),
    ...[...uses, ...changes].flatMap((edit) => {
      const importing = importOf(edit);
      if (!importing) return [];
      return wordsOf((changes.includes(edit) ? edit.before : edit.after)?.text ?? "");
    }),
  ]);
  const called = new Set(written.match(/(?<![\w$.]|::)[\w$]+(?= ?[(<])/g));
  const assigned = new Set(written.match(/(?<=\b(self|this) ?\. ?)\w+(?= = )/g));
  const neighbours = elsewhere.filter((file) => path.endsWith(".go") && folderOf(file.path) === folderOf(path));
  const defined = new Set(neighbours.flatMap(({ text }) => text.match(/(?<=^(func|type|var|const) )\w+/gm) ?? []));
  const isCaptured = (edit: Edit, name: string) => {
    if (importOf(edit))
      return called.has(name) && !new RegExp(String.raw`\b(import|use)\b.*\b${name}\b`).test(root.source);
    if (!typeOf(edit)) return called.has(name) || (defined.has(name) && !/^(init|_)$/.test(name));
    if (/\.(java|go|cs)$/.test(path)) return called.has(name);
    return edit.member !== undefined && isFunction(edit.member) && assigned.has(name);
  };
  const replaced = new Set(changes.map(({ before, member }) => before && member?.identity?.name));
  const name = changes
    .filter(({ member }) => !replaced.has(member?.identity?.name))
    .flatMap((edit) => namesAddedBy(edit).filter((each) => !known.has(each) && isCaptured(edit, each)))[0];
  return name && `one side defines ${name}, by which the other means something else`;
}

/** Go declares a type's methods apart from its fields, but they share their names. */
function findMethodNamedLikeField({ changes, written }: Meeting): string | undefined {
  const name = changes.flatMap((edit) =>
    namesAddedBy(edit).filter((each) => typeOf(edit) && written.includes(`${typeOf(edit)}) ${each}(`)),
  )[0];
  return name && `one side adds a field ${name}, and the other a method of that name`;
}

/** A comparison, a copy or a derived trait is written for the fields that its author saw. */
function findUncoveredField({ changes, uses }: Meeting): string | undefined {
  const coversFields = (edit: Edit) =>
    isAddition(edit) && OVER_ALL_FIELDS.test(edit.member?.identity?.name.replace(/\(.*/, "") ?? "");
  const derives = (edit: Edit) =>
    /\b(Copy|Eq|Hash|Ord|Default)\b/.test(edit.after?.text ?? "") && isInDerive(edit.after);
  const addsField = ({ after, member }: Edit) =>
    after && member && (FIELD.test(coreOf(member).type) || /\bself\.\w+ = /.test(after.text));
  const covered = new Set(changes.filter((edit) => coversFields(edit) || derives(edit)).map(typeOf));
  const type = uses
    .filter(addsField)
    .map(typeOf)
    .find((name) => name && covered.has(name));
  return type && `one side adds a field to ${type}, and the other something that must cover all its fields`;
}

function isInDerive(node: Node | undefined): boolean {
  return (
    node !== undefined && (/^#\[derive\b/.test(node.text) ? node.type === "attribute_item" : isInDerive(node.parent))
  );
}

/** Rust finds an implementation by its types, as for `?` or a copy. */
function findLostTrait({ changes, uses }: Meeting): string | undefined {
  const kept = new Set(changes.flatMap(({ after }) => (isInDerive(after) ? wordsOf(after?.text ?? "") : [])));
  const headOf = (node: Node | undefined) => node && /^impl\b[^{]* for [^{]*/m.exec(node.text)?.[0];
  const heads = new Set(changes.map(({ after }) => headOf(after)));
  const isLost = ({ before }: Edit) =>
    isInDerive(before)
      ? wordsOf(before?.text ?? "").some((name) => !kept.has(name))
      : headOf(before) !== undefined && !heads.has(headOf(before));
  return changes.some(isLost) && uses.some(({ after }) => after)
    ? "one side removes a trait's implementation that the other's new code may need"
    : undefined;
}

/** Go's types and Java's lambdas implement an interface without naming it. */
function findImplementation({ path, changes, written, elsewhere }: Meeting): string | undefined {
  const texts = [written, ...elsewhere.map(({ text }) => text)];
  for (const { before, member, owners } of changes) {
    const type = owners.at(-1);
    if (before || !member || !type || !/^[^{]*\binterface\b/.test(codeOf(type.node))) continue;
    const methods = type.node.text.match(/\b\w+(?=\()/g) ?? [];
    const name = type.identity?.declares?.[0] ?? type.identity?.name ?? "";
    const isImplemented = (text: string) =>
      path.endsWith(".go")
        ? methods.length > 0 && methods.every((method) => text.includes(`) ${method}(`))
        : path.endsWith(".java") && methods.length === 1 && text.includes("->") && wordsOf(text).includes(name);
    if (texts.some(isImplemented)) return `one side adds a method to ${name}, which the other may implement`;
  }
  return undefined;
}

/** Outside npm and Cargo, a package's name says little of what it is imported as: PyYAML gives yaml. */
function findLostPackage({ path, changes, elsewhere }: Meeting): string | undefined {
  if (!isManifest(path)) return undefined;
  const added = new Set(changes.map(({ after, member }) => after && member?.identity?.name));
  const removed = changes.filter(({ before, member }) => before && member && !added.has(member.identity?.name));
  const user = /(package\.json|Cargo\.toml|go\.mod)$/.test(path)
    ? removed.some(({ before }) => before?.text.includes('"@types/')) &&
      elsewhere.find((file) => /\.[cm]?tsx?$/.test(file.path) && file.text !== "")
    : removed.length > 0 && elsewhere.find(({ text }) => IMPORTS_PACKAGE.test(text));
  return user ? `one side removes a dependency, which the other may use under another name in ${user.path}` : undefined;
}

/** One side guards each function of a list, and the other adds one that lacks the guard. */
function findMissingDecorator({ changes, uses }: Meeting): string | undefined {
  const decorators = changes.flatMap(({ before, after }) => (!before && after?.type === "decorator" ? after.text : []));
  const repeated = decorators.find((text, index) => decorators.indexOf(text) < index);
  const lacks = (edit: Edit) =>
    isAddition(edit) && edit.member && isFunction(edit.member) && !edit.after?.text.includes(repeated ?? "");
  return repeated && uses.some(lacks)
    ? `one side adds ${repeated} to several functions, and the other one without it`
    : undefined;
}

function addsMethodTo(type: string, edit: Edit): boolean {
  const { member } = edit;
  if (!member || !isAddition(edit) || !isFunction(member)) return false;
  return typeOf(edit) === type || member.identity?.name.startsWith(`${type}.`) === true;
}

/** A method counts on what its type inherits or embeds, and on being able to change it. */
function findChangedBase({ path, changes, uses }: Meeting): string | undefined {
  const isInBases = (node: Node | undefined): boolean =>
    node !== undefined &&
    (/^superclass(es)?$/.test(node.field ?? "") || node.type === "class_heritage" || isInBases(node.parent));
  const isEmbedded = (node: Node | undefined) =>
    path.endsWith(".go") && node?.type === "field_declaration" && !node.child("name");
  const types = changes
    .filter(
      ({ before, after, member }) =>
        isInBases(before) ||
        (before && member && isEmbedded(coreOf(member))) ||
        /^(@[\w.]+)?\(?frozen=True/.test(after?.text.replace(/^\w+(?=\()/, "") ?? ""),
    )
    .flatMap((edit) => typeOf(edit) ?? []);
  const type = types.find((each) => uses.some((edit) => addsMethodTo(each, edit)));
  return type && `one side changes what ${type} is built on, and the other gives it a method`;
}

/** A type that is given a lock expects every method to take it. */
function findMissingLock({ changes, uses }: Meeting): string | undefined {
  const addsLock = ({ before, after }: Edit) =>
    !before && after && !after.text.includes("\n") && /\b(sync\.(RW)?Mutex|(R|Reentrant)?Lock\(\))/.test(after.text);
  const types = changes.filter(addsLock).flatMap((edit) => typeOf(edit) ?? []);
  const type = types.find((each) => uses.some((edit) => addsMethodTo(each, edit)));
  return type && `one side gives ${type} a lock, and the other a method that does not take it`;
}

/** `"type": "module"` in package.json takes `require` from every script under it. */
function findCommonJs({ path, changes, elsewhere }: Meeting): string | undefined {
  const isTurned =
    path.endsWith("package.json") && changes.some(({ after }) => /^("type":\s*)?"module"/.test(after?.text ?? ""));
  const user =
    isTurned &&
    elsewhere.find((file) => file.path.endsWith(".js") && /\brequire\(|\bmodule\.exports\b/.test(file.text));
  return user ? `one side turns to ES modules, and the other writes CommonJS in ${user.path}` : undefined;
}

export function findImplicitUse(meeting: Meeting): string | undefined {
  return (
    findCaptured(meeting) ??
    findMethodNamedLikeField(meeting) ??
    findUncoveredField(meeting) ??
    findChangedBase(meeting) ??
    findLostTrait(meeting) ??
    findImplementation(meeting) ??
    findLostPackage(meeting) ??
    findMissingDecorator(meeting) ??
    findMissingLock(meeting) ??
    findCommonJs(meeting)
  );
}

/** Go does not compile an import whose last uses the two sides removed between them. */
export function findUnusedImport(path: string, onto: Node, own: Record<Side, Edit[]>): string | undefined {
  if (!path.endsWith(".go")) return undefined;
  const packagesIn = (node: Node | undefined) => (node && codeOf(node).match(/(?<![\w.])\w+(?= ?\.)/g)) ?? [];
  const imported = new Set(onto.source.match(/(?<=^(?:import |\t)"(?:[^"\n]*\/)?)\w+(?="$)/gm));
  const counts = new Map<string, number>();
  const count = (node: Node | undefined, step: number) => {
    for (const name of packagesIn(node)) counts.set(name, (counts.get(name) ?? 0) + step);
  };
  count(onto, 1);
  for (const edit of own.replayed) {
    count(edit.before, -1);
    count(edit.after, 1);
    if (importOf(edit)) for (const name of wordsOf(edit.before?.text ?? "")) imported.delete(name);
  }
  const unused = [...imported].find((name) => counts.get(name) === 0);
  return unused && `the sides remove the last uses of the import ${unused} between them`;
}
