import { type History, scopeOf } from "../branches/history.ts";
import type { Diffs } from "../git/diffs.ts";
import type { Mailmap } from "../git/mailmap.ts";
import type { Scratch } from "../git/scratch.ts";
import { BranchHunks } from "../hunks/branch-hunks.ts";
import type { Edit } from "../plan/plan.ts";
import type { Scope } from "../plan/scope.ts";
import { lookUp } from "../plan/scope.ts";
import { hunkToCut } from "../plan/selectors.ts";
import { unique } from "../runtime/collections.ts";
import { required } from "../runtime/failure.ts";

/** A history, and what is needed to rewrite it. */
export interface Workspace {
  scratch: Scratch;
  history: History;
  /** Its hunks, which are read when first asked for. */
  lines(): Promise<BranchHunks>;
  mailmap: Mailmap;
  /** Hears what a rehearsal should give, so that work on it can be done while git rebases. */
  foresee?: (readExpected: () => Promise<History>) => void;
}

const firstDiffs = new WeakMap<Scratch, Diffs>();

/** The diffs that a run read first, if it has read any: as a rule, those of the branch as it was. */
export function diffsAlreadyRead(scratch: Scratch): Diffs | undefined {
  return firstDiffs.get(scratch);
}

export function workspaceFor(scratch: Scratch, history: History, mailmap: Mailmap): Workspace {
  let lines: Promise<BranchHunks> | undefined;
  const read = async () => {
    const commits = history.map(({ commit }) => commit);
    const found = await BranchHunks.read(scratch.git, commits);
    if (!firstDiffs.has(scratch)) firstDiffs.set(scratch, found.diffs);
    return found;
  };
  return { scratch, history, mailmap, lines: () => (lines ??= read()) };
}

/** What these edits may name. It knows the hunks of the commits that they take hunks from. */
export async function scopeFor(
  workspace: Pick<Workspace, "history" | "lines">,
  edits: readonly Edit[],
  names: ReadonlyMap<string, string> = new Map(),
): Promise<Scope> {
  const scope = { ...scopeOf(workspace.history), names };
  const selecting = edits.flatMap((edit) => {
    if (!("hunks" in edit)) return [];
    const found = lookUp(scope, edit.commit);
    const positions = edit.commit === "" ? [...scope.ids.keys()] : "id" in found ? [scope.ids.indexOf(found.id)] : [];
    return positions.map((position) => ({
      position,
      cuts: edit.hunks.flatMap((selector) => hunkToCut(selector) ?? []),
    }));
  });
  if (selecting.length === 0) return scope;
  const lines = await workspace.lines();
  await lines.cutIntoLines(selecting.flatMap(({ position, cuts }) => cuts.map((label) => ({ position, label }))));
  await lines.load(unique(selecting.map(({ position }) => position)));
  const positions = new Map(scope.ids.map((id, position) => [id, position]));
  return { ...scope, hunksOf: (commit) => lines.hunksAt(required(positions.get(commit), "a commit's position")) };
}
