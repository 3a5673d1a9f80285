import type { Config } from "../git/config.ts";
import { HEADS, type Refs } from "../git/refs.ts";
import { isFetched, type RemoteBranch, trackedBranch } from "../git/remotes.ts";

const LEASE = "--force-with-lease";
const SHORT_ID = 12;

function isItsUpstream(config: Config, name: string, target: RemoteBranch): boolean {
  const tracked = trackedBranch(config, name);
  return tracked?.remote === target.remote && tracked.branch === target.branch;
}

/** The fewest words after `git push` that send just this branch to just this place. */
function destination(config: Config, refs: Refs, name: string, target: RemoteBranch): string[] | undefined {
  const { remote, branch } = target;
  const isMapped = ["push", "mirror"].some((key) => config.all(`remote.${remote}.${key}`).length > 0);
  if (branch !== name || isMapped || /^[-+]/.test(name)) return undefined;
  const mode = config.get("push.default") ?? "simple";
  if (!isItsUpstream(config, name, target))
    return /^(upstream|tracking)$/.test(mode) && trackedBranch(config, name) ? undefined : [remote, name];
  const chosen = config.get(`branch.${name}.pushRemote`) ?? config.get("remote.pushDefault") ?? remote;
  const isImplied = refs.head?.name === name && chosen === remote && /^(simple|current|upstream|tracking)$/.test(mode);
  return isImplied ? [] : [remote, name];
}

/**
 * The arguments from `pushArguments`, as short as they can be for a person to type while doing the same, as safely.
 * A lease with no id trusts the last fetch, which an editor may make unseen; --force-if-includes covers that.
 */
export function shortPush(config: Config, refs: Refs, args: readonly string[]): string[] {
  const [remote = "", refspec = ""] = args.slice(-2);
  const [name = "", branch] = refspec.slice(HEADS.length).split(`:${HEADS}`);
  if (branch === undefined) return [...args];
  const target = { remote, branch };
  const place = destination(config, refs, name, target);
  const seen = isFetched(config, target) ? refs.remote(`${remote}/${branch}`)?.id : undefined;
  const options = args.slice(0, -2).flatMap((option) => {
    if (!option.startsWith(LEASE)) return option;
    const idAt = option.lastIndexOf(":") + 1;
    if (!place || option.slice(idAt) !== seen) return option.slice(0, idAt + SHORT_ID);
    return [LEASE, "--force-if-includes"];
  });
  return [...options, ...(place ?? [remote, refspec])];
}
