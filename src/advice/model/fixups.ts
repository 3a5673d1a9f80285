// Phase 1 with a model: what it is told of each commit, and what is made of its answer.

import type { Commit } from "../../git/commits.ts";
import type { BranchHunks } from "../../hunks/branch-hunks.ts";
import { isDoNotMerge, warnsAgainstMerging } from "../../messages/marks.ts";
import { cleanMessage } from "../../messages/message.ts";
import { withoutTrailers } from "../../messages/trailers.ts";
import { gatePlan } from "../../plan/gate.ts";
import { commitsOf, type Edit, editsOf, finalTargets, phaseOf, type Skip } from "../../plan/plan.ts";
import { scopeFor } from "../../rewrite/workspace.ts";
import { groupBy } from "../../runtime/collections.ts";
import { required } from "../../runtime/failure.ts";
import { shortId } from "../../runtime/words.ts";
import type { Advice, FixupRequest } from "../advisor.ts";
import { CORRECTION_THRESHOLDS } from "../offline/correction-likelihood.ts";
import { type CommitSummary, withHunkNotes } from "./commit-summary.ts";
import type { Exchange } from "./consult.ts";
import { noteHunks, type Tie } from "./facts.ts";
import { isDropped, type Settled } from "./settled.ts";
import { withUnseenHunks } from "./unseen-hunks.ts";

/** What is known before the model is asked. The lists have one item for each commit. */
export interface FixupFacts {
  request: FixupRequest;
  lines: BranchHunks;
  commits: readonly Commit[];
  settled: Settled;
  ties: readonly Tie[][];
  /** That a commit is a correction. */
  likelihoods: readonly number[];
}

/** A low likelihood is not passed on: the corrections that the fit misses are the ones that a model is there for. */
function describeLikelihood(likelihood = 0): string[] {
  if (likelihood < CORRECTION_THRESHOLDS.likely) return [];
  return [`Estimate: ${likelihood < CORRECTION_THRESHOLDS.sure ? "possibly" : "very likely"} a correction.`];
}

function remarksOn({ commits, settled, ties, likelihoods }: FixupFacts, position: number): string[] {
  const { id, subject } = required(commits[position], "a commit");
  const fixed = settled.remarks.get(id);
  if (fixed) return [fixed];
  if (isDoNotMerge(subject)) return ["Its author marked it as not to be merged, so none of it may be folded."];
  const evidence = (ties[position] ?? []).map((tie) => tie.description);
  return [
    ...(evidence.length > 0 ? [`Evidence: ${evidence.join("; ")}.`] : []),
    ...describeLikelihood(likelihoods[position]),
  ];
}

/** Adds the evidence and the hunks' names, and leaves out the diffs of what is settled. */
export function annotate(summaries: readonly CommitSummary[], facts: FixupFacts): CommitSummary[] {
  const { request, lines, commits, settled, ties } = facts;
  return summaries.map((summary, position) => {
    const isOpen = request.staged ? position === commits.length - 1 : !settled.remarks.has(summary.id);
    const byFile = groupBy(lines.hunksAt(position), ({ diff }) => diff);
    const notesAt = (index: number) =>
      noteHunks(byFile.get(required(lines.diffsAt(position)[index], "a diff")) ?? [], commits);
    const files = settled.gone.has(summary.id) ? [] : summary.files;
    return {
      ...summary,
      remarks: [...summary.remarks, ...remarksOn(facts, position)],
      related: (ties[position] ?? []).map((tie) => tie.commit),
      files: request.split && isOpen ? files.map((file, index) => withHunkNotes(file, notesAt(index))) : files,
    };
  });
}

/** Marks a fold that goes somewhere other than where the commit's lines came from. */
function weighedAgainst(tiesOf: (commit: string) => readonly Tie[], edits: readonly Edit[]): Edit[] {
  const home = finalTargets(edits);
  return edits.map((edit) => {
    if (edit.kind !== "fold") return edit;
    const owners = tiesOf(edit.commit).filter((tie) => tie.rewritesLines);
    if (!owners[0] || owners.some((tie) => home(tie.commit) === home(edit.into))) return edit;
    return { ...edit, reason: `${edit.reason} (contradicts the evidence: it ${owners[0].description})`.trim() };
  });
}

/** Why an entry that passed the gate is still turned down. */
function faultIn(edit: Edit, { commits, settled }: FixupFacts): Skip | undefined {
  if (!("into" in edit)) return undefined;
  const { commit, into } = edit;
  if (commits.some((each) => each.id === commit && warnsAgainstMerging(each)))
    return { commit, kind: "new-work", reason: "it is marked as not to be merged, and folding it would hide that" };
  if (isDropped(settled, into)) return { commit, kind: "invalid", reason: `its target ${shortId(into)} is dropped` };
  return undefined;
}

export async function readFixups(exchanges: readonly Exchange[], facts: FixupFacts): Promise<Advice> {
  const { request, lines, commits, settled, ties } = facts;
  const positions = new Map(commits.map(({ id }, position) => [id, position]));
  const positionOf = (id: string) => required(positions.get(id), "a commit's position");
  const suggested = exchanges.flatMap(({ plan }) => plan.edits).filter((edit) => phaseOf(edit) === "fixups");
  const { accepted, rejected } = gatePlan(suggested, await scopeFor(request, suggested));
  const isOpen = (id: string) => (request.staged ? id === commits.at(-1)?.id : !settled.remarks.has(id));
  const open = accepted.flatMap((edit): Edit[] => {
    if (request.staged && !["fold", "move", "drop"].includes(edit.kind)) return [];
    if (edit.kind === "order") return [{ ...edit, commits: edit.commits.filter((id) => !settled.gone.has(id)) }];
    if (!commitsOf(edit).every(isOpen)) return [];
    // Whoever vouches for a commit is carried over by code, and never made up.
    return [edit.kind === "split" ? { ...edit, message: cleanMessage(withoutTrailers(edit.message)) } : edit];
  });
  const allowed = open.filter((edit) => !faultIn(edit, facts));

  const shown = new Map(exchanges.flatMap((exchange) => [...exchange.shown]));
  // Staged work that stays behind is only left staged, which is right for what nobody has read.
  const moves = [...groupBy(editsOf(allowed, "move"), ({ commit }) => commit)].flatMap(([id, own]) =>
    request.staged ? own : withUnseenHunks(own, lines.hunksAt(positionOf(id)), shown.get(id) ?? new Set(), positionOf),
  );
  const edits = [...allowed.filter(({ kind }) => kind !== "move"), ...moves];
  return {
    edits: [...settled.edits, ...weighedAgainst((id) => ties[positionOf(id)] ?? [], edits)],
    skipped: [...settled.skipped, ...rejected, ...open.flatMap((edit) => faultIn(edit, facts) ?? [])],
    notes: exchanges.flatMap(({ plan }) => plan.notes),
  };
}
