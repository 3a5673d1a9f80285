import type { History } from "../../branches/history.ts";
import type { Rehearsal } from "../../rewrite/rehearse.ts";
import { carryOut, unchanged } from "../../rewrite/rehearse.ts";
import { Series, WORK_TREE } from "../../rewrite/series.ts";
import type { Run, Step } from "../../rewrite/steps.ts";
import { planSteps } from "../../rewrite/steps.ts";
import type { Workspace } from "../../rewrite/workspace.ts";
import { required } from "../../runtime/failure.ts";
import type { Part } from "./arrange.ts";
import { placementOf } from "./arrange.ts";
import type { NetChange } from "./net-change.ts";
import type { Credited } from "./provenance.ts";

function stepFor({ original, successorTo, message }: Credited, place: number): Step {
  // A header such as a change id names one commit, so only its successor has it.
  const raw = { ...original.raw, extraHeaders: successorTo.includes(original) ? original.raw.extraHeaders : undefined };
  const folded = successorTo.filter((old) => old !== original);
  return { entry: { commit: { ...original, raw }, original, folded, isRemainder: false }, place, message };
}

/** Puts a new series in the place of the old commits. Those after it keep their own files. */
export async function rehearseSeries(
  workspace: Workspace,
  net: NetChange,
  parts: readonly Part[],
  credits: readonly Credited[],
): Promise<Rehearsal> {
  const { history, scratch } = workspace;
  const isOld = ({ entry }: Step) => net.olds.includes(entry.commit);
  const all = planSteps(workspace, new Series(history), []);
  const affected = all.filter(({ steps }) => steps.some(isOld));
  const [first, last] = [required(affected[0], "the first run"), required(affected.at(-1), "the last run")];
  const before = first.steps.slice(0, first.steps.findIndex(isOld));
  const leaving = parts.find(({ isUncommitted }) => isUncommitted);
  const tip = required(net.olds.at(-1), "the last old commit");
  // What is uncommitted is rehearsed as one more commit, so that the audit sees the whole tree.
  const rehearsed = leaving ? [...credits, { original: tip, successorTo: [], message: "Uncommitted\n" }] : credits;
  const steps = [...before, ...rehearsed.map(stepFor), ...last.steps.slice(last.steps.findLastIndex(isOld) + 1)];
  const run: Run = { first: before.length > 0 ? first.first : net.squashed, last: last.last, steps };
  const runs = all.flatMap((each) => (each === last ? run : affected.includes(each) ? [] : each));
  const made = await carryOut(scratch, runs, { lines: net.lines, placement: placementOf(parts) });
  const after = leaving ? made.slice(0, -1) : made;
  const uncommitted = leaving
    ? [{ commit: tip.id, into: WORK_TREE, hunks: leaving.hunks, reason: "", likelihood: undefined }]
    : [];
  const tipOf = (entries: History) => required(entries.at(-1), "a tip").commit.id;
  return { ...unchanged(after), uncommitted, ends: new Map([[tipOf(history), tipOf(after)]]) };
}
