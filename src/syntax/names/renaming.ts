// Edits that follow a rename or a move, confined to chosen lines.
import { posix } from "node:path";
import type { NamedNode } from "../language.ts";
import { readNamedNodes } from "../parsers.ts";
import type { FileNames } from "./contract.ts";
import { codeOf, isImportLine } from "./declaring-lines.ts";
import { namesIn } from "./file-names.ts";
import { folderOf } from "./paths.ts";
import { fileWith } from "./source-tree.ts";

export interface Renaming {
  /** A `member` is renamed only where it is selected from something. A `module` is a specifier. */
  kind: "name" | "member" | "module";
  from: string;
  to: string;
  /** For a module: only where nothing but this name is imported from it. */
  only?: string;
  /** The type that has the name, and the word by which its module is imported. */
  owner?: string | undefined;
  module?: string | undefined;
}

type MayChange = (line: number) => boolean;

/** Each with the nodes around it, innermost first. */
function findLeaves(
  node: NamedNode,
  isWanted: (leaf: NamedNode) => boolean,
): { node: NamedNode; around: NamedNode[] }[] {
  if (node.children.length === 0) return isWanted(node) ? [{ node, around: [] }] : [];
  const leaves = node.children.flatMap((child) => findLeaves(child, isWanted));
  for (const { around } of leaves) around.push(node);
  return leaves;
}

const literally = (text: string) => text.replace(/\W/g, "\\$&");

/** As in `__all__ = ["total"]` or `patch("money.total")`. */
const asString = (name: string) => new RegExp(`["'\`]([\\w.]*[.:])?${literally(name)}(\\.[\\w.]+)?["'\`]`);

function renameModule(text: string, names: FileNames, { from, to, only }: Renaming, mayChange: MayChange) {
  const lines = text.split("\n");
  const untouched = [...lines];
  const imports = names.imports.filter(({ specifier }) => specifier === from);
  const written = new RegExp(`(?<![\\w./-])${literally(from)}(?![\\w/-])`);
  for (const start of new Set(imports.map(({ line }) => line))) {
    const taken = imports.flatMap(({ line, members }) => (line === start ? (members[0]?.name ?? []) : []));
    const at = lines.findIndex((line, index) => index >= start - 1 && written.test(line));
    if (only && (taken.length === 0 || taken.some((name) => name !== only))) continue;
    if (!mayChange(at + 1)) continue;
    untouched[at] = lines[at]?.replace(written, "") ?? "";
    lines[at] = lines[at]?.replace(written, () => to) ?? "";
  }
  const quoted = asString(only ? `${from}.${only}` : from);
  const isLeft = (line: string) => quoted.test(line) || (!only && written.test(codeOf(line)));
  return untouched.some((line, at) => mayChange(at + 1) && isLeft(line)) ? undefined : lines.join("\n");
}

/** Whether `receiver`, as in `a.b` of `a.b.name`, can only be the type or the module that has the name. */
function isHolder(receiver: string, typeHead: string, line: string, names: FileNames, { owner, module }: Renaming) {
  if (/^(self|this|cls|Self)$/.test(receiver)) return typeHead.split(/[^\w$]+/).some((word) => word === owner);
  const [first, last] = [/^[\w$]*/, /[\w$]*$/].map((word) => word.exec(receiver)?.[0]);
  const bindings = names.definitions.filter(({ name, scope }) => name === first && scope !== "member");
  if (!first || bindings.some(({ scope, import: imported }) => scope === "local" && !imported)) return false;
  const imported = bindings.length === 1 ? bindings[0]?.import : undefined;
  if (first !== last && !imported && !receiver.includes("::") && !isImportLine(line)) return false;
  if (owner !== undefined) return last === owner;
  if (!imported || first !== last) return last === module && (bindings.length === 0 || imported !== undefined);
  const path = imported.members.at(-1)?.name ?? imported.specifier.replace(/\.[cm]?[jt]sx?$/, "");
  return /[\w$]*$/.exec(path)?.[0] === module;
}

/**
 * The whole edit or none: undefined if the file gives either name a meaning of its own, or if the old one would be left
 * on the chosen lines, as code or as a whole string. Comments and other strings stay, and so do line numbers.
 */
export async function applyRenaming(
  path: string,
  text: string,
  renaming: Renaming,
  mayChange: MayChange,
): Promise<string | undefined> {
  const { kind, from, to, owner } = renaming;
  if (!text.includes(from)) return text;
  const names = await namesIn(path, fileWith(Buffer.from(text)));
  if (!names) return undefined;
  if (kind === "module") return renameModule(text, names, renaming, mayChange);
  const lines = text.split("\n");
  const quoted = asString(from);
  if (lines.some((line, at) => mayChange(at + 1) && quoted.test(line))) return undefined;
  const suppliers = names.imports.filter(({ members }) => members.some(({ name }) => name === from));
  if (new Set(suppliers.map(({ specifier }) => specifier)).size > 1) return undefined;
  const isTaken = names.definitions.some(({ name, scope, line, import: imported }) =>
    name === from ? !imported : kind === "name" && name === to && (scope === "local" || mayChange(line)),
  );
  const root = isTaken ? undefined : await readNamedNodes(path, text);
  if (!root) return undefined;
  const uses = findLeaves(
    root,
    ({ start, end, line, type }) => type.includes("identifier") && text.slice(start, end) === from && mayChange(line),
  );
  let result = text;
  for (const { node, around } of uses.toReversed()) {
    const { start, end, line, type } = node;
    // `{ total }` names a key as well.
    if (type.startsWith("shorthand")) return undefined;
    const receiver = /((?:[\w$.]|::|->)*)\s*(?:\.|->|::)\s*$/.exec(
      text.slice(Math.max(0, start - 80), start).replace(/\.\.\.$/, ""),
    )?.[1];
    const known = names.memberUses.filter((use) => use.name === from && use.line === line && use.owner === owner);
    const isKnownMember = known.length >= uses.filter((use) => use.node.line === line).length;
    const enclosing = around.find((each) => /^(class(_de\w+)?|impl_item|object)$/.test(each.type));
    const typeHead = lines[(enclosing?.line ?? 0) - 1] ?? "";
    const isMeant =
      receiver === undefined
        ? kind === "name" &&
          (/^(type_)?identifier$/.test(type) || isKnownMember) &&
          !(around[0]?.type === "keyword_argument" && node.field === "name")
        : isKnownMember || isHolder(receiver, typeHead, lines[line - 1] ?? "", names, renaming);
    if (!isMeant) return undefined;
    result = result.slice(0, start) + to + result.slice(end);
  }
  return result;
}

const withoutEnding = (path: string) => path.replace(/(\.d)?\.\w+$/, "");

/** How `importer` names the file `target`, in the style in which `specifier` named `oldTarget`. */
export function respell(specifier: string, importer: string, oldTarget: string, target: string): string | undefined {
  const isPython = /\.pyi?$/.test(importer);
  const isDotted = isPython || importer.endsWith(".java");
  const ending =
    isDotted || importer.endsWith(".go") ? "" : (/\.([cm]?[jt]sx?|json|s?css|svg|vue|h)$/.exec(specifier)?.[0] ?? "");
  const moduleOf = (path: string) => {
    if (path.endsWith(".go")) return folderOf(path);
    return ending || specifier.endsWith("/index")
      ? withoutEnding(path)
      : withoutEnding(path).replace(/\/(index|__init__)$/, "");
  };
  const relative = posix.relative(`/${folderOf(importer)}`, `/${moduleOf(target)}`);
  if (specifier.startsWith(".") && isPython) return `.${relative.replace(/\.\.(\/|$)/g, ".").replaceAll("/", ".")}`;
  if (specifier.startsWith(".")) return `${relative.startsWith("..") ? "" : "./"}${relative}${ending}`;
  // The specifier and the old path end alike. What comes before that in each stands for the same root.
  const separator = isDotted ? "." : "/";
  const written = specifier.slice(0, specifier.length - ending.length).split(separator);
  const root = moduleOf(oldTarget).split("/");
  while (root.length > 0 && root.at(-1) === written.at(-1)) for (const parts of [root, written]) parts.pop();
  const parts = moduleOf(target).split("/");
  if (root.some((part, index) => parts[index] !== part)) return undefined;
  return [...written, ...parts.slice(root.length)].join(separator) + ending;
}
