// A model moves what it sees. The rest of a commit must not stay behind under a message about what has left.

import type { Hunk } from "../../hunks/hunk.ts";
import { hunksNamed, sizeOf } from "../../hunks/hunk.ts";
import { findManifests } from "../../hunks/manifests.ts";
import { type Move, wholeLabel } from "../../plan/plan.ts";
import { labelsOf } from "../../plan/selectors.ts";
import { groupBy, sum } from "../../runtime/collections.ts";

/** The labels of the hunks that a commit's rendered diff shows, at least in part. */
export function labelsShownIn(diff: readonly string[]): Set<string> {
  const shown = new Set<string>();
  let current: string | undefined;
  for (const line of diff) {
    const [, label, isWholeStory] = /^\[hunk (\d+)(: (?:rename|mode)\])?/.exec(line) ?? [];
    current = label ?? current;
    if (current && (isWholeStory || /^[-+]/.test(line))) shown.add(current);
  }
  return shown;
}

/**
 * `moves` take from one commit, which has `hunks`. If they take all that was shown, each other hunk goes with its
 * manifest, else its file, else the lines that it rewrites, else most of the commit. `positionOf` places a target.
 */
export function withUnseenHunks(
  moves: readonly Move[],
  hunks: readonly Hunk[],
  shown: ReadonlySet<string>,
  positionOf: (commit: string) => number,
): Move[] {
  const moveOf = new Map(moves.flatMap((move) => hunksNamed(hunks, move.hunks).map((hunk) => [hunk, move] as const)));
  const left = hunks.filter((hunk) => !moveOf.has(hunk));
  const isShown = ({ label }: Hunk) => shown.has(wholeLabel(label));
  if (left.some(isShown) || !hunks.some(isShown)) return [...moves];

  const takingMostOf = (some: readonly Hunk[] = []) =>
    [...groupBy(some, (hunk) => moveOf.get(hunk))]
      .flatMap(([move, own]) => (move ? { move, size: sum(own.map(sizeOf)) } : []))
      .sort((a, b) => b.size - a.size)[0]?.move;
  const manifests = findManifests(hunks);
  const byFile = new Map([...groupBy(hunks, ({ diff }) => diff)].map(([diff, own]) => [diff, takingMostOf(own)]));
  const largest = takingMostOf(hunks);
  const followers = groupBy(
    left,
    (hunk) =>
      takingMostOf(manifests.get(hunk)) ??
      byFile.get(hunk.diff) ??
      moves.find(({ into }) => positionOf(into) === hunk.needs.at(-1)?.position) ??
      largest,
  );
  return moves.map((move) => {
    const following = followers.get(move);
    if (!following) return move;
    const reason = [move.reason, "hunks that the model did not see go along"].filter(Boolean).join("; ");
    return { ...move, hunks: labelsOf([...hunksNamed(hunks, move.hunks), ...following], hunks), reason };
  });
}
