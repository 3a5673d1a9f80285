import picomatch from "picomatch";
import type { Config } from "../git/config.ts";

export const TRUNK_NAMES = ["main", "master"];

/** Where several fit equally well, a branch is taken to have grown from the first. */
const SHARED_NAMES = [...TRUNK_NAMES, "trunk", "develop", "development", "devel", "dev", "staging", "production"];

/** `release/2.0`, `release-1.x`, `stable`, `v1.2` and `7-1-stable`, but not `release-notes`. */
const RELEASE_LINES = [
  /^releases?\/./,
  /^(releases?|stable|support|maint|maintenance)([-/_]v?\d[\d.x_-]*)?$/,
  /^v?\d+(\.(\d+|x))+$/,
  /^v?\d[\d.x-]*-(stable|maintenance|release|lts)$/,
];

/** Whether a glob in `ai-rebase.protect` covers the branch. As in a refspec, `*` also matches a slash. */
export function isProtectedBySetting(config: Config, branch: string): boolean {
  const globs = config.all("ai-rebase.protect").flatMap((value) => value.split(/\s+/).filter(Boolean));
  return globs.length > 0 && picomatch.isMatch(branch, globs, { bash: true, nonegate: true });
}

/** Whether a branch of this name, given without its remote, is one that a team builds on. */
export function isLongLived(config: Config, branch: string): boolean {
  return (
    SHARED_NAMES.includes(branch) ||
    RELEASE_LINES.some((pattern) => pattern.test(branch)) ||
    isProtectedBySetting(config, branch)
  );
}

/** Sorts the main lines before release lines. */
export function seniority(branch: string): number {
  return SHARED_NAMES.includes(branch) ? SHARED_NAMES.indexOf(branch) : SHARED_NAMES.length;
}
