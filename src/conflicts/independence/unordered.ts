// Where a member is known to mean the same wherever it stands. Order counts in whatever is not listed here.
import type { Member } from "../../syntax/members.ts";
import type { Node } from "../../syntax/node.ts";
import { coreOf, isFunction, isManifest, isType, labelOf, wordsOf } from "./kinds.ts";

type IsFree = (member: Member, list: Node, path: string) => boolean;

/** What lists of plain values are called that tools read as sets. */
const SET_NAME =
  /^(__all__|__slots__|\w*(dependencies|_require|_requires)|deps|srcs|hdrs|visibility|keywords|classifiers|categories|authors|contributors|maintainers|features|members|workspaces|excludes?|ignore|select|lib|types|required|tags|labels|branches|needs|depends_on|environment|ports|volumes|updates|os|python|node|(python|node|go|ruby)_versions?|bin|tests?|test_?cases|bench|example)$/i;
/** Elsewhere than in these files, such a list may be loaded in turn, or be a series of numbers. */
const FILE_SET_NAME = /^(data|files|includes?)$/i;
const HAS_FILE_SETS =
  /\.(bzl|bazel)$|(^|\/)(BUILD|[jt]sconfig[^/]*|biome\.jsonc?|\.?eslint[^/]*|\.github\/workflows\/.*)$/;
const SET_TABLE = /^(\w*dependencies|dependency_groups|extras_require|features|build_system)$/i;
const MAKES_SET = /\b(Set|frozenset|set|(Hash|BTree)Set::from)(<.*>)?\($/;
/** A key that is matched against something, where the first or the last match wins. */
const PATTERN_KEY = /^[/^]|[*|\\]|\$$|^[A-Z]+ \/|^\w+\(/;
const RUN_IN_TURN = /route|middleware|pipeline|steps|stages|migrations|chain|priorit|preceden|order(?!s)|fallback/i;
/** Decorators that register nothing. */
export const INERT_DECORATOR =
  /^@(\w+\.)*(\w*property|setter|getter|deleter|(static|class|abstract)method|dataclass|define|frozen|total_ordering|final|overr?(ide|load)|\w*cache|wraps|\w*contextmanager|deprecated|fixture|mark\.\w+|patch(\.\w+)?(?!\(["']\/)|skip\w*|Input|Output|Injectable|Component)\b/;
/** A call of a function, other than a constructor or one that only builds a value. */
const EFFECT =
  /(?<![\w$])(?!(?:require|compile|getLogger|freeze|frozenset|set|dict|list|tuple|field|namedtuple|join|resolve|for|async|function)\()[a-z_]\w*\(|\+\+|\bawait\b/;
/** Two of these may bring the same name. */
const WILDCARD = /(\.|::|import |export )\*(?! as)/;
const LOADED_FOR_EFFECT =
  /patch|polyfill|shim|bootstrap|dotenv|instrument|regist|signals|\b(setup|boot|init|(config|windows|winsock2?|stdafx|pch|Python)\.h)\b/i;

/** The last name in a label such as `const names: string[] =` or `"names":`. */
function nameIn(label: string): string {
  const bare = label
    .replace(/:=\s*$/, "")
    .replace(/(?<=\w):\s[^={,]*=\s*$/, "")
    .replaceAll("-", "_");
  return wordsOf(bare).at(-1) ?? "";
}

/** Whether a list of plain values is known to be a set. */
export function isSet(path: string, list: Node): boolean {
  const label = labelOf(list.type === "literal_value" ? (list.parent ?? list) : list);
  if (MAKES_SET.test(label)) return true;
  // An exclusion takes back what comes before it, and a flag takes what comes after.
  if (list.children.some(({ text }) => /^["']?(!|--?[a-z])/i.test(text))) return false;
  if (SET_NAME.test(nameIn(label))) return true;
  if (FILE_SET_NAME.test(nameIn(label)) && (isManifest(path) || HAS_FILE_SETS.test(path))) return true;
  const table = list.parent?.parent;
  const heading = (table?.child("key") ?? table?.parent?.child("key"))?.text ?? "";
  return isManifest(path) && SET_TABLE.test(nameIn(heading));
}

export function isPlainImport(member: Member, path: string): boolean {
  const { text, source } = coreOf(member);
  const names = member.identity?.declares ?? [];
  if (/\.(s?css|sass|less)["']/.test(text) || WILDCARD.test(text)) return false;
  if (/\.([cm]?[jt]sx?|go)$/.test(path)) return names.length > 0 || /^export\b/.test(text);
  if (/\.(rb|rake|[ch]\w*)$/.test(path) && names.length === 0) return !LOADED_FOR_EFFECT.test(text);
  if (!/\.py$/.test(path)) return !member.node.text.includes("#[macro_use");
  const isUnused = names.some((name) => source.split(name).length <= 2);
  const seemsMeant = /noqa|pylint/.test(member.remark) || /^import \w+\./.test(text) || LOADED_FOR_EFFECT.test(text);
  return names.length > 0 && !(isUnused && seemsMeant);
}

/** The text of the decorators, annotations or attributes on the type that has this body, and of its heading. */
function headOf(list: Node): string {
  const type = list.parent?.parent?.type === "decorated_definition" ? list.parent.parent : list.parent;
  const siblings = type?.parent?.children ?? [];
  const index = type ? siblings.indexOf(type) : 0;
  const above = siblings.slice(0, index).findLastIndex((node) => !node.isComment && node.type !== "attribute_item");
  return list.source.slice(siblings[above + 1]?.start ?? list.start, list.start);
}

/** A decorator or a base class can make a constructor, a comparison or a layout out of the fields' order. */
function isPlainField(member: Member, list: Node, path: string): boolean {
  const head = headOf(list);
  if (/\.pyi?$/.test(path)) {
    if (head.startsWith("@")) return /kw_only=True/.test(head);
    const isAnnotated = /^\w+\s*:/.test(coreOf(member).text);
    return (
      !isAnnotated || /^class \w+(\((\w+\.)?(object|BaseModel|BaseSettings|TypedDict|Protocol)\b.*\))?:/.test(head)
    );
  }
  return !/@(\w*ArgsConstructor|Value|Data|Builder)\b|StructLayout|#\[repr|derive\([^)]*(Ord|Encode|Borsh)/.test(head);
}

const definition: IsFree = (member, list, path) => {
  if (member.identity?.isImport) return isPlainImport(member, path);
  const decorators = [...member.node.children, ...coreOf(member).children].filter(({ type }) => type === "decorator");
  if (!decorators.every(({ text }) => INERT_DECORATOR.test(text)) || /#\[(macro_use|Route)\b/.test(member.node.text))
    return false;
  if (isFunction(member) || isType(member)) return true;
  if (list.parent && !isPlainField(member, list, path)) return false;
  // Only these languages run a definition's value where it stands.
  return !/\.(py|[cm]?[jt]sx?|rb|java)$/.test(path) || !EFFECT.test(coreOf(member).text);
};

const key: IsFree = (member, list, path) => {
  const name = member.identity?.name ?? "";
  if (coreOf(member).type === "row") return SET_NAME.test(nameIn(coreOf(member).child("key")?.text ?? ""));
  // Classes as keys are tried in turn, as one may be a kind of another.
  if (/^(dictionary|hash)$/.test(list.type) && /^[A-Z][a-z]\w*\s*(:|=>)/.test(coreOf(member).text)) return false;
  return isManifest(path) ? !/[*^]/.test(name) : !PATTERN_KEY.test(name) && !RUN_IN_TURN.test(nameIn(labelOf(list)));
};

const keyOrValue: IsFree = (member, list, path) =>
  member.identity?.signature === undefined ? path.endsWith(".go") || key(member, list, path) : isSet(path, list);

const hasValue: IsFree = (member) => coreOf(member).child("value") !== undefined;

/** Variants that hold data cannot be cast to numbers, so only a derived trait can see their order. */
const variant: IsFree = (member, list, path) =>
  hasValue(member, list, path) ||
  (list.children.some((each) => each.child("body")) && !/repr|Ord\b|serialize|Encode/i.test(headOf(list)));

const BY_LISTS: [types: string, isFree: IsFree][] = [
  ["program module source_file translation_unit compilation_unit preproc_if preproc_ifdef preproc_else", definition],
  ["class_body interface_body annotation_type_body enum_body_declarations body_statement object_type", definition],
  ["declaration_list field_declaration_list interface_type block statement_block compound_statement", definition],
  ["import_spec_list type_declaration var_spec_list const_declaration enum_declaration_list", definition],
  ["object dictionary hash mapping table row", key],
  ["array list tuple sequence array_expression array_initializer", (_, list, path) => isSet(path, list)],
  ["literal_value initializer_list initializer_expression array_creation_expression", keyOrValue],
  ["enum_body enumerator_list enum_member_declaration_list", hasValue],
  ["enum_variant_list", variant],
  ["named_imports export_clause import_from_statement use_list namespace_use_group object_pattern set", () => true],
  ["union_type type_list throws catch_type base_list trait_bounds token_tree modifiers function_modifiers", () => true],
  ["field_initializer_list argument_list annotation_argument_list element tag", () => true],
];
const FREE = new Map(BY_LISTS.flatMap(([types, isFree]) => types.split(" ").map((type) => [type, isFree])));

export function isUnordered(member: Member, list: Node, path: string): boolean {
  if (!member.identity || member.concern || member.opensSection) return false;
  return member.role !== "item" || FREE.get(list.type)?.(member, list, path) === true;
}
