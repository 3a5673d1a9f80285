// Finds which member of each side is which member of the ancestor.
import { diffArrays } from "diff";
import { groupBy, tallyOf } from "../../runtime/collections.ts";
import type { Member } from "../../syntax/members.ts";
import { mapVersions, type Three } from "./sides.ts";

/** Past this, two versions have too little in common to be merged, and comparing them would take long. */
const MOST_DIFFERENCES = 2000;

/** Puts `added` in the place of the ancestor's members from `start` up to `end`. */
export interface Splice {
  start: number;
  end: number;
  added: Member[];
}

export interface Matching {
  /** For each member of the ancestor that is still there, what it is now. */
  kept: Map<Member, Member>;
  splices: Splice[];
}

export type KeyOf = (member: Member) => string;

/** A member goes by its name where that is enough to tell it, and otherwise by its signature or its whole text. */
export function chooseKeys(lists: Three<readonly Member[]>): KeyOf {
  const names = mapVersions(lists, (members) => tallyOf(members.map(({ identity }) => identity?.name)));
  return ({ identity, node }) => {
    if (!identity) return `text ${node.essence || node.text}`;
    const { name, overloads, signature = node.essence } = identity;
    const isUnique = Object.values(names).every((tally) => (tally.get(name) ?? 0) < 2);
    return isUnique && (!overloads || names.ancestor.has(name)) ? `name ${name}` : `name ${name}\0${signature}`;
  };
}

function kindOf({ identity, concern, node }: Member): string {
  if (concern === "comment") return concern;
  if (identity) return `name ${identity.name}`;
  return `type ${(node.type === "statement" ? (node.children.at(-1) ?? node) : node).type}`;
}

/** Among members that were replaced, those that were rather edited, by their places. */
function pairUp(removed: readonly Member[], added: readonly Member[]): [number, number][] {
  const isInPlace = (member: Member, index: number) => {
    const other = added[index];
    return (
      other &&
      (kindOf(member) === kindOf(other) || (!member.identity && !other.identity && member.concern === other.concern))
    );
  };
  if (removed.length === added.length && removed.every(isInPlace)) return removed.map((_, index) => [index, index]);
  const [before, after] = [groupBy(removed, kindOf), groupBy(added, kindOf)];
  const pairs: [number, number][] = [];
  removed.forEach((member, index) => {
    const [successor, rival] = after.get(kindOf(member)) ?? [];
    const place = successor && !rival && before.get(kindOf(member))?.length === 1 ? added.indexOf(successor) : -1;
    if (place > (pairs.at(-1)?.[1] ?? -1)) pairs.push([index, place]);
  });
  return pairs;
}

/** A member that moved counts as removed and added. Undefined if the lists differ too much. */
export function match(ancestor: readonly Member[], side: readonly Member[], keyOf: KeyOf): Matching | undefined {
  const parts = diffArrays(ancestor.map(keyOf), side.map(keyOf), { maxEditLength: MOST_DIFFERENCES });
  if (!parts) return undefined;
  const matching: Matching = { kept: new Map(), splices: [] };
  let [from, to] = [0, 0];
  const keep = (old: number, now: number) => {
    if (old > from || now > to) matching.splices.push({ start: from, end: old, added: side.slice(to, now) });
    const [before, after] = [ancestor[old], side[now]];
    if (before && after) matching.kept.set(before, after);
    [from, to] = [old + 1, now + 1];
  };
  const keepEditedUpTo = (old: number, now: number) => {
    const [oldStart, nowStart] = [from, to];
    for (const [a, b] of pairUp(ancestor.slice(from, old), side.slice(to, now))) keep(oldStart + a, nowStart + b);
  };
  let [old, now] = [0, 0];
  for (const { added, removed, count } of parts) {
    if (!added && !removed) {
      keepEditedUpTo(old, now);
      for (let index = 0; index < count; index++) keep(old + index, now + index);
    }
    if (!added) old += count;
    if (!removed) now += count;
  }
  keepEditedUpTo(old, now);
  keep(old, now);
  return matching;
}
