import { MANY_HARD_FILES } from "../../conflicts/contract.ts";
import { backupName } from "../../publish/backups.ts";
import { unique } from "../../runtime/collections.ts";
import { commandLine, count, listOf, shortId } from "../../runtime/words.ts";
import type { Prediction } from "../../workflows/sync/check.ts";
import type { Pause } from "../../workflows/sync/contract.ts";
import { type SyncPlan, toRebase } from "../../workflows/sync/planning/plan.ts";
import type { BranchPlan } from "../../workflows/sync/planning/plan-branch.ts";
import type { Job, SyncState } from "../../workflows/sync/state.ts";
import { BLANK, block, clipped, heading, type Line, prose, styled } from "../text.ts";
import { brokenBranches, brokenLines, followedRenamesLines } from "./broken.ts";
import { commitSpans } from "./commit.ts";
import { excerpt } from "./excerpt.ts";
import { resolutionLines } from "./resolutions.ts";
import { changesLine } from "./tidy.ts";

const FAR_AHEAD = 50;
const MOST_PROPOSALS = 10;
const MOST_LINES = 20;
const MOST_PROPOSAL_LINES = 40;
const IN_REPORT = "in ai-rebase/conflicts.txt under the git directory";
const DEEPEST_INDENT = 8;

function depthOf(branch: BranchPlan): number {
  return branch.parent ? depthOf(branch.parent) + 1 : 1;
}

function branchLines(branch: BranchPlan, base: string, listCommits: boolean): Line[] {
  const { name, action, reason, commits, landed, superseded, behind, overlap } = branch;
  const indent = 2 * Math.min(depthOf(branch), DEEPEST_INDENT);
  const distance = `${commits.length + landed.length} ahead, ${behind} behind`;
  const status = {
    rebase: distance,
    stay: `${distance}, needs no rebase`,
    merged: "already merged",
    skip: `skipped: ${reason}`,
  }[action];
  const detail = (text: string) => prose(indent + 2, styled("dim", text));
  const title = prose(indent, styled("bold", name), `  ${status}`);
  if (action !== "rebase") return [title];
  return [
    title,
    ...(overlap.length > 0 ? [detail(`changed on both sides: ${listOf(overlap, 8)}`)] : []),
    ...(landed.length > 0 ? [detail(`dropping ${count(landed.length, "commit")} that the base has already`)] : []),
    ...superseded.map((old) =>
      clipped(
        indent + 2,
        styled("dim", `dropping, no longer on ${branch.formerParent ?? branch.parent?.name ?? base}: `),
        ...commitSpans(old),
      ),
    ),
    ...(listCommits ? commits.map((commit) => clipped(indent + 2, ...commitSpans(commit))) : []),
  ];
}

export function equivalentCommand({ name, parent, cut }: BranchPlan, base: string): string {
  const start = cut ?? (parent?.action === "rebase" ? parent.tip : undefined);
  const onto = parent?.name ?? base;
  return commandLine("git", "rebase", ...(start ? ["--onto", onto, start.slice(0, 10)] : [onto]), name);
}

export function planView(plan: SyncPlan, { listCommits }: { listCommits: boolean }): Line[] {
  const { base, branches, siblings } = plan;
  const moving = toRebase(plan);
  const gap = Math.max(0, ...moving.filter(({ parent }) => !parent).map(({ behind }) => behind));
  const commands = [
    ...(base.fastForward ? [commandLine("git", "branch", "-f", base.fastForward.branch, base.id.slice(0, 10))] : []),
    ...moving.map((branch) => equivalentCommand(branch, base.name)),
  ];
  return [
    prose(0, styled("bold", base.name), `  the base, at ${shortId(base.id)}`),
    ...branches.flatMap((branch) => branchLines(branch, base.name, listCommits)),
    ...(gap > FAR_AHEAD
      ? [
          BLANK,
          prose(
            0,
            styled("yellow", `${base.name} is ${gap} commits ahead.`),
            " That is a long way: `ai-rebase sync --check` predicts the conflicts.",
          ),
        ]
      : []),
    ...(siblings.length > 0 && moving.length > 0
      ? [BLANK, prose(0, `Not part of this stack: ${listOf(siblings)}. To rebase one, switch to it and sync.`)]
      : []),
    ...(commands.length > 0 ? [...heading("The same with git"), ...block(2, commands.join("\n"), "keep")] : []),
  ];
}

export function checkView(predictions: readonly Prediction[]): Line[] {
  const all = predictions.flatMap(({ conflicts }) => conflicts);
  const selfResolving = all.filter(({ resolution }) => resolution).length;
  const lines = predictions.flatMap(({ branch, onto, conflicts, uncertain, broken }) => [
    prose(
      2,
      styled("bold", branch),
      ` onto ${onto}: ${conflicts.length > 0 ? count(conflicts.length, "conflict") : broken.length > 0 ? "merges, but is broken" : "clean"}${uncertain ? " (uncertain)" : ""}`,
    ),
    ...conflicts.flatMap(({ file, commit, resolution, proposal, uncertain: isGuess }) => [
      prose(4, styled("red", file), isGuess ? " (uncertain)" : ""),
      clipped(6, "in ", ...commitSpans(commit)),
      ...(resolution ? [prose(6, styled("green", `resolves itself: ${resolution}`))] : []),
      ...(proposal ? [prose(6, styled("yellow", `resolves if verification passes: ${proposal}`))] : []),
    ]),
  ]);
  const title =
    all.length === 0
      ? "No conflicts"
      : `${count(all.length, "conflict")}; sync would resolve ${selfResolving} by itself`;
  const isUncertain = predictions.some((each) => each.uncertain || each.conflicts.some(({ uncertain }) => uncertain));
  const legend = prose(0, styled("dim", "Uncertain: it depends on how an earlier conflict is resolved."));
  return [
    ...heading(title),
    ...lines,
    ...(isUncertain ? [legend] : []),
    ...brokenLines(predictions, { isPreview: true }),
  ];
}

/** Two ranges, since the three-dot form would list the base's new commits as the branch's. */
function reviewCommand({ name, cut, parent }: Job, onto: string, state: SyncState): string {
  const start = cut ?? state.jobs.find((job) => job.name === parent)?.from ?? state.base.id;
  const ranges = [`${start.slice(0, 10)}..${backupName(name, state.id)}`, `${onto.slice(0, 10)}..${name}`];
  return commandLine("git", "range-diff", ...ranges);
}

function jobLines(job: Job, state: SyncState): Line[] {
  const { name, outcome, landed, superseded = [], parent } = job;
  if (!outcome) return [];
  const { leftOut = [] } = outcome;
  const isLeftOut = ({ id }: { id: string }) => leftOut.some(({ commit }) => commit.id === id);
  const remark = (text: string) => (commit: Job["landed"][number]) =>
    clipped(4, styled("dim", `${text}: `), ...commitSpans(commit));
  return [
    prose(
      2,
      styled("bold", name),
      `: ${count(outcome.commits, "commit")} on ${parent ?? state.base.name}, now at ${shortId(outcome.to)}`,
    ),
    ...superseded.map(remark(`dropped, no longer on ${job.formerParent ?? parent ?? state.base.name}`)),
    ...[...landed, ...outcome.emptied.filter((commit) => !isLeftOut(commit))].map(remark("dropped, already upstream")),
    ...leftOut.flatMap(({ commit, paths }) => [
      remark("left out in the pause")(commit),
      prose(6, styled("dim", `its changes to ${listOf(paths)}`)),
    ]),
    ...outcome.changed.map(remark("patch changed")),
    ...(outcome.changed.length > 0
      ? block(4, reviewCommand(job, outcome.onto, state), "keep", styled("dim", "review: "))
      : []),
  ];
}

function backupLines({ id, jobs }: SyncState): Line[] {
  const names = jobs.flatMap(({ name, from, outcome }) => (outcome && outcome.to !== from ? backupName(name, id) : []));
  const label = names.length > 1 ? "Backups:" : "Backup:";
  return names.flatMap((name, row) => block(0, name, "keep", (row === 0 ? label : "").padEnd("To undo: ".length)));
}

export function resultView(state: SyncState): Line[] {
  const { jobs, skipped, fastForward } = state;
  const synced = jobs.flatMap((job) => jobLines(job, state));
  const nothingMoved = skipped.some(({ merged }) => !merged) ? "No branch was rebased" : "Already synced";
  return [
    ...heading(synced.length > 0 ? "Synced" : nothingMoved),
    ...(fastForward
      ? [prose(2, styled("bold", fastForward.branch), `: fast-forwarded to ${shortId(fastForward.to)}`)]
      : []),
    ...synced,
    ...skipped.map(({ name, reason }) => prose(2, styled("bold", name), `: skipped, as ${reason}`)),
    ...resolutionLines(state),
    ...followedRenamesLines(state),
    ...brokenLines(brokenBranches(state), { isPreview: false }),
    ...(synced.length > 0 ? [BLANK, ...backupLines(state), prose(0, "To undo: ai-rebase undo")] : []),
    ...(jobs.some(({ remote, from, outcome }) => remote?.id && outcome && outcome.to !== from)
      ? [changesLine(state.base.name)]
      : []),
  ];
}

/** `inFull` is for the report file, where length does no harm. */
export function pauseView(state: SyncState, pause: Pause, { inFull }: { inFull: boolean }): Line[] {
  const [mostLines, mostProposals] = inFull ? [Infinity, Infinity] : [MOST_LINES, MOST_PROPOSALS];
  const { branch, commit, labels, conflicts, unaccepted, stash } = pause;
  const above = unique(conflicts.map(({ sides }) => (sides ?? labels).onto));
  const finished = state.jobs.flatMap((job) => jobLines(job, state));
  const files = conflicts.flatMap(({ path, lines, problem, proposals, sides }) => [
    prose(
      2,
      styled("red", path),
      lines.length > 0 ? `:${lines.slice(0, mostLines).join(", ")}` : "",
      lines.length > mostLines ? ` and ${lines.length - mostLines} more` : "",
    ),
    ...(above.length > 1 ? [prose(4, `against ${(sides ?? labels).onto}`)] : []),
    ...(problem ? [prose(4, problem)] : []),
    ...proposals
      .slice(0, mostProposals)
      .flatMap(({ how, text, command }) => [
        prose(4, `Proposal, not applied: ${how}`),
        ...(command
          ? block(4, command, "keep", styled("dim", "to take it: "))
          : excerpt(4, text, styled("dim", "| "), inFull ? Infinity : MOST_PROPOSAL_LINES, IN_REPORT)),
      ]),
    ...(proposals.length > mostProposals
      ? [prose(4, `And ${count(proposals.length - mostProposals, "more proposal")}, ${IN_REPORT}.`)]
      : []),
  ]);
  return [
    ...(finished.length > 0 ? [...heading("Synced so far"), ...finished] : []),
    ...resolutionLines(state),
    ...followedRenamesLines(state),
    ...brokenLines(brokenBranches(state), { isPreview: false }),
    ...heading(`Paused: ${branch} has conflicts in ${count(conflicts.length, "file")}`),
    clipped(2, "while applying ", ...commitSpans(commit)),
    ...files,
    BLANK,
    clipped(2, `Above =======  ${above.length > 1 ? "as named for each file" : (above[0] ?? labels.onto)}`),
    clipped(2, `Below =======  ${labels.replayed}`),
    ...(unaccepted
      ? [
          ...heading("The proposals were not taken"),
          prose(2, unaccepted.reason),
          ...(unaccepted.output ? block(2, unaccepted.output, "keep", styled("dim", "| ")) : []),
        ]
      : []),
    ...(conflicts.length > MANY_HARD_FILES
      ? [
          BLANK,
          prose(
            0,
            styled("yellow", "That is a lot to resolve by hand."),
            " Consider aborting; `ai-rebase hotspots` shows why these files collide.",
          ),
        ]
      : []),
    ...heading("Next"),
    prose(2, "Resolve the files in your editor or with `git mergetool`, then:"),
    prose(4, "ai-rebase sync --continue"),
    ...(conflicts.some(({ proposals }) => proposals.some(({ command }) => !command)) && !unaccepted
      ? [
          prose(2, "Or take the proposals, if your tests pass with them:"),
          prose(4, "ai-rebase sync --continue --accept-verified --verify COMMAND"),
        ]
      : []),
    prose(2, "Or put everything back:"),
    prose(4, "ai-rebase sync --abort"),
    ...(stash ? [prose(2, `Either way, your uncommitted work returns from the stash "${stash}".`)] : []),
  ];
}
