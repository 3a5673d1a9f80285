// The whole branch as one plan, which the user edits and which is then applied in one step.

import type { Advisor } from "../../advice/advisor.ts";
import { isMerge } from "../../git/commits.ts";
import { chooseAdvisor } from "../../pipeline/choose-advisor.ts";
import type { Proposal, RewriteOptions, TidyResult, TidyUi } from "../../pipeline/contract.ts";
import { rehearseFlattening } from "../../pipeline/flattening.ts";
import { type Prepared, prepare } from "../../pipeline/prepare.ts";
import { CHECK_MESSAGE, type PhaseContext, propose } from "../../pipeline/propose.ts";
import { Rewriting } from "../../pipeline/rewriting.ts";
import { proposeWhole, refuseDepartures } from "../../pipeline/written-plan.ts";
import { commitsOf, isSamePlan, type Note, type Plan } from "../../plan/plan.ts";
import { parseWritten } from "../../plan/read-written.ts";
import { chained, type Rehearsal, unchanged } from "../../rewrite/rehearse.ts";
import type { Workspace } from "../../rewrite/workspace.ts";
import { Failure } from "../../runtime/failure.ts";
import type { Reporter } from "../../runtime/reporter.ts";
import { shortId } from "../../runtime/words.ts";
import type { Session } from "../../store/session.ts";
import { KeptPlan } from "./kept-plans.ts";
import { type EditorSetup, PlanEditor } from "./plan-editor.ts";

export interface EditOptions extends RewriteOptions {
  flatten: boolean;
}

/** How the user left the screen. `merges` asks for them to be taken out, or put back. */
export type Leaving = "apply" | "quit" | "merges";

export interface Notice {
  text: string;
  isWarning: boolean;
}

export interface EditUi extends TidyUi {
  /** `notice` is shown first. */
  editPlan(editor: PlanEditor, notice: Notice | undefined): Promise<Leaving>;
}

export interface EditResult extends TidyResult {
  /** An edited plan waits for next time. */
  isKept: boolean;
}

const RESUMING = {
  resumed: "This is the plan that you left last time. u goes back to the suggestions.",
  unfit: "The plan that you left last time was for other commits. It is kept until you change this one.",
};

export function notesOf({ skipped, notes }: Pick<Proposal, "skipped" | "notes">): Note[] {
  const reasons = skipped.filter(({ kind }) => kind !== "message" && kind !== "new-work");
  return [...notes, ...reasons.map(({ commit, reason }) => ({ commit, text: reason }))];
}

/** Says how that went, if there was a plan to take up. */
export async function resume(editor: PlanEditor): Promise<Notice | undefined> {
  const outcome = await editor.resume();
  return outcome && { text: RESUMING[outcome], isWarning: outcome === "unfit" };
}

/** A model says for itself what it is doing. */
function withProgress(advisor: Advisor, reporter: Reporter): Advisor {
  if (advisor.name !== "offline") return advisor;
  return {
    name: advisor.name,
    suggestFixups: (...args) => reporter.during("Looking for corrections", () => advisor.suggestFixups(...args)),
    suggestRewords: (...args) => reporter.during("Reading the messages", () => advisor.suggestRewords(...args)),
  };
}

class Editing {
  private readonly prepared: Prepared;
  private readonly ui: EditUi;
  private readonly rewriting: Rewriting;
  private readonly context: PhaseContext;
  /** A dry run neither takes up a plan nor leaves one. */
  private readonly kept: KeptPlan | undefined;
  private readonly canFlatten: boolean;

  constructor(prepared: Prepared, ui: EditUi) {
    const { session, branch, options } = prepared;
    this.prepared = prepared;
    this.ui = ui;
    this.rewriting = new Rewriting(prepared, "tidy");
    const rules = { split: true, asWritten: true, frozen: branch.frozen };
    this.context = { session, rules, hooks: options.hooks, level: options.level, staged: false };
    this.kept = options.preview ? undefined : new KeptPlan(session.repo, branch.ref.name, branch.ref.id);
    this.canFlatten =
      branch.commits.some(isMerge) && branch.tips.length === 1 && branch.frozen.size === 0 && !options.root;
  }

  async run(flatten: boolean): Promise<EditResult> {
    const { rewriting } = this;
    if (this.prepared.branch.commits.length === 0) return { ...rewriting.result, isKept: false };
    const left = this.kept?.read();
    const wasFlattened = left !== undefined && parseWritten(Buffer.from(left)).flatten;
    let shown = await this.open(flatten || Boolean(wasFlattened), { isResuming: left !== undefined });
    /** The same branch with its merges, or without. Each keeps its own plan. */
    let other: typeof shown | undefined;
    let notice = await resume(shown.editor);
    for (;;) {
      const { editor, start } = shown;
      const leaving = await this.ui.editPlan(editor, notice);
      if (leaving === "quit") return { ...rewriting.result, isKept: this.kept?.read() !== undefined };
      if (leaving === "merges") {
        const next = other ?? (await this.open(start.flattened.length === 0, { isResuming: false }));
        const isWhole = next === other || (await carryOver(editor, next.editor));
        const text = `The merges are ${start.flattened.length === 0 ? "taken out" : "back"}. ${isWhole ? "" : "Not all of your plan could be carried over. "}M goes back.`;
        notice = { text, isWarning: !isWhole };
        next.editor.keep({ always: next.editor.isEdited });
        [shown, other] = [next, shown];
        continue;
      }
      const proposal = await this.rehearse(editor, start);
      notice = typeof proposal === "string" ? { text: proposal.replace(/\s+/g, " "), isWarning: true } : undefined;
      if (typeof proposal !== "string" && (await this.apply(proposal, start))) break;
    }
    this.kept?.write(undefined);
    return { ...(await rewriting.finish()), isKept: this.kept?.read() !== undefined };
  }

  private async open(flatten: boolean, { isResuming }: { isResuming: boolean }) {
    const { prepared, rewriting, kept } = this;
    const { session, branch, options } = prepared;
    const { history } = rewriting.result;
    const isFlat = flatten && this.canFlatten;
    const quiet = { ...prepared, ui: { ...prepared.ui, showFlattening: () => {} } };
    const start = isFlat ? await rehearseFlattening(quiet, history) : unchanged(history);
    const workspace = rewriting.workspace(start.history);
    const advisorFor = (model: RewriteOptions["model"]) =>
      chooseAdvisor({ ...prepared, options: { ...options, model } }, workspace);
    // A plan that is taken up again is worth no new request to a model.
    const advisor = await advisorFor(isResuming ? undefined : options.model);
    rewriting.result.advisor = advisor.name;
    const { plan, ...advice } = await this.suggest(withProgress(advisor, session.reporter), workspace);
    const merges: EditorSetup["merges"] = isFlat ? "flattened" : this.canFlatten ? "can be flattened" : "stay";
    const setup = { session, branch, workspace, rules: this.context.rules, kept, merges, ...advice };
    const editor = await session.reporter.during("Working out the result", () =>
      PlanEditor.open({ ...setup, advisor: () => advisorFor(options.model) }, plan),
    );
    return { start, editor };
  }

  /** What a tidy would do, both phases in one plan. */
  private async suggest(advisor: Advisor, workspace: Workspace): Promise<{ plan: Plan; offered: Plan; notes: Note[] }> {
    const { rewriting } = this;
    const rules = { ...this.context.rules, asWritten: false, wholeFolds: advisor.name !== "offline" };
    const context = { ...this.context, rules, hooks: false };
    const folds = await propose(context, "fixups", workspace, advisor);
    const words = await propose(
      context,
      "rewords",
      rewriting.workspace(folds.rehearsal.history),
      advisor,
      folds.skipped,
    );
    return {
      plan: [...folds.rehearsal.plan, ...words.rehearsal.plan],
      offered: folds.offered,
      notes: [...notesOf(folds), ...notesOf(words)],
    };
  }

  /** Gives the reason if a hook or the audit turns the plan down, so that the user can go on from it. */
  private async rehearse({ plan }: PlanEditor, start: Rehearsal): Promise<Proposal | string> {
    try {
      const proposal = await proposeWhole(this.context, this.rewriting.workspace(start.history), plan);
      const rejected = proposal.skipped.find(({ kind, reason }) => kind === "message" && reason !== CHECK_MESSAGE);
      if (rejected) return `${shortId(rejected.commit)}: ${rejected.reason}`;
      refuseDepartures(proposal, plan);
      return proposal;
    } catch (error) {
      if (!(error instanceof Failure) || error.kind !== "refused") throw error;
      return `${error.message} ${error.output}`;
    }
  }

  /** False if the user says no. */
  private async apply(proposal: Proposal, start: Rehearsal): Promise<boolean> {
    const { rewriting } = this;
    const { ui, options } = this.prepared;
    const rehearsal = chained(start, proposal.rehearsal);
    if (rehearsal.plan.length + rehearsal.flattened.length === 0) return true;
    if (start.flattened.length > 0) ui.showFlattening(rewriting.result.history, start.history);
    if (proposal.rehearsal.plan.length > 0) ui.showProposal(proposal);
    await rewriting.warnAboutSharing(rehearsal);
    if (!options.preview && !(await ui.confirmPlan())) return false;
    await rewriting.apply(rehearsal);
    return true;
  }
}

/** Hunks are numbered anew when the merges come or go, so only the entries that name none can be carried over. Says whether that was all. */
async function carryOver(from: PlanEditor, to: PlanEditor): Promise<boolean> {
  if (!from.isEdited) return true;
  const ids = new Set(to.solved.outline.history.map(({ original }) => original.id));
  const portable = from.plan.filter(
    (edit) =>
      !("hunks" in edit) && [...commitsOf(edit), ...("into" in edit ? [edit.into] : [])].every((id) => ids.has(id)),
  );
  const attempt = await to.attemptNearest(portable);
  if ("solved" in attempt) to.accept(attempt.solved, "the entries that were carried over");
  return "solved" in attempt && isSamePlan(attempt.solved.plan, from.plan);
}

export async function edit(session: Session, options: EditOptions, ui: EditUi): Promise<EditResult> {
  const reach = options.stack ? "take" : options.flatten ? "stop" : "spare";
  return new Editing(await prepare(session, options, ui, reach), ui).run(options.flatten);
}
