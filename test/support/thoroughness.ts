/** True under `npm run test:slow`. A file that reads it must be one of those that vitest.config.js runs both ways. */
export const EXHAUSTIVE = process.env.EXHAUSTIVE === "1";

export function propertyRuns({ sample, exhaustive }) {
  return Number(process.env.PROPERTY_RUNS ?? (EXHAUSTIVE ? exhaustive : sample));
}
