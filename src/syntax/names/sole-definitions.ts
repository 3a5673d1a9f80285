// The definitions that must be the only ones of their name. Overloads, mere declarations and whatever stands under a
// condition are left out.
import type { NamedNode } from "../language.ts";
import type { Mention } from "./contract.ts";
import type { TextOf } from "./signatures.ts";
import { childOfType, field, fields } from "./visitors.ts";

export interface SoleDefinition extends Mention {
  /** Two with one key collide. */
  key: string;
  /** Go's other files of the package share its scope. */
  isPackageWide: boolean;
}

const DEFINITION =
  /^((generator_)?function_(declaration|definition|item)|(abstract_)?class_(declaration|definition)|method_(definition|declaration|elem)|(constructor|type_alias|record|field)_declaration|(struct|enum|union|trait|type|const|static|mod)_item|(type|const|var)_spec|enum_(variant|constant)|(public_)?field_definition|variable_declarator)$/;
/** What is in these belongs to the scope around them. */
const TRANSPARENT =
  /^(export_statement|decorated_definition|expression_statement|(lexical|type|const|var|import|field|local_variable)_declaration|(var|import)_spec_list|import_(statement|clause)|named_imports|enum_body_declarations)$/;
const BODY =
  /^(class_body|interface_body|enum_body|(field_)?declaration_list|enum_variant_list|block|statement_block)$/;
const REDEFINES = /^@.*\b(overload|setter|getter|deleter|register|dispatch|multimethod)\b/;

function namesOf(path: string, node: NamedNode, text: TextOf): string[] {
  const isPython = /\.pyi?$/.test(path);
  if (node.type === "import_specifier") return [text(node.children.at(-1))];
  if (node.type === "import_spec") return [text(field(node, "name")) || (/(\w+)"$/.exec(text(node))?.[1] ?? "")];
  if (node.type === "use_declaration")
    return Array.from(text(node).matchAll(/(\w+)\s*[,;}]/g), ([, name = ""]) => name);
  if (node.type === "assignment" && isPython) {
    // A variable may well be assigned again, and a constant be built in steps.
    const name = text(field(node, "left"));
    return /^[A-Z_][A-Z\d_]+$/.test(name) && !text(field(node, "right")).includes(name) ? [name] : [];
  }
  if (node.type === "function_definition" && !isPython)
    return [/(\w+)\s*\(/.exec(text(field(node, "declarator")))?.[1] ?? ""].filter((name) => /[a-z]/.test(name));
  const isJavaType = path.endsWith(".java") && /^(interface|enum)_declaration$/.test(node.type);
  return DEFINITION.test(node.type) || isJavaType
    ? [...fields(node, "name"), ...fields(node, "property")].map(text)
    : [];
}

/** What tells two definitions of one name apart. */
function variantOf(path: string, node: NamedNode, text: TextOf): string {
  if (node.type === "type_alias_declaration") return "type";
  if (path.endsWith(".java"))
    return String(
      field(node, "parameters")
        ?.children.map((each) => text(each).replace(/\s*\w+$|final /g, ""))
        .concat("()"),
    );
  if (path.endsWith(".go")) return /\w+/.exec(text(field(field(node, "receiver")?.children[0], "type")))?.[0] ?? "";
  if (path.endsWith(".rs")) return node.type === "mod_item" ? "module" : "";
  const isMember = /^(method|(public_)?field)_definition$/.test(node.type);
  return isMember
    ? String(
        text(node)
          .split(/[(=:]/, 1)[0]
          ?.match(/\b(static|get|set)(?= )/g),
      )
    : "";
}

export function readSoleDefinitions(path: string, root: NamedNode, text: TextOf): SoleDefinition[] {
  const found: SoleDefinition[] = [];
  const isPython = /\.pyi?$/.test(path);
  const goPackage = text(childOfType(root, "package_clause"));
  const collect = (container: NamedNode, scope: string): void => {
    let isConditional = false;
    for (const node of container.children) {
      if (/^(attribute_item|decorator)$/.test(node.type)) {
        isConditional ||= /^#\[cfg/.test(text(node)) || REDEFINES.test(text(node));
        continue;
      }
      for (const name of isConditional ? [] : namesOf(path, node, text)) {
        if (/^(_|self|)$/.test(name) || (goPackage && /^(init|v\d+|\.)$/.test(name))) continue;
        const isPackageWide = goPackage !== "" && scope === goPackage && node.type !== "import_spec";
        found.push({ name, line: node.line, key: `${scope} ${variantOf(path, node, text)} ${name}`, isPackageWide });
      }
      if (TRANSPARENT.test(node.type) && !isConditional) collect(node, scope);
      else search(node, node.type === "impl_item" && !isConditional ? text(node).split("{", 1)[0] : undefined);
      isConditional = false;
    }
  };
  /** Each body is a scope of its own, but that Rust's `impl` blocks of one type share one. */
  const search = (node: NamedNode, shared?: string): void => {
    for (const child of node.children) {
      const isScope = BODY.test(child.type) && (!isPython || node.type === "class_definition");
      if (isScope) collect(child, shared ?? String(child.start));
      else if (child.type !== "ERROR") search(child);
    }
  };
  collect(root, goPackage);
  return found;
}
