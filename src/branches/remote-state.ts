import { distance, isAncestor, mergeBase } from "../git/commits.ts";
import { readObjects } from "../git/objects.ts";
import { type ReflogEntry, readReflogs } from "../git/reflog.ts";
import type { Ref, Refs } from "../git/refs.ts";
import { isFetched, pushArguments, type RemoteBranch, trackedBranch } from "../git/remotes.ts";
import type { Repository } from "../git/repository.ts";
import type { Journal } from "../publish/journal.ts";
import { type Failure, refusal } from "../runtime/failure.ts";
import { isLongLived, isProtectedBySetting } from "./long-lived.ts";
import { protectedBranches } from "./protection.ts";
import { pushTargets } from "./push-target.ts";
import { findLines, findTrunk } from "./upstream.ts";

export interface RemoteState {
  /** Such as `origin/topic`. */
  name: string;
  /** The branch tracks it. */
  isTracked: boolean;
  isProtected: boolean;
  /** Where the branch is on its remote, if it is there. */
  id: string | undefined;
  /** The arguments of `git push`. */
  push: string[];
  /** The remote has commits that the branch never had. */
  divergence: Failure | undefined;
  /** The branch has none that the remote lacks. */
  onlyBehind: boolean;
}

/**
 * Where in `log` the last reset is that may have thrown work away by mistake, so that nothing from before it counts.
 * One after which the same files were committed again, as in a squash by hand, lost nothing.
 */
async function findLossyReset({ git }: Repository, log: readonly ReflogEntry[]): Promise<number> {
  const isReset = ({ action }: ReflogEntry) => /^(reset: |branch: Reset)/.test(action);
  if (!log.some(isReset)) return -1;
  const trees = (
    await readObjects(
      git,
      log.map(({ id }) => `${id}^{tree}`),
    )
  ).map((tree) => tree?.id);
  return log.findIndex((entry, age) => {
    const before = trees[age + 1];
    return isReset(entry) && !(before && trees.slice(0, age).includes(before));
  });
}

/** Whether the remote's tip is only an earlier version of this branch, from before a rewrite that was made here. */
async function isEarlierVersion(repo: Repository, journal: Journal, ref: Ref, remoteTip: string): Promise<boolean> {
  const log = (await readReflogs(repo.git, [ref.fullName])).get(ref.fullName) ?? [];
  const reset = await findLossyReset(repo, log);
  const recent = new Set([ref.id, ...(reset < 0 ? log : log.slice(0, reset + 1)).map(({ id }) => id)]);
  if (recent.has(remoteTip)) return true;
  // Back through our runs, for as long as each led to what the branch is now.
  let version = ref.id;
  for (const { from, to } of journal.movesOf(ref.name).toReversed()) {
    const result = to.at(-1);
    if (!result || !(recent.has(result) || (await isAncestor(repo.git, result, version)))) continue;
    if (to.includes(remoteTip) || (await isAncestor(repo.git, remoteTip, from))) return true;
    version = from;
  }
  return false;
}

/** The first place that the user's settings allow and that is not some other branch's. */
async function chooseTarget(
  repo: Repository,
  refs: Refs,
  ref: Ref,
  bases: readonly Ref[],
): Promise<RemoteBranch | undefined> {
  const { config } = repo;
  const tip = { id: ref.id, branch: ref.name };
  for (const target of pushTargets(config, ref.name)) {
    const there = refs.remote(`${target.remote}/${target.branch}`);
    if (bases.some(({ fullName }) => fullName === there?.fullName)) continue;
    if (target.branch === ref.name) return target;
    const isShared = isLongLived(config, target.branch) || (there && protectedBranches(repo, refs).includes(there));
    if (isShared || refs.local(target.branch)) continue;
    const trunk = there && findTrunk(config, refs, tip, []);
    if (!trunk || !(await findLines(repo, refs, tip, trunk)).some((line) => line.ref === there)) return target;
  }
  return undefined;
}

/** `bases` are never pushed to. `fetched` are the remotes that have just been seen. */
export async function readRemoteState(
  repo: Repository,
  journal: Journal,
  refs: Refs,
  ref: Ref,
  { bases, fetched }: { bases: readonly Ref[]; fetched: readonly string[] },
): Promise<RemoteState | undefined> {
  const { config } = repo;
  const target = await chooseTarget(repo, refs, ref, bases);
  if (!target) return undefined;
  const name = `${target.remote}/${target.branch}`;
  const remote = refs.remote(name);
  const tracked = trackedBranch(config, ref.name);
  const isTracked = tracked?.remote === target.remote && tracked.branch === target.branch;
  // A single-branch clone keeps no record of what it pushed. Replacing just the old tip is safe all the same.
  const isUnseen = isTracked && !isFetched(config, target) && !fetched.includes(target.remote);
  const id = remote?.id ?? (isUnseen ? ref.id : undefined);
  const state = {
    name,
    id,
    isTracked,
    isProtected: remote ? protectedBranches(repo, refs).includes(remote) : isProtectedBySetting(config, target.branch),
    push: pushArguments(config, ref, target, id),
    divergence: undefined,
    onlyBehind: false,
  };
  if (!remote || remote.id === ref.id) return state;
  const { ahead, behind } = await distance(repo.git, ref.id, remote.id);
  if (behind === 0 || (await isEarlierVersion(repo, journal, ref, remote.id))) return state;
  // The lease names the last commit that we had from the remote, so the push cannot overwrite the others.
  const push = pushArguments(config, ref, target, (await mergeBase(repo.git, ref.id, remote.id)) ?? ref.id);
  const divergence = refusal(
    `${ref.name} ${ahead === 0 ? "is behind" : "has diverged from"} ${remote.name}: ${ahead} ahead, ${behind} behind.`,
    `Take in those commits first (\`git pull --rebase\` on ${ref.name}), or rebase without them with --force.`,
  );
  return { ...state, push, divergence, onlyBehind: ahead === 0 };
}
