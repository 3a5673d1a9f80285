import {
  byKey,
  byText,
  byType,
  definition,
  definitions,
  imported,
  NAMES,
  named,
  overloaded,
  VALUES,
} from "../identities.ts";
import type { Identify, Language } from "../language.ts";
import { grammar } from "../tree-sitter.ts";

/** Overloads must differ in more than their type arguments. */
const method: Identify = (node) => {
  const identity = overloaded(node);
  const types = node
    .child("parameters")
    ?.findAll(/^(formal|spread)_parameter$/)
    .map((parameter) => {
      const type = parameter.children.find(({ type }) => type !== "modifiers")?.essence.replace(/<.*>/, "");
      return parameter.type === "spread_parameter" ? `${type}[]` : type;
    });
  return identity && { ...identity, claims: [`${identity.name}(${types})`] };
};

/** A constant's place is its ordinal, whatever its arguments. */
const constant: Identify = (node) => definition(node.child("name"), { isPositional: true });

const member = byType({
  import_declaration(node) {
    const path = node.childOfType(/identifier$/);
    return imported(node, node.essence, node.childOfType(/^asterisk$/) ? [] : [path?.child("name")]);
  },
  "method_declaration constructor_declaration": method,
  "field_declaration constant_declaration": (node) =>
    definitions(node.children.filter(({ field }) => field === "declarator").map((each) => each.child("name"))),
  "class_declaration interface_declaration enum_declaration record_declaration annotation_type_declaration annotation_type_element_declaration":
    named,
});

/** Modifiers that exclude each other have one name. */
const modifier: Identify = (node) => {
  if (node.type.endsWith("annotation")) return { name: `@${node.child("name")?.text}`, rank: -2 };
  if (/^(public|protected|private)$/.test(node.type)) return { name: "visibility", rank: -1 };
  if (node.type === "abstract") return { name: "finality", rank: 1, claims: ["static"] };
  return /^(final|volatile|sealed)$/.test(node.type) ? { name: "finality", rank: 1 } : byText(node);
};

export const java: Language = {
  load: grammar("java"),
  lists: {
    program: { identify: member },
    class_body: { identify: member },
    interface_body: { identify: member },
    enum_body: { identify: constant, separator: ",", until: "enum_body_declarations", isNumbered: true },
    array_initializer: VALUES,
    enum_body_declarations: { identify: member },
    annotation_type_body: { identify: member },
    modifiers: { identify: modifier, joins: true },
    annotation_argument_list: { identify: byKey, separator: "," },
    type_list: NAMES,
    throws: { ...NAMES, after: "throws" },
    catch_type: { identify: byText, separator: "|" },
  },
  dressing: /^(modifiers|super_interfaces|throws)$/,
};
