// What the files hold once hunks have their homes.

import type { FileVersion } from "../git/fast-import.ts";
import type { BranchLines } from "../hunks/branch-hunks.ts";
import type { Homes, Hunk } from "../hunks/hunk.ts";
import { type IsMade, type Version, versionOf } from "../hunks/versions.ts";
import { unique } from "../runtime/collections.ts";

export function madeBy(homes: Homes, position: number): IsMade {
  return (hunk) => homes.of(hunk) <= position;
}

function isSame(a: Version | undefined, b: Version | undefined, canRead: boolean): boolean {
  if (!a || !b) return a === b;
  if (a.mode !== b.mode) return false;
  return a.id && b.id ? a.id === b.id : canRead && a.text() === b.text();
}

/** The paths that differ between two choices of hunks, which differ only in `hunks`. */
export function changesBetween(
  lines: BranchLines,
  hunks: readonly Hunk[],
  before: IsMade,
  after: IsMade,
): Map<string, Version | undefined> {
  const threads = unique(hunks.map((hunk) => lines.threadOf(hunk)));
  const filesAt = (isMade: IsMade) =>
    new Map(
      threads.flatMap((thread) => {
        const version = versionOf(thread, isMade);
        return version ? [[version.path, { version, isWoven: thread.lines !== undefined }] as const] : [];
      }),
    );
  const [olds, news] = [filesAt(before), filesAt(after)];
  const changes = new Map<string, Version | undefined>();
  for (const path of new Set([...olds.keys(), ...news.keys()])) {
    const [old, made] = [olds.get(path), news.get(path)];
    if (!isSame(old?.version, made?.version, Boolean(old?.isWoven && made?.isWoven))) changes.set(path, made?.version);
  }
  return changes;
}

/** Whether `hunks`, which are all that have their home at `position`, cancel each other. */
export function changesNothingAt(lines: BranchLines, homes: Homes, position: number, hunks: readonly Hunk[]): boolean {
  return changesBetween(lines, hunks, madeBy(homes, position - 1), madeBy(homes, position)).size === 0;
}

export function asFileVersion(version: Version | undefined): FileVersion | undefined {
  if (!version) return undefined;
  const { mode, id } = version;
  return id ? { mode, id } : { mode, content: () => Buffer.from(version.text(), "latin1") };
}
