// What each edit of a plan asks of the solver.

import type { BranchHunks } from "../hunks/branch-hunks.ts";
import type { Hunk } from "../hunks/hunk.ts";
import { hunksNamed } from "../hunks/hunk.ts";
import { readAutosquash } from "../messages/message.ts";
import type { Edit, Reorder, Reword } from "../plan/plan.ts";
import { commitsOf, finalTargets } from "../plan/plan.ts";
import type { Series } from "./series.ts";

export type LineEdit = Exclude<Edit, Reword>;

export interface Rules {
  /** False keeps each commit's hunks together. */
  split: boolean;
  /** Keeps those of a fold together. A model that could have split a commit means it as one piece. */
  wholeFolds?: boolean;
  /** A person wrote the plan, so hunks go where it says even if a commit then lacks a name. */
  asWritten: boolean;
  /** Commits that must stay as they are, each with the branch that it belongs to. */
  frozen: ReadonlyMap<string, string>;
  /** The last commit is the user's staged work. */
  staged?: boolean;
}

/** An edit, as hunks and the place that it wants them in. */
export interface EditRequest {
  edit: Exclude<LineEdit, Reorder>;
  /** The places of the commits that it takes from. */
  sources: number[];
  hunks: Hunk[];
  wanted: number;
  /** All the hunks go exactly there, or none moves. */
  isFirm: boolean;
  /** A person asked for it, in a plan or with `fixup!`. */
  isWritten: boolean;
}

/** An order asks for no hunk: it is in the series already. */
export function requestsFor(
  edits: readonly LineEdit[],
  lines: BranchHunks,
  series: Series,
  { asWritten }: Rules,
): EditRequest[] {
  const finalTarget = finalTargets(edits);
  const hunksOf = (id: string) => series.hunksAt(series.find(id), lines);
  const named = new Map(
    edits.flatMap((edit) => ("hunks" in edit ? [[edit, hunksNamed(hunksOf(edit.commit), edit.hunks)]] : [])),
  );
  const taken = new Set([...named.values()].flat());
  return edits.flatMap((edit): EditRequest[] => {
    if (edit.kind === "order") return [];
    const sources = commitsOf(edit).map((id) => series.find(id));
    const [source = 0] = sources;
    const hunks =
      ("hunks" in edit && named.get(edit)) ||
      commitsOf(edit)
        .flatMap(hunksOf)
        .filter((hunk) => !taken.has(hunk));
    const wanted = "into" in edit ? series.find(finalTarget(edit.into)) : edit.kind === "drop" ? source : series.end;
    const isMarked = edit.kind === "fold" && readAutosquash(series.at(source).entry.commit.subject) !== undefined;
    const isFirm = isMarked || edit.kind === "drop" || edit.kind === "uncommit" || (edit.kind === "split" && asWritten);
    return [{ edit, sources, hunks, wanted, isFirm, isWritten: isMarked || asWritten }];
  });
}
