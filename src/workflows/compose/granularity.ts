import type { CommitSize } from "../../git/diffs.ts";

const FEWEST_TO_TELL = 5;
/** From this share of the commits that touch tests, a project is in the habit of committing them alone. */
const HABIT = 0.2;
const TEST_FILE = /(^|[/_.-])(tests?|specs?)([/_.-]|$)/i;

function quartiles(values: readonly number[]): number[] {
  const sorted = values.toSorted((a, b) => a - b);
  return [0.25, 0.5, 0.75].map((share) => sorted[Math.floor(sorted.length * share)] ?? 0);
}

/** How finely a project cuts its commits, and what that means for a change of `changedLines`. */
export function describeGranularity(recent: readonly CommitSize[], changedLines: number): string | undefined {
  if (recent.length < FEWEST_TO_TELL) return undefined;
  const lines = quartiles(recent.map((commit) => commit.lines));
  const files = quartiles(recent.map(({ paths }) => paths.length));
  const withTests = recent.filter(({ paths }) => paths.some((path) => TEST_FILE.test(path)));
  const testsAlone = withTests.filter(({ paths }) => paths.every((path) => TEST_FILE.test(path)));
  const isApart = testsAlone.length >= Math.max(2, withTests.length * HABIT);
  return [
    `How finely this project cuts, as quartiles of its recent commits: ${lines.join(", ")} changed lines; ${files.join(", ")} files.`,
    `This change has ${changedLines} changed lines.`,
    `Of ${withTests.length} recent commits that touch tests, ${testsAlone.length} touch nothing else, so ${isApart ? "give new tests commits of their own" : "keep tests with their code"}.`,
  ].join(" ");
}
