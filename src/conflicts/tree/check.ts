// Judges a merged file against the three true versions. It knows nothing of how the file was merged.
import type { Language } from "../../syntax/language.ts";
import type { Node } from "../../syntax/node.ts";
import { ALL, type Facts, type Four, gain, gatherFacts, lastPartOf } from "./facts.ts";
import { SIDES } from "./sides.ts";

/** A shorter item of a changelog may well be said twice. */
const SHORTEST_UNIQUE_ITEM = 20;

export interface MergeFaults {
  /** A name that the merge defines more often than either side did. */
  duplicate: string | undefined;
  /** Tokens that are lost, doubled, or under another parent than their side gave them. */
  misplaced: string[];
}

function findMisplaced(facts: Four<Facts>, { isProse }: Language): string[] {
  const keys = new Set(ALL.flatMap((version) => [...facts[version].tokens.keys()]));
  const isMisplaced = (key: string) => {
    const [onto, replayed, merged] = [
      gain(facts, "onto", key),
      gain(facts, "replayed", key),
      gain(facts, "merged", key),
    ];
    // Where both sides go the same way they may have made one and the same change.
    const bounds =
      onto * replayed < 0 ? [onto, replayed] : [onto + replayed, Math.abs(onto) > Math.abs(replayed) ? onto : replayed];
    const isSaidTwice =
      isProse && key.length > SHORTEST_UNIQUE_ITEM && /^\0[-*+] /.test(key) && merged > Math.max(onto, replayed, 0);
    return merged < Math.min(...bounds) || merged > Math.max(...bounds) || isSaidTwice;
  };
  return [...keys].filter(isMisplaced).map(lastPartOf);
}

function findDuplicate(facts: Four<Facts>): string | undefined {
  for (const [key, times] of facts.merged.repeats)
    if (SIDES.every((side) => times > (facts[side].repeats.get(key) ?? 1))) return key.split("\0")[1];
  return undefined;
}

export function examine(roots: Four<Node>, language: Language): MergeFaults {
  const facts = gatherFacts(roots, language);
  return {
    duplicate: findDuplicate(facts),
    misplaced: findMisplaced(facts, language),
  };
}
