import type { Commit } from "../../git/commits.ts";
import { splitSubject } from "../../messages/house-style.ts";
import { isDoNotMerge, readFoldMark, withoutTicketPrefix } from "../../messages/marks.ts";
import { bodyOf } from "../../messages/message.ts";
import { isVague } from "../../messages/subject.ts";
import { withoutTrailers } from "../../messages/trailers.ts";
import type { Changes } from "./commit-features.ts";

const OPENS_A_BRANCH =
  /^(initial|empty|dummy|blank|no-?op)( empty)?( (plan|commit|pr)\b|\W*$)|^(start|open)\w* (a |the )?(draft )?(pr|pull request|branch)\b/i;
const PRODS_CI =
  /\b(re-?)?(trigger|run|kick|poke|nudge|bump|start|try|force)\w* (\S+ ){0,2}(ci|re-?build|builds?|checks|tests|pipelines?|workflows?|actions|jobs?)\b|^(re-?trigger|re-?build|re-?test)/i;
/** An empty commit is a common way to tell a release tool what to do. */
const INSTRUCTS_RELEASE = /\breleas|\bv?\d+\.\d|\bversion\b|^[^ ]*!:|^(Release-As|BREAKING[ -]CHANGE):/im;

function saysNothing(commit: Commit): boolean {
  const { subject, message } = commit;
  if (readFoldMark(subject) || isDoNotMerge(subject) || INSTRUCTS_RELEASE.test(message)) return false;
  if (bodyOf(withoutTrailers(message)) !== "") return false;
  const { summary } = splitSubject(withoutTicketPrefix(subject));
  return OPENS_A_BRANCH.test(summary) || PRODS_CI.test(summary) || isVague(commit);
}

/** The positions of the empty commits that only opened a pull request or prodded CI. One that explains itself is not among them. */
export function findEmptyPlaceholders(changes: Changes): number[] {
  return changes.commits.flatMap((commit, position) => {
    const isEmpty = commit.parents.length === 1 && changes.diffsAt(position).length === 0;
    return isEmpty && saysNothing(commit) ? position : [];
  });
}

/** Such a commit is empty on purpose, and may not have done its job yet. */
export function prodsCi({ subject }: Commit): boolean {
  return PRODS_CI.test(subject);
}
