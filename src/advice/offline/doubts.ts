// What speaks against folding a commit, however much it looks like a correction.
import type { Commit } from "../../git/commits.ts";
import { withoutTicketPrefix } from "../../messages/marks.ts";
import { readAutosquash } from "../../messages/message.ts";
import { listOf, shortId } from "../../runtime/words.ts";
import { LEFT_BECAUSE } from "./describe.ts";
import type { Evidence, Link } from "./evidence.ts";
import type { Candidate } from "./ranking.ts";

const WORDS_THAT_TIE = 2;

export function isTied(link: Link): boolean {
  return (
    link.sharedFiles + link.pairedFiles + link.coinedNames > 0 || link.changedNames + link.mentions >= WORDS_THAT_TIE
  );
}

/** The commits whose lines it rewrites, if another has as good a claim to it as the best one. */
function findSeveral(candidates: readonly Candidate[], best: Candidate, { edits }: Evidence): Candidate[] | undefined {
  const owners = candidates.filter(({ link }) => link.rewrittenLines > 0);
  const reachesFar = best.link.nearness <= edits / 2;
  const isRival = ({ link }: Candidate) =>
    link !== best.link &&
    link.touchingEdits >= Math.max(1, best.link.touchingEdits) &&
    (reachesFar || link.rewrittenLines === best.link.rewrittenLines);
  return owners.length > 1 && owners.some(isRival) ? owners : undefined;
}

export function findDoubt(
  commit: Commit,
  evidence: Evidence,
  candidates: readonly Candidate[],
  split: boolean,
): string | undefined {
  const [best] = candidates;
  if (readAutosquash(withoutTicketPrefix(commit.subject)))
    return "the commit that its subject names is not in the range";
  if (!best || !candidates.some(({ link }) => isTied(link))) return LEFT_BECAUSE.untied;
  const several = split
    ? undefined
    : findSeveral(candidates, best, evidence)?.map(({ target }) => shortId(target.commit.id));
  return several && `it corrects several commits (${listOf(several)})`;
}
