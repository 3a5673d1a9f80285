// What the three true versions of a file and its merge each hold, where they differ.
import { addTo, groupBy, sum } from "../../runtime/collections.ts";
import type { Identity, Language } from "../../syntax/language.ts";
import { type Member, membersOf, ruleFor } from "../../syntax/members.ts";
import { type Node, tokenOf } from "../../syntax/node.ts";
import type { Side, SideName } from "./sides.ts";

export type Four<T> = Record<SideName | "merged", T>;

export const ALL = ["ancestor", "onto", "replayed", "merged"] as const;

const LONGEST_LABEL = 40;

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

function requiredParameters(member: Node): number {
  const last = member.children.at(-1);
  const parameters = (last?.child("declaration") ?? last)?.child("parameters")?.children ?? [];
  return parameters.filter(({ text, isComment }) => !isComment && /^[\w$&{[][^=?]*$/.test(text)).length;
}

/** What a member's users rely on, besides its name: what it takes, how it is called, and in which builds it exists. */
function termsOf(member: Node, { isImport, signature }: Identity): string {
  const head = member.children.map(({ text }) => /^#\[cfg\(.*|^[^({]*/.exec(text)?.[0]).join("\n");
  const manner = head.match(/^#\[cfg\(.*|\b(async|static)(?= )/gm) ?? [];
  return `${isImport ? "" : (signature ?? requiredParameters(member))} ${manner}`;
}

/** A comment, or a message in a compiled language: a string of several words with nothing to fill in. */
function isForPeople({ isComment, type, text }: Node): boolean {
  return isComment || (type.endsWith("string_literal") && /^[^{$]* [^{$]*$/.test(text));
}

/** What one version has, outside the nodes that all four have alike. */
export class Facts {
  /** By "path\0token", and by "\0token" wherever it stands. */
  readonly tokens = new Map<string, number>();
  /** For each member that one list has more than once, the most times that it does. */
  readonly repeats = new Map<string, number>();
  /** The names of members, by the list that they are in and their terms. */
  readonly declared = new Map<string, string>();
  /** By "path\0user\0name": whether a member comes before the definition of a name that it uses. */
  readonly usesAhead = new Map<string, boolean>();
  /** The imports that code can need without spelling them, such as a header or a trait. */
  readonly unspelt = new Set<string>();
  /** The items of each list of plain values. */
  readonly values = new Map<string, string[]>();
  /** For each kind of record, the numbers of fields that it is written with. */
  readonly sizes = new Map<string, Set<number>>();
  private readonly code: string[] = [];
  private readonly imported = new Map<string, number>();
  private readonly language: Language;

  constructor(language: Language) {
    this.language = language;
  }

  /** Notes what a node says itself, and gives its parts. */
  open({ node, path }: Placed): Placed[] {
    const { language } = this;
    if (node.children.length === 0) {
      this.count(tokenOf(node), path);
      if (!isForPeople(node)) this.code.push(node.text);
    }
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
        this.noteNames(part, named, inside);
      }
      return { node: part, path: own };
    });
    for (const [name, times] of taken) {
      const key = `${inside}${name}`;
      if (times > (this.repeats.get(key) ?? 1)) this.repeats.set(key, times);
    }
    this.noteUses(membersOf(node, language), inside);
    this.noteItems(node, inside);
    return parts;
  }

  /** Strings count too, as a template or a script can use a name. Importing it is no use. */
  mentionsOf(name: string): number {
    const word = new RegExp(`(?<![\\w-])${name.replace(/[^\w]/g, "\\$&")}(?![\\w-])`, "g");
    const times = sum(this.code.map((text) => (text.includes(name) ? (text.match(word)?.length ?? 0) : 0)));
    return Math.max(0, times - (this.imported.get(name) ?? 0));
  }

  private noteNames(member: Node, identity: Identity, path: string): void {
    const { declares = [], isImport, name } = identity;
    // Nothing can refer to a key of one row among many.
    const rows = member.parent?.parent;
    if (rows && ruleFor(rows, this.language)?.holdsValues) return;
    for (const each of declares) this.declared.set(`${path}\0${each}\0${termsOf(member, identity)}`, each);
    if (!isImport) return;
    if (declares.length === 0) this.unspelt.add(name.slice("import ".length));
    for (const each of declares) {
      addTo(this.imported, each);
      if (this.language.worksUnspelt?.(each, member)) this.unspelt.add(each);
    }
  }

  private noteItems(list: Node, path: string): void {
    const { language } = this;
    const items = membersOf(list, language).filter(({ role, node }) => role === "item" && !node.isComment);
    const record = language.recordOf?.(list);
    if (record) this.sizes.set(record, (this.sizes.get(record) ?? new Set<number>()).add(items.length));
    if (!ruleFor(list, language)?.holdsValues) return;
    const label = /.*$/.exec(list.source.slice(Math.max(0, list.start - LONGEST_LABEL), list.start))?.[0];
    this.values.set(
      `${path}\0${label}`,
      items.map(({ node }) => node.essence),
    );
  }

  private noteUses(members: readonly Member[], path: string): void {
    const places = new Map(
      members
        .flatMap(({ identity }, place) => identity?.declares?.map((name) => [name, place] as const) ?? [])
        .reverse(),
    );
    if (places.size === 0) return;
    members.forEach(({ node, identity }, place) => {
      // A function's body is not run until it is called.
      if (node.children.at(-1)?.child("parameters") || node.parent?.type.match(/^(object|mapping|table)$/)) return;
      for (const word of new Set(node.text.match(/[\w$]+/g))) {
        const defined = places.get(word);
        if (defined !== undefined)
          this.usesAhead.set(`${path}\0${identity?.name ?? node.essence}\0${word}`, defined > place);
      }
    });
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
