// A plan that a person wrote: reading it, and rehearsing all of it before any of it is applied.

import { planAdvisor } from "../advice/advisor.ts";
import { scopeOf } from "../branches/history.ts";
import { isMerge } from "../git/commits.ts";
import type { Git } from "../git/git.ts";
import { readObjects } from "../git/objects.ts";
import type { ParsedPlan } from "../plan/parse.ts";
import type { Note, Plan } from "../plan/plan.ts";
import { commitsOf, editsOf, isNewCommit } from "../plan/plan.ts";
import { gateWritten, parseWritten } from "../plan/read-written.ts";
import { lookUp } from "../plan/scope.ts";
import { chained } from "../rewrite/rehearse.ts";
import type { Workspace } from "../rewrite/workspace.ts";
import { scopeFor, workspaceFor } from "../rewrite/workspace.ts";
import { unique } from "../runtime/collections.ts";
import { refusal } from "../runtime/failure.ts";
import { listOf, shortId } from "../runtime/words.ts";
import type { PlanFile, Proposal } from "./contract.ts";
import type { PhaseContext } from "./propose.ts";
import { CHECK_MESSAGE, propose } from "./propose.ts";

/** What the revisions in a plan stand for, other than ids of the range. `git` is the user's, which knows their names. */
async function resolveNames(
  git: Git,
  { history }: Workspace,
  edits: Plan,
  staged: boolean,
): Promise<Map<string, string>> {
  const scope = scopeOf(history);
  const written = unique(edits.flatMap((edit) => [...commitsOf(edit), ...("into" in edit ? [edit.into] : [])]));
  const others = written.filter((name) => /^\S+$/.test(name) && !isNewCommit(name) && "fault" in lookUp(scope, name));
  const found = await readObjects(
    git,
    others.map((name) => `${name}^{commit}`),
  );
  const names = new Map(others.flatMap((name, index) => (found[index] ? [[name, found[index].id] as const] : [])));
  return staged ? names.set("staged", scope.ids.at(-1) ?? "") : names;
}

/** A bare path means all that the branch did to it, and what was done by hand in a merge is in no hunk. */
async function refusePathsInMerges({ history, scratch }: Workspace, edits: Plan): Promise<void> {
  const paths = editsOf(edits, "uncommit").flatMap(({ commit, hunks }) =>
    commit === "" ? hunks.map((path) => path.slice(1)) : [],
  );
  for (const { commit } of paths.length > 0 ? history.filter((entry) => isMerge(entry.commit)) : []) {
    const own = await scratch.git.fields([
      "--literal-pathspecs",
      "diff-tree",
      "-r",
      "-c",
      "--no-commit-id",
      "--name-only",
      "-z",
      commit.id,
      "--",
      ...paths,
    ]);
    if (own.length > 0)
      throw refusal(
        `The merge ${shortId(commit.id)} changes ${listOf(own)}, and nothing is taken out of a merge.`,
        "Add FLATTEN to the plan, to take the merges out first.",
      );
  }
}

/** A plan from a file or an editor, through the gate. Undefined if it says nothing. */
export async function readPlan(
  git: Git,
  workspace: Workspace,
  parsed: ParsedPlan,
  name: string,
  staged = false,
): Promise<Plan | undefined> {
  await refusePathsInMerges(workspace, parsed.edits);
  const names = await resolveNames(git, workspace, parsed.edits, staged);
  return gateWritten(parsed, name, await scopeFor(workspace, parsed.edits, names));
}

export async function readPlanOption(git: Git, workspace: Workspace, { name, bytes }: PlanFile, staged = false) {
  const parsed = parseWritten(bytes);
  const plan = await readPlan(git, workspace, parsed, name, staged);
  if (!plan) throw refusal(`${name} holds no plan.`, "Write one with --instruct --save-plan, then edit it.");
  return { plan, notes: parsed.notes };
}

/** Both phases, the second on the result of the first, as one proposal. */
export async function proposeWhole(
  context: PhaseContext,
  workspace: Workspace,
  plan: Plan,
  notes: readonly Note[] = [],
): Promise<Proposal> {
  const advisor = planAdvisor(plan, notes);
  const first = await propose(context, "fixups", workspace, advisor);
  const between = workspaceFor(workspace.scratch, first.rehearsal.history, workspace.mailmap);
  const second = await propose(context, "rewords", between, advisor);
  return {
    ...first,
    rehearsal: chained(first.rehearsal, second.rehearsal),
    skipped: [...first.skipped, ...second.skipped],
    notes: second.notes,
  };
}

/** For --exact. A reminder to look at a message is no departure, but one that a hook turned down is. */
export function refuseDepartures({ skipped }: Proposal, plan: Plan): void {
  const reworded = new Set(editsOf(plan, "reword").map(({ commit }) => commit));
  const departures = skipped.filter(
    ({ kind, commit, reason }) => kind !== "message" || (reworded.has(commit) && reason !== CHECK_MESSAGE),
  );
  if (departures.length === 0) return;
  const lines = departures.map(({ commit, reason }) => `${shortId(commit)}: ${reason}`);
  throw refusal(
    `The plan cannot be applied as it is written. ${lines.map((line) => `${line.split("\n", 1)[0]}.`).join(" ")}`,
    "Nothing was changed. Change the plan, or pass it with --plan and without --exact to allow the nearest that can be done.",
    {
      output: lines.filter((line) => line.includes("\n")).join("\n"),
      data: { skipped: departures },
    },
  );
}
