import { entryAt } from "../runtime/files.ts";
import type { Git, GitResult } from "./git.ts";
import { HEADS } from "./refs.ts";
import { listTracked } from "./staging.ts";

/** Keeps our moves out of the "checkout: moving from" entries that `git switch -` goes by. */
const OUR_MOVE = { env: { GIT_REFLOG_ACTION: "ai-rebase" } };
const SWITCH = ["switch", "--quiet", "--no-overwrite-ignore"];

/** Carries uncommitted changes along. If it would overwrite any, it changes nothing and fails. */
export function tryDetach(git: Git, commit: string): Promise<GitResult> {
  return git.attempt([...SWITCH, "--detach", commit], OUR_MOVE);
}

export function trySwitch(git: Git, branch: string): Promise<GitResult> {
  return git.attempt([...SWITCH, "--no-guess", "--", branch], OUR_MOVE);
}

/** For a branch that is at the checked-out commit, so that no file needs to be looked at. */
export async function attachHead(git: Git, branch: string): Promise<void> {
  await git.bytes(["symbolic-ref", "-m", `ai-rebase: returning to ${branch}`, "HEAD", HEADS + branch]);
}

export async function hasUncommittedWork(git: Git): Promise<boolean> {
  const status = ["status", "--porcelain", "-z", "--untracked-files=normal", "--ignore-submodules=all"];
  return (await git.bytes(status)).length > 0;
}

export async function uncommittedAmong(git: Git, paths: readonly string[]): Promise<string[]> {
  const status = await git.text(["status", "--porcelain", "-z", "--no-renames", "--untracked-files=all"]);
  const uncommitted = new Set(status.split("\0").map((entry) => entry.slice("XY ".length)));
  return paths.filter((path) => uncommitted.has(path));
}

export interface Stash {
  /** Such as `stash@{0}`. */
  selector: string;
  id: string;
}

export async function findStash(git: Git, name: string): Promise<Stash | undefined> {
  // Counted here, since log.date turns the selector that git prints into a date.
  const lines = await git.lines(["stash", "list", "--format=%H %gs"]);
  const index = lines.findIndex((line) => line.endsWith(`: ${name}`));
  return index < 0 ? undefined : { selector: `stash@{${index}}`, id: lines[index]?.split(" ", 1)[0] ?? "" };
}

export async function pushStash(git: Git, name: string, { untracked }: { untracked: boolean }): Promise<void> {
  await git.bytes(["stash", "push", ...(untracked ? ["--include-untracked"] : []), "--message", name]);
}

export function tryApplyStash(git: Git, { id }: Stash, { staging }: { staging: boolean }): Promise<GitResult> {
  return git.attempt(["stash", "apply", "--quiet", ...(staging ? ["--index"] : []), id]);
}

export async function dropStash(git: Git, { selector }: Stash): Promise<void> {
  await git.bytes(["stash", "drop", "--quiet", selector]);
}

/** The untracked files of a stash that are not untracked files in the work tree. */
export async function listUnrestored(git: Git, { id }: Stash): Promise<string[]> {
  const stashed = await git.attempt(["ls-tree", "-r", "-z", "--name-only", "--full-tree", `${id}^3`]);
  const paths = stashed.stdout.toString().split("\0").filter(Boolean);
  if (paths.length === 0) return [];
  const tracked = await listTracked(git);
  return paths.filter((path) => tracked.has(path) || entryAt(git.folder, path)?.isDirectory() !== false);
}
