import { listCommits } from "../../git/commits.ts";
import type { Git } from "../../git/git.ts";
import { isWritten, readReflogs } from "../../git/reflog.ts";
import { deleteBranches, type Ref, Refs, requireBranch } from "../../git/refs.ts";
import { allBackups, backupsOf, isBackup } from "../../publish/backups.ts";
import { changedMeanwhile } from "../../publish/meanwhile.ts";
import { refuseUnfinishedRun } from "../../publish/unfinished.ts";
import type { Session } from "../../store/session.ts";

export interface DeletedBackups {
  /** Undefined for those of every branch. */
  branch: string | undefined;
  found: Ref[];
  deleted: Ref[];
}

/** Such a branch is named like a backup, but has become someone's only copy. */
async function withOwnWork(git: Git, refs: Refs, backups: readonly Ref[]): Promise<Ref[]> {
  if (backups.length === 0) return [];
  const logs = await readReflogs(
    git,
    backups.map(({ fullName }) => fullName),
  );
  const elsewhere = refs.all.filter(({ name }) => !isBackup(name)).map(({ id }) => `^${id}`);
  const workedOn: Ref[] = [];
  for (const backup of backups) {
    const wasWrittenOn = logs.get(backup.fullName)?.some(isWritten);
    if (wasWrittenOn && (await listCommits(git, [backup.id, ...elsewhere])).length > 0) workedOn.push(backup);
  }
  return workedOn;
}

export async function deleteBackups(
  { repo, reporter }: Session,
  { all }: { all: boolean },
  confirm: (backups: readonly Ref[]) => Promise<boolean>,
): Promise<DeletedBackups> {
  refuseUnfinishedRun(repo);
  const refs = await Refs.read(repo.git);
  const branch = all ? undefined : (await requireBranch(repo.git, refs)).name;
  const found = branch === undefined ? allBackups(refs) : backupsOf(refs, branch);
  for (const { name, workTree } of found)
    if (workTree) reporter.warn(`${name} is checked out in ${workTree}, so it stays.`);
  const workedOn = await withOwnWork(repo.git, refs, found);
  for (const { name } of workedOn)
    reporter.warn(`${name} has commits that were made on it and are nowhere else, so it stays.`);
  const free = found.filter((backup) => !backup.workTree && !workedOn.includes(backup));
  const deleted = free.length > 0 && (await confirm(free)) ? free : [];
  const now = deleted.length > 0 ? await Refs.read(repo.git) : refs;
  const moved = deleted.find(({ name, id }) => now.local(name)?.id !== id);
  if (moved) throw changedMeanwhile(`${moved.name} moved`);
  await deleteBranches(
    repo.git,
    deleted.map((backup) => backup.name),
  );
  return { branch, found, deleted };
}
