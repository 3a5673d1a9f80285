// The staged work is one more commit on top of the branch. Whatever of it has no target is left off again, and since
// the index keeps all that it had, that is then all that is staged.

import type { Advisor } from "../../advice/advisor.ts";
import { planAdvisor } from "../../advice/advisor.ts";
import type { Branch } from "../../branches/branch.ts";
import { untouchedHistory } from "../../branches/history.ts";
import { isLongLived } from "../../branches/long-lived.ts";
import type { Commit } from "../../git/commits.ts";
import { readCommits } from "../../git/commits.ts";
import { branchOf } from "../../git/remotes.ts";
import type { Hunk } from "../../hunks/hunk.ts";
import { chooseAdvisor } from "../../pipeline/choose-advisor.ts";
import type { Proposal, RewriteOptions, TidyResult, TidyUi } from "../../pipeline/contract.ts";
import type { Prepared } from "../../pipeline/prepare.ts";
import { prepare } from "../../pipeline/prepare.ts";
import type { PhaseContext } from "../../pipeline/propose.ts";
import { propose, settle } from "../../pipeline/propose.ts";
import { stillOffered } from "../../pipeline/remaining.ts";
import { Rewriting } from "../../pipeline/rewriting.ts";
import { refuseDepartures } from "../../pipeline/written-plan.ts";
import type { Edit, Plan } from "../../plan/plan.ts";
import { commitsOf, editsOf, isNewCommit, wholeLabel } from "../../plan/plan.ts";
import { labelsOf } from "../../plan/selectors.ts";
import type { Rehearsal, Transfer } from "../../rewrite/rehearse.ts";
import { unchanged } from "../../rewrite/rehearse.ts";
import type { Workspace } from "../../rewrite/workspace.ts";
import { unique } from "../../runtime/collections.ts";
import { refusal, required } from "../../runtime/failure.ts";
import { listOf } from "../../runtime/words.ts";
import type { Session } from "../../store/session.ts";
import { prepareToAdd, withoutNeedlessForce } from "./adding.ts";
import type { FixupSplit } from "./fixup-commits.ts";
import type { Left } from "./left.ts";
import { findLeft } from "./left.ts";
import { askAboutResult, wantsPreCommit } from "./pre-commit.ts";
import type { Selection, StagedWork } from "./staged-work.ts";
import { readStagedWork, readUsualLabels, refuseOperationOverStaged, takeStagedWork } from "./staged-work.ts";
import { parentOwning, resolveTarget, sparingParents, withDefaultTarget } from "./targets.ts";
import { byName, formatAbsorbPlan, readAbsorbPlan, rethrowByName, vetPlan } from "./written.ts";

export interface AbsorbOptions extends RewriteOptions, Selection {
  /** The commit for the hunks that have no place of their own. */
  into: string | undefined;
  fixup: boolean;
  savePlan: ((text: string) => void) | undefined;
}

export interface AbsorbResult extends TidyResult {
  /** The commit that stands for the staged work; undefined if there is none. */
  staged: Commit | undefined;
  /** The files that still have uncommitted changes, and why. */
  left: Left[];
  staying: Hunk[];
  /** The commits that are put on top, each with its target if it is a fixup. */
  added: { commit: Commit; into: string | undefined }[];
  /** No commit is replaced, so a push needs no force. */
  onlyAdds: boolean;
}

/** A parent that is only on a remote is the upstream, so its commits are not in the range to be frozen. */
function warnAboutRemoteParent(
  { repo, reporter }: Session,
  { refs, upstream }: Branch,
  { transfers }: Rehearsal,
): void {
  const parent = upstream && refs.remote(upstream.name);
  if (!parent || isLongLived(repo.config, branchOf(repo.config, parent))) return;
  const isInherited = ({ removed }: Hunk) => removed.length > 0 && removed.every(({ addedBy }) => !addedBy);
  const paths = unique(transfers.flatMap(({ hunks }) => hunks.filter(isInherited).map(({ diff }) => diff.path)));
  if (paths.length > 0)
    reporter.warn(
      `This changes lines of ${listOf(paths)} that come from ${parent.name}. A fix to them may belong there.`,
    );
}

class Absorbing {
  private readonly prepared: Prepared;
  private readonly options: AbsorbOptions;
  private readonly rewriting: Rewriting;
  private readonly work: StagedWork;
  private readonly workspace: Workspace;
  private readonly context: PhaseContext;

  constructor(prepared: Prepared, options: AbsorbOptions, rewriting: Rewriting, work: StagedWork) {
    const { session, branch } = prepared;
    this.prepared = prepared;
    this.options = options;
    this.rewriting = rewriting;
    this.work = work;
    this.workspace = rewriting.workspace(untouchedHistory([...branch.commits, work.commit]));
    const rules = { split: true, asWritten: options.planFile !== undefined, frozen: branch.frozen, staged: true };
    this.context = { session, rules, hooks: options.hooks, level: options.level, staged: true };
  }

  async run(into: string | undefined, onlyAdds: boolean): Promise<AbsorbResult> {
    const { prepared, options, rewriting, workspace, work, context } = this;
    const { session, branch, ui } = prepared;
    const { result } = rewriting;
    const advisor = await this.advisor(into);
    result.advisor = advisor.name;
    const proposed = await propose(context, "fixups", workspace, advisor);
    if (options.exact) refuseDepartures(proposed, []);
    ui.showProposal(proposed);
    if (options.planFile) this.reportDepartures(proposed);
    warnAboutRemoteParent(session, branch, proposed.rehearsal);
    const hasWork = proposed.rehearsal.plan.length > 0;
    if (hasWork && !onlyAdds) await rewriting.warnAboutSharing(proposed.rehearsal);
    const proposal = options.preview || (options.planFile && !hasWork) ? proposed : await this.confirm(proposed);
    const taken = proposal ? await this.takenBy(proposal.rehearsal) : [];
    const plan = await this.byHunk(taken, proposal?.rehearsal.plan ?? []);
    options.savePlan?.(formatAbsorbPlan(plan, workspace, work.commit));
    let fixups: FixupSplit[] = [];
    if (proposal && options.fixup) fixups = await this.addFixups(plan, taken);
    else if (proposal) await this.apply(proposal.rehearsal, taken);
    result.offered = stillOffered(proposed.offered, proposal?.rehearsal ?? unchanged(workspace.history));
    const added = result.history
      .filter(({ splitFrom }) => splitFrom)
      .map(({ commit, original }) => ({ commit, into: fixups.find((each) => each.into === original.id)?.target.id }));
    const [left, staying] = [await findLeft(proposed, result), proposal?.staying ?? []];
    const finished = await rewriting.finish();
    const push = onlyAdds ? await withoutNeedlessForce(prepared, finished.push) : finished.push;
    return { ...finished, push, staged: work.commit, left, staying, added, onlyAdds };
  }

  private async advisor(into: string | undefined): Promise<Advisor> {
    const { prepared, workspace, work } = this;
    const { session, branch, options } = prepared;
    const advisor = options.planFile
      ? planAdvisor(await readAbsorbPlan(session.repo.git, workspace, options.planFile), [])
      : sparingParents(await chooseAdvisor(prepared, workspace), workspace, branch);
    if (!into) return advisor;
    const usual = options.planFile ? await readUsualLabels(prepared, work) : work.commit.labels;
    return withDefaultTarget(
      advisor,
      workspace,
      into,
      (hunk, lines) => usual.has(wholeLabel(hunk.label)) && !parentOwning(hunk, lines, branch.frozen),
    );
  }

  private reportDepartures({ skipped }: Proposal): void {
    for (const skip of skipped) {
      const reason = byName(skip.reason, this.work.commit.id);
      this.rewriting.result.skipped.push({ ...skip, reason });
      this.prepared.session.reporter.warn(`Not as planned: ${reason}.`);
    }
  }

  private async confirm(proposed: Proposal): Promise<Proposal | undefined> {
    const { ui } = this.prepared;
    if (this.options.planFile) return (await ui.confirmPlan()) ? proposed : undefined;
    const proposal = await settle(this.context, proposed, ui);
    const plan = proposal?.rehearsal.plan ?? [];
    if (proposal && proposal.later.length + editsOf(plan, "reword").length > 0)
      throw refusal("Absorb changes no message.", "Absorb first, then reword with `ai-rebase`.");
    const isForeign = (edit: Edit) =>
      edit.kind === "uncommit" ||
      !(commitsOf(edit).includes(this.work.commit.id) || commitsOf(edit).every(isNewCommit));
    if (plan.some(isForeign))
      throw refusal("Absorb takes only uncommitted hunks.", "Absorb first, then do the rest with `ai-rebase edit`.");
    return proposal;
  }

  /** Work that takes a commit back is dropped together with it, and so is in no transfer of the rehearsal. */
  private async takenBy({ plan, transfers }: Rehearsal): Promise<Transfer[]> {
    const commit = this.work.commit.id;
    const drop = editsOf(plan, "drop").find(({ commits }) => commits.includes(commit));
    if (!drop) return transfers;
    const into = drop.commits.at(-2) ?? commit;
    return [{ commit, into, hunks: await this.hunks(), reason: drop.reason, likelihood: drop.likelihood }];
  }

  private async hunks(): Promise<Hunk[]> {
    return (await this.workspace.lines()).hunksAt(this.workspace.history.length - 1);
  }

  /** The same plan with every hunk named. */
  private async byHunk(taken: readonly Transfer[], plan: Plan): Promise<Edit[]> {
    const all = await this.hunks();
    return taken.map(({ hunks, ...transfer }): Edit => {
      const message = editsOf(plan, "split").find(({ into }) => into === transfer.into)?.message;
      const named = { ...transfer, hunks: labelsOf(hunks, all) };
      return message === undefined ? { kind: "move", ...named } : { kind: "split", ...named, message };
    });
  }

  private async addFixups(plan: Plan, taken: readonly Transfer[]): Promise<FixupSplit[]> {
    const { prepared, context, workspace } = this;
    const { fixupSplits, warnAboutConflicts } = await import("./fixup-commits.ts");
    const fixups = await fixupSplits(prepared, plan);
    const splits = planAdvisor([...fixups, ...editsOf(plan, "split")], []);
    const asWritten = { ...context, rules: { ...context.rules, asWritten: true } };
    const { rehearsal } = await propose(asWritten, "fixups", workspace, splits);
    await warnAboutConflicts(prepared, fixups, rehearsal);
    // The report says where the hunks are meant to end up.
    await this.apply({ ...rehearsal, plan, transfers: [...taken] }, taken);
    return fixups;
  }

  private async apply(rehearsal: Rehearsal, taken: readonly Transfer[]): Promise<void> {
    if (rehearsal.plan.length === 0) return;
    const { prepared, work } = this;
    const { branch, scratch } = prepared;
    const history = rehearsal.history
      .filter(({ original }) => original !== work.commit)
      .map((entry) => ({ ...entry, folded: [] }));
    const top = history.at(-1);
    const ends = new Map(rehearsal.ends);
    if (top?.splitFrom) {
      const twin = branch.tips.find(({ id, name }) => id === branch.ref.id && name !== branch.ref.name);
      if (twin) throw refusal(`${twin.name} would get the new commits too.`, "Leave --stack out.");
      ends.set(branch.ref.id, top.commit.id);
    }
    if (work.untracked && wantsPreCommit(prepared)) {
      const [tip] = await readCommits(scratch.git, [ends.get(branch.ref.id) ?? branch.ref.id]);
      await askAboutResult(prepared, required(tip, "the new tip"));
    }
    const diffs = unique(taken.flatMap(({ hunks }) => hunks.map(({ diff }) => diff)));
    await this.rewriting.apply({ ...rehearsal, history, ends }, (own) => takeStagedWork(prepared, work, diffs, own));
  }
}

/** Folds the staged changes into the commits that they correct. No file in the work tree changes. */
export async function absorb(session: Session, options: AbsorbOptions, ui: TidyUi): Promise<AbsorbResult> {
  const written = options.planFile && vetPlan(options.planFile);
  const onlyAdds = options.fixup || (written?.onlyAdds === true && options.into === undefined);
  await refuseOperationOverStaged(session.repo);
  const prepared = onlyAdds
    ? await prepareToAdd(session, options, ui)
    : await prepare(session, options, ui, options.stack ? "take-below" : "freeze");
  const into =
    options.into === undefined ? undefined : await resolveTarget(session.repo.git, prepared.branch, options.into);
  const rewriting = new Rewriting(prepared, "absorb");
  const work = await readStagedWork(prepared, options);
  if (!work && written)
    throw refusal("Nothing is uncommitted there, so the plan has no hunk to place.", "See `ai-rebase hunks --all`.");
  if (!work) return { ...rewriting.result, staged: undefined, left: [], staying: [], added: [], onlyAdds };
  const absorbing = new Absorbing(prepared, options, rewriting, work);
  return absorbing.run(into, onlyAdds).catch((error: unknown) => rethrowByName(error, work.commit.id));
}
