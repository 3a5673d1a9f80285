import type { Config } from "../git/config.ts";
import { HEADS } from "../git/refs.ts";
import { mapRef } from "../git/refspecs.ts";
import { defaultRemote, type RemoteBranch, trackedBranch } from "../git/remotes.ts";

/** `branch` is a full name where the settings point outside `refs/heads/`, as Gerrit's `refs/for/main` does. */
function targetOn(config: Config, name: string, remote: string): RemoteBranch {
  const refspecs = config
    .all(`remote.${remote}.push`)
    .map((refspec) => refspec.replace(/^\+?(HEAD|@)(?=:|$)/, () => HEADS + name));
  const mapped = mapRef(refspecs, HEADS + name);
  if (mapped) return { remote, branch: mapped.startsWith(HEADS) ? mapped.slice(HEADS.length) : mapped };
  const tracked = trackedBranch(config, name);
  const followsUpstream = /^(upstream|tracking)$/.test(config.get("push.default") ?? "");
  return followsUpstream && tracked?.remote === remote ? tracked : { remote, branch: name };
}

/**
 * Where a branch may be pushed, best first: where `git push` would send it, then under its own name. One that was
 * made from `upstream/main` tracks that, and is not sent to that remote unless a setting says so.
 */
export function pushTargets(config: Config, name: string): RemoteBranch[] {
  const chosen = config.get(`branch.${name}.pushRemote`) ?? config.get("remote.pushDefault");
  const tracked = trackedBranch(config, name);
  const onTracked = tracked && config.remotes.includes(tracked.remote) && targetOn(config, name, tracked.remote);
  const tracksItsCopy = onTracked && chosen === undefined && onTracked.branch === tracked.branch;
  const remote = chosen ?? defaultRemote(config, name);
  return [
    ...(tracksItsCopy ? [onTracked] : []),
    ...(remote === undefined ? [] : [targetOn(config, name, remote), { remote, branch: name }]),
  ];
}
