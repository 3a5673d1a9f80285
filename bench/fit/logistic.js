// Logistic regression with a ridge penalty. A row is `{ features: { name: number }, label: 0 to 1, weight? }`.

const MOST_STEPS = 50;
const SETTLED = 1e-7;

/** Solves `matrix * x = vector` by Gaussian elimination. The matrix is positive definite, so no pivot is zero. */
export function solve(matrix, vector) {
  const rows = matrix.map((row, index) => [...row, vector[index]]);
  for (const [column, pivot] of rows.entries()) {
    for (const row of rows) {
      const factor = row === pivot ? 0 : row[column] / pivot[column];
      for (let at = column; at < row.length; at++) row[at] -= factor * pivot[at];
    }
  }
  return rows.map((row, index) => row.at(-1) / row[index]);
}

const sigmoid = (logOdds) => 1 / (1 + Math.exp(-logOdds));

/** `weights` has one for each feature that counts, and `bias`. */
export function predict({ bias, ...weights }, features) {
  return sigmoid(Object.entries(weights).reduce((total, [name, weight]) => total + weight * features[name], bias));
}

/** Newton's method. The penalty spares the bias and scales nothing, so give the features like ranges. */
export function fitLogistic(rows, { names = Object.keys(rows[0].features), ridge = 1 } = {}) {
  const inputs = rows.map(({ features }) => [1, ...names.map((name) => features[name])]);
  if (inputs.some((input) => !input.every(Number.isFinite))) throw new Error("A feature is missing, or not a number.");
  let weights = inputs[0].map(() => 0);
  for (let step = 0; step < MOST_STEPS; step++) {
    const slope = weights.map((weight, i) => (i > 0 ? ridge * weight : 0));
    const curvature = weights.map((_, i) => weights.map((_, j) => (i > 0 && i === j ? ridge : 0)));
    for (const [index, input] of inputs.entries()) {
      const { label, weight = 1 } = rows[index];
      const guess = sigmoid(input.reduce((total, value, i) => total + value * weights[i], 0));
      for (let i = 0; i < input.length; i++) {
        slope[i] += weight * (guess - label) * input[i];
        const scale = weight * guess * (1 - guess) * input[i];
        if (scale !== 0) for (let j = 0; j < input.length; j++) curvature[i][j] += scale * input[j];
      }
    }
    const change = solve(curvature, slope);
    weights = weights.map((weight, i) => weight - change[i]);
    if (change.every((amount) => Math.abs(amount) < SETTLED)) break;
  }
  return Object.fromEntries(["bias", ...names].map((name, i) => [name, weights[i]]));
}

/** For each `repo` among the rows, what `fit` makes of the rows of all the others. */
export function fitWithoutEachRepository(rows, fit) {
  const repos = new Set(rows.map(({ repo }) => repo));
  return new Map([...repos].map((left) => [left, fit(rows.filter(({ repo }) => repo !== left))]));
}
