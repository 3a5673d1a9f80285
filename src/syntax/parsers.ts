import { json } from "./formats/json.ts";
import { goModule, ini, patterns, people, properties, requirements } from "./formats/lines.ts";
import { markdown } from "./formats/markdown.ts";
import { toml } from "./formats/toml.ts";
import { xml } from "./formats/xml.ts";
import { yaml } from "./formats/yaml.ts";
import type { Language, NamedNode, Parse, Parsed } from "./language.ts";
import { c, cpp } from "./languages/cpp.ts";
import { csharp } from "./languages/csharp.ts";
import { go } from "./languages/go.ts";
import { java } from "./languages/java.ts";
import { javascript, tsx, typescript } from "./languages/javascript.ts";
import { php } from "./languages/php.ts";
import { python } from "./languages/python.ts";
import { ruby } from "./languages/ruby.ts";
import { rust } from "./languages/rust.ts";
import { css, shell } from "./languages/small.ts";
import { countErrors, Node } from "./node.ts";

/** By the name of the file. */
const LANGUAGES: [RegExp, Language][] = [
  [/\.([cm]?js|jsx)$/, javascript],
  [/\.[cm]?ts$/, typescript],
  [/\.tsx$/, tsx],
  [/\.(pyi?|bzl|bazel|star)$|^(BUILD|WORKSPACE)$/, python],
  [/\.rs$/, rust],
  [/\.go$/, go],
  [/\.java$/, java],
  [/\.c$/, c],
  [/\.(h|cc|hh|[ch]pp|[ch]xx)$/, cpp],
  [/\.cs$/, csharp],
  [/\.(rb|rake|gemspec)$|^(Gemfile|Rakefile)$/, ruby],
  [/\.php$/, php],
  [/\.(sh|bash)$/, shell],
  [/\.css$/, css],
  [/\.jsonc?$/, json],
  [/\.ya?ml$/, yaml],
  [/\.toml$/, toml],
  [/\.(xml|resx|props|\w\wproj)$/, xml],
  [/\.(md|markdown)$|^(changelog|changes|history|news)(\.(txt|rst))?$/i, markdown],
  [/^(requirements|constraints).*\.(txt|in)$/, requirements],
  [/\.properties$/, properties],
  [/\.(ini|cfg)$/, ini],
  [/^go\.mod$/, goModule],
  [/^\.\w*ignore$/, patterns],
  [/^(AUTHORS|CONTRIBUTORS)(\.txt)?$/, people],
];

/** Parsing a larger file would take longer than a whole tidy. */
export const LARGEST_PARSED = 256 * 1024;

const loaded = new Map<Language, Promise<Parse>>();

export function languageOf(path: string): Language | undefined {
  const name = path.slice(path.lastIndexOf("/") + 1);
  return LANGUAGES.find(([names]) => names.test(name))?.[1];
}

function parserOf(language: Language): Promise<Parse> {
  const loading = loaded.get(language) ?? language.load();
  loaded.set(language, loading);
  return loading;
}

/** Undefined without a grammar. Throws a RangeError if the text is too deep or too slow to parse. */
export async function readNamedNodes(path: string, text: string): Promise<NamedNode | undefined> {
  const language = languageOf(path);
  const parsed = language && (await parserOf(language))(text);
  try {
    return parsed?.namedNodes?.();
  } finally {
    parsed?.free?.();
  }
}

/** Undefined if the text is not of the language at all. */
export type TreeOf = (text: string) => Node | undefined;

interface Tree {
  parsed: Parsed | undefined;
  root: Node | undefined;
}

/** The trees of the last call. Each check of one conflict reads the same three versions. */
let recent: { language?: Language; trees: Map<string, Tree> } = { trees: new Map() };

/** The trees can be read only until `use` returns. */
export async function withTrees<T>(language: Language, use: (treeOf: TreeOf) => T): Promise<T> {
  const parse = await parserOf(language);
  const read = (text: string): Tree => {
    const parsed = parse(text);
    return { parsed, root: parsed && new Node(text, parsed.root) };
  };
  const trees = new Map<string, Tree>();
  const reusable = recent.language === language ? recent.trees : undefined;
  try {
    return use((text) => {
      const tree = trees.get(text) ?? reusable?.get(text) ?? read(text);
      trees.set(text, tree);
      return tree.root;
    });
  } finally {
    for (const [text, tree] of recent.trees) if (trees.get(text) !== tree) tree.parsed?.free?.();
    recent = { language, trees };
  }
}

/** For work that can do without a tree: a text that is too deep or too slow to parse counts as having no parser. */
export async function withTreesIfAffordable<T>(language: Language, use: (treeOf: TreeOf) => T): Promise<T | undefined> {
  try {
    return await withTrees(language, use);
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

/** Looks only at statements, since that is where a lenient grammar lets faults through. */
function countMalformed(node: Node, isMalformed: (node: Node) => boolean): number {
  const inside =
    /^(module|block)$|_(definition|statement|clause)$/.test(node.type) && node.type !== "expression_statement"
      ? node.children
      : [];
  return inside.reduce((total, child) => total + countMalformed(child, isMalformed), Number(isMalformed(node)));
}

/** Infinity if it is not of the language at all. */
export function errorsIn(root: Node | undefined, { isMalformed }: Language): number {
  if (!root) return Infinity;
  return countErrors(root) + (isMalformed ? countMalformed(root, isMalformed) : 0);
}

/** Whether its brackets are a part of its syntax, and not just of its prose. */
export function hasBrackets(path: string): boolean {
  return /\.([ch](c|h|pp|xx)?|[cm]?[jt]sx?|go|rs|java|kts?|scala|swift|cs|php|pyi?|rb|mli?|dart|lua|json|s?css|proto)$/.test(
    path,
  );
}

/** Files of which one version was too costly. The next would be too. */
const tooCostly = new Set<string>();

/** `bytes` gives the file as Latin-1. Undefined if there is no parser for it, or it is too large or too costly. */
export async function parses(path: string, bytes: () => string): Promise<boolean | undefined> {
  const language = languageOf(path);
  const content = language && !language.isProse && !tooCostly.has(path) ? bytes() : undefined;
  if (!language || content === undefined || content.length > LARGEST_PARSED) return undefined;
  const text = Buffer.from(content, "latin1")
    .toString()
    .replace(/^\ufeff/, "");
  const verdict = await withTreesIfAffordable(language, (treeOf) => errorsIn(treeOf(text), language) === 0);
  if (verdict === undefined) tooCostly.add(path);
  return verdict;
}
