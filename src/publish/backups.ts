import type { Ref, Refs } from "../git/refs.ts";
import { shortId } from "../runtime/words.ts";

const BACKUP_NAME = /^(.+)-backup-(\d{14})(?:-\d+)?$/;

export function backupName(branch: string, backupId: string): string {
  return `${branch}-backup-${backupId}`;
}

export function isBackup(name: string): boolean {
  return BACKUP_NAME.test(name);
}

export function backupsOf(refs: Refs, branch: string): Ref[] {
  return refs.branches.filter((ref) => BACKUP_NAME.exec(ref.name)?.[1] === branch);
}

export function allBackups(refs: Refs): Ref[] {
  return refs.branches.filter(({ name }) => isBackup(name));
}

function stampOf(time: Date): string {
  return time.toISOString().replace(/\D/g, "").slice(0, 14);
}

export function wasMadeSince({ name }: Ref, time: Date): boolean {
  return (BACKUP_NAME.exec(name)?.[2] ?? "") >= stampOf(time);
}

/** When the run with this id began to move branches. */
export function timeOf(backupId: string): Date | undefined {
  const time = new Date(backupId.replace(/^(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)(\d\d)(-\d+)?$/, "$1-$2-$3T$4:$5:$6Z"));
  return Number.isNaN(time.getTime()) ? undefined : time;
}

/** The time in UTC, with a suffix if `isTaken` says that this second is used. */
export function newBackupId(now: Date, isTaken: (backupId: string) => boolean): string {
  const stamp = stampOf(now);
  let backupId = stamp;
  for (let suffix = 2; isTaken(backupId); suffix++) backupId = `${stamp}-${suffix}`;
  return backupId;
}

/** Tools such as `git history` and `git rebase --update-refs` rewrite every branch that holds a commit, backups too. */
export function describeMovedBackups(
  refs: Refs,
  runs: readonly { id: string; moves: readonly { branch: string; from: string }[] }[],
): string[] {
  return runs.flatMap(({ id, moves }) =>
    moves.flatMap(({ branch, from }) => {
      const backup = refs.local(backupName(branch, id));
      if (!backup || backup.id === from) return [];
      return `The backup ${backup.name} has been moved by something else. It was made at ${shortId(from)}.`;
    }),
  );
}
