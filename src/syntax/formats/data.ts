// What JSON, YAML and TOML have in common.
import { byKey, VALUES, value } from "../identities.ts";
import type { Identify, Language, Parse } from "../language.ts";
import type { Node, RawNode } from "../node.ts";

export function branch(
  type: string,
  children: RawNode[],
  start = children[0]?.start ?? 0,
  end = children.at(-1)?.end ?? start,
): RawNode {
  return { type, start, end, children: () => children };
}

export function pair(key: RawNode, given: RawNode | undefined): RawNode {
  return branch("pair", [{ ...key, field: "key" }, ...(given ? [given] : [])]);
}

/** Where a node ends if the comment after it on its line is counted in. */
export function withRemark(text: string, end: number): number {
  const remark = /[ \t]+#.*/y;
  remark.lastIndex = end;
  return end + (remark.exec(text)?.[0].length ?? 0);
}

function isUnderExports(node: Node | undefined): boolean {
  return node !== undefined && (node.child("key")?.text === '"exports"' || isUnderExports(node.parent));
}

const key: Identify = (node) => {
  const identity = byKey(node);
  // A table takes in the keys that follow it, so it goes last.
  if (node.type === "table") return identity && { ...identity, rank: 1 };
  // Of the conditions in a package's exports, the first that holds wins.
  const isPositional = !identity?.name.startsWith(".") && isUnderExports(node.parent);
  if (node.type !== "row") return identity && { ...identity, declares: [identity.name], isPositional };
  return { name: `${identity?.name} ${node.childOfType(/^pair$/)?.essence}`, signature: node.essence, rank: 1 };
};

export function dataFormat(load: () => Promise<Parse>): Language {
  const keys = { identify: key, joins: true };
  return {
    load,
    lists: {
      object: { ...keys, separator: ",", isOftenSorted: true },
      array: VALUES,
      mapping: keys,
      table: keys,
      row: keys,
      sequence: { identify: value, holdsValues: true },
    },
    attaches: /^-$/,
  };
}
