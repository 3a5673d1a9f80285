import type { Evidence, Link } from "./evidence.ts";
import type { Tone } from "./subject.ts";

export interface Candidate {
  position: number;
  link: Link;
  score: number;
}

export type Verdict =
  | { kind: "fold"; target: Candidate }
  | { kind: "several"; targets: Candidate[] }
  | { kind: "unclear"; targets: Candidate[] }
  | { kind: "keep" };

function scoreOf(link: Link, { edits, files }: Evidence): number {
  return (
    (10 * link.touchingEdits) / edits +
    (3 * Math.min(link.nearness, edits)) / edits +
    (2 * link.sharedFiles + link.createdFiles + link.pairedFiles) / files +
    Math.min(link.names, 3) +
    Math.min(link.vocabulary, 10) / 10 +
    Math.min(link.subjectWords, 2)
  );
}

/** The earlier commits that a commit is tied to, strongest first. */
export function rankCandidates(evidence: Evidence): Candidate[] {
  return [...evidence.links]
    .map(([position, link]) => ({ position, link, score: scoreOf(link, evidence) }))
    .sort((a, b) => b.score - a.score || b.position - a.position);
}

export function judge(tone: Tone, evidence: Evidence, candidates: readonly Candidate[]): Verdict {
  const [best, second] = candidates;
  if (tone === "deliberate") return { kind: "keep" };
  if (tone !== "throwaway") {
    return best && best.link.touchingEdits / evidence.edits > 0.9 ? { kind: "fold", target: best } : { kind: "keep" };
  }
  if (!best || best.score < 1 || (second && second.score > best.score * 0.8))
    return { kind: "unclear", targets: candidates.slice(0, 2) };
  return { kind: "fold", target: best };
}
