import type { Advisor } from "../../advice/advisor.ts";
import { planAdvisor } from "../../advice/advisor.ts";
import type { Branch } from "../../branches/branch.ts";
import type { FileDiff } from "../../git/diff-parser.ts";
import type { BranchHunks } from "../../hunks/branch-hunks.ts";
import type { Hunk } from "../../hunks/hunk.ts";
import { hunksNamed } from "../../hunks/hunk.ts";
import { stillOffered } from "../../pipeline/remaining.ts";
import type { Edit } from "../../plan/plan.ts";
import { editsOf } from "../../plan/plan.ts";
import { labelsOf } from "../../plan/selectors.ts";
import { unchanged } from "../../rewrite/rehearse.ts";
import { groupBy } from "../../runtime/collections.ts";
import { readStagedWork, refuseOperationOverStaged, takeStagedWork } from "./staged-work.ts";

// The staged work is one more commit on top of the branch. Whatever of it finds no home is left off again, and since
// the index never changes, that is then all that is staged.

import { untouchedHistory } from "../../branches/history.ts";
import { isLongLived } from "../../branches/long-lived.ts";
import type { Commit } from "../../git/commits.ts";
import { branchOf } from "../../git/remotes.ts";
import { chooseAdvisor } from "../../pipeline/choose-advisor.ts";
import type { Proposal, RewriteOptions, TidyResult, TidyUi } from "../../pipeline/contract.ts";
import { prepare } from "../../pipeline/prepare.ts";
import { propose, settle } from "../../pipeline/propose.ts";
import { Rewriting } from "../../pipeline/rewriting.ts";
import type { Rehearsal } from "../../rewrite/rehearse.ts";
import { unique } from "../../runtime/collections.ts";
import { refusal } from "../../runtime/failure.ts";
import { listOf } from "../../runtime/words.ts";
import type { Session } from "../../store/session.ts";

export interface AbsorbResult extends TidyResult {
  /** The commit that stands for the staged work; undefined if there is none. */
  staged: Commit | undefined;
  /** The files that still have staged changes, and why. */
  left: { file: string; reason: string }[];
}

function withoutRemainder(rehearsal: Rehearsal, staged: Commit): Rehearsal {
  const history = rehearsal.history.filter(({ original }) => original !== staged);
  return { ...rehearsal, history: history.map((entry) => ({ ...entry, folded: [] })) };
}

/** The parent branch that wrote the lines which a hunk changes, unless this branch wrote some of them. */
function parentOwning({ removed }: Hunk, lines: BranchHunks, frozen: Branch["frozen"]): string | undefined {
  const owners = removed.flatMap(({ addedBy }) => (addedBy ? [frozen.get(lines.commitAt(addedBy.position).id)] : []));
  return owners.includes(undefined) ? undefined : owners[0];
}

/** Whatever the advice, a correction to a parent's lines goes into no commit of the child. */
function sparingParents(advisor: Advisor, { frozen }: Branch): Advisor {
  if (frozen.size === 0) return advisor;
  const suggestFixups: Advisor["suggestFixups"] = async (request) => {
    const [advice, lines] = [await advisor.suggestFixups(request), await request.lines()];
    const last = lines.commits.length - 1;
    await lines.load([last], { all: true });
    const all = lines.hunksAt(last);
    const spare = (edit: Edit): Edit[] => {
      if (edit.kind !== "fold" && edit.kind !== "move") return [edit];
      const named = edit.kind === "move" ? hunksNamed(all, edit.hunks) : all;
      const own = named.filter((hunk) => !parentOwning(hunk, lines, frozen));
      if (own.length === named.length) return [edit];
      return own.length > 0 ? [{ ...edit, kind: "move", hunks: labelsOf(own, all) }] : [];
    };
    return { ...advice, edits: advice.edits.flatMap(spare), offered: advice.offered?.flatMap(spare) ?? [] };
  };
  return { ...planAdvisor([], []), name: advisor.name, suggestFixups };
}

async function findLeft({ workspace, skipped }: Proposal, result: TidyResult): Promise<AbsorbResult["left"]> {
  const { transfers, plan, branch } = result;
  if (plan.some(({ kind }) => kind === "drop")) return [];
  const lines = await workspace.lines();
  const moved = new Set(transfers.flatMap(({ hunks }) => hunks));
  const hunks = lines.hunksAt(workspace.history.length - 1).filter((hunk) => !moved.has(hunk));
  const blocked = skipped.find(({ kind }) => kind !== "unclear" && kind !== "new-work");
  const reasonFor = ({ status }: FileDiff, own: readonly Hunk[]) => {
    const parent = own.map((hunk) => parentOwning(hunk, lines, branch.frozen)).find(Boolean);
    if (parent) return `it changes lines that the branch ${parent} wrote; \`ai-rebase absorb --stack\` puts it there`;
    if (branch.commits.length === 0)
      return `${branch.ref.name} has no commits that ${branch.upstream?.name} lacks; name an upstream further back, such as HEAD~3, or pass --root`;
    if (blocked) return blocked.reason;
    return status === "added"
      ? "nothing clearly ties this new file to one commit"
      : "it has no clear place in an earlier commit";
  };
  return [...groupBy(hunks, ({ diff }) => diff)].map(([diff, own]) => ({
    file: diff.path,
    reason: reasonFor(diff, own),
  }));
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

async function absorbedFiles({ workspace, rehearsal }: Proposal): Promise<readonly FileDiff[]> {
  if (rehearsal.plan.some(({ kind }) => kind === "drop"))
    return (await workspace.lines()).diffsAt(workspace.history.length - 1);
  return unique(rehearsal.transfers.flatMap(({ hunks }) => hunks.map(({ diff }) => diff)));
}

/** Folds the staged changes into the commits that they correct. No file in the work tree changes. */
export async function absorb(
  session: Session,
  options: RewriteOptions & { all: boolean },
  ui: TidyUi,
): Promise<AbsorbResult> {
  await refuseOperationOverStaged(session.repo);
  const prepared = await prepare(session, options, ui, options.stack ? "take-below" : "freeze");
  const { branch } = prepared;
  const rewriting = new Rewriting(prepared, "absorb");
  const work = await readStagedWork(prepared, options.all);
  if (!work) return { ...rewriting.result, staged: undefined, left: [] };

  const staged = work.commit;
  const workspace = rewriting.workspace(untouchedHistory([...branch.commits, staged]));
  const advisor = sparingParents(await chooseAdvisor(prepared, workspace, { rewords: false }), branch);
  rewriting.result.advisor = advisor.name;
  const context = {
    session,
    rules: { split: true, asWritten: false, frozen: branch.frozen, staged: true },
    hooks: options.hooks,
    level: options.level,
    staged: true,
  };
  const proposed = await propose(context, "fixups", workspace, advisor);
  ui.showProposal(proposed);
  warnAboutRemoteParent(session, branch, proposed.rehearsal);
  if (proposed.rehearsal.plan.length > 0) await rewriting.warnAboutSharing(proposed.rehearsal);
  const proposal = options.preview ? proposed : await settle(context, proposed, ui);
  if (proposal && proposal.later.length + editsOf(proposal.rehearsal.plan, "reword").length > 0)
    throw refusal("Absorb changes no message.", "Absorb first, then reword with `ai-rebase`.");
  if (proposal && proposal.rehearsal.plan.length > 0) {
    const diffs = await absorbedFiles(proposal);
    await rewriting.apply(withoutRemainder(proposal.rehearsal, staged), () => takeStagedWork(prepared, work, diffs));
  }
  rewriting.result.offered = stillOffered(proposed.offered, proposal?.rehearsal ?? unchanged(workspace.history));
  return { ...(await rewriting.finish()), staged, left: await findLeft(proposed, rewriting.result) };
}
