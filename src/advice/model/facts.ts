// What the diffs say about each commit as it is, assuming no fold. No fact quotes a file.

import type { Entry } from "../../branches/history.ts";
import { type Commit, isMerge, writtenAt } from "../../git/commits.ts";
import type { LineChange } from "../../git/diff-parser.ts";
import type { BranchHunks } from "../../hunks/branch-hunks.ts";
import type { Hunk } from "../../hunks/hunk.ts";
import { Placement } from "../../hunks/placement.ts";
import { type Skip, type SkipKind, wholeLabel } from "../../plan/plan.ts";
import { groupBy, tallyOf } from "../../runtime/collections.ts";
import { count, shortId } from "../../runtime/words.ts";
import { describeLink } from "../offline/describe.ts";
import { isTied } from "../offline/doubts.ts";
import { EvidenceTrail } from "../offline/evidence.ts";
import { rankTargets, type Target } from "../offline/ranking.ts";

const TIES_KEPT = 3;

export interface Tie {
  commit: string;
  description: string;
  rewritesLines: boolean;
}

/** Each commit's strongest ties to earlier ones that `isTarget`. */
export function findTies(lines: BranchHunks, commits: readonly Commit[], isTarget: (id: string) => boolean): Tie[][] {
  const trail = new EvidenceTrail();
  const targets: Target[] = [];
  return commits.map((commit, position) => {
    if (isMerge(commit)) return [];
    const diffs = lines.diffsAt(position);
    const candidates = diffs.length > 0 ? rankTargets(commit, trail.weigh(commit, diffs), targets, undefined) : [];
    targets.push({
      position,
      commit,
      writtenAt: writtenAt(commit),
      paths: new Set(diffs.map(({ path }) => path)),
      changedLines: 0,
      stranded: false,
    });
    trail.record(commit, lines.hunksAt(position), new Placement(), position);
    return candidates
      .filter(({ link, target }) => isTied(link) && isTarget(target.commit.id))
      .slice(0, TIES_KEPT)
      .map(({ link, target }) => ({
        commit: target.commit.id,
        description: describeLink(link, target),
        rewritesLines: link.rewrittenLines > 0,
      }));
  });
}

/** In words of our own, as a skip's reason can quote the repository. */
const WHY_NOT_FOLDED: Partial<Record<SkipKind, string>> = {
  invalid: "the suggested fold was not possible",
  unclear: "its place is not clear",
  merge: "a merge is in the way",
  parent: "its target is on another branch",
  blocked: "its lines cannot go where they belong",
};

/** What the folding left undone in a commit, for whoever writes its message. */
export function describeLeftovers({ original, isRemainder }: Entry, skipped: readonly Skip[]): string[] {
  const [why] = skipped.flatMap(({ commit, kind }) =>
    commit.length >= 4 && original.id.startsWith(commit) ? (WHY_NOT_FOLDED[kind] ?? []) : [],
  );
  return [
    ...(why ? [`Not folded, though it looks like a correction: ${why}.`] : []),
    ...(isRemainder ? ["Part of it moved to other commits. Its message must describe only what is left, below."] : []),
  ];
}

function describeHunk({ label, removed, needs, kind, change }: Hunk, commits: readonly Commit[]): string {
  const name = (position: number) => shortId(commits[position]?.id ?? "");
  const owners = [...tallyOf(removed.flatMap(({ addedBy }) => addedBy?.position ?? []))];
  const rewrites = owners.map(([owner, amount]) => `${count(amount, "line")} of ${name(owner)}`).join(", ");
  const last = needs.at(-1);
  const inside = kind === "lines" && last ? ` is among lines of ${name(last.position)}` : "";
  const size = label === wholeLabel(label) ? "" : ` (-${change?.oldCount} +${change?.newCount})`;
  return `${label}${size}${rewrites ? ` rewrites ${rewrites}` : inside}`;
}

/** The notes that name one file's hunks: those about it as a whole, and one for each run of changed lines. */
export function noteHunks(hunks: readonly Hunk[], commits: readonly Commit[]): { whole: string[]; changes: string[] } {
  const notes = (wanted: (change: LineChange | undefined) => boolean) =>
    [
      ...groupBy(
        hunks.filter(({ change }) => wanted(change)),
        ({ label }) => wholeLabel(label),
      ).values(),
    ].map(
      (parts) =>
        `[hunk ${parts.map((part) => (part.change ? describeHunk(part, commits) : `${part.label}: ${part.kind}`)).join("; ")}]`,
    );
  return { whole: notes((change) => !change), changes: notes(Boolean) };
}
