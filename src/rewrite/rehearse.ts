import type { Entry, History } from "../branches/history.ts";
import type { Commit } from "../git/commits.ts";
import { treeOf } from "../git/objects.ts";
import type { Scratch } from "../git/scratch.ts";
import type { Hunk } from "../hunks/hunk.ts";
import { editsOf, type Plan, phaseOf, type Skip } from "../plan/plan.ts";
import { required } from "../runtime/failure.ts";
import { assignHunks, type Rules } from "./assign.ts";
import { audit, type HunkAccount } from "./audit.ts";
import { type Drafts, draftSteps } from "./draft.ts";
import { outcomeOf } from "./outcome.ts";
import { replay } from "./replay.ts";
import { plainWriter, sealCommits } from "./seal.ts";
import { authorshipFor, planSteps, type Run } from "./steps.ts";
import type { Workspace } from "./workspace.ts";

/** The hunks that go from one commit to another, by their original ids. */
export interface Transfer {
  commit: string;
  into: string;
  hunks: readonly Hunk[];
  reason: string;
}

export interface Rehearsal {
  /** What is really done: a fold whose lines went to several commits is moves here. */
  plan: Plan;
  skipped: Skip[];
  transfers: Transfer[];
  /** Commits that are gone because later hunks take all their lines back. */
  emptied: string[];
  /** What it gives. These commits exist only in the scratch repository. */
  history: History;
  /** For each commit that there was, where a branch that ended on it would end now. */
  ends: ReadonlyMap<string, string>;
}

export function unchanged(history: History, skipped: Skip[] = []): Rehearsal {
  return { plan: [], skipped, transfers: [], emptied: [], history, ends: new Map() };
}

function findEnds(before: History, after: History): Map<string, string> {
  const successors = new Map(after.map(({ original, commit }) => [original.id, commit.id]));
  const ends = new Map<string, string>();
  for (const { original, commit } of before) {
    const [parent = ""] = commit.parents;
    ends.set(commit.id, successors.get(original.id) ?? ends.get(parent) ?? parent);
  }
  return ends;
}

async function placeLines(workspace: Workspace, plan: Plan, rules: Rules) {
  if (!plan.some((edit) => phaseOf(edit) === "fixups")) return undefined;
  const lines = await workspace.lines();
  const assignment = await assignHunks(lines, workspace.history, plan, rules);
  return { lines, ...assignment, outcome: outcomeOf(lines, workspace.history, assignment) };
}

/** Replays, seals and audits. Gives one commit for each step. */
export async function carryOut(
  scratch: Scratch,
  runs: readonly Run[],
  drafts: Drafts,
  hunks: HunkAccount | undefined,
): Promise<Commit[]> {
  const steps = runs.flatMap((run) => run.steps);
  const replayed = await replay(scratch, runs, drafts);
  const sealings = replayed.map(({ commit }, index) => ({
    commit,
    raw: authorshipFor(required(steps[index], "a step")),
  }));
  const commits = await sealCommits(scratch, sealings, plainWriter(scratch));
  const made = replayed.map((each, index) => ({ ...each, commit: required(commits[index], "a sealed commit") }));
  const treesBefore = new Map<Run, string>();
  for (const run of runs)
    if (run.steps.length === 0) treesBefore.set(run, await treeOf(scratch.git, `${run.first.id}^`));
  audit(runs, made, treesBefore, hunks);
  return commits;
}

/** Carries out a plan in the scratch tree, with one rebase a run. An edit that cannot be made is left out alone. */
export async function rehearse(workspace: Workspace, plan: Plan, rules: Rules): Promise<Rehearsal> {
  const { scratch, history, mailmap } = workspace;
  const placed = await placeLines(workspace, plan, rules);
  const done = [...(placed?.outcome.edits ?? []), ...editsOf(plan, "reword")];
  if (done.length === 0) return unchanged(history, placed?.skipped);

  const runs = planSteps(history, plan, placed?.outcome, mailmap);
  const steps = runs.flatMap((run) => run.steps);
  const drafts = placed ? await draftSteps(scratch, placed.lines, placed.placement, placed.outcome, runs) : new Map();
  const all = history.flatMap((_, position) => placed?.lines.hunksAt(position) ?? []);
  const commits = await carryOut(scratch, runs, drafts, placed && { all, holdings: placed.outcome.holdings });

  const idAt = (position: number) => required(history[position], "a commit").original.id;
  const givers = new Set(placed?.outcome.gifts.map(({ from }) => from));
  const after = steps.map(
    ({ entry, folds, position }, index): Entry => ({
      commit: required(commits[index], "a rehearsed commit"),
      original: entry.original,
      folded: [...entry.folded, ...folds.flatMap((fold) => [fold.original, ...fold.folded])],
      isRemainder: entry.isRemainder || givers.has(position),
    }),
  );
  return {
    plan: done,
    skipped: placed?.skipped ?? [],
    transfers:
      placed?.outcome.gifts.map(({ from, to, hunks, reason }) => ({
        commit: idAt(from),
        into: idAt(to),
        hunks,
        reason,
      })) ?? [],
    emptied: placed?.outcome.emptied.map(idAt) ?? [],
    history: after,
    ends: findEnds(history, after),
  };
}
