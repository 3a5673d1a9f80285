import { type History, scopeOf } from "../branches/history.ts";
import type { Diffs } from "../git/diffs.ts";
import type { Mailmap } from "../git/mailmap.ts";
import type { Scratch } from "../git/scratch.ts";
import { BranchHunks } from "../hunks/branch-hunks.ts";
import { hunksNamed } from "../hunks/hunk.ts";
import { lookUp, type Scope } from "../plan/gate.ts";
import { type Edit, editsOf, wholeLabel } from "../plan/plan.ts";
import { groupBy } from "../runtime/collections.ts";

/** A history, and what is needed to rewrite it. */
export interface Workspace {
  scratch: Scratch;
  history: History;
  /** Its hunks, which are read when first asked for. */
  lines(): Promise<BranchHunks>;
  mailmap: Mailmap;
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
): Promise<Scope> {
  const scope = scopeOf(workspace.history);
  const found = editsOf(edits, "move").map(({ commit }) => lookUp(scope, commit));
  const positions = found.flatMap((each) => ("id" in each ? scope.ids.indexOf(each.id) : []));
  if (positions.length === 0) return scope;
  const lines = await workspace.lines();
  await lines.load(positions);
  const wholes = new Map(
    [...new Set(positions)].map((at) => [scope.ids[at], groupBy(lines.hunksAt(at), ({ label }) => wholeLabel(label))]),
  );
  const partsOf = (commit: string, label: string) =>
    hunksNamed(wholes.get(commit)?.get(wholeLabel(label)) ?? [], [label]).map((hunk) => hunk.label);
  return { ...scope, partsOf };
}
