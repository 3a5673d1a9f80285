// How likely each earlier commit is to be the one that a single hunk corrects.

import type { Hunk } from "../../hunks/hunk.ts";
import type { Placement } from "../../hunks/placement.ts";
import { sum } from "../../runtime/collections.ts";
import { type Link, linkIn, type Weighed } from "./evidence.ts";
import type { Candidate, Target } from "./ranking.ts";
import { isTied } from "./verdict.ts";

export interface Placing {
  target: Target;
  link: Link;
  likelihood: number;
}

/** Log-odds, from a logistic fit to pull requests whose authors named the target; see docs/accuracy.md. */
const WEIGHTS = {
  wholeCommit: 0.3,
  nearOthers: -1.6,
  rewrites: 0.1,
  touches: 0.6,
  near: 1.9,
  sharesFile: 0.6,
  coinedNames: 0.4,
  names: 0.3,
  mentions: 0.7,
  beforeItsNames: -0.3,
  beforeItsBlock: -0.3,
  isPrevious: 0.6,
  size: 0.1,
};

/** Being the commit just before is no match for any real tie. */
const UNTIED_ODDS = 0.2;

type HunkFeatures = typeof WEIGHTS;

function signsOf(
  { hunk, evidence, lastDefiner }: Weighed,
  whole: Candidate,
  placement: Placement,
  hunkCount: number,
): HunkFeatures {
  const { position, changedLines } = whole.target;
  const link = linkIn(evidence, position);
  return {
    wholeCommit: Math.log(whole.likelihood + 0.001),
    // That the commit's other hunks are near a target is in the figure above, and says little about this one.
    nearOthers: Math.min(1, whole.link.nearness / hunkCount),
    rewrites: link.rewrittenLines / Math.max(1, evidence.removedLines),
    touches: link.touchingEdits,
    near: link.nearness,
    sharesFile: link.sharedFiles,
    coinedNames: Math.log1p(link.coinedNames),
    names: Math.log1p(link.names),
    mentions: Math.log1p(link.mentions),
    beforeItsNames: Number(position < lastDefiner),
    beforeItsBlock: Number(hunk.within.some((opener) => position < placement.of(opener))),
    isPrevious: Number(whole.distance === 0),
    size: Math.log1p(changedLines),
  };
}

/** Ranks the targets for each hunk of one commit. `candidates` are those of the commit as a whole. */
export function rankHunks(
  hunks: readonly Weighed[],
  candidates: readonly Candidate[],
  placement: Placement,
): Map<Hunk, Placing[]> {
  const rank = (weighed: Weighed): Placing[] => {
    const hasTie = ({ target }: Candidate) => isTied(linkIn(weighed.evidence, target.position));
    const needsTie = candidates.some(hasTie);
    const odds = candidates.map((whole) => {
      const signs = signsOf(weighed, whole, placement, hunks.length);
      return (
        (needsTie && !hasTie(whole) ? UNTIED_ODDS : 1) *
        Math.exp(sum((Object.keys(WEIGHTS) as (keyof HunkFeatures)[]).map((name) => WEIGHTS[name] * signs[name])))
      );
    });
    const total = sum(odds);
    return candidates
      .map(({ target }, index) => ({
        target,
        link: linkIn(weighed.evidence, target.position),
        likelihood: (odds[index] ?? 0) / total,
      }))
      .sort((a, b) => b.likelihood - a.likelihood);
  };
  return new Map(hunks.map((weighed) => [weighed.hunk, rank(weighed)]));
}
