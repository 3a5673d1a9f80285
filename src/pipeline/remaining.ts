import type { Entry } from "../branches/history.ts";
import type { Edit } from "../plan/plan.ts";
import { commitsOf, editsOf, type Plan, type Skip, wholeLabel } from "../plan/plan.ts";
import type { Rehearsal } from "../rewrite/rehearse.ts";
import { groupBy, unique } from "../runtime/collections.ts";
import { shortId } from "../runtime/words.ts";
import type { TidyResult } from "./contract.ts";
import { reminderFor, type WeighedTransfer } from "./stale-messages.ts";

/** A commit that a run leaves with something wrong. */
export interface Remainder {
  entry: Entry;
  reason: string;
  /** `check` would fail on it. */
  isBlocking: boolean;
  /** A new message or a fold would fix it. */
  isForAuthor: boolean;
  /** Fit to print. */
  subject: string;
}

/** Each commit once, with all its reasons. */
export function settledSkips({ skipped }: Pick<TidyResult, "skipped">): Skip[] {
  return [...groupBy(skipped, ({ commit }) => commit)].map(([commit, skips]) => ({
    commit,
    kind: skips[0]?.kind ?? "invalid",
    reason: unique(skips.map(({ reason }) => reason)).join("; "),
  }));
}

/** Forgets why commits were left, now that the user has dealt with them. */
export function forgetSkips(result: TidyResult, edits: Plan): void {
  const dealtWith = new Set(edits.flatMap(commitsOf));
  result.skipped = result.skipped.filter(({ commit }) => !dealtWith.has(commit));
}

function asSentence(reason: string): string {
  const [first = ""] = reason.split("\n", 1);
  return `${first.replace(/^needs a person or a model: |:$/g, "").replace(/^./, (letter) => letter.toUpperCase())}.`;
}

function describeOffer(offer: Edit): string {
  if (offer.kind === "uncommit") return "Part of it probably belongs in no commit.";
  if (!("into" in offer)) return "It can probably be dropped.";
  return `${offer.kind === "move" ? "Part of it" : "It"} probably belongs in ${shortId(offer.into)}.`;
}

/** Those that block come first. */
export function listRemaining({ history, findings, skipped, offered, ...result }: TidyResult): Remainder[] {
  const transfers: WeighedTransfer[] = [...result.transfers, ...result.uncommitted];
  const remaining = history.flatMap((entry): Remainder[] => {
    const found = findings
      .filter(({ commit }) => commit === entry.commit.id)
      .toSorted((a, b) => a.level.localeCompare(b.level));
    const unwritten = skipped.find(({ commit, kind }) => commit === entry.original.id && kind === "message");
    const offer = offered.find((edit) => commitsOf(edit).at(-1) === entry.original.id);
    const losses = transfers.flatMap((transfer) => transfer.losses?.get(entry.original.id) ?? []);
    const reason =
      found[0]?.message ??
      (offer && describeOffer(offer)) ??
      (unwritten && asSentence(unwritten.reason)) ??
      reminderFor(losses, entry.original.message, entry.commit.message);
    if (reason === undefined) return [];
    const isForAuthor = unwritten !== undefined || found.some(({ kind }) => kind === "correction" || kind === "wip");
    return [
      {
        entry,
        reason,
        isBlocking: found[0]?.level === "error",
        isForAuthor,
        subject: found[0]?.subject ?? entry.commit.subject,
      },
    ];
  });
  return remaining.toSorted((a, b) => Number(b.isBlocking) - Number(a.isBlocking));
}

/** The offers that a rewrite has neither taken up nor overtaken. */
export function stillOffered(offered: Plan, { history, plan }: Rehearsal): Edit[] {
  const remaining = new Set(history.map(({ original }) => original.id));
  const moves = [...editsOf(plan, "move"), ...editsOf(plan, "uncommit")];
  const isTaken = (offer: { commit: string; hunks: string[] }) =>
    moves.some(
      ({ commit, hunks }) =>
        commit === offer.commit &&
        offer.hunks.some((label) => hunks.includes(label) || hunks.includes(wholeLabel(label))),
    );
  return offered.filter(
    (offer) => commitsOf(offer).every((id) => remaining.has(id)) && !("hunks" in offer && isTaken(offer)),
  );
}
