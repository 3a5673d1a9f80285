// Why two changes may not work together, though the merge has both. Each of these makes it a proposal.
import { groupBy } from "../../runtime/collections.ts";
import { type Facts, type Four, gain, lastPartOf } from "./facts.ts";
import { SIDES, VERSIONS } from "./sides.ts";

type Doubt = (facts: Four<Facts>) => string | undefined;

const orphanedUse: Doubt = (facts) => {
  const { merged } = facts;
  for (const [key, name] of VERSIONS.flatMap((version) => [...facts[version].declared])) {
    const isOrphanedBy = (side: Facts) => !side.declared.has(key) && merged.mentionsOf(name) > side.mentionsOf(name);
    if (!merged.declared.has(key) && SIDES.some((side) => isOrphanedBy(facts[side])))
      return `one side changes or removes ${name}, which the other starts to use`;
  }
  return undefined;
};

const lostImport: Doubt = (facts) => {
  const code = [...facts.merged.tokens.keys()].filter((key) => key.startsWith("/") && !key.includes("/import "));
  const lost = [...facts.ancestor.unspelt].find((name) =>
    SIDES.some(
      (side) =>
        !facts[side].unspelt.has(name) &&
        facts[side].mentionsOf(name) === 0 &&
        code.some((key) => gain(facts, "merged", key) > gain(facts, side, key)),
    ),
  );
  return lost && "one side removes an import that the other's new code may need";
};

const earlyUse: Doubt = (facts) => {
  for (const [key, isAhead] of facts.merged.usesAhead) {
    const onSides = SIDES.map((side) => facts[side].usesAhead.get(key));
    if (isAhead && onSides.includes(false) && !onSides.includes(true))
      return `${lastPartOf(key)} would be used before it is defined`;
  }
  return undefined;
};

/** Git takes two raises of a count or a version for one change, though each side made its own for its own additions. */
const doubleRaise: Doubt = (facts) => {
  const keys = [...facts.merged.tokens.keys()];
  if (!SIDES.every((side) => keys.some((key) => gain(facts, "merged", key) > gain(facts, side, key)))) return undefined;
  const raised = keys.find((key) => {
    const before = key.replace(/(?<=.\0)\d+$/, (digits) => String(Number(digits) - 1));
    return SIDES.every((side) => gain(facts, side, key) === 1 && gain(facts, side, before) === -1);
  });
  return raised && `each side raises the same number to ${lastPartOf(raised)}`;
};

/** Lists of one length, such as headings and cells, may be read side by side. */
const listsOutOfStep: Doubt = (facts) => {
  const origins = [...facts.merged.values].map(([key, items]) => {
    const [onto, replayed] = SIDES.map((side) => new Set(facts[side].values.get(key)));
    return items.map((item) => (onto?.has(item) === replayed?.has(item) ? "=" : onto?.has(item) ? "<" : ">")).join("");
  });
  const mixed = new Set(origins.filter((origin) => origin.includes("<") && origin.includes(">")));
  const isOutOfStep = [...groupBy([...mixed], (origin) => [...origin].sort().join("")).values()].some(
    ({ length }) => length > 1,
  );
  return isOutOfStep ? "two lists of one length would get the additions in different orders" : undefined;
};

const missingField: Doubt = (facts) => {
  const kinds = (version: keyof typeof facts, record: string) => facts[version].sizes.get(record)?.size ?? 0;
  const uneven = [...facts.merged.sizes.keys()].find((record) =>
    SIDES.every((side) => kinds("merged", record) > Math.max(1, kinds(side, record))),
  );
  return uneven && `one side changes the fields of ${uneven}, and the other writes one with the old fields`;
};

export function findDoubt(facts: Four<Facts>): string | undefined {
  for (const doubt of [orphanedUse, lostImport, earlyUse, doubleRaise, listsOutOfStep, missingField]) {
    const reason = doubt(facts);
    if (reason) return reason;
  }
  return undefined;
}
