import { type Commit, isAncestor, isMerge, listCommits, mergeBase, readRange } from "../git/commits.ts";
import { heldElsewhere } from "../git/operations.ts";
import { branchOrHead, type NamedCommit, type Ref, Refs, requireBranch, resolveName } from "../git/refs.ts";
import { branchOf } from "../git/remotes.ts";
import type { Repository } from "../git/repository.ts";
import { isShallow, noCommonHistory, refuseCutHistory } from "../git/shallow.ts";
import { refusal } from "../runtime/failure.ts";
import { isLongLived } from "./long-lived.ts";
import { findNeighbours, type Neighbours, type StackedBranch } from "./neighbours.ts";
import { findUpstream } from "./upstream.ts";

/** The checked-out branch, and its commits that the upstream lacks. */
export interface Branch {
  ref: Ref;
  refs: Refs;
  /** Undefined only when the whole history is taken. */
  upstream: NamedCommit | undefined;
  base: string | undefined;
  commits: Commit[];
  /** The branches that end among the commits and move with them: this one alone, or its whole stack. */
  tips: Ref[];
  /** The commits that are a parent branch's, with its name. A named upstream takes them in, but they must not change. */
  frozen: Map<string, string>;
  /** The branches above it that are not among the tips. */
  children: StackedBranch[];
}

export interface Reach {
  upstream: string | undefined;
  root?: boolean;
  /** Nothing will be moved, so a detached HEAD will do. */
  readOnly?: boolean;
  /**
   * What to do about the branches below and above.
   * - `ignore`: take every commit that the upstream lacks.
   * - `spare`: leave the parent's commits alone.
   * - `freeze`: the same, and have them in the range even if no upstream is named.
   * - `stop`: the same, and keep them out of the range even if an upstream is named.
   * - `take`: the range is the whole stack.
   * - `take-below`: the range is this branch and those below it.
   */
  stack: "ignore" | "spare" | "freeze" | "stop" | "take" | "take-below";
}

async function defaultUpstream(repo: Repository, refs: Refs, { id, name }: Ref): Promise<NamedCommit> {
  const found = await findUpstream(repo, refs, { id, branch: refs.local(name)?.name });
  if (found) return found;
  throw refusal(
    "No upstream was named, and there is no main or master to default to.",
    "Name the branch that yours starts from, as in `ai-rebase origin/develop`.",
  );
}

async function refuseLooseStack(repo: Repository, stacked: readonly StackedBranch[]): Promise<void> {
  for (const { ref, parent } of stacked) {
    const holder = heldElsewhere(repo, ref);
    if (holder)
      throw refusal(`${ref.name} is checked out in ${holder}.`, "Switch that work tree to another branch first.");
    if (parent && !(await isAncestor(repo.git, parent.id, ref.id)))
      throw refusal(
        `${ref.name} is not on the tip of its parent ${parent.name}.`,
        "Restack it with `ai-rebase sync` first.",
      );
  }
}

async function readSpan(
  repo: Repository,
  ref: Ref,
  tips: readonly Ref[],
  upstream: NamedCommit | undefined,
  stops: readonly string[],
) {
  const { git } = repo;
  const selection = [...tips.map(({ id }) => id), ...[upstream?.id ?? [], stops].flat().map((id) => `^${id}`)];
  const commits = await readRange(git, await listCommits(git, selection));
  // A straight line of commits starts from its merge base, which saves asking.
  const start = commits.some(isMerge) || isShallow(repo) ? undefined : commits[0]?.parents[0];
  const base = upstream && (start ?? (await mergeBase(git, upstream.id, ref.id)));
  if (upstream && !base) throw noCommonHistory(repo, ref.name, upstream.name);
  refuseCutHistory(repo, commits);
  return { upstream, base, commits };
}

function frozenAmong(commits: readonly Commit[], { below, own }: Neighbours): Map<string, string> {
  const owners = new Map(
    [...below, own].flatMap(({ parent, fork }) => (parent && fork ? [[fork, parent.name] as const] : [])).toReversed(),
  );
  for (const { id, parents } of commits.toReversed()) {
    const owner = owners.get(id);
    for (const parent of owner ? parents : []) if (owner && !owners.has(parent)) owners.set(parent, owner);
  }
  return owners;
}

export async function readBranch(repo: Repository, reach: Reach): Promise<Branch> {
  const refs = await Refs.read(repo.git);
  const ref = await (reach.readOnly ? branchOrHead : requireBranch)(repo.git, refs);
  return withNamedParent(repo, await readBranchAt(repo, refs, ref, reach), reach);
}

/** Where the named upstream is a parent in the stack, adds its commits as frozen, so that its lines are known as its own. */
async function withNamedParent(repo: Repository, branch: Branch, { upstream, stack }: Reach): Promise<Branch> {
  const { refs, ref } = branch;
  const named = upstream === undefined ? undefined : (refs.local(upstream) ?? refs.remote(upstream));
  if (!named || (stack !== "freeze" && stack !== "take-below")) return branch;
  const parent = branchOf(repo.config, named);
  if (!refs.local(parent) || isLongLived(repo.config, parent)) return branch;
  const line = await findUpstream(repo, refs, { id: ref.id, branch: ref.name });
  if (!line) return branch;
  const neighbours = await findNeighbours(repo, refs, ref, line);
  if (!neighbours.below.some((member) => member.ref.name === parent)) return branch;
  const { commits } = await readSpan(repo, ref, [ref], line, []);
  const inRange = new Set(branch.commits.map(({ id }) => id));
  const older = commits.filter(({ id }) => !inRange.has(id));
  const owners = frozenAmong(commits, neighbours);
  const frozen = new Map([...older.map(({ id }) => [id, owners.get(id) ?? parent] as const), ...branch.frozen]);
  return { ...branch, commits: [...older, ...branch.commits], frozen };
}

/** The same for any branch, or a stand-in for one. */
export async function readBranchAt(repo: Repository, refs: Refs, ref: Ref, reach: Reach): Promise<Branch> {
  const { git } = repo;
  const named = reach.upstream === undefined ? undefined : await resolveName(git, refs, reach.upstream);
  const line = reach.root ? undefined : (named ?? (await defaultUpstream(repo, refs, ref)));
  const [span, neighbours] = await Promise.all([
    readSpan(repo, ref, [ref], line, []),
    line && reach.stack !== "ignore" && refs.local(ref.name) ? findNeighbours(repo, refs, ref, line) : undefined,
  ]);
  const branch: Branch = { ref, refs, ...span, tips: [ref], frozen: new Map(), children: neighbours?.above ?? [] };
  if (!line || !neighbours) return branch;

  const { below, own, above } = neighbours;
  if (reach.stack === "take" || reach.stack === "take-below") {
    const children = reach.stack === "take" ? [] : above;
    const stacked = [...below, own, ...(reach.stack === "take" ? above : [])];
    await refuseLooseStack(repo, stacked);
    const tips = stacked.map((member) => member.ref);
    return { ...branch, ...(await readSpan(repo, ref, tips, line, [])), tips, children };
  }
  if (!own.parent || !own.fork) return branch;
  const frozen = frozenAmong(span.commits, neighbours);
  if (named && reach.stack !== "stop") return { ...branch, frozen };
  const ownSpan = await readSpan(repo, ref, [ref], own.parent, [own.fork, line.id]);
  return { ...branch, ...ownSpan, ...(reach.stack === "freeze" && { commits: span.commits, frozen }) };
}
