// What a plan gives, worked out by the solver alone. No commit is written.

import { subjectOf } from "../../git/commits.ts";
import type { BranchHunks } from "../../hunks/branch-hunks.ts";
import type { Hunk } from "../../hunks/hunk.ts";
import type { HunkName, Outline } from "../../pipeline/plan-operations.ts";
import { NO_HUNKS } from "../../pipeline/plan-operations.ts";
import { lossesOf, reminderFor } from "../../pipeline/stale-messages.ts";
import { editsOf, type Plan } from "../../plan/plan.ts";
import { type Assignment, assignHunks } from "../../rewrite/assign.ts";
import type { Breakage } from "../../rewrite/breakage.ts";
import { type Outcome, outcomeOf } from "../../rewrite/outcome.ts";
import type { Rules } from "../../rewrite/requests.ts";
import { planSteps } from "../../rewrite/steps.ts";
import type { Workspace } from "../../rewrite/workspace.ts";
import { groupBy } from "../../runtime/collections.ts";

/** A commit of the result. */
export interface PlannedCommit {
  /** As a plan names it. */
  id: string;
  place: number;
  message: string;
  subject: string;
  hunks: Hunk[];
  breakages: Breakage[];
  /** Some of its own hunks have left. */
  isRemainder: boolean;
  /** Why its message may no longer fit. */
  reminder: string | undefined;
}

export interface SolvedPlan {
  plan: Plan;
  outline: Outline;
  lines: BranchHunks;
  assignment: Assignment;
  outcome: Outcome;
  commits: PlannedCommit[];
  /** The hunks at each place, also where no commit is left. */
  holdings: ReadonlyMap<number, Hunk[]>;
}

/** `plan` has passed the gate. */
export async function solvePlan(workspace: Workspace, plan: Plan, rules: Rules): Promise<SolvedPlan> {
  const { scratch, history } = workspace;
  const lines = await workspace.lines();
  const assignment = await assignHunks(scratch.git, lines, history, plan, rules);
  const { series, placement } = assignment;
  const outcome = outcomeOf(lines, assignment);
  const holdings = groupBy(lines.all, (hunk) => placement.of(hunk));
  const breakages = groupBy(assignment.breakages, ({ place }) => place);
  const [given, received] = [
    groupBy(outcome.handovers, ({ from }) => from),
    groupBy(outcome.handovers, ({ to }) => to),
  ];
  const lossesAt = (place: number) =>
    series.at(place).isNew || !(given.has(place) || received.has(place))
      ? []
      : lossesOf({
          own: series.hunksAt(place, lines),
          given: given.get(place)?.flatMap(({ hunks }) => hunks) ?? [],
          received: received.get(place)?.flatMap(({ hunks }) => hunks) ?? [],
        });
  const staged = rules.staged ? history.at(-1)?.original : undefined;
  const commits = planSteps(workspace, series, plan, outcome)
    .flatMap(({ steps }) => steps)
    .map(({ entry: { original, commit, isRemainder }, message }): PlannedCommit => {
      const place = series.find(original.id);
      return {
        id: original.id,
        place,
        message: message ?? commit.message,
        subject: message === undefined ? commit.subject : subjectOf(message),
        hunks: holdings.get(place) ?? [],
        breakages: breakages.get(place) ?? [],
        isRemainder,
        reminder:
          original === staged || place === series.end
            ? undefined
            : reminderFor(lossesAt(place), original.message, message ?? commit.message),
      };
    })
    .filter(({ place }) => place < series.end)
    .sort((a, b) => a.place - b.place);
  const positions = new Map(history.map(({ original }, position) => [original.id, position]));
  const labelsOf = (id: string) => lines.hunksAt(positions.get(id) ?? 0).map(({ label }) => label);
  const outline = { history, staged: rules.staged === true, labelsOf };
  return { plan, outline, lines, assignment, outcome, commits, holdings };
}

export function namesOf({ outline }: SolvedPlan, hunks: readonly Hunk[]): HunkName[] {
  return hunks.map(({ position, label }) => ({ commit: outline.history[position]?.original.id ?? "", label }));
}

/** All that is at a place, the commits without hunks included. */
export function contentsOf(solved: SolvedPlan, place: number): HunkName[] {
  const { assignment, outcome, holdings, lines } = solved;
  const { series } = assignment;
  const hunks = holdings.get(place) ?? [];
  const empties = [
    ...outcome.handovers.filter((each) => each.to === place && each.hunks.length === 0).map(({ from }) => from),
    ...(place < series.end && !series.at(place).isNew && series.hunksAt(place, lines).length === 0 ? [place] : []),
  ];
  return [...namesOf(solved, hunks), ...empties.map((at) => ({ commit: series.idAt(at), label: NO_HUNKS }))];
}

/** The plan without the messages of commits that are gone, which it holds in case they come back. */
export function finalPlan({ plan, commits }: SolvedPlan): Plan {
  const remaining = new Set(commits.map(({ id }) => id));
  return plan.filter((edit) => edit.kind !== "reword" || remaining.has(edit.commit));
}

/** What the solver made of the plan, with each hunk as near as it can come to where it was wanted. */
export function planAsSolved({ plan, outcome }: SolvedPlan): Plan {
  const made = new Set(editsOf(outcome.edits, "split").map(({ into }) => into));
  const unmade = new Set(editsOf(plan, "split").flatMap(({ into }) => (made.has(into) ? [] : into)));
  return [...outcome.edits, ...editsOf(plan, "reword").filter(({ commit }) => !unmade.has(commit))];
}

/** `hunks`, and all that must go with them if they are to be at `place`. */
export function withHunksInTheWay({ lines, assignment }: SolvedPlan, hunks: readonly Hunk[], place: number): Hunk[] {
  const { placement } = assignment;
  const dependents = groupBy(
    lines.all.flatMap((hunk) => hunk.needs.map((need) => ({ hunk, need }))),
    ({ need }) => need,
  );
  const going = new Set(hunks);
  for (const hunk of going) {
    for (const need of hunk.needs) if (placement.of(need) > place) going.add(need);
    for (const each of dependents.get(hunk) ?? []) if (placement.of(each.hunk) < place) going.add(each.hunk);
  }
  return [...going];
}
