// What the files hold once hunks have their places.

import type { FileVersion } from "../git/fast-import.ts";
import type { BranchHunks } from "../hunks/branch-hunks.ts";
import type { Hunk } from "../hunks/hunk.ts";
import type { IsApplied, Placement } from "../hunks/placement.ts";
import { type Version, versionOf } from "../hunks/versions.ts";
import { unique } from "../runtime/collections.ts";

function isSame(a: Version | undefined, b: Version | undefined, canRead: boolean): boolean {
  if (!a || !b) return a === b;
  if (a.mode !== b.mode) return false;
  return a.id && b.id ? a.id === b.id : canRead && a.text() === b.text();
}

/** The paths that differ between two choices of hunks, which differ only in `hunks`. */
export function changesBetween(
  lines: BranchHunks,
  hunks: readonly Hunk[],
  before: IsApplied,
  after: IsApplied,
): Map<string, Version | undefined> {
  const histories = unique(hunks.map((hunk) => lines.fileHistoryOf(hunk)));
  const filesAt = (isApplied: IsApplied) =>
    new Map(
      histories.flatMap((history) => {
        const version = versionOf(history, isApplied);
        return version ? [[version.path, { version, isWoven: history.lines !== undefined }] as const] : [];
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

/** Whether `hunks`, which are all that are placed at `position`, cancel each other. */
export function changesNothingAt(
  lines: BranchHunks,
  placement: Placement,
  position: number,
  hunks: readonly Hunk[],
): boolean {
  return changesBetween(lines, hunks, placement.appliedAt(position - 1), placement.appliedAt(position)).size === 0;
}

export function asFileVersion(version: Version | undefined): FileVersion | undefined {
  if (!version) return undefined;
  const { mode, id } = version;
  return id ? { mode, id } : { mode, content: () => Buffer.from(version.text(), "latin1") };
}
