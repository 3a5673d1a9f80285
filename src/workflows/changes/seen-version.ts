// Which version of a branch its reviewers saw, and what that version was based on.

import type { Branch } from "../../branches/branch.ts";
import { isLongLived } from "../../branches/long-lived.ts";
import { pushTargets } from "../../branches/push-target.ts";
import { readReflogs, withStart } from "../../git/reflog.ts";
import type { Ref } from "../../git/refs.ts";
import { resolveCommit, resolveName } from "../../git/refs.ts";
import { branchOf } from "../../git/remotes.ts";
import type { Repository } from "../../git/repository.ts";
import { Journal } from "../../publish/journal.ts";
import { unique } from "../../runtime/collections.ts";
import { refusal } from "../../runtime/failure.ts";

const MOST_VERSIONS = 200;

export interface SeenVersion {
  id: string;
  source: "named" | "pushed" | "run";
  /** What was typed, or the remote-tracking branch that had it. */
  name: string | undefined;
}

/** Where a ref has been, newest first. */
async function versionsOf({ git }: Repository, { fullName, id }: Ref): Promise<string[]> {
  const log = (await readReflogs(git, [fullName])).get(fullName) ?? [];
  return unique([id, ...(await withStart(git, fullName, log)).map((entry) => entry.id)]).slice(0, MOST_VERSIONS);
}

async function findPushed(repo: Repository, { ref, refs, upstream }: Branch): Promise<SeenVersion | undefined> {
  for (const { remote, branch } of pushTargets(repo.config, ref.name)) {
    const copy = refs.remote(`${remote}/${branch}`);
    const isAnother = branch !== ref.name && (copy?.name === upstream?.name || isLongLived(repo.config, branch));
    if (!copy || isAnother) continue;
    const id = (await versionsOf(repo, copy)).find((version) => version !== ref.id);
    return id === undefined ? undefined : { id, source: "pushed", name: copy.name };
  }
  return undefined;
}

async function findBeforeLastRun(repo: Repository, { ref }: Branch): Promise<SeenVersion | undefined> {
  const move = new Journal(repo).movesOf(ref.name).findLast(({ from }) => from !== ref.id);
  const id = move && (await resolveCommit(repo.git, move.from));
  return id === undefined ? undefined : { id, source: "run", name: undefined };
}

export async function findSeenVersion(
  repo: Repository,
  branch: Branch,
  named: string | undefined,
): Promise<SeenVersion> {
  if (named !== undefined)
    return { id: (await resolveName(repo.git, branch.refs, named)).id, source: "named", name: named };
  const found = (await findPushed(repo, branch)) ?? (await findBeforeLastRun(repo, branch));
  if (found) return found;
  throw refusal(
    `No earlier version of ${branch.ref.name} is known: none that differs was pushed, and ai-rebase has not changed it.`,
    "Name the commit that the reviewers saw with --since.",
  );
}

/**
 * Where an earlier version left its upstream. A parent branch may have been rewritten since, so its own earlier versions
 * count too. Those of a local trunk do not, as work is often committed there first and then moved to a branch.
 */
export async function findOldBase(
  repo: Repository,
  { refs, upstream, base, commits }: Branch,
  since: string,
): Promise<string | undefined> {
  const named = upstream && (refs.local(upstream.name) ?? refs.remote(upstream.name));
  const name = named && branchOf(repo.config, named);
  const isTrunk = name === undefined || isLongLived(repo.config, name);
  const copies = refs.all.filter(
    (ref) => branchOf(repo.config, ref) === name && !(isTrunk && ref === refs.local(name)),
  );
  const logs = await Promise.all(copies.map(async (ref) => (isTrunk && ref !== named ? [] : versionsOf(repo, ref))));
  const own = new Set(commits.map(({ id }) => id));
  const tips = unique([upstream?.id ?? [], base ?? [], ...logs].flat()).filter((id) => !own.has(id));
  return repo.git.query(["merge-base", since, ...tips]);
}
