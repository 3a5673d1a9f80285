import type { LineChange } from "../git/diff-parser.ts";
import type { Git } from "../git/git.ts";
import type { ResolvedHunk } from "./contract.ts";

const DIFF = [
  "diff",
  "--unified=0",
  "--inter-hunk-context=0",
  "--text",
  "--no-color",
  "--no-ext-diff",
  "--no-textconv",
];

function changesIn(patch: string): LineChange[] {
  const headers = patch.matchAll(/\n@@ -(\d+)(?:,(\d+))? \+(\d+)(?:,(\d+))? /g);
  // An empty side names the line before it.
  return Array.from(headers, ([, oldLine, oldCount = "1", newLine, newCount = "1"]) => ({
    oldStart: Number(oldLine) - (oldCount === "0" ? 0 : 1),
    oldCount: Number(oldCount),
    newStart: Number(newLine) - (newCount === "0" ? 0 : 1),
    newCount: Number(newCount),
  }));
}

/** A line that is gone, such as a marker, gives way to what took its place. */
function movedLine(line: number, changes: readonly LineChange[]): number {
  const change = changes.findLast(({ oldStart }) => oldStart < line);
  if (!change) return line;
  const { oldStart, oldCount, newStart, newCount } = change;
  const offset = line - 1 - oldStart;
  return 1 + newStart + (offset < oldCount ? Math.min(offset, newCount) : offset - oldCount + newCount);
}

/** Where hunks of one blob are in another. They keep their lines if the first has been pruned. */
export async function followHunks(
  git: Git,
  hunks: readonly ResolvedHunk[],
  from: string,
  to: string,
): Promise<ResolvedHunk[]> {
  const changes = changesIn((await git.attempt([...DIFF, from, to, "--"])).stdout.toString("latin1"));
  return hunks.map((hunk) => ({ ...hunk, line: movedLine(hunk.line, changes) }));
}
