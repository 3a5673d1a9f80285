// A message was written for a commit's own lines. Once much of those is gone, it may describe code that is not there.

import { subjectOf } from "../git/commits.ts";
import { type Hunk, sizeOf } from "../hunks/hunk.ts";
import { bodyOf } from "../messages/message.ts";
import { withoutTrailers } from "../messages/trailers.ts";
import type { Rehearsal, Transfer } from "../rewrite/rehearse.ts";
import type { Workspace } from "../rewrite/workspace.ts";
import { groupBy, sum } from "../runtime/collections.ts";

/** What became of a commit's own lines: folds rewrote half or more, or more than half went to other commits. */
export type Loss = "rewritten" | "moved out";

interface Exchange {
  own: readonly Hunk[];
  received: readonly Hunk[];
  given: readonly Hunk[];
}

/** It carries the losses of the commits at its two ends, so they count only if it is applied. */
export type WeighedTransfer = Transfer & { losses?: ReadonlyMap<string, Loss[]> };

const REMINDERS: Record<Loss, string> = {
  rewritten: "Folds rewrote or took back much of what it did, so check that its message's body still fits.",
  "moved out": "Most of its lines moved out, so check that its message still fits.",
};

/** The same for a line that was only formatted. */
const essenceOf = (line: string) => line.replace(/[\s"'`,;]/g, "");

function isRewritten({ own, received, given }: Exchange): boolean {
  const left = new Set(given);
  const staying = new Set(own.filter((hunk) => !left.has(hunk)));
  const removed = new Set(received.flatMap((hunk) => hunk.removed));
  const written = received
    .map((hunk) => hunk.added.flatMap((line) => (removed.has(line) ? [] : essenceOf(line.text))).join(""))
    .join("\n");
  const lost = [...removed].filter(
    ({ addedBy, text }) => addedBy && staying.has(addedBy) && !written.includes(essenceOf(text)),
  );
  // A file that is not woven has lost no line, and is only counted.
  const sizes = [...staying].map(({ added, change }) =>
    added.length > 0 ? added.filter(({ text }) => essenceOf(text) !== "").length : (change?.newCount ?? 0),
  );
  return lost.length > 0 && 2 * lost.length >= sum(sizes);
}

export function lossesOf(exchange: Exchange): Loss[] {
  const size = (hunks: readonly Hunk[]) => sum(hunks.map(sizeOf));
  const losses: Loss[] = [];
  if (exchange.received.length > 0 && isRewritten(exchange)) losses.push("rewritten");
  if (exchange.given.length > 0 && 2 * size(exchange.given) > size(exchange.own)) losses.push("moved out");
  return losses;
}

/** What to tell the author, unless the words in doubt have been changed since. A subject outlives a rewrite of its lines. */
export function reminderFor(losses: readonly Loss[], old: string, message: string): string | undefined {
  if (losses.length === 0) return undefined;
  const proseOf = (text: string) => bodyOf(withoutTrailers(text)).trim();
  const keepsBody = proseOf(message).includes(proseOf(old));
  const loss = losses.find(
    (each) => keepsBody && (each === "rewritten" ? proseOf(old) !== "" : subjectOf(old) === subjectOf(message)),
  );
  return loss && REMINDERS[loss];
}

export async function withLosses({ history, lines }: Workspace, rehearsal: Rehearsal): Promise<Rehearsal> {
  const all = [...rehearsal.transfers, ...rehearsal.uncommitted];
  if (all.length === 0) return rehearsal;
  const branchHunks = await lines();
  const [given, received] = [groupBy(all, ({ commit }) => commit), groupBy(all, ({ into }) => into)];
  const remaining = new Set(rehearsal.history.map(({ original }) => original.id));
  const hunksOf = (transfers: readonly Transfer[] = []) => transfers.flatMap(({ hunks }) => hunks);
  const losses = new Map<string, Loss[]>();
  for (const [position, { original }] of history.entries()) {
    const { id } = original;
    if (!remaining.has(id) || !(given.has(id) || received.has(id))) continue;
    const own = branchHunks.hunksAt(position);
    losses.set(id, lossesOf({ own, given: hunksOf(given.get(id)), received: hunksOf(received.get(id)) }));
  }
  const weighed = (transfer: Transfer): WeighedTransfer => ({
    ...transfer,
    losses: new Map([transfer.commit, transfer.into].map((id) => [id, losses.get(id) ?? []])),
  });
  return { ...rehearsal, transfers: rehearsal.transfers.map(weighed), uncommitted: rehearsal.uncommitted.map(weighed) };
}
