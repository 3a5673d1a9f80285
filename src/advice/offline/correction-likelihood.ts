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
  /** Named by `check`, which goes by `reworkLikelihoods`. */
  remark: 0.5,
} as const;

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

/** For `check`, where a rebase must not pass for polish: it often follows a sync or a tidy. */
export function reworkLikelihood(features: CommitFeatures, fits: Fits = FITS): number {
  const undated = afterRewrite(features, fits);
  return undated > 0 ? Math.max(undated, likelihoodOf(features, fits.CORRECTION_WEIGHTS)) : 0;
}

/** By position. It is 0 for a merge, an empty commit, the first that changes anything, and one not to be merged. */
export function correctionLikelihoods(changes: Changes, tones?: Tone[]): number[] {
  return rate(changes, correctionLikelihood, tones);
}

export function reworkLikelihoods(changes: Changes): number[] {
  return rate(changes, reworkLikelihood);
}
