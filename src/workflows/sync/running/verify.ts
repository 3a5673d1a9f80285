import { findOriginals } from "../../../branches/originals.ts";
import { listCommits, readCommits } from "../../../git/commits.ts";
import type { Git } from "../../../git/git.ts";
import { required } from "../../../runtime/failure.ts";
import type { Trial } from "../../../verify/verifier.ts";
import type { Job } from "../state.ts";

/** Each finished branch's tip, or each of its commits, beside its old self and what it now sits on. */
export async function trialsOf(git: Git, jobs: readonly Job[], each: boolean): Promise<Trial[]> {
  const trials: Trial[] = [];
  for (const { name, from, commits, outcome } of jobs) {
    if (!outcome) continue;
    const made = await readCommits(
      git,
      each ? await listCommits(git, [`${outcome.onto}..${outcome.to}`]) : [outcome.to],
    );
    const [onto, oldTip, ...olds] = await readCommits(git, [outcome.onto, from, ...commits]);
    const originals = each ? findOriginals(olds, made) : [];
    made.forEach((commit, index) => {
      const baselines = [
        { description: "before the sync", commit: required(originals[index] ?? oldTip, "the old tip") },
        { description: "on the commit that the branch now sits on", commit: required(onto, "the new base") },
      ];
      trials.push({ branch: name, commit, baselines });
    });
  }
  return trials;
}
