// What a commit's diff, its message and its branch show of whether it is a correction.

import { type Commit, isMerge, writtenAt } from "../../git/commits.ts";
import type { FileDiff, LineChange } from "../../git/diff-parser.ts";
import type { BranchHunks } from "../../hunks/branch-hunks.ts";
import { type FileOwners, LineOwners } from "../../hunks/line-owners.ts";
import { splitSubject } from "../../messages/house-style.ts";
import { withoutTicketPrefix } from "../../messages/marks.ts";
import { bodyOf } from "../../messages/message.ts";
import {
  announcesWork,
  answersReview,
  namesOnlyAFile,
  type Tone,
  toneAmong,
  topicWords,
  withoutAgain,
} from "../../messages/subject.ts";
import { withoutTrailers } from "../../messages/trailers.ts";
import { shareOf, sum } from "../../runtime/collections.ts";

export type Changes = Pick<BranchHunks, "commits" | "diffsAt">;

const NEARBY_LINES = 2;
const TEST_PATH = /(^|[/_.-])(tests?|specs?|testdata|fixtures)[/_.-]|Tests?\.\w+$/;
const DOCS_PATH = /\.(md|mdx|rst|adoc)$|(^|\/)(docs?|news|changelog[^/]*)\//i;

/** Brings a count to about the range of a share, so that one penalty suits every weight. */
const scaled = (amount: number) => Math.log1p(amount) / 4;
const ratio = (part: number, whole: number) => (whole > 0 ? part / whole : 0);
const isOwned = (owner: number | undefined) => owner !== undefined;

function isNearOwnLines({ lines, gaps }: FileOwners, { oldStart, oldCount }: LineChange): boolean {
  const [from, to] = [Math.max(0, oldStart - NEARBY_LINES), oldStart + oldCount + NEARBY_LINES];
  return lines.slice(from, to).some(isOwned) || gaps.slice(from, to + 1).some(isOwned);
}

/** `owners` and `linesBefore` are of the branch's earlier commits. */
function diffFeatures(diffs: readonly FileDiff[], owners: LineOwners, linesBefore: number) {
  let [ownLines, nearEdits] = [0, 0];
  for (const { oldPath, edits } of diffs) {
    const file = owners.of(oldPath);
    if (!file) continue;
    nearEdits += edits.length > 0 ? edits.filter((edit) => isNearOwnLines(file, edit)).length : 1;
    for (const { oldStart, oldCount } of edits)
      ownLines += file.lines.slice(oldStart, oldStart + oldCount).filter(isOwned).length;
  }
  const edits = sum(diffs.map((diff) => Math.max(1, diff.edits.length)));
  const [added, removed] = [sum(diffs.map((diff) => diff.added)), sum(diffs.map((diff) => diff.removed))];
  return {
    /** The lines that it removes and that the branch wrote. */
    ownLines: scaled(ownLines),
    ownShareOfRemoved: ratio(ownLines, removed),
    nearShare: ratio(nearEdits, edits),
    allNear: Number(nearEdits === edits),
    knownFileShare: shareOf(diffs, ({ oldPath }) => owners.of(oldPath) !== undefined),
    shareOfBranchSoFar: ratio(added + removed, linesBefore + added + removed),
    growth: scaled(Math.max(0, added - removed)),
    testShare: shareOf(diffs, ({ path }) => TEST_PATH.test(path)),
    docsShare: shareOf(diffs, ({ path }) => DOCS_PATH.test(path)),
  };
}

function messageFeatures({ subject, message }: Commit, tone: Tone | undefined) {
  const bare = withoutTicketPrefix(subject);
  return {
    topics: scaled(topicWords(splitSubject(bare).summary).length),
    announces: Number(announcesWork(bare)),
    hasBody: Number(bodyOf(withoutTrailers(message)) !== ""),
    repeat: Number(tone === "repeat"),
    correction: Number(tone === "correction"),
    terse: Number(tone === "terse"),
  };
}

/** Whether each time has a later one before it, or an earlier one after it. */
function findOutOfOrder(times: readonly number[]): boolean[] {
  const exceeded = (values: readonly number[]) => {
    let most = -Infinity;
    return values.map((value) => {
      if (value > most) most = value;
      return value < most;
    });
  };
  const fromEnd = exceeded(times.map((time) => -time).reverse()).reverse();
  return exceeded(times).map((isLate, position) => isLate || fromEnd[position] === true);
}

/** For each commit, what tells a series that was polished on purpose from one that grew. */
function habitFeatures(commits: readonly Commit[], tones: readonly Tone[]) {
  const written = commits.filter((commit) => !isMerge(commit));
  const isOutOfOrder = findOutOfOrder(commits.map(writtenAt));
  const branchReordered = Number(isOutOfOrder.includes(true));
  const loose = tones.filter((tone) => tone !== "deliberate").length;
  const rewrittenShare = shareOf(written, (commit) => commit.committedAt > writtenAt(commit));
  return (position: number) => ({
    outOfOrder: Number(isOutOfOrder[position]),
    branchReordered,
    /** The other commits whose subjects are not those of a deliberate step. */
    looseShare: ratio(loose - Number(tones[position] !== "deliberate"), written.length),
    /** Whoever repeats a subject, or keeps a forge's default, has rebased without polishing. */
    rewrittenShare:
      tones[position] === "repeat" || namesOnlyAFile(commits[position]?.subject ?? "") ? 0 : rewrittenShare,
  });
}

export type CommitFeatures = ReturnType<typeof diffFeatures> &
  ReturnType<typeof messageFeatures> &
  ReturnType<ReturnType<typeof habitFeatures>> & { throwaway: number };

export function tonesOf(commits: readonly Commit[]): Tone[] {
  const alike = new Map<string, Commit[]>();
  return commits.map((commit) => {
    const earlier = alike.get(withoutAgain(commit.subject)) ?? [];
    const tone = isMerge(commit) ? "deliberate" : answersReview(commit) ? "throwaway" : toneAmong(commit, earlier);
    earlier.push(commit);
    alike.set(withoutAgain(commit.subject), earlier);
    return tone;
  });
}

/** A subject that names no change says it all, however polished the branch. So every other feature is 0 beside it. */
function asThrowaway(features: CommitFeatures): CommitFeatures {
  return { ...(Object.fromEntries(Object.keys(features).map((name) => [name, 0])) as CommitFeatures), throwaway: 1 };
}

/** Undefined for a commit that changes nothing, or has nothing before it to correct. */
export function commitFeatures(changes: Changes, tones = tonesOf(changes.commits)): (CommitFeatures | undefined)[] {
  const habitsAt = habitFeatures(changes.commits, tones);
  const owners = new LineOwners();
  let [linesBefore, isFirst] = [0, true];
  return changes.commits.map((commit, position) => {
    const diffs = changes.diffsAt(position);
    if (diffs.length === 0) return undefined;
    const features = isFirst
      ? undefined
      : {
          throwaway: 0,
          ...diffFeatures(diffs, owners, linesBefore),
          ...messageFeatures(commit, tones[position]),
          ...habitsAt(position),
        };
    owners.record(diffs, position);
    linesBefore += sum(diffs.map(({ added, removed }) => added + removed));
    isFirst = false;
    return features && tones[position] === "throwaway" ? asThrowaway(features) : features;
  });
}
