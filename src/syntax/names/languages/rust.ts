import type { NamedNode } from "../../language.ts";
import type { NameCollector } from "../collector.ts";
import { type Module, type NameRules, type Visitor, wordSet } from "../contract.ts";
import { existing, folderOf, foldersAbove, joinPath } from "../paths.ts";
import { NameScope } from "../scope.ts";
import type { SourceTree } from "../source-tree.ts";
import { allBut, block, childOfType, field, skip, use } from "../visitors.ts";

const PRELUDE = wordSet(`_ Self std core alloc AsMut AsRef Box Clone Copy Debug Default DoubleEndedIterator Drop Eq Err
  ExactSizeIterator Extend Fn FnMut FnOnce From FromIterator Into IntoIterator Iterator None Ok Option Ord PartialEq
  PartialOrd Result Send Sized Some String Sync ToOwned ToString TryFrom TryInto Unpin Vec drop size_of
  bool char str f32 f64 i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize`);
/** Their arguments are expressions. Another macro may declare any word that it is given. */
const PLAIN_MACRO = /^((debug_)?assert(_eq|_ne)?|e?print(ln)?|write(ln)?|format|panic|vec|dbg)$/;
const INLINE_MODULE = "mod";

function segmentsOf(node: NamedNode | undefined): NamedNode[] {
  if (!node) return [];
  if (!/^scoped_(type_)?identifier$/.test(node.type)) return [node];
  return [...segmentsOf(field(node, "path")), ...segmentsOf(field(node, "name"))];
}

/** The module that a path starts from, if it says. Within an inline module, `super` is taken for the file. */
function anchor(path: NamedNode[], scope: NameScope, names: NameCollector) {
  const start = path.filter(({ type }) => /^(crate|self|super)$/.test(type)).map((each) => names.text(each));
  const isInline = scope.within(INLINE_MODULE) && start[0] !== "crate";
  const specifier = isInline ? "" : start.join("::");
  return { specifier, isAnchored: start.length > 0, members: path.filter(({ type }) => type.endsWith("identifier")) };
}

function importTree(node: NamedNode, prefix: NamedNode[], scope: NameScope, names: NameCollector): void {
  if (node.type === "use_list" || node.type === "scoped_use_list") {
    const path = [...prefix, ...segmentsOf(field(node, "path"))];
    for (const item of (field(node, "list") ?? node).children) importTree(item, path, scope, names);
    return;
  }
  const isStar = node.type === "use_wildcard";
  const written =
    node.type === "self"
      ? []
      : segmentsOf(isStar ? node.children[0] : node.type === "use_as_clause" ? field(node, "path") : node);
  const path = [...prefix, ...written.filter(({ type }, index) => type !== "self" || prefix.length + index === 0)];
  const { specifier, isAnchored, members } = anchor(path, scope, names);
  if (isStar && !specifier && members.length === 0) return;
  const imported = names.addImport(specifier, node, members, isStar ? "both" : undefined);
  if (!isAnchored && members.length > 1) names.use(members[0], scope, members.slice(1), true);
  if (!isStar) names.bind(field(node, "alias") ?? members.at(-1), scope, { import: imported });
}

function bindPattern(node: NamedNode | undefined, scope: NameScope, names: NameCollector): void {
  if (!node) return;
  const isName = /^(shorthand_field_)?identifier$/.test(node.type) && !/^[A-Z]/.test(names.text(node));
  if (isName) names.bind(node, scope);
  else if (!/pattern$|^closure_parameters$/.test(node.type)) names.visit(node, scope);
  else
    for (const child of node.children)
      if (child.field === "type" || child.field === "condition") names.visit(child, scope);
      else bindPattern(child, scope, names);
}

const bindsPattern: Visitor = (node, scope, names) => {
  bindPattern(field(node, "pattern"), scope, names);
  names.visitChildren(node, scope, "pattern");
};

const definesItem: Visitor = (node, scope, names) => {
  const name = field(node, "name");
  names.bind(name, scope);
  if (node.type === "struct_item") names.found.closedTypes.add(names.text(name));
  const isFunction = node.type.startsWith("function");
  names.visitChildren(node, new NameScope("function", scope, isFunction ? scope.owner : names.text(name)), "name");
};

const invokesMacro: Visitor = (node, scope, names) => {
  const isPlain = PLAIN_MACRO.test(names.text(field(node, "macro")));
  if (scope === names.top) names.found.isOpen = true;
  const visitTokens = (tokens: NamedNode) => {
    for (const token of tokens.children) {
      if (token.type !== "identifier") visitTokens(token);
      else if (!isPlain) names.assume(token, scope);
      else if (/[^.:\s]\s*$/.test(names.before(token)) && /^(\(|::)/.test(names.after(token))) names.use(token, scope);
    }
  };
  visitTokens(childOfType(node, "token_tree") ?? node);
};

const visitors: NameRules["visitors"] = {
  "identifier type_identifier": use,
  "attribute_item inner_attribute_item lifetime label visibility_modifier": skip,
  "block if_expression while_expression": block,
  "let_declaration let_condition parameter": bindsPattern,
  "for_expression match_arm": (node, scope, names) => bindsPattern(node, new NameScope("block", scope), names),
  closure_expression: (node, scope, names) => {
    const inner = new NameScope("block", scope);
    bindPattern(field(node, "parameters"), inner, names);
    names.visitChildren(node, inner, "parameters");
  },
  "function_item function_signature_item struct_item enum_item union_item type_item associated_type": definesItem,
  "const_item static_item": definesItem,
  "trait_item impl_item": (node, scope, names) => {
    names.bind(field(node, "name"), scope);
    const generic = new NameScope("block", scope, /^\w+/.exec(names.text(field(node, "type")))?.[0] ?? "");
    names.visitChildren(node, generic, "name", "body");
    names.visitChildren(field(node, "body"), new NameScope("class", generic));
  },
  "field_declaration enum_variant": (node, scope, names) => {
    names.declareMember(field(node, "name"), scope.owner);
    names.visitChildren(node, scope, "name");
  },
  "type_parameter const_parameter": (node, scope, names) => {
    names.bind(field(node, "name"), scope);
    names.visitChildren(node, scope, "name");
  },
  type_binding: allBut("name"),
  "macro_definition extern_crate_declaration": (node, scope, names) =>
    names.bind(field(node, "alias") ?? field(node, "name"), scope),
  macro_invocation: invokesMacro,
  mod_item: (node, scope, names) => {
    const [name, body] = [field(node, "name"), field(node, "body")];
    const isFile = !body && scope === names.top && !/#\[[^\]]*\bpath\s*=[^;]*$/.test(names.before(node));
    names.bind(name, scope, { import: isFile ? names.addImport(`mod ${names.text(name)}`, node) : undefined });
    names.visitChildren(body, new NameScope("function", scope, INLINE_MODULE));
  },
  use_declaration: (node, scope, names) => importTree(field(node, "argument") ?? node, [], scope, names),
  "scoped_identifier scoped_type_identifier": (node, scope, names) => {
    const [first, ...rest] = segmentsOf(node);
    const { specifier, isAnchored, members } = anchor(segmentsOf(node), scope, names);
    if (isAnchored) names.addImport(specifier, node, members);
    else if (first?.type !== "identifier") names.visit(first, scope);
    else if (!names.text(node).startsWith("::")) names.use(first, scope, rest);
  },
  field_expression: (node, scope, names) => {
    const [value, member] = node.children;
    if (value?.type === "self" && member?.type === "field_identifier") names.useMember(member, scope.owner);
    names.visit(value, scope);
  },
};

/** The folder of a file's submodules. A crate's first file, like mod.rs, has them beside it. */
function folderBelow(path: string): string {
  return /(^|\/)(mod|lib|main|build|(bin|tests|examples|benches)\/[^/]+)\.rs$/.test(path) &&
    !/src\/tests\/(?!mod\.)/.test(path)
    ? folderOf(path)
    : path.replace(/\.rs$/, "");
}

async function locate(specifier: string, from: string, tree: SourceTree): Promise<Module | undefined> {
  const among = async (candidates: string[]) => ({ files: await existing(tree, candidates), candidates });
  if (specifier === "") return undefined;
  if (specifier === "self") return among([from]);
  if (specifier.startsWith("mod ")) {
    const path = joinPath(folderBelow(from), specifier.slice(4).replace("r#", ""));
    return among([`${path}.rs`, `${path}/mod.rs`]);
  }
  const source = foldersAbove(from).find((folder) => /(^|\/)src$/.test(folder));
  if (source === undefined || from.startsWith(`${source}/bin/`)) return undefined;
  const steps = specifier.split("::").filter((step) => step === "super");
  const folder = specifier === "crate" ? source : joinPath(folderBelow(from), "../".repeat(steps.length));
  const module = await among(
    folder === source ? [`${source}/lib.rs`, `${source}/main.rs`] : [`${folder}.rs`, `${folder}/mod.rs`],
  );
  return module.files.length > 0 ? module : undefined;
}

export const rust: NameRules = {
  visitors,
  builtins: PRELUDE,
  locate,
  plainExports: /^(?:pub(?:\(\w+\))? )?(?:async )?(?:fn|struct|enum|trait|type|const|static) (\w+)/gm,
};
