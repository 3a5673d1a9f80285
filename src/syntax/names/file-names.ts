// What is known of each version of a file. It is read once.
import type { NamedNode } from "../language.ts";
import { LARGEST_PARSED, readNamedNodes } from "../parsers.ts";
import { NameCollector } from "./collector.ts";
import type { FileNames, NameRules } from "./contract.ts";
import { rulesFor } from "./languages.ts";
import { namesByPatterns } from "./patterns.ts";
import { type Call, readSignatures, type Signature, type TextOf } from "./signatures.ts";
import { readSoleDefinitions, type SoleDefinition } from "./sole-definitions.ts";
import { isSourceFile } from "./source-files.ts";
import type { SourceFile } from "./source-tree.ts";

/** What a file shows without being parsed. */
export interface Skim {
  words: Set<string>;
  plainExports: Set<string>;
  includes: string[];
}

/** What only a merge is likely to get wrong, so it is read apart from the names. */
export interface Shapes {
  signatures: Signature[];
  calls: Call[];
  sole: SoleDefinition[];
}

const shaped = new Map<string, Promise<Shapes | undefined>>();
const parsed = new Map<string, Promise<FileNames | undefined>>();
const skimmed = new Map<string, Promise<Skim>>();

/** Names and shapes are mostly asked of one file in turn, so the last tree is held. */
let latest: { path: string; text: string; root: NamedNode } | undefined;

async function treeOf(path: string, text: string): Promise<NamedNode | undefined> {
  const held = latest?.path === path && latest.text === text ? latest.root : undefined;
  const root = held ?? (await readNamedNodes(path, text));
  latest = root && { path, text, root };
  return root;
}

function once<T>(
  cache: Map<string, Promise<T>>,
  path: string,
  file: SourceFile,
  read: (text: string) => T | Promise<T>,
) {
  const key = `${file.id}${path.slice(path.lastIndexOf("."))}`;
  const known = cache.get(key) ?? file.content().then((bytes) => read(bytes.toString().replace(/^\ufeff/, "")));
  cache.set(key, known);
  // A repository that could not give the file says nothing of the next one that is asked.
  known.catch(() => cache.delete(key));
  return known;
}

/** Undefined if it is no source file, or too large, too deep or too slow to parse. */
export async function namesIn(path: string, file: SourceFile): Promise<FileNames | undefined> {
  if (!isSourceFile(path)) return undefined;
  return once(parsed, path, file, async (text) => {
    const rules = rulesFor(path);
    if (text.length > LARGEST_PARSED) return undefined;
    if (!rules) return namesByPatterns(text);
    try {
      const root = await treeOf(path, text);
      // A copy, since a slice of a string keeps all of the string in memory.
      return root && structuredClone(new NameCollector(text, rules).collect(root));
    } catch (error) {
      if (error instanceof RangeError) return undefined;
      throw error;
    }
  });
}

/** Undefined where `namesIn` is, and for a language without rules. */
export async function shapesIn(path: string, file: SourceFile): Promise<Shapes | undefined> {
  if (!rulesFor(path)) return undefined;
  return once(shaped, path, file, async (source) => {
    const text: TextOf = (node) => (node ? source.slice(node.start, node.end) : "");
    try {
      const root = source.length > LARGEST_PARSED ? undefined : await treeOf(path, source);
      return (
        root && structuredClone({ ...readSignatures(path, root, text), sole: readSoleDefinitions(path, root, text) })
      );
    } catch (error) {
      if (error instanceof RangeError) return undefined;
      throw error;
    }
  });
}

function captures(text: string, pattern: RegExp | undefined): string[] {
  return pattern ? Array.from(text.matchAll(pattern), (match) => match.slice(1).filter(Boolean).join(".")) : [];
}

export function skim(path: string, file: SourceFile, rules: NameRules): Promise<Skim> {
  return once(skimmed, path, file, (text) => ({
    words: new Set(text.match(/[\w$\u0080-\uffff]+/g)),
    plainExports: new Set(captures(text, rules.plainExports)),
    includes: captures(text, rules.includes),
  }));
}
