// What a sync does to text that it does not replay: ids that files name, and the messages of merges.

import { isMerge, listCommits, readCommits } from "../../../git/commits.ts";
import type { Git } from "../../../git/git.ts";
import { findDiscarded } from "../../../messages/discarded.ts";
import { describeMentions, findMentions, type Mention } from "../../../rewrite/mentions.ts";
import type { Reporter } from "../../../runtime/reporter.ts";
import { shortId } from "../../../runtime/words.ts";
import type { Session } from "../../../store/session.ts";
import type { JobOutcome, SyncState } from "../state.ts";

/** Each search holds some of its branch's files in memory. */
const BRANCHES_AT_ONCE = 3;

async function warnAboutMergeMessages(
  reporter: Reporter,
  git: Git,
  oldIds: readonly string[],
  { onto, to }: JobOutcome,
) {
  const commits = await readCommits(git, [...oldIds, ...(await listCommits(git, [`${onto}..${to}`]))]);
  const merges = commits.slice(0, oldIds.length).filter(isMerge);
  const messages = commits.slice(oldIds.length).map(({ message }) => message);
  for (const { commit, text } of findDiscarded(merges, messages))
    reporter.warn(`The merge ${shortId(commit)} is gone, and this text of its message is discarded:`, text);
}

/** `git` must have the old commits and the new. */
export async function warnAboutSideEffects({ repo, reporter }: Session, git: Git, { jobs }: SyncState): Promise<void> {
  const mentions = new Map<string, Mention>();
  const moved = jobs.flatMap(({ outcome, ...job }) => (outcome && outcome.to !== job.from ? { ...job, outcome } : []));
  for (let at = 0; at < moved.length; at += BRANCHES_AT_ONCE) {
    const searches = moved.slice(at, at + BRANCHES_AT_ONCE).map(async (job) => {
      const { onto, to } = job.outcome;
      // These include the old commits of its parents, which its files may name too.
      const ids = await listCommits(git, [`${to}..${job.from}`]);
      return { ...job, ids, found: await findMentions(repo, git, { ids, base: onto, tip: to }) };
    });
    for (const { ids, found, outcome, hasMerges, keepMerges } of await Promise.all(searches)) {
      for (const mention of found) mentions.set(`${mention.commit} ${mention.file}`, mention);
      if (hasMerges && !keepMerges) await warnAboutMergeMessages(reporter, git, ids, outcome);
    }
  }
  for (const warning of describeMentions([...mentions.values()])) reporter.warn(warning);
}
