import { REMOTES, type Ref, Refs } from "../git/refs.ts";
import { branchOf, fetchRemote, isFetched, listRemote, splitRemoteName, trackedBranch } from "../git/remotes.ts";
import { unique } from "../runtime/collections.ts";
import type { Session } from "../store/session.ts";
import { isLongLived } from "./long-lived.ts";

/** The branches here, and what the remotes that were asked said about theirs. */
export interface RemoteView {
  refs: Refs;
  /** Leaves out the branches that turned out to be deleted on their remote. */
  live: Refs;
  /** Each remote that was fetched, with the name of its default branch. */
  fetched: ReadonlyMap<string, string | undefined>;
}

/**
 * Fetches without pruning. A bare or single-branch clone has no refspec for branches that matter here, so those are
 * asked for too: `named`, and the copies and upstreams of local branches.
 */
export async function fetchInto(
  { repo, reporter }: Session,
  view: RemoteView,
  remote: string,
  named: string | undefined,
): Promise<RemoteView> {
  const { config } = repo;
  // No spinner: it would draw over a request for a password.
  reporter.note(`Fetching ${remote}.`);
  const { head, branches } = await listRemote(repo, remote);
  const isThere = (ref: Ref) =>
    ref.fullName.startsWith(REMOTES) && splitRemoteName(config, ref.name)?.remote === remote;
  const covered = [...branches].filter((branch) => isFetched(config, { remote, branch }));
  const wanted = unique([
    named && (splitRemoteName(config, named)?.branch ?? named),
    // A clone of just one release line is not made to download the main one.
    covered.some((branch) => isLongLived(config, branch)) && !view.refs.remote(`${remote}/HEAD`) ? undefined : head,
    ...view.refs.branches.flatMap(({ name }) => [name, trackedBranch(config, name)?.branch]),
    ...view.refs.all.filter(isThere).map((ref) => branchOf(config, ref)),
  ]).flatMap((branch) => (branch && branches.has(branch) && !isFetched(config, { remote, branch }) ? [branch] : []));
  await fetchRemote(repo, remote, config.all(`remote.${remote}.fetch`).length === 0 ? ["*"] : wanted);

  const refs = await Refs.read(repo.git);
  const isGone = (ref: Ref) =>
    isThere(ref)
      ? !ref.target && !branches.has(branchOf(config, ref))
      : view.refs.get(ref.fullName) && !view.live.get(ref.fullName);
  return { refs, live: refs.without(refs.all.filter(isGone)), fetched: new Map(view.fetched).set(remote, head) };
}
