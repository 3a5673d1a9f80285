import type { NamedNode } from "../../language.ts";
import type { NameCollector } from "../collector.ts";
import { type Module, type NameRules, type Visitor, wordSet } from "../contract.ts";
import { existing, folderOf, foldersAbove, joinPath } from "../paths.ts";
import { NameScope } from "../scope.ts";
import type { SourceTree } from "../source-tree.ts";
import { allBut, block, field, fields, skip, use } from "../visitors.ts";

/** `parameters` is the scope of a function's body. Those of a mere prototype go nowhere. */
function declare(
  node: NamedNode,
  scope: NameScope,
  names: NameCollector,
  parameters = new NameScope("block", scope),
): void {
  if (node.type.endsWith("identifier")) {
    names.bind(node, node.type === "field_identifier" ? names.members : scope);
    return;
  }
  const inner = field(node, "declarator") ?? node.children.find(({ type }) => /(declarator|identifier)$/.test(type));
  for (const child of node.children)
    if (child === inner) declare(child, scope, names, parameters);
    else names.visit(child, child.field === "parameters" ? parameters : scope);
}

const declares: Visitor = (node, scope, names) => {
  for (const declarator of fields(node, "declarator")) declare(declarator, scope, names);
  names.visitChildren(node, scope, "declarator");
};

const visitors: NameRules["visitors"] = {
  "identifier type_identifier": use,
  field_identifier: (node, _scope, names) => names.use(node, names.members),
  "compound_statement for_statement": block,
  "declaration type_definition field_declaration parameter_declaration": declares,
  function_definition: (node, scope, names) => {
    const inner = new NameScope("function", scope);
    for (const declarator of fields(node, "declarator")) declare(declarator, scope, names, inner);
    names.visitChildren(node, inner, "declarator");
  },
  // A pointer to a struct needs no definition of it.
  "struct_specifier union_specifier enum_specifier": (node, scope, names) => {
    if (field(node, "body")) names.bind(field(node, "name"), scope);
    names.visitChildren(node, scope, "name");
  },
  "enumerator preproc_def preproc_function_def": (node, scope, names) => {
    names.bind(field(node, "name"), node.type === "enumerator" ? scope : names.top);
    names.visit(field(node, "value"), scope);
  },
  "preproc_if preproc_ifdef preproc_elif preproc_elifdef": allBut("condition", "name"),
  "attribute_specifier attribute_declaration": skip,
  preproc_include: (node, _scope, names) => {
    const path = names.text(field(node, "path"));
    if (path.startsWith('"') || path.includes("/")) names.addImport(path.slice(1, -1), node);
  },
};

/** The build's include paths are not known, so the usual ones are tried. */
async function locate(specifier: string, from: string, tree: SourceTree): Promise<Module> {
  const roots = foldersAbove(from).flatMap((folder) => [folder, joinPath(folder, "include"), joinPath(folder, "src")]);
  const candidates = [...new Set([folderOf(from), ...roots])].map((root) => joinPath(root, specifier));
  return { files: (await existing(tree, candidates)).slice(0, 1), candidates };
}

export const c: NameRules = {
  visitors,
  builtins: wordSet("NULL __FILE__ __LINE__ __func__ assert errno free malloc memcpy memset printf strcmp strlen"),
  locate,
  includes: /^[ \t]*#[ \t]*include[ \t]*["<]([^">\n]+)/gm,
};
