import type { Commit } from "../git/commits.ts";
import { readReflogs } from "../git/reflog.ts";
import { REMOTES, type Ref, type Refs } from "../git/refs.ts";
import { branchOf } from "../git/remotes.ts";
import type { Repository } from "../git/repository.ts";
import { isBackup } from "../publish/backups.ts";
import { unique } from "../runtime/collections.ts";
import { type Failure, refusal } from "../runtime/failure.ts";
import { count } from "../runtime/words.ts";
import { isUser } from "./authorship.ts";
import { isLongLived, isProtectedBySetting } from "./long-lived.ts";
import { pushTargets } from "./push-target.ts";

/** Each remote's default and long-lived branches, and the unpushed ones that `ai-rebase.protect` covers. */
export function protectedBranches({ config }: Repository, refs: Refs): Ref[] {
  const remote = refs.all
    .filter((ref) => ref.fullName.startsWith(REMOTES))
    .filter(
      (ref) =>
        branchOf(config, ref) === "HEAD" ||
        isLongLived(config, branchOf(config, ref)) ||
        isProtectedBySetting(config, ref.name),
    )
    .flatMap((ref) => refs.get(ref.fullName) ?? []);
  const pushed = new Set(remote.map((ref) => branchOf(config, ref)));
  const local = refs.branches.filter(
    ({ name }) => isProtectedBySetting(config, name) && !pushed.has(name) && !isBackup(name),
  );
  return unique([...remote, ...local]);
}

/** The refusal to rewrite a pushed branch whose `commits` are all other people's. */
export async function findForeign(
  repo: Repository,
  refs: Refs,
  ref: Ref,
  commits: readonly Commit[],
): Promise<Failure | undefined> {
  const { config, git } = repo;
  if (commits.length === 0 || commits.some(({ author }) => isUser(config, author))) return undefined;
  const names = pushTargets(config, ref.name).map(({ remote, branch }) => `${remote}/${branch}`);
  const copies = refs.all.filter(
    (other) =>
      other.fullName.startsWith(REMOTES) &&
      (names.includes(other.name) || other.fullName === ref.upstream || branchOf(config, other) === ref.name),
  );
  const holder =
    copies.length > 0 && (await branchesHolding(repo, refs, commits)).find((each) => copies.includes(each));
  if (!holder) return undefined;
  // A backport keeps its author, and is still the work of whoever picked it.
  const log = (await readReflogs(git, [ref.fullName])).get(ref.fullName) ?? [];
  if (log.some(({ action }) => /^(cherry-pick|am|commit \(cherry-pick\)):/.test(action))) return undefined;
  return refusal(
    `${ref.name} is pushed to ${holder.name}, and none of its commits is yours.`,
    "Others may be working on it. Ask its author, or pass --force if you mean it.",
  );
}

/** The local and remote branches that hold any of these commits. */
export async function branchesHolding({ git }: Repository, refs: Refs, commits: readonly Commit[]): Promise<Ref[]> {
  // A branch that holds a commit holds its ancestors, so asking about the oldest ones is enough.
  const ids = new Set(commits.map((commit) => commit.id));
  const oldest = commits.filter((commit) => !commit.parents.some((parent) => ids.has(parent)));
  if (oldest.length === 0) return [];
  const filters = oldest.map(({ id }) => `--contains=${id}`);
  const names = await git.lines(["for-each-ref", "--format=%(refname)", ...filters, "refs/heads/", "refs/remotes/"]);
  return unique(names.flatMap((name) => refs.get(name) ?? []));
}

/** The refusal to rewrite commits that others build on; undefined when there are none among `commits`. */
export async function findProtected(
  repo: Repository,
  refs: Refs,
  commits: readonly Commit[],
): Promise<Failure | undefined> {
  const shared = protectedBranches(repo, refs);
  if (shared.length === 0 || commits.length === 0) return undefined;
  const input = [...commits.map(({ id }) => id), ...shared.map(({ id }) => `^${id}`), ""].join("\n");
  const unshared = new Set(await repo.git.lines(["rev-list", "--stdin"], { input }));
  const published = commits.filter(({ id }) => !unshared.has(id));
  const holder = (await branchesHolding(repo, refs, published)).find((ref) => shared.includes(ref));
  return (
    holder &&
    refusal(
      `This would rewrite ${count(published.length, "commit")} already on ${holder.name}, a protected branch.`,
      `Others may have built on them. If your work starts from ${holder.name}, name that; or pass --force if you mean it.`,
    )
  );
}
