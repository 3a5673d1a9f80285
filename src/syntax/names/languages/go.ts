import type { NamedNode } from "../../language.ts";
import type { NameCollector } from "../collector.ts";
import { type Module, type NameRules, type Visitor, wordSet } from "../contract.ts";
import { existing, folderOf, foldersAbove, joinPath } from "../paths.ts";
import { NameScope } from "../scope.ts";
import type { SourceTree } from "../source-tree.ts";
import { block, field, fields, selection, skip, use } from "../visitors.ts";

const BUILTINS = wordSet(`_ any append bool byte cap clear close comparable complex complex64 complex128 copy delete
  error false float32 float64 imag int int8 int16 int32 int64 iota len make max min new nil panic print println real
  recover rune string true uint uint8 uint16 uint32 uint64 uintptr`);

/** The name of a type of this package, through a pointer or type arguments. */
const ownType = (text: string) => /^\*?(\w+)(\[.*\])?$/.exec(text)?.[1];

function declare(targets: NamedNode[], node: NamedNode, scope: NameScope, names: NameCollector, type?: string): void {
  const isLocal = scope !== names.top;
  for (const target of targets) {
    const name = names.text(target);
    // `:=` only assigns to a name that its scope has already.
    if (name === "_" || (isLocal && scope.bindings.has(name))) continue;
    names.bind(target, scope, {
      type,
      from: isLocal ? node.end : 0,
      mustBeUsed: isLocal && node.type !== "const_spec",
    });
  }
}

const assignsOrDeclares: Visitor = (node, scope, names) => {
  const [left, right] = [field(node, "left"), field(node, "right")];
  const declares = left && /^\s*:=/.test(names.text(node).slice(left.end - node.start));
  const isLiteral = node.type === "short_var_declaration" && right?.children.length === 1;
  const type = isLiteral ? /^&?(\w+)\{[\s\S]*\}$/.exec(names.text(right))?.[1] : undefined;
  if (declares) declare(left.children, node, scope, names, type);
  names.visitChildren(node, scope, declares ? "left" : "none");
};

const definesFunction: Visitor = (node, scope, names) => {
  const inner = new NameScope("function", scope, "");
  const receiver = names.text(field(field(node, "receiver")?.children[0], "type"));
  if (node.type === "function_declaration") names.bind(field(node, "name"), scope);
  else names.declareMember(field(node, "name"), ownType(receiver) ?? scope.owner);
  for (const name of /\[(.*)\]/.exec(receiver)?.[1]?.match(/\w+/g) ?? []) names.bind({ name, line: node.line }, inner);
  const body = field(node, "body");
  for (const list of node.children.filter(({ type }) => type.endsWith("parameter_list")))
    for (const parameter of list.children) {
      const type =
        parameter.type === "parameter_declaration" ? ownType(names.text(field(parameter, "type"))) : undefined;
      const from = list.type === "parameter_list" ? (body?.start ?? node.end) : 0;
      for (const name of fields(parameter, "name")) names.bind(name, inner, { type, from });
    }
  names.visitChildren(node, inner, "name", "body");
  names.visitChildren(body, inner);
};

const definesType: Visitor = (node, scope, names) => {
  const [name, type] = [field(node, "name"), field(node, "type")];
  names.bind(name, scope);
  const inner = new NameScope("block", scope, names.text(name));
  for (const parameter of field(node, "type_parameters")?.children ?? [])
    for (const each of fields(parameter, "name")) names.bind(each, inner);
  const members =
    type?.type === "struct_type" ? type.children[0]?.children : type?.type === "interface_type" && type.children;
  if (scope === names.top && members && members.every((member) => field(member, "name")))
    names.found.closedTypes.add(names.text(name));
  names.visitChildren(node, inner, "name");
};

/** By convention: the last part of the path, without a version or a "go-". */
function packageNameOf(path: string): string {
  const last = path.replace(/[/.]v\d+$/, "").replace(/.*\//, "");
  return last.replace(/^go-|[-.]go$/g, "").replace(/\W/g, "");
}

const visitors: NameRules["visitors"] = {
  "identifier type_identifier": use,
  package_clause: skip,
  "block if_statement for_statement expression_switch_statement": block,
  "expression_case default_case type_case communication_case": block,
  "function_declaration method_declaration func_literal method_elem function_type": definesFunction,
  "parameter_declaration variadic_parameter_declaration type_parameter_declaration": (node, scope, names) =>
    names.visit(field(node, "type"), scope),
  "type_spec type_alias": definesType,
  field_declaration: (node, scope, names) => {
    for (const name of fields(node, "name")) names.declareMember(name, scope.owner);
    names.visitChildren(node, scope);
  },
  "var_spec const_spec": (node, scope, names) => {
    declare(fields(node, "name"), node, scope, names, ownType(names.text(field(node, "type"))));
    names.visitChildren(node, scope, "name");
  },
  "short_var_declaration range_clause receive_statement": assignsOrDeclares,
  type_switch_statement: (node, scope, names) => {
    const [outer, value] = [new NameScope("block", scope), field(node, "value")];
    const inner = new NameScope("block", outer);
    names.visit(field(node, "initializer"), outer);
    names.visit(value, outer);
    declare(field(node, "alias")?.children ?? [], value ?? node, inner, names);
    names.visitChildren(node, inner, "initializer", "value", "alias");
  },
  selector_expression: selection("operand", "field"),
  qualified_type: (node, scope, names) => names.use(node.children[0], scope, node.children.slice(1)),
  composite_literal: (node, scope, names) => {
    const owner = ownType(names.text(field(node, "type")));
    for (const { type, children } of field(node, "body")?.children ?? [])
      if (type === "keyed_element") names.useMember(children[0], owner);
    names.visitChildren(node, scope);
  },
  keyed_element: ({ children: [key, value] }, scope, names) => {
    if (key?.children[0]?.type === "identifier") names.useIfBound(key, scope);
    else names.visit(key, scope);
    names.visit(value, scope);
  },
  import_spec: (node, scope, names) => {
    const path = names.text(field(node, "path")).slice(1, -1);
    const name = names.text(field(node, "name")) || packageNameOf(path);
    const imported = names.addImport(path, node, [], name === "." ? "scope" : undefined);
    if (name === "." || name === "_") return;
    const mustBeUsed = path !== "C";
    names.bind({ name, line: node.line }, scope, { import: imported, mustBeUsed });
    // A path that ends in a version may be a package of that name.
    const version = field(node, "name") ? undefined : /\/(v\d+)$/.exec(path)?.[1];
    if (version) scope.bindings.set(version, scope.bindings.get(name) ?? []);
    names.found.exports.delete(name);
  },
};

/** Only a test sees the tests of a package, and only from the same folder. */
async function packageAt(folder: string, from: string, tree: SourceTree): Promise<Module> {
  const seesTests = from.endsWith("_test.go") && folderOf(from) === folder;
  const names = (await tree.list(folder)).filter(
    (name) => name.endsWith(".go") && (seesTests || !name.endsWith("_test.go")),
  );
  return { files: names.map((name) => joinPath(folder, name)), candidates: [`${folder}/`], isCertain: true };
}

async function locate(specifier: string, from: string, tree: SourceTree): Promise<Module | undefined> {
  const [manifest] = await existing(
    tree,
    foldersAbove(from).map((folder) => joinPath(folder, "go.mod")),
  );
  const text = manifest ? String(await (await tree.read(manifest))?.content()) : "";
  const module = /^module\s+"?([^\s"]+)/m.exec(text)?.[1];
  if (!manifest || !module || !`${specifier}/`.startsWith(`${module}/`)) return undefined;
  const required = Array.from(text.matchAll(/^(?:require)?\s+(\S+) v\d/gm), ([, path = ""]) => path);
  if (required.some((path) => path.length > module.length && `${specifier}/`.startsWith(`${path}/`))) return undefined;
  return packageAt(joinPath(folderOf(manifest), specifier.slice(module.length + 1)), from, tree);
}

export const go: NameRules = {
  visitors,
  builtins: BUILTINS,
  locate,
  neighbours: (from, _name, tree) => packageAt(folderOf(from), from, tree),
  plainExports: /^(?:func|type|var|const) (?:\(\w* ?\*?(\w+)\) )?(\w+)/gm,
  hasNoAmbientNames: true,
  findsCertainLacks: true,
  hasStaticExports: true,
};
