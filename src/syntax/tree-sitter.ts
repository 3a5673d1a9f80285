import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { setFlagsFromString } from "node:v8";
import type * as TreeSitter from "@vscode/tree-sitter-wasm";
import { LIMITS, secondsUsed } from "../runtime/limits.ts";
import type { NamedNode, Parse } from "./language.ts";
import type { RawNode } from "./node.ts";

const PACKAGE = "@vscode/tree-sitter-wasm";

let runtime: Promise<typeof TreeSitter> | undefined;

async function startRuntime(): Promise<typeof TreeSitter> {
  // Optimising a grammar takes longer than all the parsing of a run, and Node waits for it before it exits.
  setFlagsFromString("--liftoff-only");
  const library: typeof TreeSitter = createRequire(import.meta.url)(PACKAGE);
  await library.Parser.init();
  return library;
}

function rawNodeOf(node: TreeSitter.Node, field?: string | null): RawNode {
  return {
    type: node.type,
    start: node.startIndex,
    end: node.endIndex,
    field: field ?? undefined,
    isBroken: node.hasError,
    children() {
      const cursor = node.walk();
      const children: RawNode[] = [];
      for (let more = cursor.gotoFirstChild(); more; more = cursor.gotoNextSibling())
        children.push(rawNodeOf(cursor.currentNode, cursor.currentFieldName));
      cursor.delete();
      return children;
    },
  };
}

function namedNodesOf(tree: TreeSitter.Tree, text: string): NamedNode {
  const cursor = tree.walk();
  let [line, nextBreak] = [1, text.indexOf("\n")];
  const read = (): NamedNode => {
    const { nodeType: type, currentFieldName, startIndex: start, endIndex: end } = cursor;
    for (; nextBreak >= 0 && nextBreak < start; line++) nextBreak = text.indexOf("\n", nextBreak + 1);
    const node: NamedNode = { type, field: currentFieldName ?? undefined, start, end, line, children: [] };
    if (!cursor.gotoFirstChild()) return node;
    do if (cursor.nodeIsNamed) node.children.push(read());
    while (cursor.gotoNextSibling());
    cursor.gotoParent();
    node.children = node.children.filter((child) => !child.type.endsWith("comment"));
    return node;
  };
  try {
    return read();
  } finally {
    cursor.delete();
  }
}

export function grammar(name: string): () => Promise<Parse> {
  return async () => {
    runtime ??= startRuntime();
    const { Parser, Language } = await runtime;
    const file = createRequire(import.meta.url).resolve(`${PACKAGE}/wasm/tree-sitter-${name}.wasm`);
    const parser = new Parser().setLanguage(await Language.load(readFileSync(file)));
    return (text) => {
      const deadline = secondsUsed() + LIMITS.parseSeconds;
      const tree = parser.parse(text, null, { progressCallback: () => secondsUsed() > deadline });
      if (tree)
        return {
          root: rawNodeOf(tree.rootNode),
          namedNodes: () => namedNodesOf(tree, text),
          free: () => tree.delete(),
        };
      // Otherwise the next text would be taken for the rest of this one.
      parser.reset();
      throw new RangeError("The text takes too long to parse.");
    };
  };
}
