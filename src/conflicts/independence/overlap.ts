// Follows both sides down to the lists in which their changes meet, and asks whether they may meet there.
import { unique } from "../../runtime/collections.ts";
import type { Language } from "../../syntax/language.ts";
import { type Member, membersOf, ruleFor } from "../../syntax/members.ts";
import { haveSameShape, type Node } from "../../syntax/node.ts";
import { combine, type MemberLineage } from "../tree/combine.ts";
import { mapVersions, SIDES, type Side, type Three } from "../tree/sides.ts";
import { codeOf, coreOf, isFunction, isInCall, isManifest, isType } from "./kinds.ts";
import { isUnordered } from "./unordered.ts";

const ONE_EXPRESSION = "both sides change one call or expression";
const ORDER = "both sides change a list whose order may matter";
const VALUES = "each side changes a value, and the two may belong together";
const LITERAL = /^(object|dictionary|hash|array\w*|list|tuple|literal_value|\w*initializer(_list|_expression)?)$/;
const DATA = /\.(jsonc?|ya?ml|toml)$/;
const VERSION = /\d\.\d+\.\d/;
const STARLARK = /\.(bzl|bazel)$|(^|\/)(BUILD|WORKSPACE)$/;

/** What one side did to one member of a list. */
interface Change {
  lineage: MemberLineage;
  member: Member;
  kind: "added" | "removed" | "edited";
  isUnordered: boolean;
  isValueEdit: boolean;
}

type Nodes = Record<Side, Node> & { ancestor: Node | undefined };

function haveSameCode(a: Node | undefined, b: Node | undefined): boolean {
  const [first, second] = [a, b].map((node) => (node ? codeOf(node).replace(/[\s,;]+/g, "") : ""));
  return first === second;
}

function hasPair(changes: Record<Side, Change[]>, first: (a: Change) => boolean, second = first): boolean {
  const meets = (a: Change[], b: Change[]) =>
    a.slice(0, 2).some(({ lineage }) => b.some((other) => other.lineage !== lineage));
  const { onto, replayed } = changes;
  return meets(onto.filter(first), replayed.filter(second)) || meets(replayed.filter(first), onto.filter(second));
}

class OverlapFinder {
  reason: string | undefined;
  private readonly path: string;
  private readonly language: Language;

  constructor(path: string, language: Language) {
    this.path = path;
    this.language = language;
  }

  /** Gives the sides that changed something in the node that the other did not. */
  visit(nodes: Nodes): readonly Side[] {
    const { ancestor, onto, replayed } = nodes;
    if (this.reason || haveSameShape(onto, replayed)) return [];
    if (ancestor && haveSameShape(ancestor, onto)) return haveSameCode(ancestor, replayed) ? [] : ["replayed"];
    if (ancestor && haveSameShape(ancestor, replayed)) return haveSameCode(ancestor, onto) ? [] : ["onto"];
    if (onto.isComment) return [];
    if (
      ancestor?.type !== onto.type &&
      !ruleFor(onto, this.language) &&
      onto.children.length === replayed.children.length
    ) {
      const parts = onto.children.map((part, index) => ({
        ancestor: undefined,
        onto: part,
        replayed: replayed.children[index] ?? part,
      }));
      if (parts.length > 0) return unique(parts.flatMap((part) => this.visit(part)));
    }
    const lists = mapVersions(nodes, (node) => (node?.type === onto.type ? membersOf(node, this.language) : []));
    const combination =
      lists.replayed.length > 0 && combine(lists, { isNumbered: false, isProse: false, isOftenSorted: false });
    if (!combination) {
      this.reason = ONE_EXPRESSION;
      return SIDES;
    }
    const changes: Record<Side, Change[]> = { onto: [], replayed: [] };
    const twins = combination.members.filter((lineage) => !lineage.ancestor && lineage.onto && lineage.replayed);
    for (const { lineage, by } of [
      ...combination.changes,
      ...twins.map((lineage) => ({ lineage, by: "both" as const })),
    ])
      for (const side of this.sidesOf(lineage, by)) changes[side].push(...this.describe(lineage, side, nodes));
    // A definition that both added, at different places, may end up below code that needs it.
    const placeOf = (side: Side, twin: MemberLineage) =>
      combination.members.filter((each) => each.ancestor && (each[side]?.end ?? 0) < (twin[side]?.end ?? 0)).length;
    const isDefinition = ({ onto }: MemberLineage) => onto?.identity?.declares && !onto.identity.isImport;
    if (!onto.parent && twins.some((twin) => isDefinition(twin) && placeOf("onto", twin) !== placeOf("replayed", twin)))
      this.reason ??= ORDER;
    this.reason ??= this.judge(onto, changes);
    return SIDES.filter((side) => changes[side].length > 0);
  }

  private sidesOf({ ancestor, onto, replayed }: MemberLineage, by: Side | "both"): readonly Side[] {
    if (by !== "both") return haveSameCode(ancestor?.node, { onto, replayed }[by]?.node) ? [] : [by];
    return onto && replayed ? this.visit({ ancestor: ancestor?.node, onto: onto.node, replayed: replayed.node }) : [];
  }

  private describe(lineage: MemberLineage, side: Side, nodes: Nodes): Change[] {
    const member = lineage[side] ?? lineage.ancestor;
    if (!member || member.concern === "layout" || /^(opener|closer)$/.test(member.role)) return [];
    const list = (lineage[side] ? nodes[side] : nodes.ancestor) ?? nodes[side];
    const kind = lineage[side] ? (lineage.ancestor ? "edited" : "added") : "removed";
    // An edit leaves a named member where it was.
    const staysPut = kind === "edited" && member.identity !== undefined;
    return [
      {
        lineage,
        member,
        kind,
        isUnordered: staysPut || isUnordered(member, list, this.path),
        isValueEdit: kind === "edited" && this.holdsValue(member, list),
      },
    ];
  }

  /** A constant, a setting or an entry of a literal. Versions of different packages are known to be separate. */
  private holdsValue(member: Member, list: Node): boolean {
    if (LITERAL.test(list.type) && !isManifest(this.path)) return !isFunction(member);
    if (member.identity?.isImport || isFunction(member) || isType(member) || isManifest(this.path)) return false;
    const { text, type } = coreOf(member);
    if (STARLARK.test(this.path) && text.includes("[")) return false;
    return !VERSION.test(text) && (/^(pair|entry|element|attribute|preproc_def)$/.test(type) || text.includes("="));
  }

  private judge(list: Node, changes: Record<Side, Change[]>): string | undefined {
    const any = () => true;
    if (!hasPair(changes, any)) return undefined;
    if (!ruleFor(list, this.language))
      return hasPair(changes, ({ member }) => member.concern !== "dressing" || member.node.text.startsWith("#[cfg"))
        ? ONE_EXPRESSION
        : undefined;
    const isSet =
      ruleFor(list, this.language)?.holdsValues && !hasPair(changes, ({ member }) => !member.identity?.signature, any);
    if (isInCall(list) && !isSet && !STARLARK.test(this.path)) return ONE_EXPRESSION;
    if (hasPair(changes, ({ isValueEdit }) => isValueEdit)) return VALUES;
    const isExpression = LITERAL.test(list.type) && !DATA.test(this.path);
    if (isExpression && hasPair(changes, ({ isValueEdit }) => isValueEdit, any)) return ONE_EXPRESSION;
    const isOrdered = (change: Change) => !change.isUnordered;
    if (hasPair(changes, isOrdered, LITERAL.test(list.type) ? any : isOrdered)) return ORDER;
    // A function or a type does nothing where it stands, unless that is under a new `private:`.
    const isAdded = ({ kind }: Change) => kind === "added";
    const isActive = (change: Change) => isAdded(change) && !isFunction(change.member) && !isType(change.member);
    const isPlaced = hasPair(changes, (change) => isOrdered(change) && isActive(change), isActive);
    return isPlaced || hasPair(changes, ({ member }) => member.opensSection === true, isAdded) ? ORDER : undefined;
  }
}

export function findOverlap(path: string, language: Language, roots: Three<Node>): string | undefined {
  const finder = new OverlapFinder(path, language);
  finder.visit(roots);
  return finder.reason;
}
