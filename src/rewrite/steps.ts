import { isAscii } from "node:buffer";
import type { Entry } from "../branches/history.ts";
import { straightRuns } from "../branches/history.ts";
import type { Authorship, Commit } from "../git/commits.ts";
import { foldedMessage } from "../messages/credit.ts";
import { editsOf, type Plan } from "../plan/plan.ts";
import { groupBy } from "../runtime/collections.ts";
import { required } from "../runtime/failure.ts";
import type { Outcome } from "./outcome.ts";
import type { Series } from "./series.ts";
import type { Workspace } from "./workspace.ts";

/** The recipe for one commit of the new history. */
export interface Step {
  /** What it will be, with the old commit that gives it its author and message. */
  entry: Entry;
  /** The place whose hunks it is made of. Undefined keeps the old commit's files. */
  place: number | undefined;
  /** Undefined keeps the message. */
  message: string | undefined;
}

/** The steps that replace a straight run, which may be none, and the commits that the run began and ended with. */
export interface Run {
  steps: Step[];
  first: Commit;
  last: Commit;
}

/** `outcome` is undefined for a plan that moves no line. */
export function planSteps(
  { history, mailmap }: Pick<Workspace, "history" | "mailmap">,
  series: Series,
  plan: Plan,
  outcome?: Outcome,
): Run[] {
  const handovers = outcome?.handovers ?? [];
  const [given, received] = [groupBy(handovers, ({ from }) => from), groupBy(handovers, ({ to }) => to)];
  const messages = new Map(editsOf(plan, "reword").map(({ commit, message }) => [commit, message]));
  const stepAt = (place: number, isRebuilt: boolean): Step => {
    const { entry } = series.at(place);
    const donors = (received.get(place) ?? []).map(({ from, isSuccession }) => ({
      ...series.at(from).entry,
      isAbsorbed: isSuccession,
    }));
    const message =
      messages.get(entry.original.id) ?? (donors.length > 0 ? foldedMessage(entry.commit, donors, mailmap) : undefined);
    const folded = donors.flatMap((donor) => (donor.isAbsorbed ? [donor.original, ...donor.folded] : []));
    return {
      entry: { ...entry, folded: [...entry.folded, ...folded], isRemainder: entry.isRemainder || given.has(place) },
      place: isRebuilt ? place : undefined,
      message: message === entry.commit.message ? undefined : message,
    };
  };
  const runs = straightRuns(history.map(({ commit }) => commit));
  const runOf = (position: number) => runs.get(history[position]?.commit.id ?? "");
  return [...groupBy(series.slots.keys(), (place) => runOf(series.positionAt(place))).values()].map((places) => {
    const firstChanged = places.find((place) => outcome?.changed.has(place)) ?? Infinity;
    const positions = places.map((place) => series.positionAt(place)).sort((a, b) => a - b);
    const commitAt = (index: number) => required(history[positions.at(index) ?? -1], "an end of a run").commit;
    const steps = places
      .filter((place) => !outcome?.gone.has(place))
      .map((place) => stepAt(place, place >= firstChanged));
    return { steps, first: commitAt(0), last: commitAt(-1) };
  });
}

/** The bytes that the step's commit must have. Adding a trailer leaves a legacy encoding as it is. */
export function authorshipFor({
  entry: { commit },
  message,
}: {
  entry: Pick<Entry, "commit">;
  message: Step["message"];
}): Authorship {
  if (message === undefined) return commit.raw;
  const addition = Buffer.from(message.slice(commit.message.length));
  if (message.startsWith(commit.message) && isAscii(addition)) {
    return { ...commit.raw, message: Buffer.concat([commit.raw.message, addition]) };
  }
  const { name, email, date } = commit.author;
  const author = commit.raw.encoding ? Buffer.from(`${name} <${email}> ${date}`) : commit.raw.author;
  return { ...commit.raw, author, encoding: undefined, message: Buffer.from(message) };
}
