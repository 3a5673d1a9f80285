import { findOriginals } from "../../../branches/originals.ts";
import { type Commit, isMerge, listCommits, readCommits } from "../../../git/commits.ts";
import { findChangedPatches } from "../../../git/merges.ts";
import type { Scratch } from "../../../git/scratch.ts";
import { type CommitWriter, plainWriter, type Sealing, sealCommits } from "../../../rewrite/seal.ts";
import { required } from "../../../runtime/failure.ts";
import { isSourceFile } from "../../../syntax/names/source-files.ts";
import { auditReplay } from "../audit/audit.ts";
import { briefly } from "../planning/jobs.ts";
import { hasHandResolutions, type JobOutcome, knownId } from "../state.ts";
import type { Replay } from "./replay.ts";

/** The old commit's bytes, unless somebody edited the message on the way. */
function authorshipToKeep(commit: Commit, original: Commit | undefined, byHand: boolean): Commit["raw"] {
  if (!original) return commit.raw;
  // Git reads a message that is not UTF-8, and names no encoding, as Latin-1.
  const asReplayed = [original.message, original.raw.message.toString("latin1")].map((text) => text.trim());
  return !byHand || asReplayed.includes(commit.message.trim())
    ? original.raw
    : { ...commit.raw, extraHeaders: original.raw.extraHeaders };
}

/** Audits and seals the commits that a replay made, and says how they differ from the old ones. */
export async function concludeReplay(
  scratch: Scratch,
  { state, job, onto }: Omit<Replay, "onConflict">,
  { tip, byHand }: { tip: string; byHand: boolean },
  signer: CommitWriter | undefined,
): Promise<JobOutcome> {
  const { git } = scratch;
  const ids = await listCommits(git, [`${onto}..${tip}`]);
  const [base, ...both] = await readCommits(git, [onto, ...ids, ...job.commits]);
  const [made, olds] = [both.slice(0, ids.length), both.slice(ids.length)];
  const originals = findOriginals(olds, made);
  const replayed = { olds, onto: required(base, "the new base"), made, originals, byHand };
  const { leftOut, supplement, paths: changedPaths } = await auditReplay(git, state, job, replayed);
  // In the user's work tree git has signed them already.
  const signsAll = signer !== undefined && !byHand;
  const sealings: Sealing[] = made.map((commit, index) => ({
    commit,
    raw: authorshipToKeep(commit, originals[index], byHand),
    force: signsAll && originals[index] !== undefined && commit.id !== knownId(job, originals[index].id),
  }));
  if (supplement) sealings.push({ commit: supplement, raw: supplement.raw, force: true });
  const sealed = await sealCommits(scratch, sealings, signer ?? plainWriter(scratch));
  const to = sealed.at(-1)?.id ?? onto;
  const start = job.cut ?? olds[0]?.parents[0];
  const comparable = job.overlap.length > 0 && start !== undefined && sealed.length > 0;
  const changed = comparable
    ? await findChangedPatches(git, `${start}..${job.flattenedFrom ? job.commits.at(-1) : job.from}`, `${onto}..${to}`)
    : [];
  const asKnown = (commit: Commit) => briefly({ ...commit, id: knownId(job, commit.id) });
  return {
    to,
    onto,
    commits: sealed.length,
    rewrites: sealed.flatMap(({ id }, index): [string, string][] =>
      originals[index] ? [[knownId(job, originals[index].id), id]] : [],
    ),
    emptied: olds.filter((old) => !isMerge(old) && !originals.includes(old)).map(asKnown),
    changed: olds
      .filter((old) => originals.includes(old) && changed.some((prefix) => old.id.startsWith(prefix)))
      .map(asKnown),
    leftOut: leftOut.map(({ commit, paths }) => ({ commit: asKnown(commit), paths })),
    byHand: byHand || hasHandResolutions(state, job.name),
    changesSource: changedPaths.some(isSourceFile),
  };
}
