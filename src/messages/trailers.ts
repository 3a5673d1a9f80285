import { unique } from "../runtime/collections.ts";
import { memoize } from "../runtime/memoize.ts";
import { bodyOf, intendedMessage } from "./message.ts";

/** Git needs no space after the colon. Without one, only a key like `Github-Issue` or a `#12` is told from a URL or code. */
const TRAILER = /^[A-Za-z][\w-]*:(?: +\S|#\d)|^[A-Z][A-Za-z]*(?:-[A-Za-z]+)+:[^\s:/]/;
const BREAKING = /^BREAKING[ -]CHANGES?:/;
/** Keys that no sentence starts with. */
const TOOL_KEY = /^(?:[A-Z][A-Za-z]*(?:-[A-Za-z]+)+|Changelog|Deprecated|DEPRECATED):(?: +\S|[^\s:/])/;
const LINK_VERB =
  "(?:[Ff]ix(?:e[sd])?|[Cc]lose[sd]?|[Rr]esolve[sd]?|[Rr]efs?|[Ss]ee|FIX(?:E[SD])?|CLOSE[SD]?|RESOLVE[SD]?|REFS?|SEE):? +";
const LINK_TARGET = String.raw`(?:(?:[\w.-]+/[\w.-]+)?#|[A-Z][A-Z0-9]+-|https?://[^\s,]+/(?:issues|pull|merge_requests)/)\d+`;
const ISSUE_LINK = new RegExp(
  `^${LINK_VERB}${LINK_TARGET}(?:[.]?[ ,]+(?:and +)?(?:${LINK_VERB})?${LINK_TARGET})*[ ,.]*$`,
);
/** Trailers that cannot be prose, so they count wherever they stand in a body. */
const SIGNATURE = /^(?:[\w-]+-by|change-id): *\S/i;
/** These are also how a sentence may start, so they need a reference in them and a paragraph of trailers around. */
const REFERENCE = /^(?:[\w-]+-(?:to|on|id)|cc|fixes|closes|resolves|refs?|bug|issue|link|pr-url):.*(\d|@|:\/\/)/i;
const CLOSING = /\b(fix|fixe[sd]|close[sd]?|resolve[sd]?):? +((?:[\w.-]+\/[\w.-]+)?(#\d+)|[A-Z][A-Z0-9]+-\d+)\b/gi;
const DENIAL = /(\bnot|n't|\bnever|\bpart(ial)?ly)\s+(\w+\s+)?(fix|close|resolve)/gi;
const CHERRY_PICK = /^\(cherry picked from commit [0-9a-f]+\)$/;

const TICKET = /(?<![\w&])#\d+\b|\b[A-Z][A-Z0-9]+-\d+\b/g;
const STANDARD_NAME = /^(UTF|SHA|ISO|AES|RSA|CRC|MD|X|HTTP|TLS|RFC|IEEE|PEP|GPL|LGPL|BSD)\d*-/;

function isUnmistakable(line: string): boolean {
  return SIGNATURE.test(line) || ISSUE_LINK.test(line) || CHERRY_PICK.test(line);
}

export function isSignOff(trailer: string): boolean {
  return /^[\w-]+-by:/i.test(trailer);
}

/** States a fact about people or trackers. */
function isAttestation(line: string): boolean {
  return isUnmistakable(line) || REFERENCE.test(line);
}

export function isBreakingNote(trailer: string): boolean {
  return BREAKING.test(trailer);
}

function looksLikeTrailer(entry: string): boolean {
  return TRAILER.test(entry) || isUnmistakable(entry) || isBreakingNote(entry);
}

/**
 * A body's lines, each with those that continue it; a blank line is "". An indented line continues the one before it.
 * As in Conventional Commits, a BREAKING CHANGE runs on to the next trailer, even over blank lines.
 */
function entriesOf(body: string): string[] {
  const entries: string[][] = [];
  let note: string[] | undefined;
  for (const line of body.split("\n").map((each) => each.trimEnd())) {
    if (isBreakingNote(line) || isAttestation(line) || TOOL_KEY.test(line)) note = undefined;
    const last = entries.at(-1);
    if (note) note.push(line);
    else if (last?.[0] && /^[ \t]/.test(line)) last.push(line);
    else entries.push([line]);
    if (isBreakingNote(line)) note = entries.at(-1);
  }
  return entries
    .map((lines) => lines.join("\n"))
    .flatMap((entry) => (entry.endsWith("\n") ? [entry.trimEnd(), ""] : entry));
}

function paragraphsOf(message: string): string[][] {
  const paragraphs: string[][] = [[]];
  for (const entry of entriesOf(bodyOf(message))) {
    if (entry === "") paragraphs.push([]);
    else paragraphs.at(-1)?.push(entry);
  }
  return paragraphs.filter((entries) => entries.length > 0);
}

/** In the body of a message, only what cannot be prose counts. */
function trailersAmidProse(entries: readonly string[]): string[] {
  const isBlock = entries.every(looksLikeTrailer);
  const isSigned = entries.some((entry) => SIGNATURE.test(entry));
  return entries.filter((entry, index) => {
    if (isUnmistakable(entry) || isBreakingNote(entry)) return true;
    if (isBlock) return isAttestation(entry) || TOOL_KEY.test(entry);
    const next = entries[index + 1];
    const runsOn = next !== undefined && !looksLikeTrailer(next) && !next.startsWith("[");
    return !runsOn && (TOOL_KEY.test(entry) || (isSigned && TRAILER.test(entry)));
  });
}

/** `git commit -s` may put a sign-off in a paragraph of its own, so all the closing paragraphs of trailers count. */
export function trailersOf(message: string): string[] {
  const paragraphs = paragraphsOf(intendedMessage(message));
  const lastProse = paragraphs.findLastIndex((entries) => !entries.every(looksLikeTrailer));
  return unique(paragraphs.flatMap((entries, index) => (index > lastProse ? entries : trailersAmidProse(entries))));
}

/** The trailers of `old` that a new message should get. One whose key it has is being corrected, unless it signs. */
export function trailersToCarry(old: string, message: string): string[] {
  const keyOf = (trailer: string) => (isBreakingNote(trailer) ? "breaking" : trailer.toLowerCase().split(/[: ]/, 1)[0]);
  const given = new Set(trailersOf(message).map(keyOf));
  return trailersOf(old).filter((trailer) => SIGNATURE.test(trailer) || !given.has(keyOf(trailer)));
}

/** Where a text tells a tracker to close a ticket, each as a trailer. */
export function closingsIn(text: string): { ticket: string; trailer: string }[] {
  return [...text.matchAll(CLOSING)]
    .map(([, verb = "", reference = "", number]) => ({
      ticket: number ?? reference,
      trailer: `${verb.replace(/^./, (letter) => letter.toUpperCase())}${number ? "" : ":"} ${reference}`,
    }))
    .filter(({ ticket }) => ticketsIn(ticket).length > 0);
}

/** Trailers for the tickets that `olds` close, even in mid-sentence, and that none of `messages` does. */
export function lostClosings(olds: readonly string[], messages: readonly string[]): string[] {
  const closed = new Set(messages.flatMap(closingsIn).map(({ ticket }) => ticket));
  return olds
    .flatMap((old) => closingsIn(old.replace(DENIAL, "")))
    .flatMap(({ ticket, trailer }) => (!closed.has(ticket) && closed.add(ticket) ? trailer : []));
}

/** Equal for trailers that say the same. */
export function meaningOf(trailer: string): string {
  const text = trailer.toLowerCase().replace(/\s+/g, " ");
  return ISSUE_LINK.test(trailer) ? text.replace(/[:.]/g, "") : text;
}

/** A commit has one Change-Id, whatever its value. */
function identity(trailer: string): string {
  return /^change-id:/i.test(trailer) ? "change-id" : meaningOf(trailer);
}

/** The trailers that a message ends with, as far back as the last blank line or BREAKING CHANGE. */
function closingBlock(message: string): string[] {
  const entries = paragraphsOf(message).at(-1) ?? [];
  const isBlock = entries.every(looksLikeTrailer) && message.trim().includes("\n\n");
  return isBlock ? entries.slice(entries.findLastIndex(isBreakingNote) + 1) : [];
}

/** Git does not read a paragraph that has a BREAKING CHANGE as trailers, so each goes in its own, above them. */
function withBreakingNotes(message: string, notes: readonly string[]): string {
  if (notes.length === 0) return message;
  const lines = message.trimEnd().split("\n");
  const block = closingBlock(message).flatMap((entry) => entry.split("\n"));
  const above = lines
    .slice(0, lines.length - block.length)
    .join("\n")
    .trimEnd();
  return `${[above, ...notes, block.join("\n")].filter(Boolean).join("\n\n")}\n`;
}

/** Adds the trailers that the message lacks, and otherwise leaves it exactly as it is. */
export function withTrailers(message: string, trailers: readonly string[]): string {
  const present = new Set(trailersOf(message).map(identity));
  const body = `\n${bodyOf(message)}\n`;
  const missing = trailers.filter(
    (trailer) => !present.has(identity(trailer)) && present.add(identity(trailer)) && !body.includes(`\n${trailer}\n`),
  );
  const noted = withBreakingNotes(message, missing.filter(isBreakingNote));
  const others = missing.filter((trailer) => !isBreakingNote(trailer));
  if (others.length === 0) return noted;
  return `${noted.trimEnd()}${closingBlock(noted).length > 0 ? "\n" : "\n\n"}${others.join("\n")}\n`;
}

function withoutEntries(message: string, unwanted: (entry: string) => boolean): string {
  const [subject = "", ...body] = message.trim().split("\n");
  const kept = entriesOf(body.join("\n")).filter((entry) => !unwanted(entry));
  return `${[subject.trimEnd(), ...kept].join("\n").trimEnd()}\n`;
}

export const withoutTrailers = memoize((message): string => {
  const trailers = new Set(trailersOf(message));
  return withoutEntries(message, (entry) => trailers.has(entry));
});

/** Removes every sign-off, credit and tracker link that none of `sources` has, and any Change-Id, which is not a choice. */
export function withoutInventedTrailers(message: string, sources: readonly string[]): string {
  const text = sources.join("\n");
  const isKnown = (entry: string) =>
    text.toLowerCase().includes(entry.toLowerCase()) && ticketsIn(entry).every((id) => ticketsIn(text).includes(id));
  const stated = trailersOf(message).filter(isAttestation);
  return withoutEntries(
    message,
    (entry) => stated.includes(entry) && (identity(entry) === "change-id" || !isKnown(entry)),
  );
}

export function ticketsIn(text: string): string[] {
  return unique(text.match(TICKET) ?? []).filter((ticket) => !STANDARD_NAME.test(ticket));
}

/** Adds a `Refs:` trailer for the ticket ids of `sources` that the message has lost. */
export function withTickets(message: string, sources: readonly string[]): string {
  const kept = ticketsIn(message);
  const lost = ticketsIn(sources.join("\n")).filter((ticket) => !kept.includes(ticket));
  return lost.length === 0 ? message : withTrailers(message, [`Refs: ${lost.join(", ")}`]);
}
