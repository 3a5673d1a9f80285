// How likely each commit is to be a correction of earlier ones. docs/accuracy.md says how the weights were fitted.
import { isDoNotMerge, readFoldMark } from "../../messages/marks.ts";
import type { Tone } from "../../messages/subject.ts";
import { sum } from "../../runtime/collections.ts";
import { type Changes, type CommitFeatures, commitFeatures } from "./commit-features.ts";
import { CORRECTION_WEIGHTS, WEIGHTS_AFTER_REWRITE } from "./correction-weights.ts";

export type Weights = { bias: number } & Partial<CommitFeatures>;

export const CORRECTION_THRESHOLDS = {
  /** Folded without being ticked. */
  sure: 0.75,
  /** Offered, and folded by `--fold likely`. */
  likely: 0.3,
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

/** By position. It is 0 for a merge, an empty commit, the first that changes anything, and one not to be merged. */
export function correctionLikelihoods(changes: Changes, tones?: Tone[]): number[] {
  return rate(changes, (features) => likelihoodOf(features, CORRECTION_WEIGHTS), tones);
}

/** A commit with a fair message and no file in common with those before it has reworked nothing. */
export function couldBeRework({ throwaway, knownFileShare }: CommitFeatures): boolean {
  return throwaway > 0 || knownFileShare > 0;
}

/** The same for `check`, where a rebase must not pass for polish: it often follows a sync or a tidy. */
export function reworkLikelihoods(changes: Changes): number[] {
  return rate(changes, (features) =>
    couldBeRework(features)
      ? Math.max(likelihoodOf(features, CORRECTION_WEIGHTS), likelihoodOf(features, WEIGHTS_AFTER_REWRITE))
      : 0,
  );
}
