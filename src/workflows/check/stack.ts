import { type Branch, readBranchAt } from "../../branches/branch.ts";
import { findNeighbours } from "../../branches/neighbours.ts";
import type { Repository } from "../../git/repository.ts";
import type { Finding } from "../../inspect/findings.ts";

/**
 * Every branch of the stack, parents first. Each has the commits below it too, as frozen, so that a correction of a
 * parent is seen. Unlike a rewrite, this takes a stack that needs restacking or is checked out elsewhere.
 */
export async function readStack(repo: Repository, branch: Branch): Promise<Branch[]> {
  const { refs, ref, upstream } = branch;
  if (!upstream || !refs.local(ref.name)) return [branch];
  const { below, own, above } = await findNeighbours(repo, refs, ref, upstream);
  const stack: Branch[] = [];
  for (const member of [...below, own, ...above])
    stack.push(await readBranchAt(repo, refs, member.ref, { upstream: upstream.name, stack: "spare" }));
  return stack;
}

export interface StackFinding extends Finding {
  /** With `--stack`, the branch whose commit it is. */
  branch?: string;
}

export function ownCommits({ commits, frozen }: Branch): string[] {
  return commits.map(({ id }) => id).filter((id) => !frozen.has(id));
}

/**
 * Each finding once, under the branch that has its commit. A child can show a fault of its parent, such as a secret
 * that it removes, but it repeats the others, and may still have commits that the parent has since replaced.
 */
export function mergeFindings(stack: readonly Branch[], lists: readonly Finding[][]): StackFinding[] {
  const isSame = (a: Finding, b: Finding) =>
    a.commit === b.commit && a.kind === b.kind && (a.kind === "debris" || (a.file === b.file && a.name === b.name));
  const distinct: Finding[] = [];
  for (const list of lists) distinct.push(...list.filter((found) => !distinct.some((known) => isSame(known, found))));
  const unclaimed = new Set(stack.flatMap(ownCommits));
  return stack.flatMap((branch) =>
    ownCommits(branch)
      .filter((id) => unclaimed.delete(id))
      .flatMap((id) => distinct.filter(({ commit }) => commit === id))
      .map((finding) => ({ ...finding, branch: branch.ref.name })),
  );
}
