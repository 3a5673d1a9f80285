// What an absorb leaves uncommitted, and why.

import type { FileDiff } from "../../git/diff-parser.ts";
import type { Hunk } from "../../hunks/hunk.ts";
import type { Proposal, TidyResult } from "../../pipeline/contract.ts";
import { groupBy } from "../../runtime/collections.ts";
import { parentOwning } from "./targets.ts";

export interface Left {
  file: string;
  reason: string;
}

export async function findLeft({ workspace, skipped }: Proposal, result: TidyResult): Promise<Left[]> {
  const { transfers, plan, branch, advisor } = result;
  if (plan.some(({ kind }) => kind === "drop")) return [];
  const lines = await workspace.lines();
  const moved = new Set(transfers.flatMap(({ hunks }) => hunks));
  const hunks = lines.hunksAt(workspace.history.length - 1).filter((hunk) => !moved.has(hunk));
  const blocked = skipped.find(({ kind }) => kind !== "unclear" && kind !== "new-work");
  const reasonFor = ({ status }: FileDiff, own: readonly Hunk[]) => {
    if (advisor === "plan")
      return blocked ? "the plan gives it no place that it can take" : "the plan does not name it";
    const parent = own.map((hunk) => parentOwning(hunk, lines, branch.frozen)).find(Boolean);
    if (parent) return `it changes lines that the branch ${parent} wrote; \`ai-rebase absorb --stack\` puts it there`;
    if (branch.commits.length === 0)
      return `${branch.ref.name} has no commits that ${branch.upstream?.name} lacks; name an upstream further back, such as HEAD~3, or pass --root`;
    if (blocked) return blocked.reason;
    return status === "added"
      ? "nothing clearly ties this new file to one commit"
      : "it has no clear place in an earlier commit";
  };
  return [...groupBy(hunks, ({ diff }) => diff)].map(([diff, own]) => ({
    file: diff.path,
    reason: reasonFor(diff, own),
  }));
}
