// A phase's plan, shown as the branch that it would give.

import { basename } from "node:path";
import type { History } from "../../branches/history.ts";
import type { Commit } from "../../git/commits.ts";
import { subjectOf } from "../../git/commits.ts";
import { sizeOf } from "../../hunks/hunk.ts";
import { placeOf } from "../../hunks/patch.ts";
import { isSamePerson } from "../../messages/credit.ts";
import { bodyOf } from "../../messages/message.ts";
import type { Proposal } from "../../pipeline/contract.ts";
import type { Edit } from "../../plan/plan.ts";
import { commitsOf, editsOf, isNewCommit, type Reword, type Skip } from "../../plan/plan.ts";
import { describeBreakage } from "../../rewrite/breakage.ts";
import { discardedBetween } from "../../rewrite/discarded.ts";
import type { Transfer } from "../../rewrite/rehearse.ts";
import { groupBy, sum, unique } from "../../runtime/collections.ts";
import { required } from "../../runtime/failure.ts";
import { count, listOf, shortId } from "../../runtime/words.ts";
import type { Span } from "../text.ts";
import { block, clip, clipped, heading, type Line, prose, styled } from "../text.ts";
import { commitSpans } from "./commit.ts";
import { discardedLines } from "./discarded.ts";
import { hunkLines } from "./hunks.ts";

export const EMPTIED = "once the lines have moved, it changes nothing";

const SUBJECT_BESIDE_REASON = 34;
const MOST_DISCARDED_BELOW = 8;

export interface ViewOptions {
  diff: boolean;
  /** The last commit is the user's staged work. */
  staged: boolean;
  /** A question follows, and the plan should stay on the screen: one row for each suggestion. */
  compact: boolean;
}

export function commitIn(history: History, originalId: string): Commit {
  const { commit } = required(
    history.find(({ original }) => original.id === originalId),
    "a planned commit",
  );
  return { ...commit, id: originalId };
}

/** The commits that a proposal may name: those that there are, and those that it makes. */
export function entriesOf({ workspace, rehearsal }: Proposal): History {
  return [...workspace.history, ...rehearsal.history.filter(({ splitFrom }) => splitFrom)];
}

/** What becomes of an edit's commit or hunks. */
export function fateOf(edit: Edit, history: History): Span[] {
  const name = (id: string) => (isNewCommit(id) ? [id] : commitSpans(commitIn(history, id)));
  if (edit.kind === "split") return [`split off as "${subjectOf(edit.message)}"`];
  if (edit.kind === "reword") return [subjectOf(edit.message)];
  if (edit.kind === "order") return [`in the order ${edit.commits.map(shortId).join(" ")}`];
  if ("into" in edit) return ["into ", ...name(edit.into)];
  return [edit.kind === "drop" ? "dropped" : "out of the history, into the work tree"];
}

export function transferLines(
  { commit, into, hunks, reason }: Transfer,
  proposal: Proposal,
  options: ViewOptions,
): Line[] {
  const { workspace, rehearsal } = proposal;
  const [source, target] = [commitIn(workspace.history, commit), commitIn(entriesOf(proposal), into)];
  const isWhole = !options.staged && editsOf(rehearsal.plan, "fold").some((fold) => fold.commit === commit);
  const amount = count(sum(hunks.map(sizeOf)), "line");
  const isOthers = !isSamePerson(source.author, target.author, workspace.mailmap);
  const isOneRow = options.compact && !options.diff;
  const where =
    isOneRow && !options.staged
      ? `in ${listOf(unique(hunks.map(({ diff }) => basename(diff.path))))}`
      : `at ${listOf(hunks.map(placeOf))}`;
  const details = [
    !isWhole && `${amount} ${where}`,
    reason,
    isOthers && `by ${source.author.name}, who is credited with Co-authored-by`,
  ].filter((text) => text !== false && text !== "");
  const plus = styled("green", "+ ");
  const subject = options.compact && details.length > 0 ? clip(source.subject, SUBJECT_BESIDE_REASON) : source.subject;
  const what = options.staged
    ? [String(details.shift())]
    : [...(isWhole ? [] : ["part of "]), ...commitSpans({ ...source, subject })];
  if (isOneRow) return [clipped(4, plus, ...what, styled("dim", `  ${details.join("; ")}`))];
  return [
    clipped(4, plus, ...what),
    ...details.map((text) => prose(6, styled("dim", String(text)))),
    ...(options.diff ? hunkLines(hunks, `${options.staged ? "staged" : shortId(commit)}.`, 6) : []),
  ];
}

export function rewordLines({ commit, message, reason }: Reword, before: History): Line[] {
  const old = commitIn(before, commit);
  const [subject = ""] = message.split("\n", 1);
  const bodies =
    bodyOf(old.message) === bodyOf(message)
      ? []
      : [[old.message, styled("red", "- ")] as const, [message, styled("green", "+ ")] as const];
  return [
    prose(2, styled("yellow", shortId(commit)), " ", styled("green", subject)),
    ...(subject === old.subject ? [] : [clipped(4, styled("dim", `was: ${old.subject}`))]),
    ...(reason ? [prose(4, styled("dim", `why: ${reason}`))] : []),
    ...bodies.flatMap(([text, sign]) => (bodyOf(text) ? block(4, bodyOf(text), "wrap", sign) : [])),
  ];
}

function skipLines({ reason }: Skip, { compact }: ViewOptions): Line[] {
  const [summary = "", ...output] = reason.split("\n");
  return [
    (compact ? clipped : prose)(4, styled("cyan", "left: "), styled("dim", summary)),
    ...(output.length > 0 ? block(6, output.join("\n"), "wrap", styled("dim", "| ")) : []),
  ];
}

function dropLines({ workspace, rehearsal }: Proposal): Line[] {
  const staying = new Set(
    rehearsal.history.flatMap(({ original, folded }) => [original, ...folded]).map(({ id }) => id),
  );
  const foldedInto = (id: string) =>
    rehearsal.transfers.flatMap(({ commit, into }) =>
      into === id && !staying.has(commit) && !rehearsal.emptied.includes(commit) ? commit : [],
    );
  const drops = [
    ...editsOf(rehearsal.plan, "drop"),
    ...rehearsal.emptied.map((id) => ({ commits: [id, ...foldedInto(id)], reason: EMPTIED })),
  ];
  return drops.flatMap(({ commits, reason }) => [
    prose(2, styled("red", "Dropped"), styled("dim", `: ${reason || "together they change nothing"}`)),
    ...commits.map((id) => clipped(4, styled("red", "- "), ...commitSpans(commitIn(workspace.history, id)))),
  ]);
}

function uncommitLines({ workspace, rehearsal: { uncommitted } }: Proposal): Line[] {
  if (uncommitted.length === 0) return [];
  return [
    prose(2, styled("red", "Uncommitted"), styled("dim", ": these leave the history, and stay in your files")),
    ...uncommitted.flatMap(({ commit, hunks }) => [
      clipped(4, styled("red", "- "), "from ", ...commitSpans(commitIn(workspace.history, commit))),
      prose(6, styled("dim", listOf(hunks.map(placeOf), 8))),
    ]),
  ];
}

/** Before the question, what an absorb would leave. */
function stayingLines({ staying }: Proposal): Line[] {
  return staying.length > 0 ? [clipped(2, styled("cyan", "Stays uncommitted: "), listOf(staying.map(placeOf), 6))] : [];
}

function offerLines({ workspace: { history }, offered }: Proposal, { staged, compact }: ViewOptions): Line[] {
  if (offered.length === 0) return [];
  const name = (id: string) => commitSpans(commitIn(history, id));
  // No flag takes lines out of the history on an advisor's word.
  const way = compact
    ? "choose them"
    : offered.some(({ kind }) => kind === "uncommit")
      ? "choose them on a terminal"
      : "pass --fold likely";
  const rows = offered.flatMap((edit) => {
    const hunks = "hunks" in edit ? edit.hunks.map((label) => `staged.${label}`) : ["the rest"];
    const source = staged ? [listOf(hunks)] : ["hunks" in edit ? "part of " : "", ...name(commitsOf(edit)[0] ?? "")];
    return [
      clipped(4, styled("cyan", "? "), ...source),
      clipped(6, ...fateOf(edit, history)),
      ...(compact ? [] : [prose(6, styled("dim", edit.reason))]),
    ];
  });
  return [prose(2, styled("cyan", "Likely"), styled("dim", `, so not applied unless you ${way}:`)), ...rows];
}

/** A reword shows its whole old message itself. */
export function discardedByProposal({ workspace, rehearsal }: Proposal): Line[] {
  const reworded = new Set(editsOf(rehearsal.plan, "reword").map(({ commit }) => commit));
  return discardedLines(
    discardedBetween(workspace.history, rehearsal.history).filter(({ commit }) => !reworded.has(commit)),
  );
}

function titleOf(
  { phase, workspace, offered, rehearsal: { plan, history } }: Proposal,
  { staged }: ViewOptions,
): string {
  if (staged) return plan.length > 0 ? "The staged changes" : "No staged change has a clear place";
  if (phase === "rewords") return `Phase 2: ${plan.length > 0 ? count(plan.length, "commit") : "nothing"} to reword`;
  if (plan.length === 0) return `Phase 1: nothing ${offered.length > 0 ? "is sure enough " : ""}to fold`;
  const movesLines = plan.some((edit) => "into" in edit || "hunks" in edit);
  const same = movesLines ? "trade lines" : plan.some(({ kind }) => kind === "order") ? "change places" : "stay";
  const phases = plan.some(({ kind }) => kind === "reword") ? "The plan" : "Phase 1";
  return `${phases}: ${count(workspace.history.length, "commit")} ${history.length === workspace.history.length ? same : `become ${history.length}`}`;
}

export function proposalView(proposal: Proposal, options: ViewOptions): Line[] {
  const { workspace, rehearsal, notes } = proposal;
  const gifts = groupBy(rehearsal.transfers, ({ into }) => into);
  const rewords = new Map(editsOf(rehearsal.plan, "reword").map((reword) => [reword.commit, reword]));
  // Messages that need writing are listed at the end of the run.
  const skipped = proposal.skipped.filter(
    ({ kind, reason }) => !options.staged && (kind !== "message" || reason.includes("\n")),
  );
  const skips = groupBy(skipped, ({ commit }) => commit);
  const entries = entriesOf(proposal);
  const survivors = rehearsal.history.filter(
    ({ original }) => !options.staged || original !== workspace.history.at(-1)?.original,
  );
  const rows = survivors.flatMap(({ original: { id }, isRemainder }) => {
    const reword = rewords.get(id);
    const beneath = [
      ...(gifts.get(id) ?? []).flatMap((transfer) => transferLines(transfer, proposal, options)),
      ...(skips.get(id) ?? []).flatMap((skip) => skipLines(skip, options)),
    ];
    const rest = isRemainder && proposal.phase === "fixups" ? ["the rest of "] : [];
    if (reword) return [...rewordLines(reword, entries), ...beneath];
    return rehearsal.plan.length + beneath.length > 0
      ? [clipped(2, ...rest, ...commitSpans(commitIn(entries, id))), ...beneath]
      : [];
  });
  const known = workspace.history.flatMap(({ original, folded }) => [original, ...folded]);
  const strays = skipped.filter(({ commit }) => !survivors.some(({ original }) => original.id === commit));
  const discarded = discardedByProposal(proposal);
  // The plan should be what is on the screen when the question comes.
  const [above, below] =
    discarded.length > MOST_DISCARDED_BELOW
      ? [discarded, [prose(2, styled("red", "Discarded"), ": the body text that is listed above")]]
      : [[], discarded];
  return [
    ...above,
    ...heading(titleOf(proposal, options)),
    ...rows,
    ...dropLines(proposal),
    ...uncommitLines(proposal),
    ...(options.staged && options.compact ? stayingLines(proposal) : []),
    ...strays.flatMap((skip) => {
      const commit = known.find(({ id }) => id === skip.commit);
      return [clipped(2, ...(commit ? commitSpans(commit) : [skip.commit])), ...skipLines(skip, options)];
    }),
    ...offerLines(proposal, options),
    ...rehearsal.broken.map((broken) =>
      prose(2, styled("red", "broken  "), describeBreakage(shortId(broken.commit), broken)),
    ),
    ...below,
    ...notes.map(({ commit, text }) =>
      prose(2, styled("cyan", "note  "), styled("yellow", shortId(commit)), ` ${text}`),
    ),
  ];
}
