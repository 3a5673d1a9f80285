import { findOriginals } from "../../../branches/originals.ts";
import { listCommits, readCommits } from "../../../git/commits.ts";
import type { Git } from "../../../git/git.ts";
import { Failure, required } from "../../../runtime/failure.ts";
import type { Trial, Verifier } from "../../../verify/verifier.ts";
import type { Broken, Job } from "../state.ts";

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
      // A base that fails too, as one does that lacks the branch's tests, does not excuse what the merge broke.
      trials.push({ branch: name, commit, baselines: outcome.broken?.length ? baselines.slice(0, 1) : baselines });
    });
  }
  return trials;
}

/** A failed check of branches that are known to be broken. The commits are named by their old ids. */
export class BrokenAndUnverified extends Failure {
  readonly branches: { branch: string; broken: Broken[] }[];

  constructor(failure: Failure, branches: BrokenAndUnverified["branches"]) {
    super(failure.message, `The sync would also break what is listed above. ${failure.hint}`, failure);
    this.branches = branches;
  }
}

/** Runs the user's check before any branch has moved. */
export async function verifyRehearsed(git: Git, verifier: Verifier, jobs: readonly Job[]): Promise<void> {
  const trials = await trialsOf(git, jobs, verifier.settings.each);
  try {
    await verifier.verify(trials, "No branch was moved. Fix the failure, or go ahead without checks: --no-verify.");
  } catch (error) {
    const olds = new Map(jobs.flatMap(({ outcome }) => outcome?.rewrites.map(([old, id]) => [id, old] as const) ?? []));
    const asOld = (commit: Broken["commit"]) => ({ ...commit, id: olds.get(commit.id) ?? commit.id });
    const branches = jobs.map(({ name, outcome }) => ({
      branch: name,
      broken: (outcome?.broken ?? []).map((each) => ({
        ...each,
        commit: asOld(each.commit),
        by: each.by && asOld(each.by),
      })),
    }));
    const isBroken = branches.some(({ broken }) => broken.length > 0);
    throw isBroken && error instanceof Failure && error.kind === "unverified"
      ? new BrokenAndUnverified(error, branches)
      : error;
  }
}
