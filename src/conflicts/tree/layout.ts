// The white space and separators round the members of a merged list, taken from how each version writes them.
import type { Member } from "../../syntax/members.ts";
import type { MemberLineage } from "./combine.ts";
import { changedOne, mapVersions, SIDES, type Side, type SideName, type Three } from "./sides.ts";

function anyOf({ onto, replayed }: MemberLineage): Member | undefined {
  return onto ?? replayed;
}

const INDENTS = /(?<=\n)(?!\n)[ \t]*/g;

/** Deeper lines take the new width of a level too, unless some of them seem to be aligned rather than nested. */
export function reindent(text: string, from: string, to: string): string {
  if (from === to) return text;
  const widthOf = (indent: string) => (indent.length * to.length) / from.length;
  const isNested = (indent: string) => /^(\t*|( {2})*)$/.test(indent) && Number.isInteger(widthOf(indent));
  const isScaled = to !== "" && !/^[ \t]*- |\([^)\n]+,$/m.test(text) && (text.match(INDENTS) ?? []).every(isNested);
  return text.replace(INDENTS, (indent) => {
    if (!indent.startsWith(from)) return indent;
    return isScaled ? to.charAt(0).repeat(widthOf(indent)) : to + indent.slice(from.length);
  });
}

/** How one version writes its list. */
class Habits {
  readonly items: Member[];
  private readonly places: Map<Member, number>;
  private readonly members: readonly Member[];

  constructor(members: readonly Member[]) {
    this.members = members;
    this.places = new Map(members.map((member, place) => [member, place]));
    this.items = members.filter(({ role }) => role === "item");
  }

  neighbour(member: Member | undefined, step: 1 | -1): Member | undefined {
    return member && this.members[(this.places.get(member) ?? Number.NaN) + step];
  }

  gapBefore(member: Member | undefined): string | undefined {
    const previous = this.neighbour(member, -1);
    return previous && member?.node.source.slice(previous.end, member.node.start);
  }

  gapBetween(previous: Member | undefined, member: Member | undefined): string | undefined {
    return previous && this.neighbour(member, -1) === previous ? this.gapBefore(member) : undefined;
  }

  /** Of the members after `previous`, up to `member`, the one with most blank lines before it. */
  mostSetOff(previous: Member | undefined, member: Member | undefined): Member | undefined {
    const [from, to] = [previous, member].map((each) => each && this.places.get(each));
    const breaks = (each: Member) => this.gapBefore(each)?.split("\n").length ?? 0;
    const between = from === undefined || to === undefined ? [] : this.members.slice(from + 1, to + 1);
    return between.toSorted((a, b) => breaks(b) - breaks(a))[0];
  }

  /** Undefined if it is empty. */
  get isUpright(): boolean | undefined {
    return this.gapBefore(this.items[0])?.includes("\n");
  }

  get endsInSeparator(): boolean | undefined {
    return this.items.length > 0 ? this.items.at(-1)?.separator !== "" : undefined;
  }
}

export class Layout {
  private readonly habits: Three<Habits>;
  private readonly members: readonly MemberLineage[];
  private readonly separator: string | undefined;
  /** Only the one, if a side turned a list on one line into an upright one, or the reverse. */
  private readonly guides: readonly Side[];
  private readonly lastItem: MemberLineage | undefined;
  /** For each side's indentation, what the merge has in its place. */
  private readonly indents = new Map<string, string>();

  constructor(lists: Three<readonly Member[]>, members: readonly MemberLineage[], separator: string | undefined) {
    const habits = mapVersions(lists, (list) => new Habits(list));
    this.habits = habits;
    this.members = members;
    this.lastItem = members.findLast((lineage) => anyOf(lineage)?.role === "item");
    const wasUpright = separator === undefined ? undefined : habits.ancestor.isUpright;
    const turned = SIDES.filter((side) => wasUpright !== undefined && habits[side].isUpright === !wasUpright);
    this.guides = turned.length === 1 ? turned : SIDES;
    const written = [...habits.onto.items, ...habits.replayed.items].find((item) => item.separator)?.separator;
    this.separator =
      separator === undefined ? undefined : (written ?? (/^,?$/.test(separator) ? separator : ` ${separator}`));
    for (const { ancestor, onto, replayed } of members) {
      if (!onto || !replayed) continue;
      const merged = changedOne(ancestor?.node.indent, onto.node.indent, replayed.node.indent);
      for (const key of [`onto${onto.node.indent}`, `replayed${replayed.node.indent}`])
        if (!this.indents.has(key)) this.indents.set(key, merged);
    }
  }

  /** `text`, which stands at `member` in `side`, indented as the merge is there. */
  indented(text: string, side: Side, member: Member | undefined): string {
    const indent = member?.node.indent ?? "";
    return text.includes("\n") ? reindent(text, indent, this.indents.get(side + indent) ?? indent) : text;
  }

  gapBefore(place: number): string {
    const [previous, lineage] = [this.members[place - 1], this.members[place]];
    if (!previous || !lineage) return "";
    const gapIn = (version: SideName) => this.habits[version].gapBetween(previous[version], lineage[version]);
    const [onto, replayed] = SIDES.map((side) => (this.guides.includes(side) ? gapIn(side) : undefined));
    if (onto !== undefined && replayed !== undefined) return changedOne(gapIn("ancestor"), onto, replayed);
    const [afterOpener, beforeCloser] = [anyOf(previous)?.role === "opener", anyOf(lineage)?.role === "closer"];
    const isInner = (member: Member | undefined) =>
      member !== undefined && member.role !== "opener" && member.role !== "closer";
    // The member whose own gap is the best model, best first.
    const models: ((side: Side, habits: Habits) => Member | false | undefined)[] = [
      (side) => gapIn(side) !== undefined && lineage[side],
      (side, { items }) => beforeCloser && items.length > 0 && lineage[side],
      (side, habits) => afterOpener && lineage[side] && habits.neighbour(previous[side], 1),
      (side, habits) => afterOpener && habits.items.length > 0 && habits.neighbour(previous[side], 1),
      (side, habits) => habits.mostSetOff(previous[side], lineage[side]),
      (side, habits) => isInner(habits.neighbour(lineage[side], -1)) && lineage[side],
      (side, habits) => isInner(habits.neighbour(previous[side], 1)) && habits.neighbour(previous[side], 1),
      (_, { items }) => items[1],
      (_, habits) => habits.isUpright && habits.items[0],
    ];
    if (afterOpener && beforeCloser) return onto ?? replayed ?? "";
    for (const model of models) {
      for (const side of this.guides) {
        const member = model(side, this.habits[side]) || undefined;
        const gap = this.habits[side].gapBefore(member);
        if (gap !== undefined) return this.indented(gap, side, member);
      }
    }
    return this.separator === undefined ? `\n${anyOf(lineage)?.node.indent}` : " ";
  }

  /** The separator and the comment after a member. Undefined if both sides changed the comment. */
  trailAfter(lineage: MemberLineage): string | undefined {
    const { ancestor, onto, replayed } = lineage;
    const [member, other = member] = [onto, replayed].filter((each) => each !== undefined);
    if (!member || !other) return "";
    const said = [ancestor?.remark.trim() ?? "", member.remark.trim(), other.remark.trim()];
    if (new Set(said).size === 3) return undefined;
    const remark = said[1] === said[0] && said[2] !== said[0] ? other.remark : member.remark;
    if (this.separator === undefined || member.role !== "item") return remark;
    const isWanted = lineage !== this.lastItem || this.endsInSeparator();
    const own = changedOne(ancestor?.separator, member.separator, other.separator);
    return (isWanted ? own || this.separator : "") + remark;
  }

  private endsInSeparator(): boolean {
    const [first, second = first] = this.guides.flatMap((side) => this.habits[side].endsInSeparator ?? []);
    return changedOne(this.habits.ancestor.endsInSeparator, first, second) === true;
  }
}
