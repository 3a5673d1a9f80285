// What ties one hunk to one commit. Both the decision and its reason come from here, so they cannot disagree.

import type { Features } from "./hunk-features.ts";

/** Ties that an unrelated change hardly ever has, the strongest first. */
const FIRM_TIES = {
  rewrites: (has) => has.rewrittenShare > 0,
  supplies: (has) => has.supplies > 0,
  removesOrphan: (has) => has.removesOrphan > 0,
  // The base's own lines may change for any reason, even next to the branch's.
  adjoins: (has) => has.touches > 0 && (has.changesBase === 0 || has.coinedNames > 0 || has.repeats >= 0.5),
  inItsFile: (has) => has.createdFile > 0,
  redoes: (has) => has.hasNoLines > 0 && has.isFloor > 0,
  addsPairedFile: (has) => has.pairedFile > 0 && has.createsFile > 0,
  // The next step of the work uses the branch's names too.
  usesDefinition: (has) => has.usesDefinition > 0 && has.isAddition === 0,
  namedBySibling: (has) => has.namedBySibling > 0 && has.isAddition === 0,
} satisfies Record<string, (has: Features) => boolean>;

/** Two rare words, on the features' logarithmic scale. */
const SEVERAL_WORDS = 1.09;

/** Enough for a hunk that is known to correct something. */
const LOOSE_TIES = {
  near: (has) => has.isNear > 0,
  pairedFile: (has) => has.pairedFile > 0,
  coinedNames: (has) => has.coinedNames > 0,
  sharesFile: (has) => has.sharesFile > 0,
  sharesWords: (has) => has.changedNames + has.mentions >= SEVERAL_WORDS,
} satisfies Record<string, (has: Features) => boolean>;

const TIES = { ...FIRM_TIES, ...LOOSE_TIES };

export type Tie = keyof typeof TIES;

/** All that hold, the strongest first. */
export function tiesIn(features: Features): Tie[] {
  return (Object.keys(TIES) as Tie[]).filter((tie) => TIES[tie](features));
}

export function isFirmlyTied(features: Features): boolean {
  return Object.values(FIRM_TIES).some((holds) => holds(features));
}
