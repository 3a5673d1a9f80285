import { unique } from "../base/collections.ts";
import { type Commit, distance, isMerge, listCommits, mergeBase, readRange } from "../git/commits.ts";
import { changedPaths, readChanges } from "../git/diffs.ts";
import type { Git } from "../git/git.ts";
import { findDuplicatePatches } from "../git/merges.ts";
import type { Refs } from "../git/refs.ts";
import type { Repository } from "../git/repository.ts";
import { noCommonHistory, refuseCutHistory } from "../git/shallow.ts";
import type { Base } from "./base.ts";
import { Landings, lastRedone } from "./landed.ts";
import type { Lineage, Lineages } from "./lineage.ts";
import type { Placement } from "./stack.ts";

export interface PlanContext {
  repo: Repository;
  /** A scratch repository's, since trial merges write objects. */
  git: Git;
  refs: Refs;
  base: Base;
  lineages: Lineages;
}

export interface BranchPlan {
  name: string;
  tip: string;
  /** The member of the stack that it goes onto; undefined for the base. */
  parent: BranchPlan | undefined;
  action: "rebase" | "stay" | "merged" | "skip";
  /** Why it is skipped. */
  reason?: string;
  /** Commits up to this one are not its own, though its parent no longer has them. */
  cut: string | undefined;
  /** What is replayed, merges included. */
  commits: Commit[];
  /** Its own commits that the other side has already. */
  landed: Commit[];
  /** Earlier versions of its parent's commits. */
  superseded: Commit[];
  behind: number;
  /** The paths that change underneath it. */
  incoming: string[];
  /** Those that it changes too. */
  overlap: string[];
}

/** Commits up to the fork belong to the parent, unless a reset may have handed some of them over. */
async function findCut(git: Git, old: readonly Commit[], parent: Lineage): Promise<string | undefined> {
  if (old.length === 0) return undefined;
  return (parent.wasReset ? await lastRedone(git, old, parent.tip) : old.at(-1))?.id;
}

function upTo(commits: readonly Commit[], last: string | undefined): Commit[] {
  const wanted = new Set([last]);
  for (const { id, parents } of commits.toReversed())
    if (wanted.has(id)) for (const parent of parents) wanted.add(parent);
  return commits.filter(({ id }) => wanted.has(id));
}

/** The last commit that came from a branch, since deleted, which has landed with more work than we have of it. */
async function lastOfDeletedParent(
  { git, refs, lineages }: PlanContext,
  series: readonly Commit[],
  landings: Landings,
) {
  const forks = lineages.deleted
    .map((parent) => ({ parent, held: upTo(series, series.findLast(({ id }) => parent.claims.has(id))?.id) }))
    .filter(({ held }) => held.length > 0)
    .sort((a, b) => b.held.length - a.held.length);
  for (const { parent, held } of forks) {
    const pushed = refs.all.filter(({ name }) => name.endsWith(`/${parent.name}`)).map(({ id }) => id);
    for (const tip of unique([...pushed, parent.tip])) {
      const cut =
        (await landings.hasLanded(
          tip,
          held.map(({ subject }) => subject),
        )) && (await findCutOrKept(git, held, parent));
      if (cut) return cut;
    }
  }
  return undefined;
}

function findCutOrKept(git: Git, held: readonly Commit[], parent: Lineage): Promise<string | undefined> {
  const last = held.at(-1)?.id ?? "";
  return parent.chain.includes(last) ? Promise.resolve(last) : findCut(git, held, parent);
}

/** Works out which of a branch's commits are its own and still need replaying. */
export async function planBranch(
  context: PlanContext,
  { branch, parent, fork }: Placement,
  onto: BranchPlan | undefined,
): Promise<BranchPlan> {
  const { repo, git, refs, base, lineages } = context;
  const { name, tip } = branch;
  const target = onto?.tip ?? base.id;
  const [candidates, common, { behind }] = await Promise.all([
    listCommits(git, [tip, `^${target}`, `^${base.id}`]).then((ids) => readRange(git, ids)),
    mergeBase(git, tip, target),
    distance(git, tip, target),
  ]);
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
    incoming: [],
    overlap: [],
  };
  if (behind === 0 && onto?.action !== "rebase" && !fork) return plan;

  const inherited = upTo(candidates, await findCutOrKept(git, upTo(candidates, fork), parent ?? lineages.base));
  const own = candidates.filter((commit) => !inherited.includes(commit));
  const [changes, arriving] = await Promise.all([
    readChanges(
      git,
      own.filter((commit) => !isMerge(commit)),
    ),
    changedPaths(git, common, target),
  ]);
  const incoming = new Set([...arriving, ...(onto?.incoming ?? [])]);
  const overlap = unique([...changes.values()].flat().map(({ path }) => path)).filter((path) => incoming.has(path));

  let landed: Commit[] = [];
  let lastLanded: string | undefined;
  for (const other of overlap.length > 0 ? unique([base.id, target]) : []) {
    const landings = await Landings.read(git, tip, other, overlap);
    const pushed = refs.all.find(
      (ref) => ref.fullName === branch.ref?.upstream && ref.name.endsWith(`/${name}`) && !base.refs.includes(ref),
    );
    const ends = [
      (await landings.lastLanded(own, changes))?.id,
      await lastOfDeletedParent(context, own, landings),
      lastLanded,
    ];
    const subjects = own.map(({ subject }) => subject);
    // A review may have added commits to the branch on the remote before it was merged.
    const reviewed = pushed && pushed.id !== tip && (await mergeBase(git, tip, pushed.id)) === tip;
    if (reviewed && (await landings.hasLanded(pushed.id, subjects))) ends.push(tip);
    lastLanded = own.findLast(({ id }) => ends.includes(id))?.id;
    const duplicates = await findDuplicatePatches(git, tip, other);
    const prefix = upTo(own, lastLanded);
    landed = own.filter(
      (commit) =>
        landed.includes(commit) ||
        prefix.includes(commit) ||
        (duplicates.has(commit.id) && changes.get(commit.id)?.length),
    );
  }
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
    incoming: [...incoming],
    overlap,
  };
}
