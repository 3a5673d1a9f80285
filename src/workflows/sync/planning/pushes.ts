import { Parents } from "../../../branches/parents.ts";
import { findForeign } from "../../../branches/protection.ts";
import { type RemoteState, readRemoteState } from "../../../branches/remote-state.ts";
import { isMerge } from "../../../git/commits.ts";
import type { Git } from "../../../git/git.ts";
import { readReflogs } from "../../../git/reflog.ts";
import { HEADS, type Ref } from "../../../git/refs.ts";
import type { Repository } from "../../../git/repository.ts";
import type { Journal } from "../../../publish/journal.ts";
import type { Failure } from "../../../runtime/failure.ts";
import type { Session } from "../../../store/session.ts";
import type { SyncOptions } from "../contract.ts";
import { hasBranchLanded } from "./landed.ts";
import type { SyncPlan } from "./plan.ts";
import type { BranchPlan } from "./plan-branch.ts";

export interface Pushes {
  remotes: Map<BranchPlan, RemoteState>;
  /** The remote branches that were merged and deleted. */
  merged: Map<BranchPlan, string>;
  /** The reasons not to go on that --force overrides. */
  objections: Failure[];
}

/** A branch that was made afresh under an old name has never been where the remote one was. */
async function isNamesake({ git }: Repository, branch: string, remote: Ref): Promise<boolean> {
  const logs = await readReflogs(git, [HEADS + branch, remote.fullName]);
  const own = logs.get(HEADS + branch) ?? [];
  const pushed = new Set([remote, ...(logs.get(remote.fullName) ?? [])].map(({ id }) => id));
  const isWhole = own.at(-1)?.action.startsWith("branch: Created") === true;
  return isWhole && !own.slice(0, -1).some(({ id }) => pushed.has(id));
}

async function wasMergedAndDeleted(
  repo: Repository,
  scratchGit: Git,
  plan: SyncPlan,
  { name: branch, commits, landed }: BranchPlan,
  { id, name, isTracked }: RemoteState,
): Promise<boolean> {
  const lastSeen: Ref | undefined = plan.lastSeen.remote(name);
  if (id !== undefined || !(lastSeen || isTracked)) return false;
  if (commits.every(isMerge) || landed.some((commit) => commit.id === lastSeen?.id)) return true;
  if (!isTracked && lastSeen && (await isNamesake(repo, branch, lastSeen))) return false;
  if (new Parents(repo).of(branch)?.mergedAs === name) return true;
  return lastSeen ? hasBranchLanded(scratchGit, lastSeen.id, plan.base.id) : landed.length > 0;
}

/** Decides where each branch of the stack would be pushed, and which must not be. */
export async function planPushes(
  session: Session,
  scratchGit: Git,
  journal: Journal,
  plan: SyncPlan,
  { force, push }: SyncOptions,
): Promise<Pushes> {
  const { repo, reporter } = session;
  const { refs, base, fetched } = plan;
  const pushes: Pushes = { remotes: new Map(), merged: new Map(), objections: [] };
  for (const branch of plan.branches.filter(({ action }) => action === "rebase" || action === "stay")) {
    const ref = refs.local(branch.name);
    const remote = ref && (await readRemoteState(repo, journal, refs, ref, { bases: base.refs, fetched }));
    const moves = branch.action === "rebase";
    // A branch that is merely behind its remote, and stays where it is, has nothing to push or to lose.
    if (!ref || !remote || (!moves && remote.onlyBehind)) continue;
    const foreign = await findForeign(repo, refs, ref, branch.commits);
    pushes.objections.push(...[moves ? foreign : undefined, remote.divergence].flatMap((each) => each ?? []));
    const withhold = (reason: string) => {
      if (push !== false && (moves || remote.id !== ref.id)) reporter.warn(`${ref.name} will not be pushed: ${reason}`);
    };
    if (await wasMergedAndDeleted(repo, scratchGit, plan, branch, remote)) {
      pushes.merged.set(branch, remote.name);
      withhold(`${remote.name} was merged and deleted. Use \`git push\` if you want it back.`);
    } else if (!force && (remote.isProtected || foreign))
      withhold(`${remote.name} is shared with others. Add --force to push it anyway.`);
    else pushes.remotes.set(branch, remote);
  }
  return pushes;
}
