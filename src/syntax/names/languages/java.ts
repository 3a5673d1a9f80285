import type { NamedNode } from "../../language.ts";
import { type Module, type NameRules, type Visitor, wordSet } from "../contract.ts";
import { existing, folderOf, foldersAbove, joinPath } from "../paths.ts";
import { NameScope } from "../scope.ts";
import type { SourceTree } from "../source-tree.ts";
import { allBut, block, childOfType, field, skip, use } from "../visitors.ts";

const BUILTINS = wordSet(`var java javax com org AutoCloseable Boolean Byte CharSequence Character Class Comparable
  Deprecated Double Enum Error Exception Float FunctionalInterface IllegalArgumentException IllegalStateException Integer
  Iterable Long Math Number Object Override Runnable RuntimeException Short String StringBuilder SuppressWarnings System
  Thread Throwable UnsupportedOperationException Void clone equals getClass hashCode notify notifyAll toString wait`);
/** By convention, all but the names of types. */
const FIELD_OR_METHOD = /^[^A-Z]|^[^a-z]{2,}$/;

const declaresName: Visitor = (node, scope, names) => {
  names.bind(field(node, "name"), scope);
  names.visitChildren(node, scope, "name");
};

const definesType: Visitor = (node, scope, names) => {
  const name = field(node, "name");
  names.bind(name, scope);
  const inner = new NameScope("type", scope, names.text(name));
  const inherits = node.type === "enum_declaration" || node.children.some(({ type }) => /^(super|extends)/.test(type));
  if (inherits) inner.inherited = FIELD_OR_METHOD;
  else names.found.closedTypes.add(names.text(name));
  names.visitChildren(node, inner, "name", "body");
  names.visitChildren(field(node, "body"), inner);
  if (scope !== names.top) return;
  // To those who import it, a class is the module and its members are the names.
  for (const member of inner.bindings.keys()) names.found.exports.set(member, undefined);
  if (inherits) names.found.isOpen = true;
};

const selects: Visitor = (node, scope, names) => {
  const [object, member] = [field(node, "object"), field(node, "name") ?? field(node, "field")];
  const isOwn = object?.type === "this" && !BUILTINS.has(names.text(member));
  if (!object) names.use(member, scope);
  else if (isOwn) names.useMember(member, scope.owner);
  else if (object.type === "identifier") names.use(object, scope, member?.type === "identifier" ? [member] : []);
  else names.visit(object, scope);
  names.visitChildren(node, scope, "object", "name", "field");
};

const partsOf = (node: NamedNode): NamedNode[] => (node.children.length > 0 ? node.children.flatMap(partsOf) : [node]);

const visitors: NameRules["visitors"] = {
  "identifier type_identifier": use,
  "package_declaration module_declaration break_statement continue_statement": skip,
  "block for_statement catch_clause try_with_resources_statement switch_block": block,
  "class_declaration interface_declaration enum_declaration record_declaration annotation_type_declaration":
    definesType,
  // That of an anonymous class.
  class_body: (node, scope, names) => {
    const inner = new NameScope("type", scope, "");
    inner.inherited = FIELD_OR_METHOD;
    names.visitChildren(node, inner);
  },
  "method_declaration constructor_declaration annotation_type_element_declaration": (node, scope, names) => {
    names.bind(field(node, "name"), scope);
    names.visitChildren(node, new NameScope("function", scope), "name");
  },
  "variable_declarator formal_parameter catch_formal_parameter resource enum_constant instanceof_expression":
    declaresName,
  enhanced_for_statement: (node, scope, names) => declaresName(node, new NameScope("block", scope), names),
  "type_parameter type_pattern record_pattern_component": (node, scope, names) => {
    names.bind(childOfType(node, node.type === "type_parameter" ? "type_identifier" : "identifier"), scope);
    names.visitChildren(node, scope);
  },
  lambda_expression: (node, scope, names) => {
    const [inner, parameters] = [new NameScope("function", scope), field(node, "parameters")];
    for (const name of parameters && parameters.type !== "formal_parameters" ? partsOf(parameters) : [])
      names.bind(name, inner);
    names.visitChildren(node, inner);
  },
  "method_invocation field_access": selects,
  "method_reference scoped_type_identifier scoped_identifier": (node, scope, names) =>
    names.visit(node.children[0], scope),
  labeled_statement: (node, scope, names) => names.visit(node.children[1], scope),
  switch_label: (node, scope, names) => node.children[0]?.type === "identifier" || names.visitChildren(node, scope),
  element_value_pair: allBut("key"),
  import_declaration: (node, scope, names) => {
    const parts = partsOf(node).filter(({ type }) => type === "identifier");
    const end = parts.findIndex((part) => /^[A-Z]/.test(names.text(part))) + 1 || parts.length;
    const specifier = parts.slice(0, end).map((part) => names.text(part));
    const star = childOfType(node, "asterisk") && "scope";
    const imported = names.addImport(specifier.join("."), node, parts.slice(end), star);
    if (!star) names.bind(parts.at(-1), scope, { import: imported });
  },
};

/** A test also sees the main source of its package. */
const withMain = (folder: string) => [...new Set([folder, folder.replace(/(^|\/)src\/test\//, "$1src/main/")])];

async function classIn(folders: string[], name: string, tree: SourceTree): Promise<Module> {
  const candidates = folders.map((folder) => joinPath(folder, `${name}.java`));
  return { files: await existing(tree, candidates), candidates };
}

async function locate(specifier: string, from: string, tree: SourceTree): Promise<Module | undefined> {
  const [path, top] = [specifier.replaceAll(".", "/"), `${specifier.split(".", 1)[0]}/`];
  if (/^javax?\./.test(specifier)) return undefined;
  const above = foldersAbove(from).flatMap(withMain);
  const listings = await Promise.all(above.map((folder) => tree.list(folder)));
  const roots = above.filter((folder, index) => listings[index]?.includes(top) || /(^|\/)(java|src)$/.test(folder));
  if (/\.[A-Z]/.test(specifier)) return classIn(roots.length > 0 ? roots : [""], path, tree);
  for (const folder of roots.map((root) => joinPath(root, path)))
    if ((await tree.list(folder)).length > 0) return { files: [], candidates: [], folder };
  return undefined;
}

export const java: NameRules = {
  visitors,
  builtins: BUILTINS,
  locate,
  submodule: async ({ folder }, name, tree) =>
    folder === undefined ? undefined : classIn(withMain(folder), name, tree),
  neighbours: (from, name, tree) => classIn(/^[A-Z]/.test(name) ? withMain(folderOf(from)) : [], name, tree),
  plainExports: /^(?:\w+ )*(?:class|interface|enum|record) (\w+)/gm,
};
