import { Failure } from "../base/failure.ts";
import { lastLines } from "../base/words.ts";
import type { Config } from "./config.ts";
import { HEADS, REMOTES, type Ref, type Refs } from "./refs.ts";
import type { Repository } from "./repository.ts";

/** A branch on a remote, whether or not it exists there yet. */
export interface RemoteBranch {
  remote: string;
  branch: string;
}

/** The remote that a branch belongs with when nothing says otherwise. */
export function defaultRemote(config: Config, branch: string): string | undefined {
  const { remotes } = config;
  return ["origin", config.get(`branch.${branch}.remote`), remotes[0]].find((name) => name && remotes.includes(name));
}

/** Parts `origin/main`, given with or without `refs/remotes/`. A remote's name may itself hold a slash. */
export function splitRemoteName(config: Config, name: string): RemoteBranch | undefined {
  const short = name.replace(REMOTES, "");
  const remote = config.remotes.filter((known) => short.startsWith(`${known}/`)).sort((a, b) => b.length - a.length)[0];
  return remote === undefined ? undefined : { remote, branch: short.slice(remote.length + 1) };
}

/**
 * Where a branch is pushed: under its own name, as a branch that was made from `origin/main` tracks that and must
 * not overwrite it. Only `push.default=upstream` sends it to another name, and never to one of `bases`.
 */
export function pushTarget(
  { config }: Repository,
  refs: Refs,
  ref: Ref,
  bases: readonly Ref[],
): RemoteBranch | undefined {
  const tracked = ref.upstream.startsWith(REMOTES) ? splitRemoteName(config, ref.upstream) : undefined;
  const tracksBase = bases.some((base) => base.fullName === ref.upstream);
  const chosen = config.get(`branch.${ref.name}.pushRemote`) ?? config.get("remote.pushDefault");
  const remote = chosen ?? (tracksBase ? undefined : tracked?.remote) ?? defaultRemote(config, ref.name);
  if (remote === undefined) return undefined;
  const followsUpstream = /^(upstream|tracking)$/.test(config.get("push.default") ?? "");
  const renamed = followsUpstream && tracked?.remote === remote && !tracksBase && !refs.local(tracked.branch);
  return { remote, branch: renamed ? tracked.branch : ref.name };
}

/** `expected` is the only commit that the push may replace; undefined says that the branch must be new. */
export function pushArguments(ref: Ref, target: RemoteBranch, expected: string | undefined): string[] {
  const lease = `--force-with-lease=${target.branch}:${expected}`;
  // Both ends are spelt out: given a bare name, push.default or remote.*.push could send it to another branch.
  const refspec = `${HEADS}${ref.name}:${HEADS}${target.branch}`;
  return ["push", expected === undefined ? "-u" : lease, target.remote, refspec];
}

export async function fetchRemote({ git }: Repository, remote: string): Promise<void> {
  const result = await git.attempt(["fetch", "--quiet", "--no-recurse-submodules", "--", remote]);
  if (result.code === 0) return;
  throw new Failure(
    `Could not fetch from ${remote}.`,
    "Check your network and credentials, or use what you already have with --no-fetch.",
    { output: lastLines(result.stderr, 8) },
  );
}

/** Asks the remote itself which branch is its default. */
export async function askDefaultBranch({ git }: Repository, remote: string): Promise<string | undefined> {
  const { stdout } = await git.attempt(["ls-remote", "--symref", "--", remote, "HEAD"]);
  return /^ref: refs\/heads\/(.+)\tHEAD$/m.exec(stdout.toString())?.[1];
}
