import { readCommits } from "../../git/commits.ts";
import { importCommits } from "../../git/fast-import.ts";
import { Placement } from "../../hunks/hunk.ts";
import { asFileVersion, changesBetween, madeBy } from "../../rewrite/contents.ts";
import { carryOut, type Rehearsal, unchanged } from "../../rewrite/rehearse.ts";
import { authorshipFor, planSteps, type Run, type Step } from "../../rewrite/steps.ts";
import type { Workspace } from "../../rewrite/workspace.ts";
import { required } from "../../runtime/failure.ts";
import type { Part } from "./arrange.ts";
import type { NetChange } from "./net-change.ts";
import type { Credited } from "./provenance.ts";

async function draftSeries(
  { scratch }: Workspace,
  net: NetChange,
  parts: readonly Part[],
  credits: readonly Credited[],
): Promise<Step[]> {
  const { git, committer } = scratch;
  const placement = new Placement(parts.flatMap(({ hunks }, place) => hunks.map((hunk) => [hunk, place] as const)));
  const steps = credits.map(({ original, successorTo, message }, position): Step => {
    // A header such as a change id names one commit, so only the successor has it.
    const raw = {
      ...original.raw,
      extraHeaders: successorTo.includes(original) ? original.raw.extraHeaders : undefined,
    };
    const entry = {
      commit: { ...original, raw },
      original,
      folded: successorTo.filter((old) => old !== original),
      isRemainder: false,
    };
    return { entry, position, folds: [], message };
  });
  const specs = parts.map(({ hunks }, place) => {
    const changes = changesBetween(net.lines, hunks, madeBy(placement, place - 1), madeBy(placement, place));
    const files = [...changes].map(([path, version]) => [path, asFileVersion(version)] as const);
    const raw = authorshipFor(required(steps[place], "a step"));
    return {
      parents: place === 0 ? net.squashed.parents : [place - 1],
      files,
      pathEncoding: "latin1" as const,
      raw,
      committer,
    };
  });
  const commits = await readCommits(git, await importCommits(git, specs));
  return steps.map((step, place) => {
    const { id, tree, parents } = required(commits[place], "a spec");
    return { ...step, entry: { ...step.entry, commit: { ...step.entry.commit, id, tree, parents } } };
  });
}

/** Puts a new series in the place of the old commits. Those after it keep their own files. */
export async function rehearseSeries(
  workspace: Workspace,
  net: NetChange,
  parts: readonly Part[],
  credits: readonly Credited[],
): Promise<Rehearsal> {
  const { history, mailmap, scratch } = workspace;
  const series = await draftSeries(workspace, net, parts, credits);
  const isOld = ({ entry }: Step) => net.olds.includes(entry.commit);
  const all = planSteps(history, [], undefined, mailmap);
  const affected = all.filter(({ steps }) => steps.some(isOld));
  const [first, last] = [required(affected[0], "the first run"), required(affected.at(-1), "the last run")];
  const before = first.steps.slice(0, first.steps.findIndex(isOld));
  const steps = [...before, ...series, ...last.steps.slice(last.steps.findLastIndex(isOld) + 1)];
  const run: Run = { ...first, first: before.length > 0 ? first.first : net.squashed, last: last.last, steps };
  const runs = all.flatMap((each) => (each === last ? run : affected.includes(each) ? [] : each));
  const drafts = new Map(series.map((step) => [step, [step.entry.commit.id]]));
  const holdings = new Map(parts.map(({ hunks }, place) => [place, hunks]));
  const commits = await carryOut(scratch, runs, drafts, { all: net.hunks, holdings });
  const after = runs
    .flatMap((each) => each.steps)
    .map(({ entry }, index) => ({ ...entry, commit: required(commits[index], "a commit") }));
  const ends = new Map([
    [required(history.at(-1), "the old tip").commit.id, required(commits.at(-1), "the new tip").id],
  ]);
  return { ...unchanged(after), ends };
}
