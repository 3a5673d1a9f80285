// Gives the hunks of corrections to earlier commits, and keeps track of what each commit then holds.

import { type Commit, isMerge } from "../../git/commits.ts";
import type { BranchHunks } from "../../hunks/branch-hunks.ts";
import { type Hunk, labelsOf, sizeOf } from "../../hunks/hunk.ts";
import { Placement } from "../../hunks/placement.ts";
import type { Edit } from "../../plan/plan.ts";
import { groupBy, sum, unique } from "../../runtime/collections.ts";
import { required } from "../../runtime/failure.ts";
import { listOf } from "../../runtime/words.ts";
import type { Advice } from "../advisor.ts";
import { foldAsNamed } from "./autosquash.ts";
import { describeLink, describeShares, LEFT_BECAUSE } from "./describe.ts";
import { type Evidence, EvidenceTrail } from "./evidence.ts";
import { type Candidate, rankTargets, type Target } from "./ranking.ts";
import { type Boldness, type Share, splitByTarget } from "./splitting.ts";

/** Takes a branch from its oldest commit: each is folded, shared out or left, and then recorded. */
export class Placer {
  readonly advice: Advice = { edits: [], skipped: [] };
  private readonly lines: BranchHunks;
  private readonly commits: readonly Commit[];
  private readonly trail = new EvidenceTrail();
  private readonly placement = new Placement();
  private readonly remaining = new Map<number, Target>();
  /** For each commit that is gone, the one that has most of it. */
  private readonly successors = new Map<number, number>();
  private lastFold: Target | undefined;

  /** `commits` are those of `lines`, under the ids that a plan knows them by. */
  constructor(lines: BranchHunks, commits: readonly Commit[]) {
    this.lines = lines;
    this.commits = commits;
  }

  /** Its author named the target, so it goes there whole or not at all. */
  foldAsNamed(position: number, named: number): void {
    this.advice.edits.push(foldAsNamed(this.commitAt(position), this.commitAt(named)));
    const home = this.successors.get(named) ?? named;
    const hunks = this.lines.hunksAt(position);
    const fits =
      this.lines.runAt(home) === this.lines.runAt(position) &&
      hunks.every((hunk) => this.placement.floorOf(hunk) <= home);
    if (fits) for (const hunk of hunks) this.placement.set(hunk, home);
    this.record(position, { isJunk: !fits });
  }

  /** The commits so far that stay, oldest first. */
  get targets(): Target[] {
    return [...this.remaining.values()];
  }

  /** What ties a commit to those recorded so far. */
  weigh(position: number): Evidence {
    return this.trail.weigh(this.commitAt(position), this.lines.diffsAt(position));
  }

  rank(position: number, evidence: Evidence, among: readonly Target[] = this.targets): Candidate[] {
    return rankTargets(this.commitAt(position), evidence, among, this.lastFold);
  }

  /** For a change that is known to be nothing but corrections. */
  place(position: number, boldness: Boldness): void {
    const commit = this.commitAt(position);
    const evidence = this.trail.weigh(commit, this.lines.diffsAt(position));
    this.share(position, rankTargets(commit, evidence, [...this.remaining.values()], undefined), boldness);
  }

  /** Makes a commit a part of what later ones are weighed against. Junk is a correction that stays where it is. */
  record(position: number, { isJunk }: { isJunk: boolean }): void {
    const commit = this.commitAt(position);
    const hunks = this.lines.hunksAt(position);
    const shares = [...groupBy(hunks, (hunk) => this.placement.of(hunk))].sort(
      ([, a], [, b]) => sum(b.map(sizeOf)) - sum(a.map(sizeOf)),
    );
    const [[successor = position] = []] = shares;
    if (successor === position || shares.some(([home]) => home === position)) {
      const stranded = isJunk || commit.subject.startsWith('Revert "');
      this.remaining.set(position, { position, commit, paths: new Set(), changedLines: 0, stranded });
    } else this.successors.set(position, successor);
    for (const [home, own] of shares) {
      const target = this.remaining.get(home);
      for (const { diff } of own) target?.paths.add(diff.path);
      if (target) target.changedLines += sum(own.map(sizeOf));
    }
    this.lastFold = successor === position ? undefined : this.remaining.get(successor);
    this.trail.record(commit, hunks, this.placement, successor);
  }

  /** Keeps the places of later lines right, for a commit that nothing may be folded into. */
  pass(position: number): void {
    this.trail.shift(this.lines.diffsAt(position));
  }

  commitAt(position: number): Commit {
    return required(this.commits[position], "a commit");
  }

  foldWhole(position: number, { target, link }: Candidate): void {
    const edit: Edit = {
      kind: "fold",
      commit: this.commitAt(position).id,
      into: target.commit.id,
      reason: describeLink(link, target),
    };
    this.advice.edits.push(edit);
    const hunks = this.lines.hunksAt(position);
    this.settle(
      hunks,
      hunks.reduce((latest, hunk) => Math.max(latest, this.placement.floorOf(hunk)), target.position),
    );
  }

  private settle(hunks: readonly Hunk[], wanted: number): void {
    for (const hunk of hunks)
      if (this.lines.runAt(wanted) === this.lines.runAt(hunk.position))
        this.placement.set(hunk, Math.max(wanted, this.placement.floorOf(hunk)));
  }

  share(position: number, candidates: readonly Candidate[], boldness: Boldness): void {
    const commit = this.commitAt(position);
    const hunks = this.lines.hunksAt(position);
    const weighed = hunks.map((hunk) => this.trail.weighHunk(commit, hunk));
    const shares = splitByTarget(weighed, candidates, this.placement, boldness);
    const targetOf = (share: Share | undefined) => (share?.kind === "placed" ? share.placing.target : undefined);
    const groups = groupBy(hunks, (hunk) => targetOf(shares.get(hunk)));
    for (const [target, own] of groups) {
      const ownShares = own.flatMap((hunk) => shares.get(hunk) ?? []);
      if (target) {
        const shared = { commit: commit.id, into: target.commit.id, reason: describeShares(ownShares, target) };
        this.advice.edits.push(
          groups.size === 1 ? { kind: "fold", ...shared } : { kind: "move", hunks: labelsOf(own, hunks), ...shared },
        );
        this.settle(own, target.position);
        continue;
      }
      const kind = ownShares.some((share) => share.kind === "left" && share.why === "new-work")
        ? "new-work"
        : "unclear";
      const what = groups.size === 1 ? "it" : `its change to ${listOf(unique(own.map(({ diff }) => diff.path)))}`;
      this.advice.skipped.push({ commit: commit.id, kind, reason: `${what} ${LEFT_BECAUSE[kind]}` });
    }
  }
}

/** Places the hunks of the last commit, and moves no other. */
export async function placeLastCommit(
  lines: BranchHunks,
  commits: readonly Commit[],
  boldness: Boldness,
): Promise<Advice> {
  const last = commits.length - 1;
  await lines.load([last]);
  const placer = new Placer(lines, commits);
  commits.slice(0, last).forEach((commit, position) => {
    if (!isMerge(commit)) placer.record(position, { isJunk: false });
  });
  placer.place(last, boldness);
  return placer.advice;
}
