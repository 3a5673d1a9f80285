import type { NamedNode } from "../../language.ts";
import type { NameCollector } from "../collector.ts";
import { type Module, type NameRules, type Visitor, wordSet } from "../contract.ts";
import { existing, folderOf, foldersAbove, joinPath } from "../paths.ts";
import { NameScope } from "../scope.ts";
import type { SourceTree } from "../source-tree.ts";
import { allBut, field, fields, selection, skip, use } from "../visitors.ts";

const BUILTINS = wordSet(`abs aiter all anext any ascii bin bool breakpoint bytearray bytes callable chr classmethod
  compile complex copyright credits delattr dict dir divmod enumerate eval exec exit filter float format frozenset
  getattr globals hasattr hash help hex id input int isinstance issubclass iter len license list locals map max
  memoryview min next object oct open ord pow print property quit range repr reversed round set setattr slice sorted
  staticmethod str sum super tuple type vars zip reveal_type unicode basestring long xrange unichr raw_input _
  Ellipsis NotImplemented BaseException BaseExceptionGroup Exception ExceptionGroup GeneratorExit KeyboardInterrupt
  StopAsyncIteration StopIteration SystemExit Warning
  ${`Arithmetic Assertion Attribute BlockingIO BrokenPipe Buffer ChildProcess Connection ConnectionAborted
  ConnectionRefused ConnectionReset EOF Environment FileExists FileNotFound FloatingPoint IO Import Indentation Index
  Interrupted IsADirectory Key Lookup Memory ModuleNotFound Name NotADirectory NotImplemented OS Overflow Permission
  ProcessLookup PythonFinalization Recursion Reference Runtime Syntax System Tab Timeout Type UnboundLocal Unicode
  UnicodeDecode UnicodeEncode UnicodeTranslate Value Windows ZeroDivision`.replace(/\w+/g, "$&Error")}
  ${"Bytes Deprecation Encoding Future Import PendingDeprecation Resource Runtime Syntax Unicode User".replace(/\w+/g, "$&Warning")}`);
/** Modules of the standard library whose names projects often give to files of their own. */
const STANDARD = wordSet(`__future__ abc ast asyncio collections copy dataclasses datetime email enum functools html
  http io json logging os pathlib platform queue random re string sys time token types typing warnings`);
/** Modules that a build often writes or compiles. */
const BUILT = /(^|\.)_|version$|_pb2/;
const SPECIAL = /^__\w+__$/;
const BASES_WITHOUT_MEMBERS = /^(\((object|(abc\.)?ABC|(typing\.)?Generic\[.*\])?\))?$/;

function bindTarget(node: NamedNode | undefined, scope: NameScope, names: NameCollector): void {
  if (node?.type === "identifier") names.bind(node, scope);
  else if (node?.type === "attribute") {
    names.declareMember(field(node, "attribute"), undefined);
    names.visit(field(node, "object"), scope);
  } else if (node && /pattern|^(tuple|list|parenthesized_expression|list_splat|type)$/.test(node.type))
    for (const child of node.children) bindTarget(child, scope, names);
  else names.visit(node, scope);
}

function binds(target: string): Visitor {
  return (node, scope, names) => {
    bindTarget(field(node, target), scope, names);
    names.visitChildren(node, scope, target);
  };
}

function withTypeParameters(list: NamedNode | undefined, scope: NameScope, names: NameCollector): NameScope {
  const inner = new NameScope("block", scope);
  for (const parameter of list?.children ?? [])
    names.bind({ name: /\w+/.exec(names.text(parameter))?.[0] ?? "", line: parameter.line }, inner);
  return inner;
}

const definesFunction: Visitor = (node, scope, names) => {
  names.bind(field(node, "name"), scope);
  if (names.text(field(node, "name")) === "__getattr__") {
    if (scope === names.top) names.found.isOpen = true;
    else names.found.closedTypes.delete(scope.owner ?? "");
  }
  const outer = withTypeParameters(field(node, "type_parameters"), scope, names);
  const inner = new NameScope("function", outer);
  for (const parameter of field(node, "parameters")?.children ?? []) {
    const isDressed = /^(typed|default)_/.test(parameter.type);
    bindTarget(isDressed ? parameter.children[0] : parameter, inner, names);
    for (const part of isDressed ? parameter.children.slice(1) : []) names.visit(part, outer);
  }
  names.visit(field(node, "return_type"), outer);
  names.visit(field(node, "body"), inner);
};

const imports: Visitor = (node, scope, names) => {
  const from = field(node, "module_name");
  const module = names.text(from).replace(/\s/g, "");
  if (node.children.at(-1)?.type === "wildcard_import") names.addImport(module, node, [], "both");
  for (const item of fields(node, "name")) {
    const [path, alias] = [field(item, "name") ?? item, field(item, "alias")];
    const imported = from ? names.addImport(module, node, path.children) : names.addImport(names.text(path), item);
    const [first] = path.children;
    const bound =
      from || alias || path.children.length === 1 ? imported : { ...imported, specifier: names.text(first) };
    names.bind(alias ?? first, scope, { import: bound });
  }
};

const visitors: NameRules["visitors"] = {
  identifier: (node, scope, names) => SPECIAL.test(names.text(node)) || use(node, scope, names),
  attribute: (node, scope, names) =>
    SPECIAL.test(names.text(node).split(".", 1)[0] ?? "") || SPECIAL.test(names.text(field(node, "attribute")))
      ? names.visit(field(node, "object"), scope)
      : selection("object", "attribute")(node, scope, names),
  member_type: (node, scope, names) => names.visit(node.children[0], scope),
  keyword_argument: allBut("name"),
  "assignment for_statement for_in_clause": binds("left"),
  "as_pattern except_clause": (node, scope, names) => {
    const alias = field(node, "alias");
    bindTarget(alias, scope, names);
    names.visitChildren(node, scope, "alias");
  },
  named_expression: (node, scope, names) => {
    names.bind(field(node, "name"), scope.outsideBlocks);
    names.visit(field(node, "value"), scope);
  },
  "list_comprehension set_comprehension dictionary_comprehension generator_expression": (node, scope, names) =>
    names.visitChildren(node, new NameScope("block", scope)),
  "function_definition lambda": definesFunction,
  class_definition: (node, scope, names) => {
    const [name, bases] = [field(node, "name"), field(node, "superclasses")];
    names.bind(name, scope);
    if (BASES_WITHOUT_MEMBERS.test(names.text(bases))) names.found.closedTypes.add(names.text(name));
    const outer = withTypeParameters(field(node, "type_parameters"), scope, names);
    names.visit(bases, outer);
    names.visit(field(node, "body"), new NameScope("class", outer, names.text(name)));
  },
  type_alias_statement: (node, scope, names) => {
    const [left, right] = node.children;
    const [name, parameters] = left?.children[0]?.type === "generic_type" ? left.children[0].children : [left];
    names.bind(name, scope);
    names.visit(right, withTypeParameters(parameters, scope, names));
  },
  case_pattern: function bindCaptures(node, scope, names) {
    const isCapture = node.type === "identifier" || (node.type === "dotted_name" && node.children.length === 1);
    const [first, ...rest] = node.children;
    if (isCapture) return names.bind(node, scope);
    if (node.type === "dotted_name") return names.use(first, scope, rest);
    if (node.type === "class_pattern") names.use(first?.children[0], scope, first?.children.slice(1));
    for (const child of /^(class|keyword)_/.test(node.type) ? rest : node.children) bindCaptures(child, scope, names);
  },
  global_statement: (node, _scope, names) => {
    for (const name of node.children) names.bind(name, names.top);
  },
  call: (node, scope, names) => {
    const callee = field(node, "function");
    if (/^(globals|exec)$/.test(names.text(callee))) names.found.isOpen = true;
    if (names.text(field(callee, "object")) === "self") names.useMember(field(callee, "attribute"), scope.owner);
    names.visitChildren(node, scope);
  },
  try_statement: (node, scope, names) => {
    const handlers = node.children.filter(({ type }) => type === "except_clause").map((each) => names.text(each));
    const catches = (pattern: RegExp) => handlers.some((handler) => pattern.test(handler.split(":", 1)[0] ?? ""));
    const body = field(node, "body");
    const known = names.found.imports.length;
    if (catches(/NameError/)) names.optionally(() => names.visit(body, scope));
    else names.visit(body, scope);
    // The code is ready for these to be absent.
    if (catches(/ImportError|ModuleNotFoundError/))
      for (const optional of names.found.imports.slice(known)) optional.specifier = "";
    names.visitChildren(node, scope, "body");
  },
  "import_statement import_from_statement": imports,
  // Code that uses `annotations` means a variable of its own, not the feature.
  future_import_statement: skip,
};

async function moduleAt(path: string, tree: SourceTree): Promise<Module> {
  const candidates = [
    joinPath(path, "__init__.py"),
    `${path}.py`,
    joinPath(path, "__init__.pyi"),
    `${path}.pyi`,
    `${path}.pyx`,
  ];
  const [files, entries] = await Promise.all([existing(tree, candidates), tree.list(path)]);
  return { files: files.slice(0, 1), candidates, folder: entries.length > 0 ? path : undefined };
}

async function locate(specifier: string, from: string, tree: SourceTree): Promise<Module | undefined> {
  const [, dots = "", dotted = ""] = /^(\.*)(.*)/.exec(specifier) ?? [];
  const parts = dotted.split(".");
  if (dots)
    return {
      ...(await moduleAt(joinPath(folderOf(from), "../".repeat(dots.length - 1), ...parts), tree)),
      isCertain: !BUILT.test(dotted),
    };
  const [top = ""] = parts;
  if (top === "" || STANDARD.has(top)) return undefined;
  const above = foldersAbove(from);
  const packages = (
    await existing(
      tree,
      above.map((folder) => joinPath(folder, "__init__.py")),
    )
  ).map(folderOf);
  const outside = above.filter((folder) => folder === "" || !packages.includes(folder));
  const roots = [...new Set(outside.flatMap((folder) => [folder, joinPath(folder, "src")]))];
  const tops = await Promise.all(roots.map((root) => moduleAt(joinPath(root, top), tree)));
  const modules = await Promise.all(roots.map((root) => moduleAt(joinPath(root, ...parts), tree)));
  const own = modules.filter((_, index) => tops[index]?.files.length);
  // A mere folder loses to an installed package of its name, so it counts only where it has the module.
  const found =
    own.find(({ files, folder }) => files.length > 0 || folder) ?? modules.find(({ files }) => files.length > 0);
  const candidates = (own.length > 0 ? own : modules).flatMap((module) => module.candidates);
  return found ?? modules.find(({ folder }) => folder) ?? { files: [], candidates };
}

export const python: NameRules = {
  visitors,
  builtins: BUILTINS,
  locate,
  submodule: async ({ folder }, name, tree) =>
    folder === undefined ? undefined : moduleAt(joinPath(folder, name), tree),
  plainExports: /^(?:def|async def|class) (\w+)/gm,
  hasNoAmbientNames: true,
  findsCertainLacks: true,
};
