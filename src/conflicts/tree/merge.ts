// Merges three syntax trees that differ only inside the hunks of a conflict. The result is a set of edits to the
// version being built on, each with the hunks that it answers, so that one hunk can be settled while another is not.
import { firstIndex } from "../../runtime/collections.ts";
import type { Language, ListRule } from "../../syntax/language.ts";
import { type Member, membersOf, ruleFor } from "../../syntax/members.ts";
import { haveSameShape, type Node } from "../../syntax/node.ts";
import { isSet } from "../independence/unordered.ts";
import { type Combination, combine, type MemberChange, type MemberLineage } from "./combine.ts";
import { Layout, reindent } from "./layout.ts";
import { changedOne, mapVersions, type Side, type SideName, type Three } from "./sides.ts";

export interface TextSpan {
  start: number;
  end: number;
}

export interface TextEdit extends TextSpan {
  text: string;
  /** By their indexes. */
  hunks: number[];
}

export interface TreeMerge {
  edits: TextEdit[];
  /** The hunks that need judgement. */
  clashes: Set<number>;
  /** What each side did in each hunk, beyond formatting. */
  deeds: Map<number, Set<Deed>>;
}

export type Deed = `${Side} ${"adds" | "edits"}`;

type Nodes = Partial<Three<Node | undefined>>;

function nodesOf({ ancestor, onto, replayed }: MemberLineage): Nodes {
  return { ancestor: ancestor?.node, onto: onto?.node, replayed: replayed?.node };
}

function areAlike(a: Node, b: Node): boolean {
  return a.type === b.type && a.type !== "ERROR" && a.children.length > 0 && b.children.length > 0;
}

/** A side means taking its text whole. */
function wayToMerge(
  { ancestor, onto, replayed }: Record<Side, Node> & { ancestor: Node | undefined },
  rule: ListRule | undefined,
): Side | "members" | "join" | "pairwise" | "clash" {
  if (onto.text === replayed.text || ancestor?.text === replayed.text) return "onto";
  if (ancestor?.text === onto.text) return "replayed";
  if (ancestor && areAlike(ancestor, onto) && areAlike(onto, replayed)) return "members";
  if (haveSameShape(onto, replayed) || (ancestor && haveSameShape(ancestor, replayed))) return "onto";
  if (ancestor && haveSameShape(ancestor, onto)) return "replayed";
  if (!areAlike(onto, replayed)) return "clash";
  if (rule?.joins) return "join";
  return rule || onto.children.length !== replayed.children.length ? "clash" : "pairwise";
}

class TreeMerger {
  readonly result: TreeMerge = { edits: [], clashes: new Set(), deeds: new Map() };
  private readonly path: string;
  private readonly language: Language;
  private readonly hunks: readonly Three<TextSpan>[];

  constructor(path: string, language: Language, hunks: readonly Three<TextSpan>[]) {
    this.path = path;
    this.language = language;
    this.hunks = hunks;
  }

  /** `ancestor` is undefined where both sides added the node. */
  merge(ancestor: Node | undefined, onto: Node, replayed: Node): void {
    const nodes = { ancestor, onto, replayed };
    const way = wayToMerge(nodes, ruleFor(onto, this.language));
    if (way === "clash") this.clash(nodes);
    else if (way === "members") this.mergeChildren(ancestor, onto, replayed);
    else if (way === "join") this.mergeChildren(undefined, onto, replayed);
    else if (way === "pairwise")
      for (const [index, child] of onto.children.entries())
        this.merge(undefined, child, replayed.children[index] ?? child);
    else {
      const { text, indent, children } = nodes[way];
      const moved =
        text.includes("\n") && children.length > 0
          ? reindent(text, indent, changedOne(ancestor?.indent, onto.indent, replayed.indent))
          : text;
      if (moved !== onto.text) this.edit(onto, moved, this.hunksOf(nodes));
    }
  }

  private mergeChildren(ancestor: Node | undefined, onto: Node, replayed: Node): void {
    const nodes = { ancestor, onto, replayed };
    const rule = ruleFor(onto, this.language);
    let lists = mapVersions(nodes, (node) => (node ? membersOf(node, this.language) : []));
    if (rule?.holdsValues && !isSet(this.path, onto)) {
      // Keys stay independent even there. Only a plain value has a signature.
      const inPlace = (member: Member): Member =>
        member.identity?.signature ? { ...member, concern: "code" } : member;
      lists = mapVersions(lists, (members) => members.map(inPlace));
    }
    const combination = combine(lists, {
      isNumbered: rule?.isNumbered === true,
      isProse: this.language.isProse === true,
      isOftenSorted: rule?.isOftenSorted === true,
    });
    if (!combination || ruleFor(replayed, this.language) !== rule) {
      this.clash(nodes);
      return;
    }
    for (const lineages of combination.clashes) for (const lineage of lineages) this.clash(nodesOf(lineage));
    this.weigh(combination.changes);
    this.write(onto, lists, combination, rule?.separator);
  }

  /** Where each side changed something of one concern, such as a statement, neither knew of the other's. */
  private weigh(changes: readonly MemberChange[]): void {
    const seen = new Map<string, MemberChange["by"]>();
    for (const { lineage, by, concern } of changes) {
      for (const hunk of this.hunksOf(nodesOf(lineage))) {
        if (by !== "both")
          this.result.deeds.set(
            hunk,
            (this.result.deeds.get(hunk) ?? new Set<Deed>()).add(`${by} ${lineage.ancestor ? "edits" : "adds"}`),
          );
        if (!concern || concern === "layout") continue;
        const other = seen.get(`${hunk} ${concern}`);
        if (other && (other !== by || by === "both")) this.result.clashes.add(hunk);
        seen.set(`${hunk} ${concern}`, by);
      }
    }
  }

  private write(
    onto: Node,
    lists: Three<readonly Member[]>,
    { members, changes }: Combination,
    separator: string | undefined,
  ): void {
    const layout = new Layout(lists, members, separator);
    const removed = changes.flatMap(({ lineage }) =>
      lineage.onto && !lineage.replayed && lineage.ancestor ? [lineage] : [],
    );
    let [start, text, hunks] = [onto.start, "", [] as number[]];
    // Blank lines at the top of a file were left there by what went before its first member.
    if (!onto.parent && members[0]?.replayed && !members[0].onto) start = 0;
    const flushUpTo = (end: number) => {
      for (; (removed[0]?.onto?.end ?? Infinity) <= end; removed.shift())
        hunks.push(...this.hunksOf(nodesOf(removed[0] ?? {})));
      if (text !== onto.source.slice(start, end)) this.edit({ start, end, source: onto.source }, text, hunks);
    };
    members.forEach((lineage, place) => {
      const trail = layout.trailAfter(lineage);
      if (trail === undefined) this.clash(nodesOf(lineage));
      text += layout.gapBefore(place);
      const { ancestor, onto: own, replayed } = lineage;
      if (!own) {
        text += layout.indented(replayed?.node.text ?? "", "replayed", replayed) + (trail ?? "");
        hunks.push(...this.hunksOf(nodesOf(lineage)));
        return;
      }
      flushUpTo(own.node.start);
      if (replayed) this.merge(ancestor?.node, own.node, replayed.node);
      else this.edit(own.node, layout.indented(own.node.text, "onto", own), []);
      [start, text, hunks] = [own.node.end, trail ?? "", []];
    });
    flushUpTo(onto.end);
  }

  private edit({ start, end, source }: TextSpan & { source: string }, text: string, hunks: number[]): void {
    const old = source.slice(start, end);
    if (old === text) return;
    let [head, tail] = [0, 0];
    const most = Math.min(old.length, text.length);
    while (head < most && old[head] === text[head]) head++;
    while (head + tail < most && old.at(-1 - tail) === text.at(-1 - tail)) tail++;
    this.result.edits.push({ start: start + head, end: end - tail, text: text.slice(head, text.length - tail), hunks });
  }

  private clash(nodes: Nodes): void {
    const hunks = this.hunksOf(nodes);
    for (const hunk of hunks.length > 0 ? hunks : this.hunks.keys()) this.result.clashes.add(hunk);
  }

  private hunksOf(nodes: Nodes): number[] {
    const found = new Set<number>();
    for (const [version, node] of Object.entries(nodes) as [SideName, Node | undefined][]) {
      if (!node) continue;
      const first = firstIndex(this.hunks, (hunk) => hunk[version].end > node.start);
      for (let index = first; (this.hunks[index]?.[version].start ?? Infinity) < node.end; index++) found.add(index);
    }
    return [...found];
  }
}

export function mergeTrees(
  path: string,
  language: Language,
  roots: Three<Node>,
  hunks: readonly Three<TextSpan>[],
): TreeMerge {
  const merger = new TreeMerger(path, language, hunks);
  merger.merge(roots.ancestor, roots.onto, roots.replayed);
  return merger.result;
}
