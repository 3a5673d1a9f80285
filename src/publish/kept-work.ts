// The one way to keep what the user made from a step that would discard it. Finding changes nothing, so a preview
// can name each thing and its place.
import { mkdirSync, renameSync } from "node:fs";
import { cp, rm } from "node:fs/promises";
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
export type Keepsake = { place: string } & (
  | { kind: "commits"; branch: string; tip: string }
  | { kind: "edits"; paths: string[]; snapshot: Snapshot }
  | { kind: "files"; paths: string[] }
);

/** The commits at `tip`, unless a backup of the branch is there already. */
export async function commitsToKeep(repo: Repository, branch: string, tip: string, now: Date): Promise<Keepsake[]> {
  const refs = await Refs.read(repo.git);
  if (backupsOf(refs, branch).some(({ id }) => id === tip)) return [];
  const backupId = newBackupId(now, (id) => refs.local(backupName(branch, id)) !== undefined);
  return [{ kind: "commits", branch, tip, place: backupName(branch, backupId) }];
}

export function editsToKeep(snapshot: Snapshot, paths: string[], label: string, now: Date): Keepsake[] {
  return paths.length > 0 ? [{ kind: "edits", paths, snapshot, place: `ai-rebase ${label} ${now.toISOString()}` }] : [];
}

/** Untracked files are moved rather than stashed, which keeps their permissions and any repository among them. */
export function filesToKeep(repo: Repository, paths: string[], now: Date): Keepsake[] {
  const folder = (id: string) => join(storeDir(repo), "kept", id);
  const place = folder(newBackupId(now, (id) => entryAt(folder(id)) !== undefined));
  return paths.length > 0 ? [{ kind: "files", paths, place }] : [];
}

/** Completes "Your … are kept" or "… will be kept". */
export function describeKeepsake(keepsake: Keepsake): { what: string; where: string } {
  const { place } = keepsake;
  if (keepsake.kind === "commits")
    return { what: `resolutions and commits on ${keepsake.branch}`, where: `in the branch ${place}` };
  const paths = listOf(keepsake.paths);
  if (keepsake.kind === "edits") return { what: `changes to ${paths}`, where: `in the stash "${place}"` };
  return { what: `untracked files in the way (${paths})`, where: `in ${place}` };
}

async function move(from: string, to: string): Promise<void> {
  mkdirSync(dirname(to), { recursive: true });
  try {
    renameSync(from, to);
  } catch (error) {
    // A linked work tree may be on another disk than its git directory.
    if (errorCode(error) !== "EXDEV") throw error;
    await cp(from, to, { recursive: true, preserveTimestamps: true, verbatimSymlinks: true });
    await rm(from, { recursive: true });
  }
}

export async function keep({ repo, reporter, tempDir }: Session, keepsakes: readonly Keepsake[]): Promise<void> {
  for (const keepsake of keepsakes) {
    const { place } = keepsake;
    if (keepsake.kind === "commits") await createBackup(repo, place, keepsake.tip);
    else if (keepsake.kind === "edits")
      await stashSnapshot(repo.git, await narrowSnapshot(repo, tempDir, keepsake.snapshot, keepsake.paths), place);
    else for (const path of keepsake.paths) await move(join(repo.workTree, path), join(place, path));
    const { what, where } = describeKeepsake(keepsake);
    reporter.warn(`Your ${what} are kept ${where}.`);
  }
}
