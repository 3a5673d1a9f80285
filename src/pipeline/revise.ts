// Tells an advisor, once, where its plan bent and what `check` makes of the result. All of it is in words of our
// own: the reason of a skip or a finding can quote a private file.

import type { Advice, Objection } from "../advice/advisor.ts";
import { hunksNamed } from "../hunks/hunk.ts";
import { type Finding, findProblems } from "../inspect/findings.ts";
import { isDoNotMerge } from "../messages/marks.ts";
import { commitsOf, editsOf, finalTargets, type Phase, type Plan } from "../plan/plan.ts";
import { labelsOf } from "../plan/selectors.ts";
import type { Rules } from "../rewrite/requests.ts";
import { groupBy, unique } from "../runtime/collections.ts";
import { Failure } from "../runtime/failure.ts";
import { listOf, shortId } from "../runtime/words.ts";
import type { Session } from "../store/session.ts";
import type { Proposal } from "./contract.ts";

/** Advice that has passed the gate, and its rehearsal. */
export interface Attempt {
  draft: Advice;
  proposal: Proposal;
}

interface RevisionContext {
  session: Session;
  rules: Rules;
  staged: boolean;
}

interface Fault extends Objection {
  /** Worth a request by itself. The rest are only mentioned. */
  isPressing: boolean;
}

/** The findings that each phase can fix. */
const MENDABLE: Record<Phase, Partial<Record<Finding["kind"], string>>> = {
  fixups: {
    cancelling: "and earlier commits together change nothing",
    correction: "is still a commit of its own, and looks like a correction",
    rework: "is still a commit of its own, and mostly rewrites or undoes lines that this branch added",
    empty: "changes nothing, and could be dropped",
    broken: "now uses a name or a file that only a later commit has",
  },
  rewords: {
    correction: "has a subject that reads like a correction, and does not say what the commit changes",
    wip: "has a subject that marks it as unfinished",
    message: "has a message that would not pass review",
  },
};

const MOST_LABELS = 8;

/** The entries that were turned down, but for those that no other answer would help. */
function findRefusals({ draft, proposal: { rehearsal } }: Attempt): Fault[] {
  const fault = (commit: string, why: string) => ({
    commit,
    text: `An entry for ${shortId(commit)} was turned down: ${why}.`,
    isPressing: true,
  });
  return [...draft.skipped, ...rehearsal.skipped].flatMap(({ commit, kind, reason }) => {
    // These reasons quote nothing but ids.
    if (kind === "invalid") return fault(commit, reason);
    if (kind !== "blocked") return [];
    if (editsOf(draft.edits, "order").some(({ commits }) => commits.at(-1) === commit))
      return fault(commit, "that order puts a commit before lines or names that it needs");
    return editsOf(draft.edits, "drop").some(({ commits }) => commits.includes(commit))
      ? fault(commit, "another commit builds on the lines that would be dropped")
      : fault(commit, "its lines build on a later commit than the target, or need a name that the target lacks");
  });
}

/** The hunks that went to another commit than the plan said, or stayed behind. */
async function findDetours(plan: Plan, { workspace, rehearsal }: Proposal): Promise<Fault[]> {
  const lines = await workspace.lines();
  const finalTarget = finalTargets(plan);
  const landed = new Map(rehearsal.transfers.flatMap(({ hunks, into }) => hunks.map((hunk) => [hunk, into] as const)));
  const remaining = new Set(rehearsal.history.map(({ original }) => original.id));
  return plan.flatMap((edit): Fault[] => {
    if (edit.kind !== "fold" && edit.kind !== "move") return [];
    const { commit } = edit;
    if (rehearsal.skipped.some((skip) => skip.commit === commit)) return [];
    const all = lines.hunksAt(workspace.history.findIndex(({ original }) => original.id === commit));
    const asked = edit.kind === "move" ? hunksNamed(all, edit.hunks) : all;
    const wanted = finalTarget(edit.into);
    return [...groupBy(asked, (hunk) => landed.get(hunk) ?? commit)].flatMap(([home, hunks]) => {
      if (home === wanted || !remaining.has(home)) return [];
      const ids = labelsOf(hunks, all).map((label) => `${shortId(commit)}.${label}`);
      const what = hunks.length === all.length ? shortId(commit) : listOf(ids, MOST_LABELS);
      const fate = home === commit ? "stayed behind as a commit" : `went into ${shortId(home)} instead`;
      const text = `${what} could not go back to ${shortId(wanted)}, because of lines or names that come later, and ${fate}.`;
      return { commit, text, isPressing: true };
    });
  });
}

async function findFlaws({ session, rules }: RevisionContext, proposal: Proposal): Promise<Fault[]> {
  const { phase, workspace, rehearsal, skipped } = proposal;
  const own = rehearsal.history.filter(({ original }) => !rules.frozen.has(original.id));
  const commits = own.map(({ commit }) => commit);
  const findings = await findProblems(session.repo, workspace.scratch.git, { commits, upstream: undefined });
  const edited = new Set(
    rehearsal.plan.flatMap((edit) => ("into" in edit ? [edit.commit, edit.into] : commitsOf(edit))),
  );
  return own.flatMap(({ commit, original: { id } }) => {
    const isStuck = skipped.some((skip) => skip.commit === id && (skip.kind === "merge" || skip.kind === "parent"));
    if (isStuck || isDoNotMerge(commit.subject)) return [];
    const describe = ({ kind, level, message }: Finding): Fault[] => {
      const flaw = MENDABLE[phase][kind];
      // Whether to fold a commit that is only warned about is taste, and the advisor has had its say.
      const isPressing = level === "error" || phase === "rewords" || edited.has(id);
      return flaw
        ? [{ commit: id, text: `${shortId(id)} ${flaw}.${kind === "message" ? ` ${message}` : ""}`, isPressing }]
        : [];
    };
    return findings.filter((finding) => finding.commit === commit.id).flatMap(describe);
  });
}

async function findFaults(context: RevisionContext, attempt: Attempt): Promise<Fault[]> {
  const { draft, proposal } = attempt;
  return [
    ...findRefusals(attempt),
    ...(proposal.phase === "fixups" ? await findDetours(draft.edits, proposal) : []),
    // Staged work is no commit yet, and the rest of the branch is not absorb's business.
    ...(context.staged ? [] : await findFlaws(context, proposal)),
  ];
}

/** The first proposal, unless the advisor answers its faults with one that is no worse. */
export async function revised(
  context: RevisionContext,
  first: Attempt,
  attempt: (advice: Advice) => Promise<Attempt>,
): Promise<Proposal> {
  const { reporter } = context.session;
  const troubled = (faults: readonly Fault[]) => unique(faults.map(({ commit }) => commit)).length;
  try {
    const faults = await findFaults(context, first);
    const advice = faults.some(({ isPressing }) => isPressing) ? await first.draft.revise?.(faults) : undefined;
    if (!advice) return first.proposal;
    const second = await attempt(advice);
    if (troubled(await findFaults(context, second)) <= troubled(faults)) return second.proposal;
    reporter.note("The model's second answer came out worse, so its first one stands.");
  } catch (error) {
    if (!(error instanceof Failure) || error.kind === "interrupted") throw error;
    reporter.warn(`The model's first answer stands, as asking it again failed. ${error.message}`);
  }
  return first.proposal;
}
