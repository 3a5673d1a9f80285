// Why an edit cannot be made, whatever its lines are.

import { isMerge } from "../git/commits.ts";
import type { BranchHunks } from "../hunks/branch-hunks.ts";
import type { Skip } from "../plan/plan.ts";
import { commitsOf } from "../plan/plan.ts";
import { unique } from "../runtime/collections.ts";
import { shortId } from "../runtime/words.ts";
import type { LineEdit, Rules } from "./requests.ts";
import type { Series } from "./series.ts";
import { WORK_TREE } from "./series.ts";

export type Obstacle = Omit<Skip, "commit">;

/** The commits that an edit changes, and what it does to them. */
function describe(edit: LineEdit): [ids: string[], doing: string] {
  const [first = ""] = commitsOf(edit);
  switch (edit.kind) {
    case "drop":
      return [edit.commits, `dropping it with ${shortId(first)}`];
    case "order":
      return [edit.commits, "that order"];
    case "uncommit":
      return [[first, WORK_TREE], "uncommitting it"];
    case "split":
      return [[first, edit.into], "splitting it"];
    default:
      return [[first, edit.into], `folding it into ${shortId(edit.into)}`];
  }
}

export function findObstacle(edit: LineEdit, lines: BranchHunks, series: Series, rules: Rules): Obstacle | undefined {
  const [ids, doing] = describe(edit);
  const unmade = ids.find((id) => !series.has(id));
  if (unmade) return { kind: "invalid", reason: `the commit ${unmade} could not be made` };
  const positionOf = (id: string) => series.positionAt(series.find(id));
  const positions = ids.map(positionOf);
  if (commitsOf(edit).some((id) => isMerge(lines.commitAt(positionOf(id)))))
    return { kind: "invalid", reason: `a merge is never ${edit.kind === "order" ? "reordered" : "folded"}` };
  if (unique(positions.map((position) => lines.runAt(position))).length > 1)
    return lines.commits.slice(Math.min(...positions), Math.max(...positions) + 1).some(isMerge)
      ? { kind: "merge", reason: `${doing} would cross a merge; \`ai-rebase tidy --flatten\` takes the merges out` }
      : { kind: "blocked", reason: `${doing} would cross a fork in the history` };
  const owner = ids.map((id) => rules.frozen.get(id)).find(Boolean);
  if (owner) return { kind: "parent", reason: `${doing} would change the branch ${owner}; --stack does that` };
  if ((edit.kind === "move" || edit.kind === "split") && !rules.split)
    return { kind: "blocked", reason: "--no-split moves only whole commits" };
  if (edit.kind === "drop" && positions.some((position) => lines.commitAt(position).parents.length === 0))
    return { kind: "invalid", reason: "the first commit is never dropped" };
  return undefined;
}
