// What absorb makes of an advisor's targets: a parent's lines stay out, and --into takes what has no place.

import type { Advice, Advisor } from "../../advice/advisor.ts";
import { planAdvisor } from "../../advice/advisor.ts";
import type { Branch } from "../../branches/branch.ts";
import { isMerge } from "../../git/commits.ts";
import type { Git } from "../../git/git.ts";
import { resolveCommit } from "../../git/refs.ts";
import type { BranchHunks } from "../../hunks/branch-hunks.ts";
import type { Hunk } from "../../hunks/hunk.ts";
import { hunksNamed } from "../../hunks/hunk.ts";
import { gatePlan } from "../../plan/gate.ts";
import type { Edit } from "../../plan/plan.ts";
import { commitsOf } from "../../plan/plan.ts";
import { labelsOf } from "../../plan/selectors.ts";
import type { Workspace } from "../../rewrite/workspace.ts";
import { scopeFor } from "../../rewrite/workspace.ts";
import { refusal } from "../../runtime/failure.ts";

/** The parent branch that wrote the lines which a hunk changes, unless this branch wrote some of them. */
export function parentOwning({ removed }: Hunk, lines: BranchHunks, frozen: Branch["frozen"]): string | undefined {
  const owners = removed.flatMap(({ addedBy }) => (addedBy ? [frozen.get(lines.commitAt(addedBy.position).id)] : []));
  return owners.includes(undefined) ? undefined : owners[0];
}

async function stagedHunks({ lines }: Pick<Workspace, "lines">): Promise<[Hunk[], BranchHunks]> {
  const read = await lines();
  const last = read.commits.length - 1;
  await read.load([last], { all: true });
  return [read.hunksAt(last), read];
}

/** The same advisor, with its second thoughts amended like its first. */
function amended(advisor: Advisor, amend: (advice: Advice) => Promise<Advice>): Advisor {
  const throughout = async ({ revise, ...advice }: Advice): Promise<Advice> => ({
    ...(await amend(advice)),
    revise: revise && ((objections) => revise(objections).then((revised) => revised && throughout(revised))),
  });
  const suggestFixups: Advisor["suggestFixups"] = async (request) => throughout(await advisor.suggestFixups(request));
  return { ...planAdvisor([], []), name: advisor.name, suggestFixups };
}

/** Whatever the advice, a correction to a parent's lines goes into no commit of the child. */
export function sparingParents(advisor: Advisor, workspace: Workspace, { frozen }: Branch): Advisor {
  if (frozen.size === 0) return advisor;
  return amended(advisor, async (advice) => {
    const [all, lines] = await stagedHunks(workspace);
    const spare = (edit: Edit): Edit[] => {
      if (edit.kind !== "fold" && edit.kind !== "move") return [edit];
      const named = edit.kind === "move" ? hunksNamed(all, edit.hunks) : all;
      const own = named.filter((hunk) => !parentOwning(hunk, lines, frozen));
      if (own.length === named.length) return [edit];
      return own.length > 0 ? [{ ...edit, kind: "move", hunks: labelsOf(own, all) }] : [];
    };
    return { ...advice, edits: advice.edits.flatMap(spare), offered: advice.offered?.flatMap(spare) ?? [] };
  });
}

export async function resolveTarget(git: Git, { commits, frozen, ref }: Branch, name: string): Promise<string> {
  const id = await resolveCommit(git, name);
  const commit = commits.find((each) => each.id === id);
  if (!id) throw refusal(`--into ${name} names no commit.`, "`git log --oneline` lists the branch's commits.");
  if (!commit)
    throw refusal(`${name} is not one of ${ref.name}'s own commits.`, "Name one that is, or an upstream further back.");
  if (frozen.has(id))
    throw refusal(`${name} is a commit of the branch ${frozen.get(id)}.`, "Add --stack to change that branch too.");
  if (isMerge(commit)) throw refusal(`${name} is a merge.`, "Name a commit with changes of its own.");
  return id;
}

/** Gives `into` the eligible hunks that the advice leaves, or only offers a place for. */
export function withDefaultTarget(
  advisor: Advisor,
  workspace: Workspace,
  into: string,
  isEligible: (hunk: Hunk, lines: BranchHunks) => boolean,
): Advisor {
  return amended(advisor, async (advice) => {
    const { accepted } = gatePlan(advice.edits, await scopeFor(workspace, advice.edits));
    const [all, lines] = await stagedHunks(workspace);
    const commit = lines.commitAt(lines.commits.length - 1).id;
    const placed = new Set(
      accepted
        .filter((edit) => commitsOf(edit).includes(commit))
        .flatMap((edit) => ("hunks" in edit ? hunksNamed(all, edit.hunks) : all)),
    );
    const rest = all.filter((hunk) => !placed.has(hunk) && isEligible(hunk, lines));
    if (rest.length === 0) return advice;
    const move: Edit = { kind: "move", commit, hunks: labelsOf(rest, all), into, reason: "--into names it" };
    return { ...advice, edits: [...advice.edits, move], offered: [] };
  });
}
