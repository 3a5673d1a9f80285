import type { Advice, Advisor, FoldLevel } from "../advice/advisor.ts";
import { scopeOf } from "../branches/history.ts";
import type { Hunk } from "../hunks/hunk.ts";
import { gatePlan } from "../plan/gate.ts";
import type { Edit } from "../plan/plan.ts";
import { editsOf, isSamePlan, type Phase, phaseOf, type Skip } from "../plan/plan.ts";
import { lookUp } from "../plan/scope.ts";
import { assignHunks } from "../rewrite/assign.ts";
import { discardedBetween } from "../rewrite/discarded.ts";
import type { Rehearsal } from "../rewrite/rehearse.ts";
import { rehearse, unchanged } from "../rewrite/rehearse.ts";
import type { Rules } from "../rewrite/requests.ts";
import { scopeFor, type Workspace } from "../rewrite/workspace.ts";
import type { Session } from "../store/session.ts";
import type { Proposal, TidyUi } from "./contract.ts";
import { stillOffered } from "./remaining.ts";
import { withLosses } from "./stale-messages.ts";
import { vetRewords, vetSplits } from "./vet-rewords.ts";

export const CHECK_MESSAGE = "some of its lines moved out, so check that its message still fits";

export interface PhaseContext {
  session: Session;
  rules: Rules;
  hooks: boolean;
  level: FoldLevel;
  /** The last commit is the user's staged work. */
  staged: boolean;
}

async function draftFixups(
  { rules, staged, level }: PhaseContext,
  workspace: Workspace,
  advisor: Advisor,
): Promise<Advice> {
  if (workspace.history.length < (rules.asWritten ? 1 : 2)) return { edits: [], skipped: [] };
  const advice = await advisor.suggestFixups({ ...workspace, split: rules.split, frozen: rules.frozen, staged, level });
  const { accepted, rejected } = gatePlan(advice.edits, await scopeFor(workspace, advice.edits));
  // Only the user may change the last tree, so an advisor's uncommit is never more than an offer.
  const unasked: Edit[] = rules.asWritten ? [] : editsOf(accepted, "uncommit");
  const edits = accepted.filter((edit) => !unasked.includes(edit));
  return {
    ...advice,
    edits,
    offered: [...(advice.offered ?? []), ...unasked],
    skipped: [...advice.skipped, ...rejected],
  };
}

async function draftRewords(
  { session, hooks, rules }: PhaseContext,
  { history }: Workspace,
  advisor: Advisor,
  unfolded: readonly Skip[],
): Promise<Advice> {
  const own = history.filter(({ original }) => !rules.frozen.has(original.id));
  const advice: Advice = own.length > 0 ? await advisor.suggestRewords(own, unfolded) : { edits: [], skipped: [] };
  const { accepted, rejected } = gatePlan(advice.edits, scopeOf(own));
  const vetted = await vetRewords(session, own, editsOf(accepted, "reword"), { hooks, advisor });
  const folded = history.flatMap((entry) => entry.folded);
  const explained = [...advice.skipped, ...rejected].map((skip): Skip => {
    const isNamed = (id: string) => skip.commit.length >= 4 && id.startsWith(skip.commit);
    const [frozen, owner] = [...rules.frozen].find(([id]) => isNamed(id)) ?? [];
    if (frozen)
      return {
        commit: frozen,
        kind: "parent",
        reason: `rewording it would change the branch ${owner}; --stack does that`,
      };
    const commit = folded.find(({ id }) => isNamed(id));
    return commit
      ? { commit: commit.id, kind: "invalid", reason: "it was folded away, so it has no message of its own" }
      : skip;
  });
  const seen = new Set(
    [...editsOf(vetted.edits, "reword"), ...explained, ...vetted.skipped].map(({ commit }) => commit),
  );
  const remainders = own
    .filter(({ isRemainder, original }) => isRemainder && !seen.has(original.id))
    .map(
      ({ original }): Skip => ({
        commit: original.id,
        kind: "message",
        reason: CHECK_MESSAGE,
      }),
    );
  return { ...advice, edits: vetted.edits, skipped: [...explained, ...vetted.skipped, ...remainders] };
}

/** The offers that the solver can meet on top of the rest. The others would only disappoint. */
async function findFeasible(workspace: Workspace, { edits, offered = [] }: Advice, rules: Rules): Promise<Edit[]> {
  if (offered.length === 0) return [];
  const { scratch, history } = workspace;
  const { requests, orders } = await assignHunks(
    scratch.git,
    await workspace.lines(),
    history,
    [...edits, ...offered],
    rules,
  );
  const met = new Set<Edit>([...requests.map(({ edit }) => edit), ...orders]);
  return offered.filter((edit) => met.has(edit));
}

async function findStaying({ lines, history }: Workspace, { plan, transfers }: Rehearsal): Promise<Hunk[]> {
  const staged = history.at(-1)?.original.id ?? "";
  if (editsOf(plan, "drop").some(({ commits }) => commits.includes(staged))) return [];
  const moved = new Set(transfers.flatMap(({ hunks }) => hunks));
  return (await lines()).hunksAt(history.length - 1).filter((hunk) => !moved.has(hunk));
}

async function rehearseDraft(
  context: PhaseContext,
  phase: Phase,
  workspace: Workspace,
  draft: Advice,
): Promise<Proposal> {
  const vetted = await vetSplits(context.session, draft.edits, {
    hooks: context.hooks,
    asWritten: context.rules.asWritten,
  });
  const rehearsal =
    vetted.edits.length === 0
      ? unchanged(workspace.history)
      : await context.session.reporter.during("Rehearsing", () =>
          rehearse(workspace, vetted.edits, context.rules).then((made) => withLosses(workspace, made)),
        );
  const skipped = [...draft.skipped, ...vetted.skipped, ...rehearsal.skipped].map(({ commit, kind, reason }) => ({
    commit,
    kind,
    reason,
  }));
  const known = { ids: workspace.history.flatMap(({ original, folded }) => [original, ...folded]).map(({ id }) => id) };
  const notes = (draft.notes ?? []).flatMap(({ commit, text }) => {
    const found = lookUp(known, commit);
    return "id" in found ? { commit: found.id, text } : [];
  });
  // The solver may have brought an offered hunk along already.
  const offered = stillOffered(await findFeasible(workspace, draft, context.rules), rehearsal);
  const staying = context.staged ? await findStaying(workspace, rehearsal) : [];
  return { phase, workspace, rehearsal, offered, staying, skipped, notes, later: [] };
}

/** Advice for one phase, gated and rehearsed. An advisor that can revise its advice hears what came of it. */
export async function propose(
  context: PhaseContext,
  phase: Phase,
  workspace: Workspace,
  advisor: Advisor,
  unfolded: readonly Skip[] = [],
): Promise<Proposal> {
  const attempt = async (source: Advisor) => {
    const draft = await (phase === "fixups" ? draftFixups : draftRewords)(context, workspace, source, unfolded);
    return { draft, proposal: await rehearseDraft(context, phase, workspace, draft) };
  };
  const first = await attempt(advisor);
  if (!first.draft.revise) return first.proposal;
  const { revised } = await import("./revise.ts");
  return revised(context, first, (advice) =>
    attempt({ name: advisor.name, suggestFixups: async () => advice, suggestRewords: async () => advice }),
  );
}

/** Goes back and forth with the user. Whatever they change is rehearsed again. Undefined means no. */
export async function settle(context: PhaseContext, first: Proposal, ui: TidyUi): Promise<Proposal | undefined> {
  let proposal = first;
  while (proposal.rehearsal.plan.length + proposal.offered.length > 0) {
    const { workspace } = proposal;
    const choice = await ui.review(proposal, {
      rules: { ...context.rules, asWritten: true },
      isEdited: proposal !== first,
    });
    if (choice.kind === "apply") return proposal;
    // A no to the folds is not a no to the messages that were typed with them.
    if (choice.kind === "decline")
      return proposal.later.length > 0 ? { ...proposal, rehearsal: unchanged(workspace.history) } : undefined;
    const discardsOf = ({ rehearsal }: Proposal) =>
      discardedBetween(workspace.history, rehearsal.history).map(({ text }) => text);
    const shown = new Set(discardsOf(proposal));
    const isEdited = choice.kind === "edit";
    const moves = choice.plan.filter((edit) => phaseOf(edit) === "fixups");
    const rewords = [...editsOf(choice.plan, "reword"), ...(isEdited ? [] : proposal.later)];
    const { edits, skipped } =
      moves.length > 0
        ? { edits: moves, skipped: [] }
        : await vetRewords(context.session, workspace.history, rewords, { hooks: context.hooks && isEdited });
    const suggested = [...proposal.rehearsal.plan, ...proposal.offered];
    const isOwn = choice.plan.some((edit) => !suggested.includes(edit));
    const rules = { ...context.rules, asWritten: context.rules.asWritten || isOwn };
    const drafted = await rehearseDraft({ ...context, rules }, moves.length > 0 ? "fixups" : "rewords", workspace, {
      edits,
      skipped,
    });
    proposal = { ...drafted, later: moves.length > 0 ? rewords : [] };
    const isAsChosen =
      !isEdited && proposal.rehearsal.broken.length === 0 && isSamePlan(proposal.rehearsal.plan, edits);
    const discardsMore = discardsOf(proposal).some((text) => !shown.has(text));
    if (isAsChosen && !discardsMore && choice.plan.length === edits.length)
      return edits.length === 0 ? undefined : proposal;
    ui.showProposal(proposal);
  }
  return proposal.later.length > 0 ? proposal : undefined;
}
