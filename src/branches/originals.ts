import type { Commit } from "../git/commits.ts";

/** The old commit behind each new one. This works whoever finished the rebase, as it goes by what a rebase keeps. */
export function findOriginals(olds: readonly Commit[], news: readonly Commit[]): (Commit | undefined)[] {
  const unused = [...olds];
  const originals: (Commit | undefined)[] = news.map(() => undefined);
  const authorship = ({ author }: Commit) => `${author.email} ${author.date}`;
  const whole = (commit: Commit) => `${authorship(commit)} ${commit.message.trim()}`;
  // A resolution that the user committed themselves has a new date.
  for (const keyOf of [whole, authorship, ({ subject }: Commit) => subject]) {
    news.forEach((commit, index) => {
      const at = originals[index] ? -1 : unused.findIndex((old) => keyOf(old) === keyOf(commit));
      if (at >= 0) originals[index] = unused.splice(at, 1)[0];
    });
  }
  return originals;
}
