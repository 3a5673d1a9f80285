import { findProtected } from "../branches/protection.ts";
import { type Commit, isAncestor, isMerge, listCommits, readCommits, readRange } from "../git/commits.ts";
import type { Git } from "../git/git.ts";
import { treeOf } from "../git/objects.ts";
import { heldElsewhere } from "../git/operations.ts";
import { tryPicks } from "../git/picks.ts";
import type { Rewrite } from "../publish/notify.ts";
import type { BranchMove } from "../publish/publisher.ts";
import { type CommitWriter, plainWriter, signingWriter, wantsSignatures } from "../rewrite/seal.ts";
import { required } from "../runtime/failure.ts";
import { listOf } from "../runtime/words.ts";
import type { Trial } from "../verify/verifier.ts";
import type { Prepared } from "./prepare.ts";

type Carried = { kind: "carried"; rewrites: Rewrite[] } | { kind: "conflict"; paths: string[] };

async function replant(
  git: Git,
  commits: readonly Commit[],
  [from, to]: Rewrite,
  write: CommitWriter,
): Promise<Carried> {
  const replaced = new Map([[from, to]]);
  const sameFiles = (await treeOf(git, from)) === (await treeOf(git, to));
  for (const { id, parents, tree, raw } of commits) {
    const old = parents.find((parent) => replaced.has(parent));
    if (!old) continue;
    const pick = { tree: await treeOf(git, required(replaced.get(old), "a new parent")), since: [old], commit: id };
    const [picked] = sameFiles ? [] : await tryPicks(git, [pick]);
    if (picked && !picked.clean) return { kind: "conflict", paths: picked.conflicts.map(({ path }) => path) };
    replaced.set(
      id,
      await write({
        tree: picked?.tree ?? tree,
        parents: parents.map((parent) => replaced.get(parent) ?? parent),
        raw,
      }),
    );
  }
  return { kind: "carried", rewrites: [...replaced].slice(1) };
}

/** A child that began lower down and merged its parent's tip would keep the old commits beside the new. */
async function holdsOldCommits(git: Git, commits: readonly Commit[], from: string, to: string): Promise<boolean> {
  if (!commits.some(isMerge)) return false;
  const replaced = new Set(await listCommits(git, [`${to}..${from}`]));
  return commits.some(({ parents }) => parents.some((id) => id !== from && replaced.has(id)));
}

/** The carried tip, or each carried commit, unless it has the files that it had. */
async function trialsOf(git: Git, branch: string, rewrites: readonly Rewrite[], each: boolean): Promise<Trial[]> {
  const trials: Trial[] = [];
  for (const rewrite of each ? rewrites : rewrites.slice(-1)) {
    const [old, commit] = await readCommits(git, rewrite);
    if (old && commit && old.tree !== commit.tree)
      trials.push({ branch, commit, baselines: [{ description: "before the rewrite", commit: old }] });
  }
  return trials;
}

/** Puts each child back on its parent's new tip. One that cannot simply follow stays, for `sync` to move. */
export async function carryChildren(
  { session, scratch, branch, options }: Prepared,
  moved: ReadonlyMap<string, string>,
) {
  const { repo, reporter } = session;
  const { git } = scratch;
  const write =
    !options.preview && wantsSignatures(repo, options) ? signingWriter(repo, scratch) : plainWriter(scratch);
  const tips = new Map(moved);
  const [moves, rewrites]: [BranchMove[], Rewrite[]] = [[], []];
  const trials: Trial[] = [];
  for (const { ref, parent } of branch.children) {
    const onto = parent && tips.get(parent.name);
    if (!parent || !onto) continue;
    const stay = (why: string) =>
      reporter.warn(`${ref.name} stays where it is: ${why}. \`ai-rebase sync\` restacks it.`);
    const commits = await readRange(git, await listCommits(git, [`${parent.id}..${ref.id}`]));
    const holder = heldElsewhere(repo, ref);
    if (holder) stay(`it is checked out in ${holder}`);
    else if (!(await isAncestor(git, parent.id, ref.id))) stay(`it was not on the tip of ${parent.name}`);
    else if (await holdsOldCommits(git, commits, parent.id, onto)) stay(`it has merged ${parent.name}`);
    else if (!options.force && (await findProtected(repo, branch.refs, commits))) stay("it is protected");
    else {
      const carried = await replant(git, commits, [parent.id, onto], write);
      if (carried.kind === "conflict") stay(`it conflicts in ${listOf(carried.paths)}`);
      else {
        const to = carried.rewrites.at(-1)?.[1] ?? onto;
        tips.set(ref.name, to);
        moves.push({ branch: ref.name, from: ref.id, to });
        rewrites.push(...carried.rewrites);
        if (options.verify) trials.push(...(await trialsOf(git, ref.name, carried.rewrites, options.verify.each)));
      }
    }
  }
  return { moves, rewrites, trials };
}
