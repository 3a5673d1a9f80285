// What is not the model's to decide. It is told so only of what the solver has carried out.
import type { Git } from "../../git/git.ts";
import { commitsOf, type Edit, type Skip } from "../../plan/plan.ts";
import { assignHunks } from "../../rewrite/assign.ts";
import { outcomeOf } from "../../rewrite/outcome.ts";
import { required } from "../../runtime/failure.ts";
import { listOf, shortId } from "../../runtime/words.ts";
import type { FixupRequest } from "../advisor.ts";
import { foldAsNamed } from "../offline/autosquash.ts";
import { findCertainties } from "../offline/offline-advisor.ts";

export interface Settled {
  /** Includes a `fixup!` that cannot be folded yet, as the model's own folds may clear its way. */
  edits: Edit[];
  skipped: Skip[];
  /** The commits that will be no more, each with the one that it is folded into, if any. */
  gone: Map<string, string | undefined>;
  /** What the model is told, for each commit that it may not move. */
  remarks: Map<string, string>;
}

export function nothingSettled(): Settled {
  return { edits: [], skipped: [], gone: new Map(), remarks: new Map() };
}

export function isDropped({ gone }: Settled, commit: string): boolean {
  return gone.has(commit) && gone.get(commit) === undefined;
}

function describeDrop(edit: Edit | undefined): string {
  const ids = edit?.kind === "drop" ? edit.commits.map(shortId) : [];
  return ids.length > 1 ? `${listOf(ids, ids.length)} cancel, and are dropped` : "it comes to nothing, and is dropped";
}

/** `git` is the user's, which knows the names that a `fixup!` may use. `scratch` has the commits. */
export async function findSettled(git: Git, scratch: Git, request: FixupRequest): Promise<Settled> {
  const { lines, commits, named, drops, placeholders } = await findCertainties(git, request);
  const rules = { split: request.split, wholeFolds: true, asWritten: false, frozen: request.frozen ?? new Map() };
  const assign = (plan: readonly Edit[]) => assignHunks(scratch, lines, request.history, plan, rules);
  // Lines that add up to nothing may only have been moved.
  const tried = await assign([...placeholders, ...drops]);
  const proven = tried.requests.map(({ edit }) => edit);
  const dropped = new Set(proven.flatMap(commitsOf));
  const folds = [...named]
    .map(([from, to]) => foldAsNamed(required(commits[from], "a fixup"), required(commits[to], "its target")))
    .filter(({ commit }) => !dropped.has(commit));
  const edits = [...proven, ...folds];
  const assignment = folds.length > 0 ? await assign(edits) : tried;
  const outcome = outcomeOf(lines, assignment);

  const settled = { ...nothingSettled(), edits, skipped: tried.skipped.filter(({ kind }) => kind === "parent") };
  for (const { commit, into } of folds)
    settled.remarks.set(
      commit,
      `Its author marked it to be folded into ${shortId(into)}, but another commit is in the way. Give no entry for it.`,
    );
  for (const place of outcome.gone) {
    const id = assignment.series.idAt(place);
    const edit = outcome.edits.find((each) => commitsOf(each).includes(id));
    const into = edit?.kind === "fold" ? edit.into : undefined;
    settled.gone.set(id, into);
    const fate = into ? `its author marked it, and it is folded into ${shortId(into)}` : describeDrop(edit);
    settled.remarks.set(id, `Already settled: ${fate}. Its diff is left out.`);
  }
  return settled;
}
