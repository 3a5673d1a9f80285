// Why an edit cannot be made, whatever its lines are.

import { isMerge } from "../git/commits.ts";
import type { BranchHunks } from "../hunks/branch-hunks.ts";
import type { Skip } from "../plan/plan.ts";
import { commitsOf } from "../plan/plan.ts";
import { unique } from "../runtime/collections.ts";
import { shortId } from "../runtime/words.ts";
import type { LineEdit, Rules } from "./assign.ts";
import type { Series } from "./series.ts";

export type Obstacle = Omit<Skip, "commit">;

export function findObstacle(edit: LineEdit, lines: BranchHunks, series: Series, rules: Rules): Obstacle | undefined {
  const positionOf = (id: string) => series.positionAt(series.find(id));
  const ids = edit.kind === "drop" ? edit.commits : [edit.into, edit.commit];
  const positions = ids.map(positionOf);
  const doing = `${edit.kind === "drop" ? "dropping it with" : "folding it into"} ${shortId(ids[0] ?? "")}`;
  if (commitsOf(edit).some((id) => isMerge(lines.commitAt(positionOf(id)))))
    return { kind: "invalid", reason: "a merge is never folded" };
  if (unique(positions.map((position) => lines.runAt(position))).length > 1)
    return lines.commits.slice(Math.min(...positions), Math.max(...positions) + 1).some(isMerge)
      ? { kind: "merge", reason: `${doing} would cross a merge; \`ai-rebase tidy --flatten\` takes the merges out` }
      : { kind: "blocked", reason: `${doing} would cross a fork in the history` };
  const owner = ids.map((id) => rules.frozen.get(id)).find(Boolean);
  if (owner) return { kind: "parent", reason: `${doing} would change the branch ${owner}; --stack does that` };
  if (edit.kind === "move" && !rules.split) return { kind: "blocked", reason: "--no-split moves only whole commits" };
  if (edit.kind === "drop" && positions.some((position) => lines.commitAt(position).parents.length === 0))
    return { kind: "invalid", reason: "the first commit is never dropped" };
  return undefined;
}
