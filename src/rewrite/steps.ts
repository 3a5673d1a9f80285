import { isAscii } from "node:buffer";
import { type Entry, type History, splitIntoRuns } from "../branches/history.ts";
import type { Authorship, Commit } from "../git/commits.ts";
import type { Mailmap } from "../git/mailmap.ts";
import { foldedMessage } from "../messages/credit.ts";
import { editsOf, type Plan } from "../plan/plan.ts";
import { groupBy } from "../runtime/collections.ts";
import { required } from "../runtime/failure.ts";
import type { Outcome } from "./outcome.ts";

/** The recipe for one commit of the new history. */
export interface Step {
  entry: Entry;
  position: number;
  /** The commits that it stands for from now on, beside itself. */
  folds: Entry[];
  /** Undefined keeps the message. */
  message: string | undefined;
}

/** The steps that replace a straight run, which may be none, and the commits that the run began and ended with. */
export interface Run {
  steps: Step[];
  /** The position of `first`. */
  start: number;
  first: Commit;
  last: Commit;
}

/** `outcome` is undefined for a plan that moves no line. */
export function planSteps(history: History, plan: Plan, outcome: Outcome | undefined, mailmap: Mailmap): Run[] {
  const positions = new Map(history.map((entry, position) => [entry, position]));
  const received = groupBy(outcome?.gifts ?? [], ({ to }) => to);
  const messages = new Map(editsOf(plan, "reword").map(({ commit, message }) => [commit, message]));
  const stepsFor = (entry: Entry): Step[] => {
    const position = required(positions.get(entry), "a commit's position");
    if (outcome?.gone.has(position)) return [];
    const donors = (received.get(position) ?? []).map(({ from, isHeir }) => ({
      ...required(history[from], "a donor"),
      isAbsorbed: isHeir,
    }));
    const message =
      messages.get(entry.original.id) ?? (donors.length > 0 ? foldedMessage(entry.commit, donors, mailmap) : undefined);
    const folds = donors.filter(({ isAbsorbed }) => isAbsorbed);
    return [{ entry, position, folds, message: message === entry.commit.message ? undefined : message }];
  };
  return splitIntoRuns(history).map((run) => ({
    steps: run.flatMap(stepsFor),
    start: positions.get(required(run[0], "a run's start")) ?? 0,
    first: required(run[0], "a run's start").commit,
    last: required(run.at(-1), "a run's end").commit,
  }));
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
