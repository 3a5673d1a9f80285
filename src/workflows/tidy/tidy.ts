import { type Advisor, planAdvisor } from "../../advice/advisor.ts";
import { type Reach, readBranch } from "../../branches/branch.ts";
import { untouchedHistory } from "../../branches/history.ts";
import { isMerge } from "../../git/commits.ts";
import { NOBODY } from "../../git/identity.ts";
import { createScratch } from "../../git/scratch.ts";
import type { Prompt } from "../../model/client.ts";
import type { ModelAccess } from "../../model/model.ts";
import { chooseAdvisor, modelAdvisor } from "../../pipeline/choose-advisor.ts";
import type { PlanFile, TidyOptions, TidyResult, TidyUi } from "../../pipeline/contract.ts";
import { rehearseFlattening } from "../../pipeline/flattening.ts";
import { type Prepared, prepare } from "../../pipeline/prepare.ts";
import { type PhaseContext, propose, settle } from "../../pipeline/propose.ts";
import { forgetSkips } from "../../pipeline/remaining.ts";
import { Rewriting } from "../../pipeline/rewriting.ts";
import { warnAboutStaleIds } from "../../pipeline/stale-ids.ts";
import { proposeWhole, readPlanOption, refuseDepartures } from "../../pipeline/written-plan.ts";
import { editsOf, type Phase, phaseOf } from "../../plan/plan.ts";
import { parseWritten } from "../../plan/read-written.ts";
import { chained, unchanged } from "../../rewrite/rehearse.ts";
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
  const { options, ui } = prepared;
  const before = rewriting.result.history;
  const rehearsal = await rehearseFlattening(prepared, before);
  await warnAboutStaleIds(prepared, rehearsal.history, rewriting.result.notes);
  if (!options.preview && !(await ui.confirmFlattening())) return false;
  await rewriting.apply(rehearsal);
  return true;
}

/** A written plan that must not be applied by halves gets one rehearsal, one question and one step. */
async function applyAtOnce(
  prepared: Prepared,
  rewriting: Rewriting,
  context: PhaseContext,
  planFile: PlanFile,
  { flatten, phases }: TidyOptions,
): Promise<void> {
  const { session, options, ui } = prepared;
  const { result } = rewriting;
  const hasMerges = flatten && result.history.some(({ commit }) => isMerge(commit));
  const start = hasMerges ? await rehearseFlattening(prepared, result.history) : unchanged(result.history);
  const workspace = rewriting.workspace(start.history);
  const written = await readPlanOption(session.repo.git, workspace, planFile);
  const plan = written.plan.filter((edit) => phases.includes(phaseOf(edit)));
  const proposal = await proposeWhole(context, workspace, plan, written.notes);
  if (options.exact) refuseDepartures(proposal, plan);
  ui.showProposal(proposal);
  result.advisor = "plan";
  result.skipped.push(...proposal.skipped);
  result.notes.push(...proposal.notes);
  const rehearsal = chained(start, proposal.rehearsal);
  if (rehearsal.plan.length === 0 && !hasMerges) return;
  await rewriting.warnAboutSharing(rehearsal);
  if (options.preview || (await ui.confirmPlan())) await rewriting.apply(rehearsal);
}

/** A plan may ask for what --flatten does. */
function withPlannedFlattening(options: TidyOptions): TidyOptions {
  if (!options.planFile || options.flatten || !parseWritten(options.planFile.bytes).flatten) return options;
  const rival = options.stack ? "--stack" : options.root && "--root";
  if (rival) throw refusal(`A plan with FLATTEN cannot be used with ${rival}.`, "Leave one of them out.");
  return { ...options, flatten: true };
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
export async function tidy(session: Session, asked: TidyOptions, ui: TidyUi): Promise<TidyResult> {
  const options = withPlannedFlattening(asked);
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
  if (options.planFile && (options.exact || options.flatten)) {
    await applyAtOnce(prepared, rewriting, context, options.planFile, options);
    return rewriting.finish();
  }
  try {
    if (options.flatten && branch.commits.some(isMerge)) await takeOutMerges(prepared, rewriting);
    const advisor = await chooseAdvisor(prepared, rewriting.workspace());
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
    (await advisor.firstPrompt(
      { ...workspace, split: options.split, frozen: branch.frozen, level: options.level, staged: false },
      phase,
    ));
  if (prompt) return prompt;
  throw refusal(`${branch.ref.name} has too few commits for any request.`, "Name an upstream further back.");
}
