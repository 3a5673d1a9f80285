// Conditional logit with a ridge penalty: one of several options is chosen, by a softmax over their weighted features.
// A row is `{ options: [{ name: number }], chosen: index, weight }`.
import { solve } from "./logistic.js";

const MOST_STEPS = 30;
const SETTLED = 1e-4;

/** Newton's method. */
export function fitChoice(rows, { names, ridge }) {
  const inputs = rows.map(({ options }) =>
    options.map((features) => Float64Array.from(names, (name) => features[name])),
  );
  let weights = names.map(() => 0);
  for (let step = 0; step < MOST_STEPS; step++) {
    const slope = weights.map((weight) => ridge * weight);
    const curvature = names.map((_, i) => names.map((_, j) => (i === j ? ridge : 0)));
    for (const [index, options] of inputs.entries()) {
      const { chosen, weight } = rows[index];
      const odds = options.map((input) => Math.exp(input.reduce((total, value, i) => total + value * weights[i], 0)));
      const total = odds.reduce((a, b) => a + b);
      const mean = names.map((_, i) => options.reduce((all, input, at) => all + (input[i] * odds[at]) / total, 0));
      for (let i = 0; i < names.length; i++) slope[i] += weight * (mean[i] - options[chosen][i]);
      for (const [at, input] of options.entries()) {
        for (let i = 0; i < names.length; i++) {
          const scale = ((weight * odds[at]) / total) * input[i];
          if (scale !== 0) for (let j = 0; j < names.length; j++) curvature[i][j] += scale * (input[j] - mean[j]);
        }
      }
    }
    const change = solve(curvature, slope);
    weights = weights.map((weight, i) => weight - change[i]);
    if (change.every((amount) => Math.abs(amount) < SETTLED)) break;
  }
  return Object.fromEntries(names.map((name, i) => [name, weights[i]]));
}
