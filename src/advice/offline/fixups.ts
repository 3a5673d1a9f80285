import { required } from "../../base/failure.ts";
import { count, listOf, shortId } from "../../base/words.ts";
import { type Commit, isMerge } from "../../git/commits.ts";
import type { Diffs } from "../../git/diffs.ts";
import { readAutosquash } from "../../plan/message.ts";
import { straightRuns } from "../../rewrite/history.ts";
import { namedTarget } from "./autosquash.ts";
import { EvidenceTrail, type Link } from "./evidence.ts";
import { repeatedSubject, toneOf } from "./subject.ts";
import { type Candidate, judge, rankCandidates } from "./verdict.ts";

/** What the evidence says about one commit. No field quotes a file, so a finding may be shown to a model. */
export interface Finding {
  commit: string;
  /** Where it should be folded. */
  into?: string;
  /** The author said so, with `fixup!` or its kin. */
  explicit?: boolean;
  /** Why it should be folded, or why a commit that looks like a correction was left. */
  reason?: string;
  /** Its strongest ties, whatever the verdict. */
  ties: { commit: string; description: string; rewritesLines: boolean }[];
}

function describeLink(link: Link, target: string): string {
  if (link.rewrittenLines > 0) return `rewrites ${count(link.rewrittenLines, "line")} added by ${target}`;
  if (link.touchingEdits > 0) return `edits right beside lines changed by ${target}`;
  if (link.createdFiles > 0) return `edits ${count(link.createdFiles, "file")} added by ${target}`;
  if (link.nearness > 0) return `edits near lines changed by ${target}`;
  if (link.names > 0) return `uses ${count(Math.ceil(link.names), "name")} introduced by ${target}`;
  if (link.sharedFiles > 0) return `shares ${count(link.sharedFiles, "file")} with ${target}`;
  if (link.pairedFiles > 0) return `edits the test or source that goes with a file of ${target}`;
  return `shares rare words with ${target}`;
}

/** Decides which commits are corrections, and where each belongs. */
export function findCorrections(commits: readonly Commit[], diffs: Diffs): Finding[] {
  const trail = new EvidenceTrail();
  const runs = straightRuns(commits);
  const positions = new Map(commits.map(({ id }, position) => [id, position]));
  /** For each commit, the position of the commit that it will be part of. */
  const homes: number[] = [];
  const idOf = ({ position }: Candidate) => required(commits[position], "a candidate").id;
  const describe = (candidate: Candidate) => describeLink(candidate.link, shortId(idOf(candidate)));

  const examine = (commit: Commit, earlier: readonly Commit[]): Finding => {
    const named = namedTarget(commit, earlier);
    if (named) {
      const reason = `its ${readAutosquash(commit.subject)?.kind}! subject names ${shortId(named.id)}`;
      return { commit: commit.id, into: named.id, explicit: true, reason, ties: [] };
    }
    const evidence = trail.weigh(commit, diffs.get(commit.id) ?? []);
    const candidates = rankCandidates(evidence).filter(
      ({ position }) => !isMerge(required(commits[position], "a commit")),
    );
    const ties = candidates
      .slice(0, 3)
      .map((tie) => ({ commit: idOf(tie), description: describe(tie), rewritesLines: tie.link.rewrittenLines > 0 }));
    const finding = { commit: commit.id, ties };
    if (readAutosquash(commit.subject))
      return { ...finding, reason: "the commit that its subject names is not in the range" };
    if (earlier.length === 0 || evidence.files === 0) return finding;
    const tone = toneOf(commit);
    const verdict = judge(
      tone !== "throwaway" && repeatedSubject(commit, earlier) ? "correction" : tone,
      evidence,
      candidates,
    );
    switch (verdict.kind) {
      case "fold":
        return { ...finding, into: idOf(verdict.target), reason: describe(verdict.target) };
      case "several":
        return {
          ...finding,
          reason: `it corrects several commits (${listOf(verdict.targets.map(idOf).map(shortId))}); split it to fold it`,
        };
      case "unclear":
        return {
          ...finding,
          reason:
            verdict.targets.length > 1
              ? `it could belong to ${verdict.targets.map(idOf).map(shortId).join(" or ")}`
              : "it reads like a correction, but too little ties it to an earlier commit",
        };
      case "keep":
        return finding;
    }
  };

  return commits.map((commit, position) => {
    const finding = isMerge(commit) ? { commit: commit.id, ties: [] } : examine(commit, commits.slice(0, position));
    const target =
      finding.into && runs.get(finding.into) === runs.get(commit.id) ? positions.get(finding.into) : undefined;
    const home = (target === undefined ? undefined : homes[target]) ?? position;
    homes.push(home);
    trail.record(commit, diffs.get(commit.id) ?? [], home);
    return finding;
  });
}
