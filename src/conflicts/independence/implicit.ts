// Ways in which one side's change bears on code that names nothing which it changed.

import type { Node } from "../../syntax/node.ts";
import type { Side } from "../tree/sides.ts";
import { type Edit, importOf, writtenBy } from "./edits.ts";
import type { Meeting } from "./independence.ts";
import { codeOf, isManifest, wordsOf } from "./kinds.ts";
import { canUse } from "./other-uses.ts";

const IMPORTS_PACKAGE = /^\s*(import (?!javax?\.|static )\w|from \w\S* import |require ["'])/m;

/** Go's types and Java's lambdas implement an interface without naming it. */
function findImplementation({ path, changes, uses, others }: Meeting): string | undefined {
  const texts = [writtenBy(uses), ...others.written.map(({ text }) => text)];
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
function findLostPackage({ path, changes, others }: Meeting): string | undefined {
  if (!isManifest(path)) return undefined;
  const added = new Set(changes.map(({ after, member }) => after && member?.identity?.name));
  const removed = changes.filter(({ before, member }) => before && member && !added.has(member.identity?.name));
  const user = /(package\.json|Cargo\.toml|go\.mod)$/.test(path)
    ? removed.some(({ before }) => before?.text.includes('"@types/')) &&
      others.written.find((file) => /\.[cm]?tsx?$/.test(file.path) && file.text !== "")
    : removed.length > 0 && others.written.find(({ text }) => IMPORTS_PACKAGE.test(text));
  return user ? `one side removes a dependency, which the other may use under another name in ${user.path}` : undefined;
}

/** `"type": "module"` in package.json takes `require` from every script under it. */
function findCommonJs({ path, changes, others }: Meeting): string | undefined {
  const isTurned =
    path.endsWith("package.json") && changes.some(({ after }) => /^("type":\s*)?"module"/.test(after?.text ?? ""));
  const user =
    isTurned &&
    others.written.find((file) => file.path.endsWith(".js") && /\brequire\(|\bmodule\.exports\b/.test(file.text));
  return user ? `one side turns to ES modules, and the other writes CommonJS in ${user.path}` : undefined;
}

export function findImplicitUse(meeting: Meeting): string | undefined {
  const others = {
    ...meeting.others,
    written: meeting.others.written.filter((file) => canUse(file.path, meeting.path)),
  };
  const within = { ...meeting, others };
  return findImplementation(within) ?? findLostPackage(within) ?? findCommonJs(within);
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
