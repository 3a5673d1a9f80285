import { type Advisor, planAdvisor } from "../../advice/advisor.ts";
import { type Reach, readBranch } from "../../branches/branch.ts";
import { untouchedHistory } from "../../branches/history.ts";
import { isMerge } from "../../git/commits.ts";
import { NOBODY } from "../../git/identity.ts";
import { createScratch } from "../../git/scratch.ts";
import type { Prompt } from "../../model/client.ts";
import type { ModelAccess } from "../../model/model.ts";
import { chooseAdvisor, modelAdvisor } from "../../pipeline/choose-advisor.ts";
import type { TidyOptions, TidyResult, TidyUi } from "../../pipeline/contract.ts";
import { type Prepared, prepare } from "../../pipeline/prepare.ts";
import { type PhaseContext, propose, settle } from "../../pipeline/propose.ts";
import { forgetSkips } from "../../pipeline/remaining.ts";
import { Rewriting } from "../../pipeline/rewriting.ts";
import { warnAboutStaleIds } from "../../pipeline/stale-ids.ts";
import { editsOf, type Phase } from "../../plan/plan.ts";
import { unchanged } from "../../rewrite/rehearse.ts";
import { workspaceFor } from "../../rewrite/workspace.ts";
import { asFailure, refusal } from "../../runtime/failure.ts";
import { count } from "../../runtime/words.ts";
import type { Session } from "../../store/session.ts";
import { finishByHand } from "./by-hand.ts";

function reachOf({ stack, flatten }: TidyOptions): Reach["stack"] {
  if (stack) return "take";
  return flatten ? "stop" : "spare";
}

/** Says whether the merges are gone. */
async function takeOutMerges(prepared: Prepared, rewriting: Rewriting): Promise<boolean> {
  const { session, scratch, mailmap, options, ui } = prepared;
  const before = rewriting.result.history;
  const commits = before.map(({ commit }) => commit);
  const { flatten } = await import("../../flatten/flatten.ts");
  const { history, tip } = await session.reporter.during("Flattening", () => flatten(scratch, commits, mailmap));
  ui.showFlattening(before, history);
  await warnAboutStaleIds(prepared, history, rewriting.result.notes);
  if (!options.preview && !(await ui.confirmFlattening())) return false;
  await rewriting.apply({ ...unchanged(history), ends: new Map([[commits.at(-1)?.id ?? "", tip]]) });
  rewriting.result.flattened = commits.filter(isMerge).map(({ id }) => id);
  return true;
}

async function runPhase(
  prepared: Prepared,
  rewriting: Rewriting,
  context: PhaseContext,
  phase: Phase,
  advisor: Advisor,
): Promise<void> {
  const { branch, options, ui } = prepared;
  const proposed = await propose(context, phase, rewriting.workspace(), advisor, rewriting.result.skipped);
  ui.showProposal(proposed);
  const couldFlatten = branch.tips.length === 1 && branch.frozen.size === 0 && !options.preview && !options.planFile;
  const isBlocked = proposed.skipped.some(({ kind }) => kind === "merge");
  if (isBlocked && couldFlatten && (await ui.offerFlattening()) && (await takeOutMerges(prepared, rewriting)))
    return runPhase(prepared, rewriting, context, phase, advisor);
  rewriting.result.skipped.push(...proposed.skipped);
  rewriting.result.notes.push(...proposed.notes);
  rewriting.result.offered.push(...proposed.offered);
  if (proposed.rehearsal.plan.length + proposed.offered.length === 0) return;
  await rewriting.warnAboutSharing(proposed.rehearsal);
  const proposal = options.preview ? proposed : await settle(context, proposed, ui);
  if (!proposal) return;
  if (proposal !== proposed) await rewriting.warnAboutSharing(proposal.rehearsal);
  if (proposal.rehearsal.plan.length > 0) await rewriting.apply(proposal.rehearsal);
  if (proposal !== proposed) forgetSkips(rewriting.result, proposal.rehearsal.plan);
  if (proposal.later.length > 0)
    await runPhase(prepared, rewriting, context, "rewords", planAdvisor(proposal.later, []));
}

/** Leaves alone the messages that the user has just written. */
function sparing(advisor: Advisor, { plan }: TidyResult): Advisor {
  const written = new Set(editsOf(plan, "reword").map(({ commit }) => commit));
  if (written.size === 0) return advisor;
  const suggestRewords: Advisor["suggestRewords"] = (history, unfolded) =>
    advisor.suggestRewords(
      history.filter(({ original }) => !written.has(original.id)),
      unfolded,
    );
  return { ...planAdvisor([], []), suggestRewords };
}

function describeProgress({ plan }: TidyResult): string {
  const reworded = editsOf(plan, "reword").length;
  if (reworded > 0) return `What was applied stands, with ${count(reworded, "new message")}`;
  const done = plan.length > 0 ? `Phase 1 stands (${count(plan.length, "fixup")} applied)` : "The branch is flattened,";
  return `${done} and no message was reworded`;
}

/** Moves lines, then rewords. Each phase: advise, gate, rehearse, audit, confirm, verify, back up, publish. */
export async function tidy(session: Session, options: TidyOptions, ui: TidyUi): Promise<TidyResult> {
  const prepared = await prepare(session, options, ui, reachOf(options));
  const { branch } = prepared;
  const rewriting = new Rewriting(prepared, "tidy");
  const { result } = rewriting;
  const rules = {
    split: options.split,
    wholeFolds: options.model !== undefined,
    asWritten: options.planFile !== undefined,
    frozen: branch.frozen,
  };
  const context = { session, rules, hooks: options.hooks, level: options.level, staged: false };
  try {
    if (options.flatten && branch.commits.some(isMerge)) await takeOutMerges(prepared, rewriting);
    const advisor = await chooseAdvisor(prepared, rewriting.workspace(), {
      rewords: options.phases.includes("rewords"),
    });
    result.advisor = advisor.name;
    for (const phase of options.phases)
      if (result.history.length > 0) await runPhase(prepared, rewriting, context, phase, sparing(advisor, result));
    if (!options.preview && !options.planFile && options.phases.includes("rewords"))
      await finishByHand(prepared, rewriting, context);
  } catch (error) {
    if (!result.backup) throw error;
    throw asFailure(error).withAftermath(
      `${describeProgress(result)}. \`ai-rebase undo\` goes back to ${result.backup}.`,
      {
        backup: result.backup,
      },
    );
  }
  return rewriting.finish();
}

/** Exactly what the first request of a tidy would send. */
export async function firstPrompt(
  session: Session,
  options: TidyOptions,
  ui: TidyUi,
  access: ModelAccess,
): Promise<Prompt> {
  const branch = await readBranch(session.repo, { ...options, stack: reachOf(options) });
  const scratch = createScratch(session.repo, session.tempDir, NOBODY);
  const advisor = await modelAdvisor({ session, scratch, branch, options, ui }, access);
  const workspace = workspaceFor(scratch, untouchedHistory(branch.commits), (person) => person);
  const phase = options.phases.find((candidate) => branch.commits.length > (candidate === "fixups" ? 1 : 0));
  const prompt =
    phase &&
    (await advisor.firstPrompt({ ...workspace, split: options.split, level: options.level, staged: false }, phase));
  if (prompt) return prompt;
  throw refusal(`${branch.ref.name} has too few commits for any request.`, "Name an upstream further back.");
}
