// The plan leaves commits out on its own evidence, subjects included. This asks again, and goes by content: a change
// may go only if the branch's new base has had it, or if the branch that it came from replaced it and that branch is
// the new base or has itself landed. Everything else is replayed.

import { type Commit, isMerge, listCommits, readCommits } from "../../../git/commits.ts";
import { readChanges } from "../../../git/diffs.ts";
import type { Git } from "../../../git/git.ts";
import { unique } from "../../../runtime/collections.ts";
import type { BranchPlan } from "../planning/plan-branch.ts";
import { firstDropped } from "../planning/redone.ts";
import { isBranchHeld, isHeld, isMergeHeld } from "./held.ts";
import { findOldVersions, type Owner } from "./old-versions.ts";
import { findReviewEdits, type Submission } from "./reviewed.ts";
import { findSamePatches } from "./same-patches.ts";

const MOST_ENDS = 12;

export interface ContentSources {
  /** Git in the user's repository, for its reflogs, and in a scratch one, for trial merges. */
  git: Git;
  scratchGit: Git;
  base: string;
  /** The base, and the parents in the stack. What those replaced stays replaced. */
  owners: readonly Owner[];
  /** Deleted parents, and copies on remotes. Each counts only once its own tip is shown to have landed. */
  claimants: readonly Owner[];
  /** The parents that have passed this audit as merged. */
  merged: readonly BranchPlan[];
  submissions: readonly Submission[];
}

/** Finds a reason for each commit that a plan leaves out. */
class Inquiry {
  /** The commits with no reason yet, parents first. */
  open: Commit[];
  readonly replaced = new Set<Commit>();
  readonly reviewEdits: string[] = [];
  private readonly contentSources: ContentSources;
  private readonly plan: BranchPlan;
  private readonly omitted: readonly Commit[];
  private readonly targets: string[];

  constructor(contentSources: ContentSources, plan: BranchPlan, omitted: readonly Commit[]) {
    this.contentSources = contentSources;
    this.plan = plan;
    this.omitted = omitted.filter((commit) => !isMerge(commit));
    this.open = [...omitted];
    this.targets = unique([contentSources.base, plan.parent?.tip ?? contentSources.base]);
  }

  async run(): Promise<void> {
    const steps = [
      this.mergedParents,
      this.oldVersions,
      this.samePatches,
      this.heldStart,
      this.heldMerges,
      this.claims,
      this.reviews,
    ];
    for (const step of steps) if (this.open.length > 0) await step.call(this);
  }

  private settle(ids: Iterable<string>): void {
    const settled = new Set(ids);
    this.open = this.open.filter(({ id }) => !settled.has(id));
  }

  private upTo(tip: string): Promise<string[]> {
    return listCommits(this.contentSources.git, [tip, `^${this.contentSources.base}`]);
  }

  private async mergedParents(): Promise<void> {
    for (const { tip, superseded } of this.contentSources.merged) {
      for (const commit of this.open) if (superseded.some(({ id }) => id === commit.id)) this.replaced.add(commit);
      this.settle(await this.upTo(tip));
    }
  }

  private async takeReplaced(owner: Owner): Promise<void> {
    const { git, base } = this.contentSources;
    const lost = await findOldVersions(git, this.open, owner, base);
    const inOrder = this.open.filter((commit) => lost.includes(commit));
    // What a branch dropped before it landed has no new version anywhere, and this may be the last copy.
    const dropped = owner.hasLanded ? await firstDropped(git, inOrder, owner.tip) : undefined;
    const old = inOrder.filter((commit) => commit !== dropped);
    for (const commit of old) this.replaced.add(commit);
    this.settle(old.map(({ id }) => id));
  }

  private async oldVersions(): Promise<void> {
    for (const owner of this.contentSources.owners) if (this.open.length > 0) await this.takeReplaced(owner);
  }

  private async samePatches(): Promise<void> {
    for (const target of this.targets)
      this.settle(await findSamePatches(this.contentSources.scratchGit, this.plan.tip, target));
  }

  /** After a commit that is replayed, only the very same patch may be left out: any other may take back some of it. */
  private async heldStart(): Promise<void> {
    const below = new Set(this.plan.cut ? await this.upTo(this.plan.cut) : []);
    const start = this.omitted.filter(({ id }) => below.has(id));
    await this.takeHeld(start);
    // The first may be another branch's, which landed at another time or was rewritten.
    const firstOpen = start.findIndex((commit) => this.open.includes(commit));
    if (firstOpen > 0) await this.takeHeld(start.slice(firstOpen));
  }

  private async takeHeld(series: readonly Commit[]): Promise<void> {
    for (const [index, last] of [...series.entries()].toReversed().slice(0, MOST_ENDS)) {
      const start = series.slice(0, index + 1);
      if (!start.some((commit) => this.open.includes(commit))) return;
      for (const target of this.targets)
        if (await isHeld(this.contentSources.scratchGit, start, last.id, target))
          return this.settle(start.map(({ id }) => id));
    }
  }

  private async heldMerges(): Promise<void> {
    for (const target of this.targets)
      for (const merge of this.open.filter(isMerge))
        if (await isMergeHeld(this.contentSources.scratchGit, merge, this.plan, target)) this.settle([merge.id]);
  }

  private async claims(): Promise<void> {
    for (const claimant of this.contentSources.claimants) {
      for (const target of this.targets) {
        if (this.open.length === 0 || !(await isBranchHeld(this.contentSources.scratchGit, claimant.tip, target)))
          continue;
        this.settle(await this.upTo(claimant.tip));
        await this.takeReplaced({ ...claimant, hasLanded: true });
      }
    }
  }

  private async reviews(): Promise<void> {
    const { scratchGit, base, submissions } = this.contentSources;
    for (const submission of submissions) {
      const ids = await this.upTo(submission.tip);
      if (!this.open.some(({ id }) => ids.includes(id))) continue;
      const series = this.omitted.filter(({ id }) => ids.includes(id));
      const edited = await findReviewEdits(scratchGit, submission, series, base);
      if (!edited) continue;
      this.reviewEdits.push(...edited);
      this.settle(ids);
    }
  }
}

/** The plan with `first` and whatever was built on it put back. Git drops those that add nothing. */
async function replayingFrom(git: Git, plan: BranchPlan, all: readonly Commit[], first: number): Promise<BranchPlan> {
  const replayed = new Set(plan.commits.map(({ id }) => id));
  const commits = all.filter(({ id }, index) => index >= first || replayed.has(id));
  const isOut = ({ id }: Commit) => !commits.some((commit) => commit.id === id);
  const paths = unique([...(await readChanges(git, commits)).values()].flat().map(({ path }) => path));
  const incoming = new Set(plan.incoming);
  const stays = plan.behind === 0 && plan.parent?.action !== "rebase" && commits.length === all.length;
  return {
    ...plan,
    action: stays ? "stay" : "rebase",
    cut: all[all.findIndex((commit) => !isOut(commit)) - 1]?.id,
    commits,
    landed: plan.landed.filter(isOut),
    superseded: plan.superseded.filter(isOut),
    paths,
    overlap: paths.filter((path) => incoming.has(path)),
  };
}

export interface AuditedPlan extends BranchPlan {
  /** Nothing of its own is left, not even a change made by hand in a merge. */
  isSpent: boolean;
  /** The files in which the base has a review's lines in place of the branch's. */
  reviewEdits: string[];
}

/** The same plan, less each omission that cannot be confirmed. */
export async function auditOmissions(contentSources: ContentSources, plan: BranchPlan): Promise<AuditedPlan> {
  const { git, base } = contentSources;
  const unchanged = { ...plan, isSpent: plan.commits.length === 0, reviewEdits: [] };
  if (plan.action !== "rebase") return unchanged;
  const target = plan.parent?.tip ?? base;
  const replayed = new Set(plan.commits.map(({ id }) => id));
  // If every way down from the tip stays among the replayed commits until it meets the target, none is left out.
  const reached = [plan.tip, ...plan.commits.flatMap(({ parents }) => parents)];
  if (reached.every((id) => id === target || replayed.has(id))) return unchanged;
  const ids = await listCommits(git, [plan.tip, `^${base}`, `^${target}`]);
  if (ids.every((id) => replayed.has(id))) return unchanged;
  const all = await readCommits(git, ids);
  // A branch with only merges left is about to be called merged, so those are asked about too.
  const onlyMergesLeft = plan.commits.every(isMerge);
  const inquiry = new Inquiry(contentSources, plan, onlyMergesLeft ? all : all.filter(({ id }) => !replayed.has(id)));
  await inquiry.run();
  const first = all.findIndex((commit) => inquiry.open.includes(commit));
  const audited = first < 0 ? plan : await replayingFrom(git, plan, all, first);
  const isReplaced = ({ id }: Commit) => [...inquiry.replaced].some((commit) => commit.id === id);
  return {
    ...audited,
    landed: audited.landed.filter((commit) => !isReplaced(commit)),
    superseded: [...audited.superseded, ...audited.landed.filter(isReplaced)],
    isSpent: onlyMergesLeft && first < 0,
    reviewEdits: unique(inquiry.reviewEdits),
  };
}
