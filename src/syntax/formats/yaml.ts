import type { ParsedNode } from "yaml";
import type { RawNode } from "../node.ts";
import { branch, dataFormat, pair, withRemark } from "./data.ts";
import { readYamlDocuments } from "./yaml-documents.ts";

export const yaml = dataFormat(async () => {
  // It is CommonJS, so once bundled it has only a default export.
  const library = (await import("yaml")).default;
  const { isMap, isSeq, isPair, isAlias } = library;
  return (text) => {
    const anchors = new Set<string | undefined>();
    let dangles = false;
    const rawNodeOf = (node: ParsedNode): RawNode => {
      if (isAlias(node)) dangles ||= !anchors.has(node.source);
      else anchors.add(node.anchor);
      const [start, end] = node.range;
      if (!isMap(node) && !isSeq(node))
        return { type: "scalar", start, end: start + text.slice(start, end).trimEnd().length };
      const children = node.items.map((item): RawNode => {
        if (!isPair<ParsedNode, ParsedNode | null>(item)) return rawNodeOf(item);
        const entry = pair(rawNodeOf(item.key), item.value ? rawNodeOf(item.value) : undefined);
        return { ...entry, end: start + text.slice(start, entry.end).trimEnd().length };
      });
      if (node.flow) return branch(isMap(node) ? "object" : "array", children, start, end);
      return branch(
        isMap(node) ? "mapping" : "sequence",
        children,
        start,
        withRemark(text, children.at(-1)?.end ?? end),
      );
    };
    const documents = readYamlDocuments(library, text);
    if (documents.some(({ errors }) => errors.length > 0)) return undefined;
    const contents = documents.flatMap(({ contents }) => (contents ? rawNodeOf(contents) : []));
    return { root: { ...branch("document", contents, 0, text.length), isBroken: dangles } };
  };
});
