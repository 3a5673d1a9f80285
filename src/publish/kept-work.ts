// The one way to keep what the user made from a step that would discard it. Finding changes nothing, so a preview
// can name each thing and its place.
import { mkdirSync, promises, renameSync } from "node:fs";
import { dirname, join } from "node:path";
import { Refs } from "../git/refs.ts";
import type { Repository } from "../git/repository.ts";
import { narrowSnapshot, type Snapshot, stashSnapshot } from "../git/snapshot.ts";
import { errorCode } from "../runtime/failure.ts";
import { entryAt } from "../runtime/files.ts";
import { listOf } from "../runtime/words.ts";
import type { Session } from "../store/session.ts";
import { storeDir } from "../store/stored-file.ts";
import { backupName, backupsOf, newBackupId } from "./backups.ts";
import { createBackup } from "./publisher.ts";

/** `place` is a backup branch, the name of a stash, or a folder. */
export type KeptWork = { place: string } & (
  | { kind: "commits"; branch: string; tip: string; absorbed?: boolean }
  | { kind: "edits"; paths: string[]; snapshot: Snapshot }
  | { kind: "files"; paths: string[] }
);

/** The commits at `tip`, unless a backup of the branch is there already. */
export async function commitsToKeep(repo: Repository, branch: string, tip: string, now: Date): Promise<KeptWork[]> {
  const refs = await Refs.read(repo.git);
  if (backupsOf(refs, branch).some(({ id }) => id === tip)) return [];
  const backupId = newBackupId(now, (id) => refs.local(backupName(branch, id)) !== undefined);
  return [{ kind: "commits", branch, tip, place: backupName(branch, backupId) }];
}

export function editsToKeep(snapshot: Snapshot, paths: string[], label: string, now: Date): KeptWork[] {
  return paths.length > 0 ? [{ kind: "edits", paths, snapshot, place: `ai-rebase ${label} ${now.toISOString()}` }] : [];
}

/** Untracked files are moved rather than stashed, which keeps their permissions and any repository among them. */
export function filesToKeep(repo: Repository, paths: string[], now: Date): KeptWork[] {
  const folder = (id: string) => join(storeDir(repo), "kept", id);
  const place = folder(newBackupId(now, (id) => entryAt(folder(id)) !== undefined));
  return paths.length > 0 ? [{ kind: "files", paths, place }] : [];
}

/** Completes "Your … are kept" or "… will be kept". */
export function describeKeptWork(item: KeptWork): { what: string; where: string } {
  const { place } = item;
  if (item.kind === "commits")
    return {
      what: `${item.absorbed ? "absorbed changes" : "resolutions and commits"} on ${item.branch}`,
      where: `in the branch ${place}`,
    };
  const paths = listOf(item.paths);
  if (item.kind === "edits") return { what: `changes to ${paths}`, where: `in the stash "${place}"` };
  return { what: `untracked files in the way (${paths})`, where: `in ${place}` };
}

async function move(from: string, to: string): Promise<void> {
  mkdirSync(dirname(to), { recursive: true });
  try {
    renameSync(from, to);
  } catch (error) {
    // A linked work tree may be on another disk than its git directory.
    if (errorCode(error) !== "EXDEV") throw error;
    await promises.cp(from, to, { recursive: true, preserveTimestamps: true, verbatimSymlinks: true });
    await promises.rm(from, { recursive: true });
  }
}

export async function keep({ repo, reporter, tempDir }: Session, keptWork: readonly KeptWork[]): Promise<void> {
  for (const item of keptWork) {
    const { place } = item;
    if (item.kind === "commits") await createBackup(repo, place, item.tip);
    else if (item.kind === "edits")
      await stashSnapshot(repo.git, await narrowSnapshot(repo, tempDir, item.snapshot, item.paths), place);
    else for (const path of item.paths) await move(join(repo.workTree, path), join(place, path));
    const { what, where } = describeKeptWork(item);
    reporter.warn(`Your ${what} are kept ${where}.`);
  }
}
