// What a commit's message gains from the commits whose lines it takes in.

import type { Commit, Person } from "../git/commits.ts";
import type { Mailmap } from "../git/mailmap.ts";
import { withBreakingMark } from "./breaking.ts";
import { bodyOf, cleanMessage, readAutosquash } from "./message.ts";
import {
  closingsIn,
  isSignOff,
  lostClosings,
  ticketsIn,
  trailersOf,
  trailersToCarry,
  withoutTrailers,
  withTrailers,
} from "./trailers.ts";

export interface Donor {
  commit: Commit;
  /** It is gone, and this commit stands for it. */
  isAbsorbed: boolean;
}

export function isSamePerson(a: Person, b: Person, mailmap: Mailmap): boolean {
  return mailmap(a).email.toLowerCase() === mailmap(b).email.toLowerCase();
}

/** The target's message after `amend!` and `squash!`, with the trailers of, and credit for, what comes into it. */
export function messageWith(target: Commit, donors: readonly Donor[], mailmap: Mailmap): string {
  let message = target.message;
  let trailers = trailersOf(message);
  let squashed = false;
  for (const { commit, isAbsorbed } of donors) {
    if (!isAbsorbed) {
      // Whoever vouched for the lines goes with them. What names the commit itself stays with it, or with its successor.
      trailers.push(...trailersOf(commit.message).filter(isSignOff));
      continue;
    }
    const marked = readAutosquash(commit.subject)?.kind;
    // As in git, an amend! after a squash! adds to the message.
    const kind: typeof marked = marked === "amend" && squashed ? "squash" : marked;
    squashed ||= kind === "squash";
    const body = bodyOf(kind === "squash" ? withoutTrailers(commit.message) : commit.message);
    if (body && kind === "amend") {
      trailers = trailersToCarry(withTrailers(message, trailers), body);
      message = cleanMessage(body);
    }
    if (body && kind === "squash") message = cleanMessage(`${withoutTrailers(message)}\n${body}`);
    const closings = kind
      ? []
      : closingsIn(commit.subject).filter(({ ticket }) => !ticketsIn(message).includes(ticket));
    trailers.push(...closings.map(({ trailer }) => trailer), ...trailersOf(commit.message));
  }
  const credits = donors
    .filter(({ commit }) => !isSamePerson(commit.author, target.author, mailmap))
    .map(({ commit }) => mailmap(commit.author))
    .map(({ name, email }) => `Co-authored-by: ${name} <${email}>`);
  const absorbed = donors.filter(({ isAbsorbed }) => isAbsorbed).map(({ commit }) => commit.message);
  return withBreakingMark(withTrailers(message, [...trailers, ...credits]), [target.message, ...absorbed]);
}

/** `messageWith`, and a trailer for each ticket that was closed in the prose of a commit that is gone. */
export function foldedMessage(target: Commit, donors: readonly Donor[], mailmap: Mailmap): string {
  const message = messageWith(target, donors, mailmap);
  const bodies = donors
    .filter(({ commit, isAbsorbed }) => isAbsorbed && readAutosquash(commit.subject)?.kind !== "amend")
    .map(({ commit }) => bodyOf(withoutTrailers(commit.message)));
  return withTrailers(message, lostClosings(bodies, [message]));
}
