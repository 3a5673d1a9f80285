import type { Node as JsonNode, ParseError } from "jsonc-parser";
import type { RawNode } from "../node.ts";
import { branch, dataFormat, pair } from "./data.ts";

function rawNodeOf({ type, offset, length, children }: JsonNode): RawNode {
  const [key, given] = children ?? [];
  if (type === "property" && key) return pair(rawNodeOf(key), given && rawNodeOf(given));
  return { type, start: offset, end: offset + length, ...(children && { children: () => children.map(rawNodeOf) }) };
}

/** Comments and last commas are allowed, as many files named .json have them. */
export const json = dataFormat(async () => {
  const { parseTree } = await import("jsonc-parser");
  return (text) => {
    const errors: ParseError[] = [];
    const tree = parseTree(text, errors, { allowTrailingComma: true });
    return tree && errors.length === 0 ? { root: branch("document", [rawNodeOf(tree)], 0, text.length) } : undefined;
  };
});
