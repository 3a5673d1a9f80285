import type { AST } from "toml-eslint-parser";
import type { RawNode } from "../node.ts";
import { branch, dataFormat, pair, withRemark } from "./data.ts";

function rawNodeOf(node: AST.TOMLKeyValue | AST.TOMLContentNode | AST.TOMLKey): RawNode {
  const [start, end] = node.range;
  if (node.type === "TOMLKeyValue") return pair(rawNodeOf(node.key), rawNodeOf(node.value));
  if (node.type === "TOMLArray") return branch("array", node.elements.map(rawNodeOf), start, end);
  if (node.type === "TOMLInlineTable") return branch("object", node.body.map(rawNodeOf), start, end);
  return { type: "scalar", start, end };
}

/** A table that describes a row of an array of tables is put inside that row. */
function rawNodeFile(text: string, body: readonly (AST.TOMLKeyValue | AST.TOMLTable)[]): RawNode {
  const entries: RawNode[] = [];
  let row: { path: string; rawNode: RawNode; children: RawNode[] } | undefined;
  for (const node of body) {
    if (node.type === "TOMLKeyValue") {
      entries.push(rawNodeOf(node));
      continue;
    }
    const [start, end] = node.range;
    const heading = {
      type: "heading",
      field: "key",
      start,
      end: text.indexOf("]", node.key.range[1]) + (node.kind === "array" ? 2 : 1),
    };
    const children = [heading, ...node.body.map(rawNodeOf)];
    const rawNode = branch(node.kind === "array" ? "row" : "table", children, start, withRemark(text, end));
    const path = `${node.resolvedKey.join("\n")}\n`;
    if (row && path.startsWith(row.path)) {
      row.children.push(rawNode);
      row.rawNode.end = rawNode.end;
    } else {
      entries.push(rawNode);
      row = node.kind === "array" ? { path, rawNode, children } : undefined;
    }
  }
  return branch("mapping", entries, 0, text.length);
}

export const toml = dataFormat(async () => {
  const { parseTOML, ParseError } = await import("toml-eslint-parser");
  return (text) => {
    try {
      return { root: rawNodeFile(text, parseTOML(text).body[0].body) };
    } catch (error) {
      if (error instanceof ParseError) return undefined;
      throw error;
    }
  };
});
