// Edits that follow a rename or a move, confined to chosen lines.
import { posix } from "node:path";
import type { NamedNode } from "../language.ts";
import { readNamedNodes } from "../parsers.ts";
import { isImportLine } from "./declaring-lines.ts";
import { namesIn } from "./file-names.ts";
import { folderOf } from "./paths.ts";
import { fileWith } from "./source-tree.ts";

export interface Renaming {
  /** A `member` is renamed whatever it is selected from. A `module` is a specifier. */
  kind: "name" | "member" | "module";
  from: string;
  to: string;
  /** For a module: only where nothing but this name is imported from it. */
  only?: string;
}

function leavesOf(node: NamedNode, parent: NamedNode): { node: NamedNode; parent: NamedNode }[] {
  return node.children.length === 0 ? [{ node, parent }] : node.children.flatMap((child) => leavesOf(child, node));
}

/** Undefined if the file gives either name a meaning of its own. Strings and comments stay, and so do line numbers. */
export async function applyRenaming(
  path: string,
  text: string,
  { kind, from, to, only }: Renaming,
  mayChange: (line: number) => boolean,
): Promise<string | undefined> {
  if (!text.includes(from)) return text;
  const names = await namesIn(path, fileWith(Buffer.from(text)));
  if (!names) return undefined;
  const lines = text.split("\n");
  if (kind === "module") {
    const imports = names.imports.filter(({ specifier }) => specifier === from);
    const written = new RegExp(`(?<![\\w./-])${from.replace(/\W/g, "\\$&")}(?![\\w/-])`);
    for (const start of new Set(imports.map(({ line }) => line))) {
      const taken = imports.flatMap(({ line, members }) => (line === start ? (members[0]?.name ?? []) : []));
      const at = lines.findIndex((line, index) => index >= start - 1 && written.test(line));
      if (only && (taken.length === 0 || taken.some((name) => name !== only))) continue;
      if (mayChange(at + 1)) lines[at] = lines[at]?.replace(written, () => to) ?? "";
    }
    return lines.join("\n");
  }
  const isTaken = names.definitions.some(({ name, scope, line, import: imported }) =>
    name === from ? !imported : kind === "name" && name === to && (scope === "local" || mayChange(line)),
  );
  const root = isTaken ? undefined : await readNamedNodes(path, text);
  if (!root) return undefined;
  const modules = new Set(names.definitions.flatMap((each) => (each.import ? each.name : [])));
  let result = text;
  for (const { node, parent } of leavesOf(root, root).reverse()) {
    const { start, end, line, type } = node;
    if (text.slice(start, end) !== from || !type.includes("identifier") || !mayChange(line)) continue;
    // `{ total }` names a key as well.
    if (type.startsWith("shorthand")) return undefined;
    const receiver = /([\w$]*)\s*(?:\.|->|::)\s*$/.exec(
      text.slice(Math.max(0, start - 80), start).replace(/\.\.\.$/, ""),
    )?.[1];
    const isKnownMember = names.memberUses.some((use) => use.name === from && use.line === line);
    const isMeant =
      receiver === undefined
        ? kind === "name" &&
          (/^(type_)?identifier$/.test(type) || isKnownMember) &&
          !(parent.type === "keyword_argument" && node.field === "name")
        : kind === "member" || isKnownMember || modules.has(receiver) || isImportLine(lines[line - 1] ?? "");
    if (isMeant) result = result.slice(0, start) + to + result.slice(end);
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
