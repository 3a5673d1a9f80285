// What the three true versions of a file and its merge each hold, where they differ.
import { addTo, groupBy } from "../../runtime/collections.ts";
import type { Identity, Language } from "../../syntax/language.ts";
import { membersOf, ruleFor } from "../../syntax/members.ts";
import { type Node, tokenOf } from "../../syntax/node.ts";
import type { Side, SideName } from "./sides.ts";

export type Four<T> = Record<SideName | "merged", T>;

export const ALL = ["ancestor", "onto", "replayed", "merged"] as const;

/** A node, and the members and sections that it stands in. */
interface Placed {
  node: Node;
  path: string;
}

/** All that a member takes up in its list, each as "name\0signature". */
function claimsOf({ name, signature = "", declares = [], claims = [], isImport }: Identity): string[] {
  const others = [...new Set([...(isImport ? [] : declares.slice(1)), ...claims]), ...(isImport ? declares : [])];
  const own = `${name}\0${signature}`;
  return [own, ...others.map((other) => `${other}\0`).filter((other) => other !== own)];
}

/** What one version has, outside the nodes that all four have alike. */
export class Facts {
  /** By "path\0token", and by "\0token" wherever it stands. */
  readonly tokens = new Map<string, number>();
  /** For each member that one list has more than once, the most times that it does. */
  readonly repeats = new Map<string, number>();
  private readonly language: Language;

  constructor(language: Language) {
    this.language = language;
  }

  /** Notes what a node says itself, and gives its parts. */
  open({ node, path }: Placed): Placed[] {
    const { language } = this;
    if (node.children.length === 0) this.count(tokenOf(node), path);
    const inside = language.indented?.test(node.type) ? `${path}>` : path;
    if (!ruleFor(node, language)) return node.children.map((child) => ({ node: child, path: inside }));
    const taken = new Map<string, number>();
    let section = "";
    const parts = membersOf(node, language).map(({ node: part, identity, opensSection, remark, role }) => {
      if (opensSection) section = `/${part.essence}`;
      const named = role === "item" ? identity : undefined;
      const under = opensSection || part.children[0]?.type === "section" ? "" : section;
      const own = named ? `${inside}${under}/${named.name}` : inside + under;
      if (remark) this.count(remark.trim().replace(/\s+/g, " "), own);
      if (named) {
        for (const claim of claimsOf(named)) addTo(taken, `${language.isProse ? under : ""}\0${claim}`);
      }
      return { node: part, path: own };
    });
    for (const [name, times] of taken) {
      const key = `${inside}${name}`;
      if (times > (this.repeats.get(key) ?? 1)) this.repeats.set(key, times);
    }
    return parts;
  }

  private count(token: string, path: string): void {
    if (!/^[,;()[\]{}|+:-]*$/.test(token))
      for (const key of [`/${path}\0${token}`, `\0${token}`]) addTo(this.tokens, key);
  }
}

export function gatherFacts(roots: Four<Node>, language: Language): Four<Facts> {
  const facts = {
    ancestor: new Facts(language),
    onto: new Facts(language),
    replayed: new Facts(language),
    merged: new Facts(language),
  };
  let level = ALL.flatMap((version) => ({ version, node: roots[version], path: "" }));
  while (level.length > 0) {
    const isEverywhere = (same: typeof level) =>
      ALL.every((version) => same.filter((each) => each.version === version).length * ALL.length === same.length);
    level = [...groupBy(level, ({ node, path }) => `${path}\0${node.text}`).values()]
      .flatMap((same) => (isEverywhere(same) ? [] : same))
      .flatMap(({ version, ...placed }) => facts[version].open(placed).map((part) => ({ version, ...part })));
  }
  return facts;
}

export function lastPartOf(key: string): string {
  return key.slice(key.lastIndexOf("\0") + 1);
}

/** How many more of a token a version has than the ancestor. */
export function gain(facts: Four<Facts>, version: Side | "merged", key: string): number {
  return (facts[version].tokens.get(key) ?? 0) - (facts.ancestor.tokens.get(key) ?? 0);
}
