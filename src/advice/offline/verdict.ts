import type { Tone } from "../../messages/subject.ts";
import { sum } from "../../runtime/collections.ts";
import type { Evidence, Link } from "./evidence.ts";
import type { Candidate } from "./ranking.ts";

/** A correction is small: within this many lines, or at least no larger than its target. */
const SMALL_LINES = 60;
const TINY_LINES = 10;
const WORDS_THAT_TIE = 2;

export function isTied(link: Link): boolean {
  return (
    link.sharedFiles + link.pairedFiles + link.coinedNames > 0 || link.changedNames + link.mentions >= WORDS_THAT_TIE
  );
}

/** The commits whose lines it rewrites, if another has as good a claim to it as the best one. */
export function findSeveral(
  candidates: readonly Candidate[],
  best: Candidate,
  { edits }: Evidence,
): Candidate[] | undefined {
  const owners = candidates.filter(({ link }) => link.rewrittenLines > 0);
  const reachesFar = best.link.nearness <= edits / 2;
  const isRival = ({ link }: Candidate) =>
    link !== best.link &&
    link.touchingEdits >= Math.max(1, best.link.touchingEdits) &&
    (reachesFar || link.rewrittenLines === best.link.rewrittenLines);
  return owners.length > 1 && owners.some(isRival) ? owners : undefined;
}

/** A message that names a change of its own needs the diff to show that it only mends the target. */
function onlyMends({ link, target }: Candidate, evidence: Evidence, tone: Tone): boolean {
  const size = evidence.addedLines + evidence.removedLines;
  // In a tiny correction, one stray line would outweigh the rest.
  const ownShare = tone === "correction" && size <= TINY_LINES ? 0.5 : 0.7;
  const ownsRemovals = link.rewrittenLines >= evidence.removedLines * ownShare;
  const staysClose = link.touchingEdits >= evidence.edits / 2;
  if (tone === "repeat") return link.sharedFiles > 0 && (ownsRemovals || link.subjectWords > 0);
  // "Fix mark_as_dm call" may be far from where mark_as_dm was added, but it says whose it is.
  if (tone === "correction" && link.summaryWords > 0 && link.coinedNames > 0 && size <= TINY_LINES) return true;
  if (!ownsRemovals || !staysClose) return false;
  if (tone === "terse") return link.rewrittenLines > 0 && size <= Math.min(SMALL_LINES, target.changedLines);
  return size <= Math.max(SMALL_LINES, target.changedLines);
}

/** The same for several targets at once: it rewrites the branch's own lines, and hardly any others. */
function onlyMendsSeveral(candidates: readonly Candidate[], { removedLines, addedLines, edits }: Evidence): boolean {
  const total = (field: keyof Link) => sum(candidates.map(({ link }) => link[field]));
  const ownsRemovals = removedLines > 0 && total("rewrittenLines") >= removedLines * 0.9;
  return ownsRemovals && total("touchingEdits") >= edits * 0.75 && addedLines + removedLines <= SMALL_LINES;
}

/** The less a message says, the less evidence it takes to fold its commit. */
export function isCorrection(tone: Tone, evidence: Evidence, candidates: readonly Candidate[]): boolean {
  const [best] = candidates;
  if (tone === "deliberate" || !best) return false;
  if (tone === "throwaway") return true;
  if (findSeveral(candidates, best, evidence)) return tone === "correction" && onlyMendsSeveral(candidates, evidence);
  return !best.target.stranded && onlyMends(best, evidence, tone);
}
