// Phase 2 with a model: what its messages must keep, and what they may not make up.
import { type History, scopeOf } from "../../branches/history.ts";
import type { Commit } from "../../git/commits.ts";
import { subjectOf } from "../../git/commits.ts";
import { isDoNotMerge } from "../../messages/marks.ts";
import {
  closingsIn,
  ticketsIn,
  trailersOf,
  withoutInventedTrailers,
  withTickets,
  withTrailers,
} from "../../messages/trailers.ts";
import { REDACTED } from "../../model/secrets.ts";
import { gatePlan } from "../../plan/gate.ts";
import { editsOf } from "../../plan/plan.ts";
import type { Advice } from "../advisor.ts";
import type { Exchange } from "./consult.ts";

function faultIn(message: string, commit: Commit, sources: readonly string[]): string | undefined {
  const marker = REDACTED.slice(1, -1);
  if (message.includes(marker) && !commit.message.includes(marker))
    return "the new message has a redaction marker in it";
  if (isDoNotMerge(commit.subject) && !isDoNotMerge(subjectOf(message)))
    return "the new message no longer says that the commit is not to be merged";
  const invented = closingsIn(withoutInventedTrailers(message, sources)).find(
    ({ ticket }) => !ticketsIn(sources.join("\n")).includes(ticket),
  );
  return invented && `the new message closes ${invented.ticket}, as no old one did`;
}

export function readRewords(exchanges: readonly Exchange[], history: History): Advice {
  const suggested = exchanges.flatMap(({ plan }) => editsOf(plan.edits, "reword"));
  const { accepted, rejected } = gatePlan(suggested, scopeOf(history));
  const advice: Advice = { edits: [], skipped: rejected, notes: exchanges.flatMap(({ plan }) => plan.notes) };
  for (const { commit, original, folded } of history) {
    const reword = editsOf(accepted, "reword").find((candidate) => candidate.commit === original.id);
    if (!reword) continue;
    const sources = [commit, ...folded].map(({ message }) => message);
    const reason = faultIn(reword.message, commit, sources);
    if (reason) {
      advice.skipped.push({ commit: original.id, kind: "message", reason });
      continue;
    }
    const honest = withTrailers(withoutInventedTrailers(reword.message, sources), trailersOf(commit.message));
    advice.edits.push({ ...reword, message: withTickets(honest, sources) });
  }
  return advice;
}
