import type { Branch } from "../branches/branch.ts";
import { branchesHolding } from "../branches/protection.ts";
import type { Commit } from "../git/commits.ts";
import type { Ref } from "../git/refs.ts";
import { REMOTES } from "../git/refs.ts";
import { isBackup } from "../publish/backups.ts";
import { listOf } from "../runtime/words.ts";
import type { Session } from "../store/session.ts";

/** Warns about the other branches that hold commits which are being replaced, and gives them. */
export async function warnAboutHolders(
  { repo, reporter }: Session,
  branch: Branch,
  replaced: readonly Commit[],
  isExempt: (ref: Ref) => boolean,
): Promise<Ref[]> {
  const others = branch.refs.all.filter(
    (ref) => !branch.tips.includes(ref) && ref.name !== branch.upstream?.name && !isBackup(ref.name) && !isExempt(ref),
  );
  const holders = (others.length > 0 ? await branchesHolding(repo, branch.refs, replaced) : []).filter((ref) =>
    others.includes(ref),
  );
  const names = (remote: boolean) =>
    listOf(holders.filter((ref) => ref.fullName.startsWith(REMOTES) === remote).map((ref) => ref.name));
  if (names(true))
    reporter.warn(`Some of these commits are already pushed to ${names(true)}, so the next push needs force.`);
  if (names(false))
    reporter.warn(
      `Some of these commits are also on ${names(false)}, which will not move. \`ai-rebase sync\` restacks branches.`,
    );
  return holders;
}
