import type { History } from "../branches/history.ts";
import type { Commit } from "../git/commits.ts";
import { readCommits } from "../git/commits.ts";
import { readDiffsAgain } from "../git/diffs.ts";
import { treeOf } from "../git/objects.ts";
import type { Scratch } from "../git/scratch.ts";
import type { Hunk } from "../hunks/hunk.ts";
import { editsOf, type Plan, phaseOf, type Skip } from "../plan/plan.ts";
import { refusal, required } from "../runtime/failure.ts";
import { shortId } from "../runtime/words.ts";
import type { Missing } from "../syntax/names/missing.ts";
import { assignHunks } from "./assign.ts";
import { audit } from "./audit.ts";
import { auditHunks } from "./audit-hunks.ts";
import type { Contents, Drafts } from "./draft.ts";
import { draftSteps, holdingsOf } from "./draft.ts";
import { outcomeOf } from "./outcome.ts";
import type { Refusal } from "./refusals.ts";
import { replay } from "./replay.ts";
import type { Rules } from "./requests.ts";
import { plainWriter, sealCommits } from "./seal.ts";
import { Series, WORK_TREE } from "./series.ts";
import type { Step } from "./steps.ts";
import { authorshipFor, planSteps, type Run } from "./steps.ts";
import type { Workspace } from "./workspace.ts";

/** The hunks that go from one commit to another, by their original ids. */
export interface Transfer {
  commit: string;
  into: string;
  hunks: readonly Hunk[];
  reason: string;
  likelihood: number | undefined;
}

export interface Broken {
  commit: string;
  file: string;
  /** What it lacks. Undefined if the file does not parse. */
  missing: Missing | undefined;
}

export interface Rehearsal {
  /** What is really done: a fold whose lines went to several commits is moves here. */
  plan: Plan;
  skipped: Skip[];
  transfers: Transfer[];
  /** The hunks that leave the history. With any, the last tree is not what it was. */
  uncommitted: Transfer[];
  /** Commits that are gone because their hunks come to nothing. */
  emptied: string[];
  /** The merges that are taken out. */
  flattened: string[];
  /** The commits that a person's own edits leave broken. */
  broken: Broken[];
  /** What it gives. These commits exist only in the scratch repository. */
  history: History;
  /** For each commit that there was, where a branch that ended on it would end now. */
  ends: ReadonlyMap<string, string>;
}

export function unchanged(history: History, skipped: Skip[] = []): Rehearsal {
  return {
    plan: [],
    skipped,
    transfers: [],
    uncommitted: [],
    emptied: [],
    flattened: [],
    broken: [],
    history,
    ends: new Map(),
  };
}

function findEnds(before: History, after: History, series: Series): Map<string, string> {
  const lastAt = new Map(after.map(({ original, commit }) => [series.at(series.find(original.id)).anchor, commit.id]));
  const ends = new Map<string, string>();
  before.forEach(({ commit }, position) => {
    const [parent = ""] = commit.parents;
    ends.set(commit.id, lastAt.get(position) ?? ends.get(parent) ?? parent);
  });
  return ends;
}

/** The released entries bend. These do not: a person who wrote one would not want the rest without it. */
export function refuseImpossible(skipped: readonly Refusal[]): void {
  const firm = skipped.filter(({ edit }) => edit.kind === "order" || edit.kind === "split" || edit.kind === "uncommit");
  if (firm.length === 0) return;
  const sentences = firm.map(
    ({ edit, commit, reason }) => `The ${edit.kind.toUpperCase()} of ${shortId(commit)} cannot be done: ${reason}.`,
  );
  throw refusal(sentences.join(" "), "Nothing was changed. Move the hunk in the way too, or leave that entry out.");
}

/** Two rehearsals, the second made on the result of the first, as one. */
export function chained(first: Rehearsal, second: Rehearsal): Rehearsal {
  const further = [...first.ends].map(([old, end]) => [old, second.ends.get(end) ?? end] as const);
  return {
    plan: [...first.plan, ...second.plan],
    skipped: [...first.skipped, ...second.skipped],
    transfers: [...first.transfers, ...second.transfers],
    uncommitted: [...first.uncommitted, ...second.uncommitted],
    emptied: [...first.emptied, ...second.emptied],
    flattened: [...first.flattened, ...second.flattened],
    broken: [...first.broken, ...second.broken],
    history: second.history,
    ends: first.ends.size > 0 ? new Map(further) : second.ends,
  };
}

async function auditDiffs({ git }: Scratch, contents: Contents, steps: readonly Step[], commits: readonly Commit[]) {
  const holdings = holdingsOf(contents);
  const rebuilt = steps.flatMap(({ entry, place }, index) =>
    place === undefined
      ? []
      : {
          name: shortId(entry.original.id),
          hunks: holdings.get(place) ?? [],
          commit: required(commits[index], "a commit"),
        },
  );
  const diffs = await readDiffsAgain(
    git,
    rebuilt.map(({ commit }) => commit),
  );
  auditHunks(
    contents.lines,
    rebuilt.map((each) => ({ ...each, diffs: diffs.get(each.commit.id) ?? [] })),
  );
}

/** The history that git will make, unless it has cause to write some commit differently. */
async function readExpected({ git }: Scratch, steps: readonly Step[], drafts: Drafts): Promise<History> {
  const commits = await readCommits(
    git,
    steps.map((step) => drafts.get(step)?.result ?? step.entry.commit.id),
  );
  return steps
    .map(({ entry }, index) => ({ ...entry, commit: required(commits[index], "a drafted commit") }))
    .filter(({ original }) => original.id !== WORK_TREE);
}

/** Drafts, replays, seals and audits. Gives one entry for each step. */
export async function carryOut(
  scratch: Scratch,
  runs: readonly Run[],
  contents: Contents | undefined,
  foresee?: Workspace["foresee"],
): Promise<History> {
  const steps = runs.flatMap((run) => run.steps);
  const drafts: Drafts = contents ? await draftSteps(scratch, contents, runs) : new Map();
  if (drafts.size > 0) foresee?.(() => readExpected(scratch, steps, drafts));
  const replayed = await replay(scratch, runs, drafts);
  const sealings = replayed.map(({ commit }, index) => ({
    commit,
    raw: authorshipFor(required(steps[index], "a step")),
  }));
  const commits = await sealCommits(scratch, sealings, plainWriter(scratch));
  const commitAt = (index: number) => required(commits[index], "a sealed commit");
  const treesBefore = new Map<Run, string>();
  for (const run of runs)
    if (run.steps.length === 0) treesBefore.set(run, await treeOf(scratch.git, `${run.first.id}^`));
  audit(
    runs,
    replayed.map((each, index) => ({ ...each, commit: commitAt(index) })),
    treesBefore,
  );
  if (contents) await auditDiffs(scratch, contents, steps, commits);
  return steps.map(({ entry }, index) => ({ ...entry, commit: commitAt(index) }));
}

async function place(workspace: Workspace, plan: Plan, rules: Rules) {
  if (!plan.some((edit) => phaseOf(edit) === "fixups")) return undefined;
  const lines = await workspace.lines();
  const assignment = await assignHunks(workspace.scratch.git, lines, workspace.history, plan, rules);
  return { lines, ...assignment, outcome: outcomeOf(lines, assignment) };
}

/** Carries out a plan in the scratch tree, with one rebase a run. An edit that cannot be made is left out alone. */
export async function rehearse(workspace: Workspace, plan: Plan, rules: Rules): Promise<Rehearsal> {
  const placed = await place(workspace, plan, rules);
  const { series = new Series(workspace.history), outcome, skipped = [], breakages = [] } = placed ?? {};
  if (rules.asWritten) refuseImpossible(skipped);
  const done = [...(outcome?.edits ?? []), ...editsOf(plan, "reword")];
  if (done.length === 0) return unchanged(workspace.history, skipped);
  const made = await carryOut(
    workspace.scratch,
    planSteps(workspace, series, plan, outcome),
    placed,
    workspace.foresee,
  );
  const history = made.filter(({ original }) => original.id !== WORK_TREE);
  const ends = findEnds(workspace.history, history, series);
  if (ends.get(workspace.history.at(-1)?.commit.id ?? "") === "")
    throw refusal("That would leave the branch with no commit at all.", "Keep something of its first commit.");
  const idAt = (at: number) => series.idAt(at);
  const transfers = (outcome?.handovers ?? []).map(({ from, to, hunks, reason, likelihood }) => ({
    commit: idAt(from),
    into: idAt(to),
    hunks,
    reason,
    likelihood,
  }));
  return {
    plan: done,
    skipped,
    transfers: transfers.filter(({ into }) => into !== WORK_TREE),
    uncommitted: transfers.filter(({ into }) => into === WORK_TREE),
    emptied: outcome?.emptied.map(idAt) ?? [],
    flattened: [],
    broken: breakages.map(({ place: at, file, missing }) => ({ commit: idAt(at), file, missing })),
    history,
    ends,
  };
}
