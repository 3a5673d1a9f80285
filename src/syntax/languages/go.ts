import { byText, byType, definition, definitions, imported, named, value } from "../identities.ts";
import type { Identify, Language } from "../language.ts";
import type { Node } from "../node.ts";
import { grammar } from "../tree-sitter.ts";

function namesIn({ children }: Node): Node[] {
  return children.filter(({ field, type }) => field === "name" && type !== ",");
}

const grouped: Identify = (node) => definitions(node.findAll(/_spec$|^type_alias$/).flatMap(namesIn));

const importSpec: Identify = (node) => {
  const path = node.child("path")?.text ?? "";
  const name = node.child("name")?.text ?? /(?<![\w-])([\w-]+)(?:\/v\d+)?"$/.exec(path)?.[1] ?? "_";
  return { ...imported(node, path), declares: /^[_.]$/.test(name) ? [] : [name] };
};

const declaration = byType({
  import_declaration: (node) => ({
    ...imported(node, ""),
    declares: node.findAll(/^import_spec$/).flatMap((spec) => importSpec(spec)?.declares ?? []),
  }),
  function_declaration: named,
  method_declaration(node) {
    const receiver = node.child("receiver")?.findAll(/^type_identifier$/)[0]?.text;
    return definition(node.child("name"), { name: `${receiver}.${node.child("name")?.text}` });
  },
  "type_declaration var_declaration const_declaration": grouped,
});

const constant: Identify = (node) =>
  definition(node.child("name"), { isPositional: /\biota\b/.test(node.parent?.text ?? "") });

/** Values without keys fill a struct's fields in turn, unless this is a slice. */
const element: Identify = (node) => {
  if (node.type === "keyed_element") return node.children[0] && byText(node.children[0]);
  return node.parent?.parent?.child("type")?.type === "slice_type" ? value(node) : undefined;
};

const field: Identify = (node) => {
  const identity = definitions(namesIn(node)) ?? (/_(elem|declaration)$/.test(node.type) ? byText(node) : undefined);
  const tags = node.child("tag")?.text.match(/\b(json|yaml|toml|xml|db):"\w[^",]*/g) ?? [];
  return identity && { ...identity, claims: [...tags] };
};

export const go: Language = {
  load: grammar("go"),
  lists: {
    source_file: { identify: declaration },
    import_spec_list: { identify: importSpec },
    field_declaration_list: { identify: field },
    interface_type: { identify: field },
    type_declaration: { identify: named },
    var_spec_list: { identify: named },
    const_declaration: { identify: constant, isNumbered: true },
    literal_value: { identify: element, separator: ",", holdsValues: true },
  },
  recordOf: (list) => (list.parent?.type === "literal_element" && !list.childOfType(/^keyed_/) ? "a row" : undefined),
};
