import { Failure } from "../runtime/failure.ts";
import { lastLines } from "../runtime/words.ts";
import type { Config } from "./config.ts";
import type { GitResult } from "./git.ts";
import { HEADS, REMOTES, type Ref } from "./refs.ts";
import { mapRef } from "./refspecs.ts";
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

/** A branch's name without its remote. */
export function branchOf(config: Config, { fullName, name }: Ref): string {
  if (!fullName.startsWith(REMOTES)) return name;
  return splitRemoteName(config, name)?.branch ?? name.slice(name.indexOf("/") + 1);
}

/** What a branch tracks, even where no refspec fetches it. The remote is "." for a local branch. */
export function trackedBranch(config: Config, name: string): RemoteBranch | undefined {
  const [remote, merge] = ["remote", "merge"].map((key) => config.get(`branch.${name}.${key}`));
  return remote && merge ? { remote, branch: merge.replace(HEADS, "") } : undefined;
}

/** Whether a plain `git fetch` keeps a remote-tracking branch for it under the usual name. */
export function isFetched(config: Config, { remote, branch }: RemoteBranch): boolean {
  return mapRef(config.all(`remote.${remote}.fetch`), HEADS + branch) === `${REMOTES}${remote}/${branch}`;
}

function trackingSetting({ remote, branch }: RemoteBranch): string {
  return `remote.${remote}.fetch=+${HEADS}${branch}:${REMOTES}${remote}/${branch}`;
}

/** `expected` is the only commit that the push may replace; with none, it replaces nothing. */
export function pushArguments(
  config: Config,
  { name, fullName }: Ref,
  { remote, branch }: RemoteBranch,
  expected: string | undefined,
): string[] {
  const isBranch = !branch.startsWith("refs/");
  const lease = expected === undefined ? [] : [`--force-with-lease=${branch}:${expected}`];
  const track = expected === undefined && isBranch && !trackedBranch(config, name) ? ["-u"] : [];
  // Both ends are spelt out, so that what was checked is what happens.
  return ["push", ...lease, ...track, remote, `${fullName}:${isBranch ? HEADS : ""}${branch}`];
}

/** Runs what `pushArguments` gave. The remote-tracking branch follows even where no refspec covers it. */
export function runPush({ git, config }: Repository, args: readonly string[]): Promise<GitResult> {
  const [remote = "", refspec = ""] = args.slice(-2);
  const branch = refspec.split(`:${HEADS}`)[1];
  const isUncovered = branch && config.remotes.includes(remote) && !isFetched(config, { remote, branch });
  return git.attempt(args, { config: isUncovered ? [trackingSetting({ remote, branch })] : [] });
}

function requireReached(remote: string, { code, stderr }: GitResult): void {
  if (code === 0) return;
  throw new Failure(
    `Could not fetch from ${remote}.`,
    "Check your network and credentials, or use what you already have with --no-fetch.",
    { output: lastLines(stderr, 8) },
  );
}

/** Fetches what the remote's refspecs cover, and the branches in `extra`. */
export async function fetchRemote({ git }: Repository, remote: string, extra: readonly string[]): Promise<void> {
  const config = extra.map((branch) => trackingSetting({ remote, branch }));
  requireReached(remote, await git.attempt(["fetch", "--quiet", "--no-recurse-submodules", "--", remote], { config }));
}

/** Asks the remote itself which branches it has, and which is its default. */
export async function listRemote(
  { git }: Repository,
  remote: string,
): Promise<{ head: string | undefined; branches: Set<string> }> {
  const result = await git.attempt(["ls-remote", "--symref", "--", remote, "HEAD", `${HEADS}*`]);
  requireReached(remote, result);
  const text = result.stdout.toString();
  const branches = [...text.matchAll(/^\w+\trefs\/heads\/(.+)$/gm)].flatMap(([, branch]) => branch ?? []);
  return { head: /^ref: refs\/heads\/(.+)\tHEAD$/m.exec(text)?.[1], branches: new Set(branches) };
}
