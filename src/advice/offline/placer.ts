// Gives the hunks of corrections to earlier commits, and keeps track of what each commit then holds.

import { type Commit, isMerge, writtenAt } from "../../git/commits.ts";
import type { BranchHunks } from "../../hunks/branch-hunks.ts";
import { type Hunk, sizeOf } from "../../hunks/hunk.ts";
import { Placement } from "../../hunks/placement.ts";
import type { Edit } from "../../plan/plan.ts";
import { labelsOf } from "../../plan/selectors.ts";
import { groupBy, sum, unique } from "../../runtime/collections.ts";
import { required } from "../../runtime/failure.ts";
import { listOf } from "../../runtime/words.ts";
import type { Advice, FoldLevel } from "../advisor.ts";
import { foldAsNamed } from "./autosquash.ts";
import { describeHunks, type Grounds, LEFT_BECAUSE } from "./describe.ts";
import { type Evidence, EvidenceTrail, linkIn, type Weighed } from "./evidence.ts";
import { type Option, optionsIn, type Situation } from "./hunk-features.ts";
import { rankOptions } from "./hunk-ranking.ts";
import { HUNK_WEIGHTS } from "./hunk-weights.ts";
import { type Candidate, rankTargets, type Target } from "./ranking.ts";
import { type Boldness, type Placing, type Share, splitByTarget } from "./splitting.ts";
import { tiesIn } from "./ties.ts";

/** That a commit is a correction at all. */
export interface Belief {
  likelihood: number;
  isSure: boolean;
}

const CERTAIN: Belief = { likelihood: 1, isSure: true };

function groundsOf({ evidence }: Weighed, { target, features }: Option): Grounds {
  return { ties: tiesIn(features), rewrittenLines: linkIn(evidence, target).rewrittenLines };
}

function shareOut(situation: Situation, boldness: Boldness): { weighed: Weighed; share: Share }[] {
  const options = optionsIn(situation);
  const hunks = situation.weighed.map(({ hunk }, index) => ({
    file: hunk.diff,
    size: sizeOf(hunk),
    ranking: rankOptions(options[index] ?? [], HUNK_WEIGHTS),
  }));
  const shares = splitByTarget(hunks, boldness);
  return situation.weighed.map((weighed, index) => ({ weighed, share: required(shares[index], "a hunk's share") }));
}

/** Takes a branch from its oldest commit: each is folded, split or left, and then recorded. */
export class Placer {
  readonly advice: Advice & { offered: Edit[] } = { edits: [], offered: [], skipped: [] };
  private readonly level: FoldLevel;
  private readonly lines: BranchHunks;
  private readonly commits: readonly Commit[];
  private readonly trail = new EvidenceTrail();
  private readonly placement = new Placement();
  private readonly remaining = new Map<number, Target>();
  /** For each commit that is gone, the one that has most of it. */
  private readonly successors = new Map<number, number>();
  private lastFold: Target | undefined;

  /** `commits` are those of `lines`, under the ids that a plan knows them by. */
  constructor(lines: BranchHunks, commits: readonly Commit[], level: FoldLevel = "sure") {
    this.level = level;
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

  situationOf(position: number, candidates: readonly Candidate[]): Situation {
    const { lines, placement, lastFold } = this;
    const commit = this.commitAt(position);
    const weighed = lines.hunksAt(position).map((hunk) => this.trail.weighHunk(commit, hunk));
    return { commit, weighed, candidates, lines, placement, lastFold };
  }

  /** For a change that is known to be nothing but corrections. */
  place(position: number, boldness: Boldness): void {
    this.share(position, this.rank(position, this.weigh(position)), boldness);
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
      this.remaining.set(position, {
        position,
        commit,
        writtenAt: writtenAt(commit),
        paths: new Set(),
        changedLines: 0,
        stranded,
      });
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

  foldWhole(position: number, candidate: Candidate, belief: Belief = CERTAIN): void {
    const { target } = candidate;
    const situation = this.situationOf(position, [candidate]);
    const grounds = optionsIn(situation).flatMap((options, index) =>
      options.map((option) => groundsOf(required(situation.weighed[index], "a hunk"), option)),
    );
    const edit: Edit = {
      kind: "fold",
      commit: this.commitAt(position).id,
      into: target.commit.id,
      reason: describeHunks(grounds, target),
      likelihood: belief.likelihood * candidate.likelihood,
    };
    if (!this.suggest(edit, belief.isSure)) return;
    const hunks = this.lines.hunksAt(position);
    this.settle(
      hunks,
      hunks.reduce((latest, hunk) => Math.max(latest, this.placement.floorOf(hunk)), target.position),
    );
  }

  settle(hunks: readonly Hunk[], wanted: number): void {
    for (const hunk of hunks)
      if (this.lines.runAt(wanted) === this.lines.runAt(hunk.position))
        this.placement.set(hunk, Math.max(wanted, this.placement.floorOf(hunk)));
  }

  /** Gives each hunk to its own target. An edit is sure only if both `belief` and the place of its hunks are. */
  share(position: number, candidates: readonly Candidate[], boldness: Boldness, belief: Belief = CERTAIN): void {
    const hunks = this.lines.hunksAt(position);
    const shared = shareOut(this.situationOf(position, candidates), boldness);
    const placed = shared.flatMap(({ weighed, share }) => (share.kind === "placed" ? { weighed, ...share } : []));
    const isApplied = ({ isSure }: Placing) => this.level === "likely" || (isSure && belief.isSure);
    for (const group of groupBy(placed, (each) => `${each.option.target} ${isApplied(each)}`).values()) {
      const target = required(this.remaining.get(group[0]?.option.target ?? -1), "a target");
      const own = group.map(({ weighed }) => weighed.hunk);
      const grounds = group.map(({ weighed, option }) => groundsOf(weighed, option));
      const common = {
        commit: this.commitAt(position).id,
        into: target.commit.id,
        reason: describeHunks(grounds, target),
        likelihood: (belief.likelihood * sum(group.map(({ likelihood }) => likelihood))) / group.length,
      };
      const edit: Edit =
        own.length === hunks.length
          ? { kind: "fold", ...common }
          : { kind: "move", hunks: labelsOf(own, hunks), ...common };
      if (this.suggest(edit, group.every(isApplied))) this.settle(own, target.position);
    }
    const left = shared.flatMap(({ weighed, share }) => (share.kind === "left" ? { ...weighed, ...share } : []));
    if (left.length === 0 || !belief.isSure) return;
    const kind = left.some(({ why }) => why === "new-work") ? "new-work" : "unclear";
    const what = placed.length === 0 ? "it" : `its change to ${listOf(unique(left.map(({ hunk }) => hunk.diff.path)))}`;
    this.advice.skipped.push({ commit: this.commitAt(position).id, kind, reason: `${what} ${LEFT_BECAUSE[kind]}` });
  }

  /** Says whether the edit is applied, and not just offered. */
  private suggest(edit: Edit, isSure: boolean): boolean {
    const isApplied = isSure || this.level === "likely";
    (isApplied ? this.advice.edits : this.advice.offered).push(edit);
    return isApplied;
  }
}

/** Places the hunks of the last commit, and moves no other. */
export async function placeLastCommit(
  lines: BranchHunks,
  commits: readonly Commit[],
  boldness: Boldness,
  level: FoldLevel = "sure",
): Promise<Advice> {
  const last = commits.length - 1;
  await lines.load([last]);
  const placer = new Placer(lines, commits, level);
  commits.slice(0, last).forEach((commit, position) => {
    if (!isMerge(commit)) placer.record(position, { isJunk: false });
  });
  placer.place(last, boldness);
  return placer.advice;
}
