// How likely a hunk is to belong to each earlier commit, or to none of them.

import { sum } from "../../runtime/collections.ts";
import type { Features, Option } from "./hunk-features.ts";
import { tiesIn } from "./ties.ts";

/** Being the commit just before is no match for any tie. */
const UNTIED_ODDS = 0.2;

type Weights = Partial<Record<keyof Features, number>>;

/** Log-odds, fitted by bench/fit/fit-hunks.js. */
export interface HunkWeights {
  /** Of one target against the others, for a hunk that belongs to one of them. */
  target: Weights;
  /** Of a hunk that belongs to a target, against somebody's unrelated change. */
  belonging: Weights & { bias: number };
}

export interface Ranked extends Option {
  /** That this is its target, if it has one. */
  likelihood: number;
  /** That it has one, going by its ties to this commit alone. */
  belonging: number;
}

function weigh(weights: Weights, features: Features): number {
  let total = 0;
  for (const name of Object.keys(weights) as (keyof Features)[]) total += (weights[name] ?? 0) * features[name];
  return total;
}

/** The likeliest first. */
export function rankOptions(options: readonly Option[], weights: HunkWeights): Ranked[] {
  const { bias, ...ties } = weights.belonging;
  const odds = options.map(
    ({ features }) => Math.exp(weigh(weights.target, features)) * (tiesIn(features).length > 0 ? 1 : UNTIED_ODDS),
  );
  const total = sum(odds);
  return options
    .map((option, index) => ({
      ...option,
      likelihood: (odds[index] ?? 0) / total,
      belonging: 1 / (1 + Math.exp(-bias - weigh(ties, option.features))),
    }))
    .sort((a, b) => b.likelihood - a.likelihood);
}
