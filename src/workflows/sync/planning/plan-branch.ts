import type { Base } from "../../../branches/base.ts";
import type { Lineage, Lineages } from "../../../branches/lineage.ts";
import type { StackPosition } from "../../../branches/stack.ts";
import { straightLine } from "../../../branches/straight-line.ts";
import { type Commit, distance, isMerge, listCommits, mergeBase, readRange } from "../../../git/commits.ts";
import { changedPaths, type PathChange, readChanges } from "../../../git/diffs.ts";
import type { Git } from "../../../git/git.ts";
import { REMOTES, type Refs } from "../../../git/refs.ts";
import type { Repository } from "../../../git/repository.ts";
import { noCommonHistory, refuseCutHistory } from "../../../git/shallow.ts";
import { unique } from "../../../runtime/collections.ts";
import { findSamePatches } from "../audit/same-patches.ts";
import { Landings } from "./landed.ts";
import { firstDropped, lastRedone, restoresWork } from "./redone.ts";

export interface PlanContext {
  repo: Repository;
  /** A scratch repository's, since trial merges write objects. */
  git: Git;
  /** With the remote branches that have been deleted, which `live` lacks. */
  refs: Refs;
  live: Refs;
  base: Base;
  lineages: Lineages;
}

export interface BranchPlan {
  name: string;
  tip: string;
  /** The member of the stack that it goes onto; undefined for the base. */
  parent: BranchPlan | undefined;
  action: "rebase" | "stay" | "merged" | "skip";
  /** Why it is skipped, or why it is merged and yet may be worth keeping. */
  reason?: string;
  /** Commits up to this one are not its own, though its parent no longer has them. */
  cut: string | undefined;
  /** What is replayed, merges included. */
  commits: Commit[];
  /** Its own commits that the other side has already. */
  landed: Commit[];
  /** Earlier versions of its parent's commits. */
  superseded: Commit[];
  /** The merged or deleted parent that replaced those, where it is not the one that the branch goes onto. */
  formerParent?: string | undefined;
  behind: number;
  /** The paths that its own commits change. */
  paths: string[];
  /** The paths that change underneath it. */
  incoming: string[];
  /** Those that it changes too. */
  overlap: string[];
}

/** The last of `held` that belongs to the parent. That is all of them, unless a reset may have handed some over. */
async function findCut(
  { git, lineages }: PlanContext,
  held: readonly Commit[],
  parent: Lineage,
): Promise<string | undefined> {
  const last = held.at(-1)?.id;
  if (last === undefined || !parent.wasReset || parent.chain.includes(last)) return last;
  const redone = (await lastRedone(git, held, parent.tip))?.id;
  // What the base withdrew may have been written on this branch, so it is looked at apart.
  return held.findLast(({ id }) => id === redone || (parent !== lineages.base && parent.withdrawn.has(id)))?.id;
}

/** The last commit that the branch has from a base which has been rewritten without it. */
function lastWithdrawn(candidates: readonly Commit[], branch: Lineage, base: Lineage): string | undefined {
  return candidates
    .filter(({ id }) => base.withdrawn.has(id))
    .findLast(({ id }) => !upTo(candidates, id).some((commit) => branch.written.has(commit.id)))?.id;
}

function upTo(commits: readonly Commit[], last: string | undefined): Commit[] {
  const wanted = new Set([last]);
  for (const { id, parents } of commits.toReversed())
    if (wanted.has(id)) for (const parent of parents) wanted.add(parent);
  return commits.filter(({ id }) => wanted.has(id));
}

/** The last commit that came from a branch, since deleted, which has landed with more work than we have of it. */
async function lastOfDeletedParent(context: PlanContext, series: readonly Commit[], landings: Landings) {
  const { refs, live, lineages } = context;
  const forks = lineages.deleted
    .map((parent) => ({ parent, held: upTo(series, series.findLast(({ id }) => parent.claims.has(id))?.id) }))
    .filter(({ held }) => held.length > 0)
    .sort((a, b) => b.held.length - a.held.length);
  for (const { parent, held } of forks) {
    const pushed = refs.all.filter(({ name }) => `/${name}`.endsWith(`/${parent.name}`));
    const isClosed = pushed.length > 0 && !pushed.some(({ fullName }) => live.get(fullName));
    for (const tip of unique([...pushed.map(({ id }) => id), parent.tip])) {
      const cut =
        (await landings.hasLanded(
          tip,
          held.map(({ subject }) => subject),
          { isClosed },
        )) && (await findCut(context, held, parent));
      if (cut) return cut;
    }
  }
  return undefined;
}

/** The last commit that was pushed and then merged, perhaps with changes that a review made on the remote. */
async function lastReviewed(
  { git, refs, live, base }: PlanContext,
  { name, tip, ref }: Lineage,
  own: readonly Commit[],
  landings: Landings,
): Promise<string | undefined> {
  const copies = refs.all.filter(
    (remote) => remote.fullName.startsWith(REMOTES) && remote.name.endsWith(`/${name}`) && !base.refs.includes(remote),
  );
  const pushed = copies.find(({ fullName }) => fullName === ref?.upstream) ?? copies[0];
  // Once its copy is pruned, nothing says how much was pushed. The audit decides.
  const isPrunedParent = !pushed && !ref?.isHead && ref?.upstream.endsWith(`/${name}`);
  const theirs = isPrunedParent ? tip : pushed?.id;
  const shared = upTo(own, theirs && (await mergeBase(git, tip, theirs)));
  if (!theirs || shared.length === 0) return undefined;
  const isClosed = !pushed || !live.get(pushed.fullName);
  const end = shared.at(-1)?.id;
  const subjects = shared.map(({ subject }) => subject);
  // While the branch is open and the same as ours, a squash of only these subjects may be of an earlier version.
  const needsMore = !isClosed && theirs === end;
  return (await landings.hasLanded(theirs, subjects, { isClosed, needsMore })) ? end : undefined;
}

interface Landed {
  landed: Commit[];
  /** Every commit up to this one has landed. */
  end: string | undefined;
}

/** Those of a branch's own commits that `other` has already. */
async function findLanded(
  context: PlanContext,
  branch: Lineage,
  { own, changes, overlap }: { own: Commit[]; changes: Map<string, PathChange[]>; overlap: string[] },
  other: string,
): Promise<Landed> {
  const { git } = context;
  const { tip } = branch;
  const landings = await Landings.read(git, tip, other, overlap);
  const [last, duplicates] = await Promise.all([landings.lastLanded(own, changes), findSamePatches(git, tip, other)]);
  const ends = [last?.id, await lastOfDeletedParent(context, own, landings)];
  ends.push(await lastReviewed(context, branch, own, landings));
  const end = own.findLast(({ id }) => ends.includes(id))?.id;
  const stands = (patch: readonly PathChange[] = []) => patch.length > 0 && !landings.mayBeReverted(patch);
  const landed = upTo(own, end);
  for (const [index, commit] of own.entries()) {
    if (landed.includes(commit) || !duplicates.has(commit.id) || !stands(changes.get(commit.id))) continue;
    const paths = new Set(changes.get(commit.id)?.map(({ path }) => path));
    const replayedBefore = own
      .slice(0, index)
      .filter((each) => !landed.includes(each) && changes.get(each.id)?.some(({ path }) => paths.has(path)));
    if (!(await restoresWork(git, commit, replayedBefore))) landed.push(commit);
  }
  return { end, landed };
}

/** What `tip` has beyond `target` and the base, its merge base with `target`, and how many commits it lacks of that. */
async function compare({ git, base, lineages }: PlanContext, tip: string, target: string) {
  const line = straightLine(lineages.graph, tip, target);
  // A line without merges meets its target, or the base, only where it starts.
  const isKnown = line && (line.start === target || target === base.id);
  const [ids, common, { behind }] = await Promise.all([
    isKnown ? line.ids : listCommits(git, [tip, `^${target}`, `^${base.id}`]),
    isKnown ? line.start : mergeBase(git, tip, target),
    line?.start === target ? { behind: 0 } : distance(git, tip, target),
  ]);
  return { candidates: await readRange(git, ids), common, behind };
}

/** Works out which of a branch's commits are its own and still need replaying. */
export async function planBranch(
  context: PlanContext,
  { branch, parent, fork }: StackPosition,
  onto: BranchPlan | undefined,
): Promise<BranchPlan> {
  const { repo, git, base, lineages } = context;
  const { name, tip } = branch;
  const target = onto?.tip ?? base.id;
  const { candidates, common, behind } = await compare(context, tip, target);
  if (!common) throw noCommonHistory(repo, name, onto?.name ?? base.name);
  refuseCutHistory(repo, candidates);
  const plan: BranchPlan = {
    name,
    tip,
    parent: onto,
    action: "stay",
    cut: undefined,
    commits: candidates,
    landed: [],
    superseded: [],
    behind,
    paths: [],
    incoming: [],
    overlap: [],
  };
  const withdrawn = lastWithdrawn(candidates, branch, lineages.base);
  if (behind === 0 && onto?.action !== "rebase" && !fork && !withdrawn) return plan;

  // It may have had more of its parent since the fork, by merging it.
  const mergedIn = candidates.findLast(({ id }) => parent?.claims.has(id) && !branch.chain.includes(id))?.id;
  const shared = upTo(candidates, mergedIn ?? fork);
  // With no other commits, it was made to keep what its parent then dropped: that is how a branch is split in two.
  const dropped = parent && fork === tip ? await firstDropped(git, shared, parent.tip) : undefined;
  const held = dropped ? upTo(shared, dropped.parents[0]) : shared;
  const cuts = [withdrawn, await findCut(context, held, parent ?? lineages.base)];
  const notOwn = new Set(cuts.flatMap((cut) => upTo(candidates, cut)));
  const inherited = candidates.filter((commit) => notOwn.has(commit));
  const own = candidates.filter((commit) => !inherited.includes(commit));
  const [changes, arriving] = await Promise.all([
    readChanges(
      git,
      own.filter((commit) => !isMerge(commit)),
    ),
    common === target ? [] : changedPaths(git, common, target),
  ]);
  const incoming = new Set([...arriving, ...(onto?.incoming ?? [])]);
  const paths = unique([...changes.values()].flat().map(({ path }) => path));
  const overlap = paths.filter((path) => incoming.has(path));

  const found: Landed[] = [];
  for (const other of overlap.length > 0 ? unique([base.id, target]) : [])
    found.push(await findLanded(context, branch, { own, changes, overlap }, other));
  const landed = own.filter((commit) => found.some((each) => each.landed.includes(commit)));
  const lastLanded = own.findLast(({ id }) => found.some(({ end }) => end === id))?.id;
  const commits = own.filter((commit) => !landed.includes(commit));
  const moves = behind > 0 || onto?.action === "rebase" || commits.length < candidates.length;
  // What a merged parent had is in the base now; what a living one had, it has in a newer form.
  const parentMerged = parent !== undefined && parent.name !== onto?.name;
  return {
    ...plan,
    action: moves ? "rebase" : "stay",
    cut: lastLanded ?? inherited.at(-1)?.id,
    commits,
    landed: parentMerged ? [...inherited, ...landed] : landed,
    superseded: parentMerged ? [] : inherited,
    paths,
    incoming: [...incoming],
    overlap,
  };
}
