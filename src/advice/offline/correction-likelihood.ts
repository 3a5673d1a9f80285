// How likely each commit is to be a correction of earlier ones. docs/accuracy.md says how the weights were fitted.
import { isDoNotMerge, readFoldMark } from "../../messages/marks.ts";
import type { Tone } from "../../messages/subject.ts";
import { sum } from "../../runtime/collections.ts";
import { type Changes, type CommitFeatures, commitFeatures } from "./commit-features.ts";
import { CORRECTION_WEIGHTS, WEIGHTS_AFTER_REWRITE } from "./correction-weights.ts";

type Weights = { bias: number } & Partial<CommitFeatures>;

const FITS = { CORRECTION_WEIGHTS, WEIGHTS_AFTER_REWRITE };
type Fits = Record<keyof typeof FITS, Weights>;

export const CORRECTION_THRESHOLDS = {
  /** Folded without being ticked. */
  sure: 0.72,
  /** Offered, and folded by `--fold likely`. */
  likely: 0.33,
  /** Named by `check`, even on a branch that was rebased. */
  remark: 0.5,
} as const;

/** A branch with a smaller share of rebased commits has had several added since anyone went over it. */
const MOST_REBASED_IF_STILL_GROWING = 0.7;

function likelihoodOf(features: CommitFeatures, weights: Weights): number {
  const names = Object.keys(features) as (keyof CommitFeatures)[];
  return 1 / (1 + Math.exp(-weights.bias - sum(names.map((name) => features[name] * (weights[name] ?? 0)))));
}

function rate(changes: Changes, rateOne: (features: CommitFeatures) => number, tones?: Tone[]): number[] {
  const features = commitFeatures(changes, tones);
  return changes.commits.map(({ subject }, position) => {
    const own = features[position];
    if (!own || isDoNotMerge(subject)) return 0;
    return readFoldMark(subject) ? 1 : rateOne(own);
  });
}

/** Goes by all but the dates of committing. A fair message with no file in common has reworked nothing. */
function afterRewrite(features: CommitFeatures, fits: Fits): number {
  return features.throwaway + features.knownFileShare > 0 ? likelihoodOf(features, fits.WEIGHTS_AFTER_REWRITE) : 0;
}

/** A rebase may have been only a sync, so what `check` names is at least offered. It is never sure that way. */
export function correctionLikelihood(features: CommitFeatures, fits: Fits = FITS): number {
  const discount = CORRECTION_THRESHOLDS.likely / CORRECTION_THRESHOLDS.remark;
  return Math.max(likelihoodOf(features, fits.CORRECTION_WEIGHTS), discount * afterRewrite(features, fits));
}

/**
 * For `check`, where a rebase must not pass for polish, and a false "ready" is the worse mistake. So it also names
 * what is only likely, and the rewriting of own lines on a branch that nobody has gone over, or that has grown since.
 */
export function isRework(features: CommitFeatures, fits: Fits = FITS): boolean {
  const undated = afterRewrite(features, fits);
  if (undated === 0) return false;
  const { rewrittenShare, ownLines, ownShareOfRemoved } = features;
  return (
    undated >= CORRECTION_THRESHOLDS.remark ||
    likelihoodOf(features, fits.CORRECTION_WEIGHTS) >= CORRECTION_THRESHOLDS.likely ||
    (rewrittenShare === 0 && ownLines > 0) ||
    (rewrittenShare <= MOST_REBASED_IF_STILL_GROWING && ownShareOfRemoved >= 0.5)
  );
}

/** By position. It is 0 for a merge, an empty commit, the first that changes anything, and one not to be merged. */
export function correctionLikelihoods(changes: Changes, tones?: Tone[]): number[] {
  return rate(changes, correctionLikelihood, tones);
}

/** The positions of the commits that `isRework` holds for. */
export function reworkPositions(changes: Changes): number[] {
  return rate(changes, (features) => Number(isRework(features))).flatMap((rating, position) =>
    rating > 0 ? position : [],
  );
}
