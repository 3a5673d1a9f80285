// The parameters of a file's functions, and the arguments of its calls.
import type { NamedNode } from "../language.ts";
import type { Mention } from "./contract.ts";
import { field, fields } from "./visitors.ts";

interface Parameter {
  /** Only where an argument can be passed by name. */
  name?: string;
  isOptional: boolean;
  isPositional: boolean;
}

export interface Signature extends Mention {
  /** The type of a method. A constructor has none, and is named after its type. */
  owner: string | undefined;
  /** Without the receiver. */
  parameters: Parameter[];
  takesMore: boolean;
  takesAnyKeyword: boolean;
  hasReceiver: boolean;
}

export interface Call extends Mention {
  /** What it is selected from, as written. */
  receiver: string | undefined;
  /** The type in which the call stands. */
  within: string | undefined;
  positional: number;
  keywords: string[];
}

export type TextOf = (node: NamedNode | undefined) => string;

const FUNCTION =
  /^((generator_)?function_(declaration|signature|item|signature_item|declarator|definition)|(abstract_)?method_(definition|declaration|signature|elem)|constructor_declaration|variable_declarator)$/;
const TYPE =
  /^((abstract_)?class(_definition|_declaration)?|(interface|enum|record)_declaration|(impl|trait)_item|type_spec)$/;
const CALL = /^(call|(call|new|object_creation)_expression|method_invocation)$/;
/** Another decorator may give the function any parameters. */
const PLAIN_DECORATOR =
  /^@(\w+\.)?(staticmethod|classmethod|abstractmethod|override|final|cache|lru_cache|contextmanager)\b/;

/** Plain JavaScript has no mark for an optional parameter, so the body has to show it. */
function isTestedIn(body: string, name: string): boolean {
  const word = name.replaceAll("$", "\\$");
  const test = `\\b${word}\\s*(\\?|\\|\\||&&|[!=]=)|(!|typeof |if \\(|&& |\\|\\| |\\.\\.\\.)${word}\\b(?!\\.)`;
  return /^[\w$]+$/.test(name) && new RegExp(test).test(body);
}

function readParameters(path: string, node: NamedNode, list: readonly NamedNode[], text: TextOf) {
  const [isPython, isScript] = [/\.pyi?$/.test(path), /\.[cm]?jsx?$/.test(path)];
  const body = isScript ? text(field(node, "body")) : "";
  const found = { takesMore: /\barguments\b/.test(body), takesAnyKeyword: false, hasReceiver: false };
  const parameters: Parameter[] = [];
  let isPositional = true;
  for (const parameter of list) {
    const written = text(parameter);
    if (/^(attribute_item|positional_separator)$/.test(parameter.type) || written === "void") continue;
    if (/^(self|receiver)_parameter$/.test(parameter.type) || (!isPython && /^(this|self)\s*:/.test(written)))
      found.hasReceiver = true;
    else if (isPython && written.startsWith("**")) found.takesAnyKeyword = true;
    else if (isPython && written.startsWith("*")) [found.takesMore, isPositional] = [written !== "*", false];
    else if (/^(variadic|spread)_/.test(parameter.type) || written.startsWith("...")) found.takesMore = true;
    else {
      const hasDefault = /default_|^optional_|^assignment_/.test(parameter.type) || !!field(parameter, "value");
      const name = isPython ? /^[^\s:=]+/.exec(written)?.[0] : undefined;
      const each = { ...(name && { name }), isOptional: hasDefault || isTestedIn(body, written), isPositional };
      parameters.push(
        each,
        ...fields(parameter, "name")
          .slice(1)
          .map(() => ({ ...each })),
      );
    }
  }
  // In C an empty list says nothing.
  if (/\.[ch]$/.test(path) && list.length === 0) found.takesMore = true;
  return { ...found, parameters };
}

function signatureOf(path: string, node: NamedNode, owner: string | undefined, decorators: string[], text: TextOf) {
  const defined = node.type === "variable_declarator" ? field(node, "value") : node;
  const single = field(defined, "parameter");
  const list = field(defined, "parameters")?.children ?? (single && [single]);
  const name = text(field(node, "name") ?? field(node, "declarator"));
  if (!defined || !list || !/^[\w$#]+$/.test(name)) return undefined;
  const isBound = /\.pyi?$/.test(path) && owner !== undefined && !decorators.includes("@staticmethod");
  const skipsFirst = isBound && !text(list[0]).startsWith("*");
  const read = readParameters(path, defined, list.slice(skipsFirst ? 1 : 0), text);
  // An annotation on the variable, like a decorator, outweighs the function's own parameters.
  const isOpaque =
    decorators.some((each) => !PLAIN_DECORATOR.test(each)) || (defined !== node && !!field(node, "type"));
  const isConstructor = owner && (/^(__init__|constructor)$/.test(name) || node.type === "constructor_declaration");
  const receiver = /\w+/.exec(text(field(field(node, "receiver")?.children[0], "type")))?.[0];
  return {
    ...read,
    ...(isOpaque && { parameters: [], takesMore: true, takesAnyKeyword: true }),
    name: isConstructor ? owner : name,
    line: node.line,
    owner: isConstructor ? undefined : (receiver ?? owner),
    hasReceiver: !isConstructor && (read.hasReceiver || isBound || receiver !== undefined),
  };
}

/** Undefined if its arguments cannot be counted. */
function callOf(path: string, node: NamedNode, within: string | undefined, text: TextOf): Call | undefined {
  const list = field(node, "arguments");
  if (!list || !/^argument/.test(list.type)) return undefined;
  const callee = field(node, "function") ?? field(node, "constructor") ?? field(node, "name") ?? field(node, "type");
  const written = text(callee).replace(/<.*>$/, "");
  const name = /[\w$#]+$/.exec(written.slice(-200))?.[0];
  const given = list.children.filter(({ type }) => type !== "attribute_item");
  const isSpread = given.some(({ type }) => /splat$|^spread_|^variadic_/.test(type));
  const mayBeTuple = path.endsWith(".go") && given.length === 1 && given[0]?.type === "call_expression";
  if (!name || isSpread || mayBeTuple) return undefined;
  const before = written.slice(0, -name.length).trimEnd();
  const receiver = (text(field(node, "object")) || before.replace(/(\??\.|::|->)$/, "")).slice(-200).trim();
  const keywords = given.filter(({ type }) => type === "keyword_argument").map((each) => text(field(each, "name")));
  const line = callee?.children.at(-1)?.line ?? callee?.line ?? node.line;
  return { name, line, receiver: receiver || undefined, within, positional: given.length - keywords.length, keywords };
}

export function readSignatures(path: string, root: NamedNode, text: TextOf) {
  const found = { signatures: [] as Signature[], calls: [] as Call[] };
  const visit = (node: NamedNode, parent: NamedNode, within: string | undefined, isInFunction: boolean): void => {
    if (node.type === "ERROR") return;
    const isType = TYPE.test(node.type);
    const type = isType ? /\w*/.exec(text(field(node, "name") ?? field(node, "type")))?.[0] : within;
    const decorators = parent.type === "decorated_definition" ? parent.children.slice(0, -1).map(text) : [];
    const isFunction = FUNCTION.test(node.type) && !isInFunction;
    const owner = within ?? (parent.type === "object" ? "" : undefined);
    const signature = isFunction ? signatureOf(path, node, owner, decorators, text) : undefined;
    const call = CALL.test(node.type) ? callOf(path, node, within, text) : undefined;
    if (signature) found.signatures.push(signature);
    if (call) found.calls.push(call);
    const isInside = !isType && (isInFunction || signature !== undefined || node.type === "compound_statement");
    for (const child of node.children) visit(child, node, type, isInside);
  };
  visit(root, root, undefined, false);
  return found;
}

function takes({ parameters, takesMore, takesAnyKeyword }: Signature, count: number, keywords: string[]): boolean {
  const positional = parameters.filter(({ isPositional }) => isPositional);
  const rest = parameters.filter((each) => !positional.slice(0, count).includes(each));
  const lastRequired = rest.findLastIndex(({ isOptional, name }) => !isOptional && !keywords.includes(name ?? ""));
  const isKnown = (keyword: string) => rest.some(({ name }) => name === keyword);
  return (takesMore || count <= positional.length) && lastRequired < 0 && (takesAnyKeyword || keywords.every(isKnown));
}

export function fits({ positional, keywords, receiver }: Call, signature: Signature): boolean {
  // Called through its type, a method may be given its receiver as the first argument.
  const mayPassReceiver = signature.hasReceiver && positional > 0 && /(^|[.:])_?[A-Z]\w*$/.test(receiver ?? "");
  return takes(signature, positional, keywords) || (mayPassReceiver && takes(signature, positional - 1, keywords));
}
