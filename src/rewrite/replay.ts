import { join } from "node:path";
import { type Commit, isMerge, readCommits } from "../git/commits.ts";
import { gitFailure } from "../git/git.ts";
import { resetScratch, startRebase, type TodoLine } from "../git/rebase.ts";
import type { Scratch } from "../git/scratch.ts";
import { readScratchHead } from "../git/scratch.ts";
import { writeCommit } from "../git/write-commit.ts";
import { required } from "../runtime/failure.ts";
import type { Drafts } from "./draft.ts";
import { authorshipFor, type Run, type Step } from "./steps.ts";

/** A step's commit, and the tree that was planned for it. */
export interface Made {
  commit: Commit;
  plannedTree: string;
}

function todoFor(step: Step, drafts: Drafts): TodoLine[] {
  const ids = drafts.get(step)?.picks;
  if (ids) return ids.map((id, index) => ({ verb: index === 0 ? "pick" : "fixup", id }));
  return [{ verb: step.message === undefined ? "pick" : "reword", id: step.entry.commit.id }];
}

/** Its parents have the trees they had, so it keeps its own, with whatever was resolved by hand. */
async function recreateMerge({ git, committer }: Scratch, step: Step, parents: readonly string[]): Promise<Made[]> {
  const { tree } = step.entry.commit;
  const id = await writeCommit(git, { tree, parents, raw: authorshipFor(step) }, committer);
  return (await readCommits(git, [id])).map((commit) => ({ commit, plannedTree: tree }));
}

async function rebase(
  scratch: Scratch,
  steps: readonly Step[],
  onto: string | undefined,
  drafts: Drafts,
): Promise<Made[]> {
  const todo = steps.flatMap((step) => todoFor(step, drafts));
  await resetScratch(scratch, onto ?? required(todo[0], "the root commit").id);
  const stop = await startRebase(scratch, {
    // Git cannot reword an empty commit that it has fast-forwarded to, nor fast-forward to a new first commit.
    args: [...(onto && todo.every(({ verb }) => verb !== "reword") ? [] : ["--no-ff"]), onto ?? "--root"],
    todo,
    messages: new Map(
      steps.flatMap((step) => (step.message && !drafts.has(step) ? [[step.entry.commit.id, step.message]] : [])),
    ),
    scriptsDir: join(scratch.gitDir, "editors"),
  });
  if (stop) throw gitFailure(["rebase"], stop.result);
  // It made one commit a step, which the audit checks, so no process is spent on listing them.
  const head = readScratchHead(scratch);
  const names = steps.map((_, index) => `${head}~${steps.length - 1 - index}`);
  const models = steps.map((step) => drafts.get(step)?.picks.at(-1) ?? step.entry.commit.id);
  const commits = await readCommits(scratch.git, [...names, ...models]);
  return steps.map((_, index) => ({
    commit: required(commits[index], "a rehearsed commit"),
    plannedTree: required(commits[steps.length + index], "a planned commit").tree,
  }));
}

async function replayRun(
  scratch: Scratch,
  steps: readonly Step[],
  start: readonly string[],
  drafts: Drafts,
): Promise<Made[]> {
  const made: Made[] = [];
  let parents = start;
  for (const step of steps) {
    const { commit } = step.entry;
    const stays = step.message === undefined && !drafts.has(step) && commit.parents.join() === parents.join();
    if (!stays && isMerge(commit) && !drafts.has(step)) return recreateMerge(scratch, step, parents);
    if (!stays) return [...made, ...(await rebase(scratch, steps.slice(made.length), parents[0], drafts))];
    made.push({ commit, plannedTree: commit.tree });
    parents = [commit.id];
  }
  return made;
}

/** Carries out steps with `git rebase -i` in the scratch tree. Gives one commit for each step, in order. */
export async function replay(scratch: Scratch, runs: readonly Run[], drafts: Drafts): Promise<Made[]> {
  const newEnds = new Map<string, string>();
  const all: Made[] = [];
  for (const { steps, first, last } of runs) {
    const parents = first.parents.map((parent) => newEnds.get(parent) ?? parent);
    const made = await replayRun(scratch, steps, parents, drafts);
    newEnds.set(last.id, required(made.at(-1)?.commit.id ?? parents[0], "a run's new end"));
    all.push(...made);
  }
  return all;
}
