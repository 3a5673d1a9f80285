// Decides which members a merged list has, and in what order. It knows nothing of text or layout.
import { groupBy } from "../../runtime/collections.ts";
import type { Concern, Member } from "../../syntax/members.ts";
import { haveSameShape } from "../../syntax/node.ts";
import { areAlike } from "../text/likeness.ts";
import { chooseKeys, type KeyOf, type Matching, match, type Splice } from "./match.ts";
import { haveSameNumbers, ranksOf, sortingAt, takeSameNumber } from "./order.ts";
import type { Side, Three } from "./sides.ts";
import { SIDES } from "./sides.ts";

/** One member, in each version that has it. */
export type MemberLineage = Partial<Three<Member>>;

export interface MemberChange {
  lineage: MemberLineage;
  by: Side | "both";
  concern: Concern | undefined;
}

export interface Combination {
  members: MemberLineage[];
  /** What one side did and the other did not. */
  changes: MemberChange[];
  /** Each is some members that cannot be merged without judgement. */
  clashes: MemberLineage[][];
}

export interface Traits {
  isNumbered: boolean;
  isProse: boolean;
  isOftenSorted: boolean;
}

function isUnchanged(before: Member, after: Member): boolean {
  return haveSameShape(before.node, after.node) && before.remark.trim() === after.remark.trim();
}

/** Whether most of what one says is in the other, as after a rename. */
function resembles(a: Member, b: Member): boolean {
  const [first, second] = [new Set(a.node.text.match(/\w+/g)), new Set(b.node.text.match(/\w+/g))];
  const shared = [...first].filter((word) => second.has(word)).length;
  return shared > 2 && shared * 2 > Math.max(first.size, second.size);
}

class Combiner {
  readonly result: Combination = { members: [], changes: [], clashes: [] };
  private readonly lists: Three<readonly Member[]>;
  private readonly matchings: Record<Side, Matching>;
  private readonly traits: Traits;
  /** What both sides added, by either's member. */
  private readonly twins = new Map<Member, MemberLineage>();
  /** For each twin that is yet to be placed, what the replayed side has after its own. */
  private readonly followers = new Map<Member, Member[]>();

  constructor(lists: Three<readonly Member[]>, matchings: Record<Side, Matching>, keyOf: KeyOf, traits: Traits) {
    this.lists = lists;
    this.matchings = matchings;
    this.traits = traits;
    // Independent members are the same wherever they were put. A statement is the same only at the same place.
    const additions = (side: Side) =>
      matchings[side].splices.flatMap(({ start, added }) =>
        added.map((member) => ({
          member,
          key:
            member.concern || member.role !== "item" || member.opensSection
              ? `${start} ${keyOf(member)}`
              : keyOf(member),
        })),
      );
    const byKey = groupBy(additions("onto"), ({ key }) => key);
    for (const { member: replayed, key } of additions("replayed")) {
      const onto = byKey.get(key)?.shift()?.member;
      const lineage = onto && { onto, replayed };
      if (!lineage) continue;
      this.twins.set(onto, lineage).set(replayed, lineage);
      this.followers.set(onto, []);
    }
  }

  combine(): Combination {
    const [onto, replayed] = SIDES.map(
      (side) => new Map(this.matchings[side].splices.map((splice) => [splice.start, splice])),
    );
    for (let place = 0; place <= this.lists.ancestor.length; place++) {
      this.addAt(place, onto?.get(place), replayed?.get(place));
      const member = this.lists.ancestor[place];
      if (member) this.carry(member, place);
    }
    if (this.traits.isNumbered) this.refuseRivals(this.changedBy("onto"), this.changedBy("replayed"), haveSameNumbers);
    return this.result;
  }

  private changedBy(side: Side): Member[] {
    return this.result.changes.flatMap(({ by, lineage }) => (by === side ? (lineage[side] ?? []) : []));
  }

  private own(splice: Splice | undefined): Member[] {
    return splice?.added.filter((member) => !this.twins.has(member)) ?? [];
  }

  private carry(ancestor: Member, place: number): void {
    const { members, changes, clashes } = this.result;
    const [onto, replayed] = SIDES.map((side) => this.matchings[side].kept.get(ancestor));
    const lineage: MemberLineage = { ancestor, ...(onto && { onto }), ...(replayed && { replayed }) };
    const changers = SIDES.filter((side) => !lineage[side] || !isUnchanged(ancestor, lineage[side]));
    const [by] = changers;
    const concern = onto && replayed && ancestor.identity?.isPositional ? undefined : ancestor.concern;
    if (onto && replayed) members.push(lineage);
    if (by && changers.length === 1) changes.push({ lineage, by, concern });
    else if (by && onto && replayed) {
      if (!isUnchanged(onto, replayed)) changes.push({ lineage, by: "both", concern });
    } else if (onto || replayed) {
      if (by) clashes.push([lineage]);
    } else {
      // Both took it out. If either put something in its place, they may not mean the same.
      const successors = SIDES.map((side) =>
        this.own(this.matchings[side].splices.find(({ start, end }) => start <= place && place < end)),
      );
      const areRivals =
        successors.every(({ length }) => length > 0) ||
        successors.flat().some((successor) => concern || resembles(successor, ancestor));
      if (areRivals) clashes.push([lineage]);
    }
  }

  private refuseRivals(
    onto: readonly Member[],
    replayed: readonly Member[],
    areRivals: (a: Member, b: Member) => boolean,
  ): void {
    for (const a of onto)
      for (const b of replayed) if (areRivals(a, b)) this.result.clashes.push([{ onto: a }, { replayed: b }]);
  }

  private addAt(place: number, onto: Splice | undefined, replayed: Splice | undefined): void {
    if (!onto && !replayed) return;
    for (const [by, splice] of [
      ["onto", onto],
      ["replayed", replayed],
    ] as const)
      for (const member of this.own(splice))
        this.result.changes.push({ lineage: { [by]: member }, by, concern: member.concern });
    const { ancestor } = this.lists;
    const isItem = ({ role }: Member) => role === "item";
    // A list counts upwards or, with the newest on top, downwards.
    const latest = ancestor.slice(0, place).findLast(isItem) ?? ancestor.slice(place).find(isItem);
    const saySame = (a: Member, b: Member) =>
      (this.traits.isProse || a.node.isComment) && areAlike([a.node.text], [b.node.text]);
    this.refuseRivals(this.own(onto), this.own(replayed), (a, b) => takeSameNumber(a, b, latest) || saySame(a, b));
    // What stands in for a member goes where that was: after anything that was added before it.
    const isReplacing = (splice: Splice | undefined) => splice !== undefined && splice.end > splice.start;
    const first = isReplacing(onto) && !isReplacing(replayed) ? "replayed" : "onto";
    let ours = onto?.added ?? [];
    let run: Member[] = [];
    let waiting: Member[] | undefined;
    for (const member of replayed?.added ?? []) {
      const twin = this.twins.get(member)?.onto;
      const upTo = twin ? ours.indexOf(twin) : -1;
      if (!twin) (waiting && !member.concern ? waiting : run).push(member);
      else if (upTo >= 0) {
        this.interleave({ onto: ours.slice(0, upTo), replayed: run }, first);
        this.place("onto", twin);
        [ours, run, waiting] = [ours.slice(upTo + 1), [], undefined];
      } else waiting = this.followers.get(twin);
    }
    this.interleave({ onto: ours, replayed: run }, first);
  }

  private place(side: Side, member: Member): void {
    this.result.members.push(this.twins.get(member) ?? { [side]: member });
    for (const follower of this.followers.get(member) ?? []) this.result.members.push({ replayed: follower });
    this.followers.delete(member);
  }

  private interleave(runs: Record<Side, Member[]>, first: Side): void {
    const ranks = { onto: ranksOf(runs.onto), replayed: ranksOf(runs.replayed) };
    const next = { onto: 0, replayed: 0 };
    const [a, b] = [runs.onto[0], runs.replayed[0]];
    const spell = a && b && sortingAt(this.lists, a, b, this.traits.isOftenSorted || a.identity?.isImport === true);
    for (;;) {
      const [onto, replayed] = [runs.onto[next.onto], runs.replayed[next.replayed]];
      const lead = (ranks.onto[next.onto] ?? Infinity) - (ranks.replayed[next.replayed] ?? Infinity);
      let side: Side = lead === 0 ? first : lead < 0 ? "onto" : "replayed";
      if (onto && replayed && lead === 0) {
        if (onto.concern || replayed.concern) this.result.clashes.push([{ onto }, { replayed }]);
        else if (spell) side = spell(onto) <= spell(replayed) ? "onto" : "replayed";
      }
      const member = side === "onto" ? onto : replayed;
      if (!member) return;
      this.place(side, member);
      next[side]++;
    }
  }
}

/** Undefined if the lists differ too much to tell. */
export function combine(lists: Three<readonly Member[]>, traits: Traits): Combination | undefined {
  const keyOf = chooseKeys(lists);
  const [onto, replayed] = SIDES.map((side) => match(lists.ancestor, lists[side], keyOf));
  return onto && replayed && new Combiner(lists, { onto, replayed }, keyOf, traits).combine();
}
