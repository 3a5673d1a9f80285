import { byKey, byText, byType, claimsTo, definition, imported, NAMES, named, VALUES } from "../identities.ts";
import type { Identify, Language } from "../language.ts";
import type { Node } from "../node.ts";
import { grammar } from "../tree-sitter.ts";

const importing: Identify = (node) => {
  const names = node.children.filter(({ field }) => field === "name");
  const from = node.child("module_name") ?? names[0];
  const identity = imported(
    node,
    from?.essence ?? "",
    names.map((name) => name.child("alias") ?? name),
  );
  return node.type === "future_import_statement" ? { ...identity, rank: -2 } : identity;
};

const assignment: Identify = (node) => {
  const assigned = node.childOfType(/^assignment$/);
  const [target, given] = [assigned?.child("left"), assigned?.child("right")];
  // Starlark's rules and loads are calls, known by their names.
  const label = /^\w+\(\s*name = (".*?")|^load\(\s*(".*?")/.exec(node.text);
  if (label) return label[2] ? imported(node, label[2]) : { name: label[1] ?? "" };
  if (target?.type !== "identifier") return undefined;
  const bases = node.parent?.parent?.child("superclasses")?.text ?? "";
  const isCounted = /\bauto\(\)/.test(given?.text ?? "");
  return definition(target, {
    // A field with no default must not follow one that has.
    rank: given ? 0 : -1,
    isPositional: isCounted || /NamedTuple/.test(bases),
    claims: /Enum|Flag|Choices/.test(bases) && !isCounted ? claimsTo(given) : [],
  });
};

const definitions = {
  "function_definition class_definition": named,
  "import_statement import_from_statement future_import_statement": importing,
};
const member = byType({ ...definitions, expression_statement: assignment });
const statement = byType(definitions);

function isMalformed(node: Node): boolean {
  const { type, children, source } = node;
  if (type === ":")
    return node.parent?.children.at(-1) === node && /_(definition|statement|clause)$/.test(node.parent.type);
  if (type !== "block" && type !== "module") return false;
  const starters = children.filter(
    (child) =>
      !child.isComment &&
      /(^|\n)$/.test(
        source.slice(Math.max(0, child.start - child.indent.length - 1), child.start - child.indent.length),
      ),
  );
  return starters.some(({ indent }) => indent !== (type === "module" ? "" : starters[0]?.indent));
}

export const python: Language = {
  load: grammar("python"),
  lists: {
    module: { identify: member },
    block: {
      identify: (node) =>
        (node.parent?.parent?.type === "class_definition" || node.parent?.type === "decorated_definition"
          ? member
          : statement)(node),
    },
    import_from_statement: { ...NAMES, after: "import" },
    dictionary: { identify: byKey, separator: "," },
    set: { identify: byText, separator: "," },
    list: VALUES,
    tuple: {
      ...VALUES,
      when: ({ parent }) => /^(__all__|__slots__)$/.test(parent?.child("left")?.text ?? ""),
    },
    argument_list: {
      identify: byType({ keyword_argument: (node) => byText(node.child("name") ?? node) }),
      separator: ",",
    },
  },
  preamble: /^(#!|#.*coding[:=]|[ru]?("""|'''))/,
  attaches: /^decorator$/,
  trails: (node, member) =>
    node.children[0]?.type === "string" && member.children.at(-1)?.children[0]?.type === "assignment",
  spliced: /^decorated_definition$/,
  indented: /^block$/,
  isMalformed,
};
