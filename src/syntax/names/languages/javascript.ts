// JavaScript and TypeScript. Types and values share one set of names here.
import type { NamedNode } from "../../language.ts";
import type { NameCollector } from "../collector.ts";
import type { Import, NameRules, Visitor } from "../contract.ts";
import { NameScope } from "../scope.ts";
import { allBut, block, childOfType, field, selection, skip, use } from "../visitors.ts";
import { GLOBALS, locateScript } from "./javascript-modules.ts";

const unquoted = (node: NamedNode | undefined, names: NameCollector) => names.text(node).replace(/^['"]|['"]$/g, "");

/** `scope` is where default values are read, and `into` where the names go. */
function bindPattern(node: NamedNode | undefined, scope: NameScope, into: NameScope, names: NameCollector): void {
  if (!node) return;
  if (/^(identifier|shorthand_property_identifier_pattern)$/.test(node.type)) names.bind(node, into);
  else if (!/_pattern$|_parameters?$/.test(node.type)) names.visit(node, scope);
  else {
    const target =
      node.type === "pair_pattern" ? "value" : ["left", "pattern", "name"].find((each) => field(node, each));
    if (childOfType(node, "accessibility_modifier") || names.text(node).startsWith("readonly "))
      names.declareMember(field(node, "pattern"), undefined);
    for (const child of node.children)
      if (!target || child.field === target) bindPattern(child, scope, into, names);
      else names.visit(child, scope);
  }
}

const definesFunction: Visitor = (node, scope, names) => {
  const isMethod = /method|arrow/.test(node.type) && scope.owner;
  const inner = new NameScope("function", scope, isMethod ? scope.owner : "");
  const name = field(node, "name");
  if (name?.type === "identifier") names.bind(name, /_(declaration|signature)$/.test(node.type) ? scope : inner);
  else if (name?.type === "computed_property_name") names.visit(name, scope);
  else names.declareMember(name, scope.owner);
  bindPattern(field(node, "parameters") ?? field(node, "parameter"), inner, inner, names);
  names.visitChildren(node, inner, "name", "parameters", "parameter");
};

const definesType: Visitor = (node, scope, names) => {
  const name = field(node, "name");
  const inner = new NameScope("function", scope, names.text(name));
  if (name?.type !== "string") names.bind(name?.children[0] ?? name, node.type === "class" ? inner : scope);
  const inherits = /\bextends\b/.test(names.text(childOfType(node, "class_heritage")));
  if (node.type.includes("class") && !inherits) names.found.closedTypes.add(names.text(name));
  names.visitChildren(node, inner, "name");
};

function required(call: NamedNode | undefined, names: NameCollector): string | undefined {
  const argument = field(call, "arguments")?.children[0];
  const isImport = argument?.type === "string" && /^(require|import)$/.test(names.text(field(call, "function")));
  return isImport ? unquoted(argument, names) : undefined;
}

const declares: Visitor = (node, scope, names) => {
  const into = node.type === "variable_declaration" ? scope.outsideBlocks : scope;
  for (const declarator of node.children) {
    const [name, value] = [field(declarator, "name"), field(declarator, "value")];
    const specifier = names.text(value).startsWith("require(") ? required(value, names) : undefined;
    if (specifier && name?.type === "identifier") names.bind(name, into, { import: names.addImport(specifier, name) });
    else bindPattern(name, scope, into, names);
    for (const part of name?.children ?? [])
      if (specifier && /^(shorthand|pair)_/.test(part.type))
        names.addImport(specifier, node, [field(part, "key") ?? part]);
    names.visitChildren(declarator, scope, "name");
  }
};

const imports: Visitor = (node, scope, names) => {
  const assigned = childOfType(node, "import_require_clause");
  const specifier = unquoted(field(assigned ?? node, "source"), names);
  const whole = names.addImport(specifier, node);
  names.bind(assigned?.children[0], scope);
  for (const part of childOfType(node, "import_clause")?.children ?? []) {
    if (part.type === "identifier") names.bind(part, scope);
    if (part.type === "namespace_import") names.bind(part.children[0], scope, { import: whole });
    for (const { children } of part.type === "named_imports" ? part.children : [])
      names.bind(children.at(-1), scope, { import: names.addImport(specifier, node, children.slice(0, 1)) });
  }
};

const exports: Visitor = (node, scope, names) => {
  const { found } = names;
  const [source, list] = [field(node, "source"), childOfType(node, "export_clause")];
  const namespace = childOfType(node, "namespace_export");
  const offer = (name: string, from?: Import) => scope === names.top && found.exports.set(name, from);
  if (namespace) offer(names.text(namespace.children[0]), names.addImport(unquoted(source, names), node));
  else if (source && !list) names.addImport(unquoted(source, names), node, [], "exports");
  for (const { children } of list?.children ?? []) {
    const from = source && names.addImport(unquoted(source, names), node, children.slice(0, 1));
    if (!source) names.use(children[0], scope);
    offer(unquoted(children.at(-1), names) || "default", from);
  }
  if (source || list) return;
  const known = found.definitions.length;
  names.visitChildren(node, scope);
  const start = names.text(node).slice(0, 200);
  if (/^export\s*=/.test(start)) found.isOpen = true;
  else if (/\bexport\s+default\b/.test(start.split("\n", 1)[0] ?? "")) offer("default");
  else for (const definition of found.definitions.slice(known)) if (definition.scope === "file") offer(definition.name);
};

const assigns: Visitor = (node, scope, names) => {
  const [left, right] = [field(node, "left"), field(node, "right")];
  const [, isExport, name] = /^((?:module\.)?exports)(?:\.([\w$]+))?$/.exec(names.text(left)) ?? [];
  const property = field(left, "property");
  if (isExport) {
    const entries = name || right?.type !== "object" ? [] : right.children;
    const keys = entries.map((entry) => unquoted(field(entry, "key") ?? field(entry, "name") ?? entry, names));
    for (const key of [name ?? "default", ...keys]) names.found.exports.set(key, undefined);
    names.found.isOpen ||= (!name && right?.type !== "object") || keys.some((key) => /^[.[]/.test(key));
  } else if (property) {
    names.declareMember(property, undefined);
    names.visit(field(left, "object"), scope);
  } else names.visit(left, scope);
  names.visit(right, scope);
};

/** Declares the first name in it, for the rest of the scope that it stands in. */
const bindsFirst: Visitor = (node, scope, names) => {
  names.bind(node.children[0], scope.outsideBlocks);
  for (const child of node.children.slice(1)) names.visit(child, scope);
};

const declaresMember: Visitor = (node, scope, names) => {
  const name = field(node, "name") ?? field(node, "property");
  names.declareMember(name, scope.owner);
  for (const child of node.children) names.visit(child, scope);
};

const visitors: NameRules["visitors"] = {
  "identifier type_identifier shorthand_property_identifier shorthand_property_identifier_pattern": use,
  "statement_block for_statement switch_body": block,
  "lexical_declaration variable_declaration using_declaration": declares,
  "function_declaration generator_function_declaration function_expression generator_function": definesFunction,
  "arrow_function method_definition function_signature method_signature abstract_method_signature": definesFunction,
  "call_signature construct_signature function_type constructor_type catch_clause": (node, scope, names) => {
    const inner = new NameScope("block", scope);
    bindPattern(field(node, "parameters") ?? field(node, "parameter"), inner, inner, names);
    names.visitChildren(node, inner, "parameters", "parameter");
  },
  "class class_declaration abstract_class_declaration interface_declaration type_alias_declaration": definesType,
  "internal_module module": definesType,
  enum_declaration: (node, scope, names) => {
    const members = field(node, "body")?.children.map((each) => unquoted(field(each, "name") ?? each, names));
    if (scope === names.top) names.found.enums.set(names.text(field(node, "name")), new Set(members));
    definesType(node, scope, names);
  },
  enum_body: (node, scope, names) => {
    for (const member of node.children) names.bind(field(member, "name") ?? member, scope);
    names.visitChildren(node, scope);
  },
  object: (node, scope, names) => names.visitChildren(node, new NameScope("block", scope, "")),
  "field_definition public_field_definition property_signature": declaresMember,
  "type_parameter infer_type mapped_type_clause import_alias": bindsFirst,
  "index_signature required_parameter optional_parameter": allBut("name"),
  for_in_statement: (node, scope, names) => {
    const inner = new NameScope("block", scope);
    const isVar = /^for\s*\(\s*var\b/.test(names.text(node));
    bindPattern(field(node, "left"), inner, isVar ? scope.outsideBlocks : inner, names);
    names.visitChildren(node, inner, "left");
  },
  member_expression: (node, scope, names) => {
    const property = field(node, "property");
    if (property?.type === "private_property_identifier") names.useMember(property, scope.owner);
    selection("object", "property")(node, scope, names);
  },
  "nested_type_identifier nested_identifier": (node, scope, names) => {
    const [first, ...rest] = node.children;
    if (first?.type === "identifier") names.use(first, scope, rest);
    else names.visit(first, scope);
  },
  call_expression: (node, scope, names) => {
    const [specifier, callee] = [required(node, names), field(node, "function")];
    if (specifier) names.addImport(specifier, node);
    if (field(callee, "object")?.type === "this") names.useMember(field(callee, "property"), scope.owner);
    names.visitChildren(node, scope);
  },
  unary_expression: (node, scope, names) =>
    /^typeof [\w$]+$/.test(names.text(node))
      ? names.useIfBound(node.children[0], scope)
      : names.visitChildren(node, scope),
  "jsx_opening_element jsx_self_closing_element": (node, scope, names) =>
    names.visitChildren(node, scope, /^[a-z][\w:-]*$/.test(names.text(field(node, "name"))) ? "name" : "none"),
  "jsx_closing_element jsx_namespace_name": skip,
  assignment_expression: assigns,
  import_statement: imports,
  export_statement: exports,
};

export const javascript: NameRules = {
  visitors,
  builtins: GLOBALS,
  locate: locateScript,
  plainExports: /^export (?:declare |abstract |async )*(?:const|let|function|class|type|interface|enum) ([\w$]+)/gm,
  exportsExplicitly: true,
  findsCertainLacks: true,
};
