import { Failure } from "../base/failure.ts";
import { readIfPresent } from "../base/files.ts";
import { lastLines } from "../base/words.ts";
import type { Config } from "./config.ts";
import { REMOTES, type Ref } from "./refs.ts";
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
 * The remote that a branch is pushed to, always under its own name. One that was made from `upstream/main` tracks
 * that, and must neither overwrite it nor be sent to its remote.
 */
export function pushRemote(config: Config, ref: Ref, bases: readonly Ref[]): string | undefined {
  const tracked = ref.upstream.startsWith(REMOTES) ? splitRemoteName(config, ref.upstream) : undefined;
  const tracksItsCopy = tracked?.branch === ref.name && !bases.some((base) => base.fullName === ref.upstream);
  const chosen = config.get(`branch.${ref.name}.pushRemote`) ?? config.get("remote.pushDefault");
  return chosen ?? (tracksItsCopy ? tracked.remote : defaultRemote(config, ref.name));
}

/** `expected` is the only commit that the push may replace; undefined says that the branch must be new. */
export function pushArguments({ name, fullName }: Ref, remote: string, expected: string | undefined): string[] {
  const lease = `--force-with-lease=${name}:${expected}`;
  // Both ends are spelt out: given a bare name, push.default or remote.*.push could send it to another branch.
  return ["push", expected === undefined ? "-u" : lease, remote, `${fullName}:${fullName}`];
}

/** Fetches, and gives the full names of the remote-tracking branches that the remote still has. */
export async function fetchRemote({ git, gitDir }: Repository, remote: string): Promise<string[]> {
  const result = await git.attempt(["fetch", "--quiet", "--no-recurse-submodules", "--", remote]);
  if (result.code !== 0) {
    throw new Failure(
      `Could not fetch from ${remote}.`,
      "Check your network and credentials, or use what you already have with --no-fetch.",
      { output: lastLines(result.stderr, 8) },
    );
  }
  const fetched = (readIfPresent(gitDir, "FETCH_HEAD") ?? "").matchAll(/\tbranch '(\S+)' of /g);
  return [...fetched].map(([, branch]) => `${REMOTES}${remote}/${branch}`);
}

/** Asks the remote itself which branch is its default. */
export async function askDefaultBranch({ git }: Repository, remote: string): Promise<string | undefined> {
  const { stdout } = await git.attempt(["ls-remote", "--symref", "--", remote, "HEAD"]);
  return /^ref: refs\/heads\/(.+)\tHEAD$/m.exec(stdout.toString())?.[1];
}
