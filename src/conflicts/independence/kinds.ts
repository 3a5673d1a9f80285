// What kind of thing a node is, in terms that hold for all the grammars.
import type { Member } from "../../syntax/members.ts";
import type { Node } from "../../syntax/node.ts";

const FUNCTION = /function|method|constructor|lambda|closure|^func_literal$|^(do_)?block$/;
const TYPE =
  /(^|_)(class|struct|enum|union|interface|trait|record|type|alias|impl|mod|namespace)_(declaration|definition|item|specifier|spec)$|^(class|module)$/;
const ARGUMENTS = /^(arguments|(annotation_)?argument_list|jsx_(opening|self_closing)_element)$/;
const BLOCK = /^(statement_block|block|compound_statement|body_statement|class_body)$/;
export const CONSTRUCTOR = /^(__init__|__new__|constructor|initialize|__construct)$/;
export const C_FAMILY = /\.(c|h|cc|hh|[ch]pp|[ch]xx)$/;
const MANIFEST =
  /(^|\/)((package|composer|deno)\.json|(Cargo|pyproject|[\w.]*versions)\.toml|(pom|package)\.xml|go\.mod|Gemfile|pubspec\.yaml|(requirements|constraints)[^/]*|[^/]*\.(props|\w\wproj))$/;

/** A file that lists a project's dependencies. */
export function isManifest(path: string): boolean {
  return MANIFEST.test(path);
}

/** A member without its comments, decorators and `export`. */
export function coreOf({ node }: Member): Node {
  const last = /^(member|statement)$/.test(node.type)
    ? node.children.findLast(({ type }) => !/^[;:]$/.test(type))
    : node;
  return last?.child("declaration") ?? last ?? node;
}

export function isFunction(member: Member): boolean {
  const core = coreOf(member);
  const given = core.childOfType(/^variable_declarator$/)?.child("value") ?? core.child("value");
  return [core, given].some((node) => node && FUNCTION.test(node.type)) || /^test /.test(member.identity?.name ?? "");
}

export function isType(member: Member): boolean {
  return TYPE.test(coreOf(member).type);
}

export function isArguments({ type }: Node): boolean {
  return ARGUMENTS.test(type);
}

/** Whether a node is the arguments of a call, or a part of one of them other than a callback's body. */
export function isInCall(node: Node | undefined): boolean {
  return node !== undefined && !BLOCK.test(node.type) && (isArguments(node) || isInCall(node.parent));
}

/** What stands before a node on its line, or above it and its comments if nothing does. */
export function labelOf({ source, start }: Node): string {
  const lines = source.slice(Math.max(0, start - 2000), start).split("\n");
  return lines.findLast((line) => !/^\s*(#|\/\/|$)/.test(line))?.slice(-200) ?? "";
}

/** The tokens of a node, without its comments. */
export function codeOf(node: Node): string {
  if (node.isComment) return "";
  return node.children.length > 0 && /#|\/[/*]|<!--/.test(node.text) ? node.children.map(codeOf).join(" ") : node.text;
}

export function wordsOf(text: string): string[] {
  return text.match(/[\p{L}_$][\p{L}\p{N}_$]*/gu) ?? [];
}

export function namesOf({ identity, role }: Member): string[] {
  if (!identity || role !== "item") return [];
  return identity.declares ?? [identity.name.replace(/^(gem|require|exports)[ .]/, "")];
}

export function typeNamesOf(type: Member): string[] {
  return namesOf(type).map((name) => name.replace(/^impl \S* (\w+).*/, "$1"));
}

export function isConstructor(member: Member): boolean {
  return CONSTRUCTOR.test(member.identity?.name ?? "") || coreOf(member).type === "constructor_declaration";
}

/** A program, as against data, markup or a style sheet. */
export function isCode(path: string): boolean {
  return /\.([cm]?[jt]sx?|pyi?|rs|go|java|c|h|cc|hh|[ch]pp|[ch]xx|cs|rb|php)$/.test(path);
}
