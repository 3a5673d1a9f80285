// C and C++, which share a grammar.
import { byText, byType, definition, imported, NUMBERED, named, value } from "../identities.ts";
import type { Identify, Language, ListRule } from "../language.ts";
import type { Node } from "../node.ts";
import { grammar } from "../tree-sitter.ts";

/** From the outside in, as in `*name(int)`. */
function declaratorsOf(node: Node): Node[] {
  const inner =
    node.child("declarator") ??
    (/^(reference|parenthesized)_declarator$/.test(node.type) ? node.childOfType(/declarator|identifier/) : undefined);
  return inner ? [inner, ...declaratorsOf(inner)] : [];
}

function typesOf(parameters: Node | undefined): string {
  const withoutName = (parameter: Node) =>
    parameter.text.replace(/(?<!\s)\s*=.*/s, "").replace(parameter.child("declarator") ? /\w+(?=\W*$)/ : /^/, "");
  // Neither makes another overload.
  const plain = (type: string) => type.replace(/^const (?!.*[*&[])|^void$/, "");
  return (parameters?.children.map(withoutName).map(plain).join("") ?? "").replace(/\s/g, "");
}

/** The order of such a struct's fields is a format. */
function isPacked(fields: Node | undefined): boolean {
  return /\(\(\s*_*packed/.test(fields?.parent?.text ?? "");
}

function language({ overloads }: { overloads: boolean }): Language {
  const declared: Identify = (node) => {
    const declarators = declaratorsOf(node);
    const name = declarators.at(-1);
    if (!name) return definition(node.child("type")?.child("name"));
    const call = declarators.find(({ type }) => type === "function_declarator");
    const parameters = call?.child("parameters");
    // A macro such as TEST(suite, name) has no type, and is known by its arguments.
    if (parameters && !node.child("type") && /^[A-Z_]+$/.test(name.text))
      return { name: name.text + parameters.essence };
    const kind =
      call && node.type !== "function_definition" && node.parent?.type !== "field_declaration_list" ? "prototype " : "";
    const qualifier = call?.childOfType(/^type_qualifier$/)?.text ?? "";
    return definition(name, {
      name: kind + name.essence,
      claims: node.children
        .filter(({ field }) => field === "declarator")
        .slice(1)
        .map((other) => (declaratorsOf(other).at(-1) ?? other).essence),
      isPositional: node.type === "field_declaration" && !call && isPacked(node.parent),
      ...(call && overloads && { signature: typesOf(parameters) + qualifier, overloads }),
    });
  };
  const member: Identify = byType({
    preproc_include: (node) => ({ ...imported(node, node.essence), claims: [node.essence.replace(/[<>"]/g, "")] }),
    "function_definition declaration field_declaration type_definition": declared,
    "preproc_def preproc_function_def struct_specifier class_specifier enum_specifier union_specifier alias_declaration":
      named,
    namespace_definition: (node) => ({
      name: `namespace ${node.child("name")?.essence}`,
      signature: node.essence,
      overloads: true,
    }),
    template_declaration: (node) => member(node.children.at(-1) ?? node),
    "using_declaration friend_declaration": byText,
  });
  /** In a function, only a variable that is given no value stands free of the statements round it. */
  const local: Identify = (node) =>
    node.type === "declaration" && !/[=({]/.test(node.text) ? declared(node) : undefined;
  const isInFunction = (node: Node | undefined): boolean =>
    node !== undefined && (node.type === "compound_statement" || isInFunction(node.parent));
  const members: ListRule = {
    identify: (node) => (node.parent?.type.startsWith("preproc") && isInFunction(node) ? local : member)(node),
  };
  const initializer = byType({
    initializer_pair: (node) => node.children[0] && byText(node.children[0]),
    // Rows of a table. Bare values may be a struct's fields, or be indexed by an enum.
    initializer_list: (node) =>
      node.parent?.parent?.child("declarator")?.type === "array_declarator" ? value(node) : undefined,
  });
  return {
    load: grammar("cpp"),
    lists: {
      translation_unit: members,
      declaration_list: members,
      field_declaration_list: members,
      preproc_ifdef: members,
      preproc_if: members,
      preproc_else: members,
      compound_statement: { identify: local },
      enumerator_list: NUMBERED,
      initializer_list: { identify: initializer, separator: ",", holdsValues: true },
    },
    preamble: /^#\s*(pragma once|define (_\w+_SOURCE|NOMINMAX|WIN32_LEAN_AND_MEAN))\b/,
    opensSection: ({ type }) => type === "access_specifier",
  };
}

export const c = language({ overloads: false });
export const cpp = language({ overloads: true });
