// A side that rewrites every call or row of one shape shows that the shape is out of date, wherever it is defined.
import type { Language } from "../../syntax/language.ts";
import { membersOf, ruleFor } from "../../syntax/members.ts";
import type { Node } from "../../syntax/node.ts";
import type { Edit } from "./edits.ts";
import { isArguments, wordsOf } from "./kinds.ts";

const RECORD = /^(object|dictionary|hash|mapping|row|literal_value|field_initializer_list|initializer_list|tuple\w*)$/;
const ROW = /^(array\w*|list)$/;

/** What a call or a record is called, and its shape: its keys, and how many values it has without a key. */
function shapeOf(node: Node, language: Language): { name: string; shape: string } | undefined {
  if (node.field === "parameters" && wordsOf(node.text).some((word) => word !== "self"))
    return { name: "a function", shape: node.essence };
  const isCall = isArguments(node);
  const isRow = ROW.test(node.type) && node.parent?.type === node.type;
  if (!isCall && !isRow && !RECORD.test(node.type)) return undefined;
  const parts = ruleFor(node, language)
    ? membersOf(node, language).flatMap(({ role, identity }) =>
        role === "item" ? (identity && identity.signature === undefined ? identity.name : "") : [],
      )
    : node.children.flatMap(({ text, isComment }) => (isComment || /^[(),]$/.test(text) ? [] : ""));
  const before = node.source.slice(Math.max(0, node.start - 80), node.start);
  const callee = isCall ? /[\w$]+$/.exec(before)?.[0] : undefined;
  const name = callee ?? language.recordOf?.(node) ?? (isCall ? "a call" : "a row");
  return { name, shape: `${name}\0${parts.sort().join()}` };
}

/** By shape, the names of the calls and records in a node that `isWanted` lets through. */
function collect(node: Node, language: Language, found: Map<string, string>, isWanted: (node: Node) => boolean): void {
  if (!isWanted(node)) return;
  const own = shapeOf(node, language);
  if (own) found.set(own.shape, own.name);
  for (const child of node.children) collect(child, language, found, isWanted);
}

/** The name of a call or row that `written` adds in a shape that `edits` did away with. */
export function findOldShape(
  edits: readonly Edit[],
  roots: { before: Node; after: Node },
  written: readonly Edit[],
  language: Language,
): string | undefined {
  const added = new Map<string, string>();
  for (const { after } of written) if (after) collect(after, language, added, () => true);
  if (added.size === 0) return undefined;
  const shapesAround = (root: Node, spans: readonly Node[]) => {
    const found = new Map<string, string>();
    collect(root, language, found, ({ start, end }) => spans.some((span) => start <= span.end && span.start <= end));
    return found;
  };
  // An addition has no place in the old file, so the member that it is in stands for it.
  const old = shapesAround(
    roots.before,
    edits.flatMap(
      ({ before, owners, after }) => before ?? owners.at(-1)?.node ?? (after?.parent?.parent ? roots.before : []),
    ),
  );
  const suspects = [...added].filter(([shape]) => old.has(shape));
  if (suspects.length === 0) return undefined;
  const now = new Map<string, string>();
  collect(roots.after, language, now, () => true);
  const names = new Set(now.values());
  return suspects.find(([shape, name]) => !now.has(shape) && names.has(name))?.[1];
}
