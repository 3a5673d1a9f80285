// Marks that people and tools put on a subject to say what should become of its commit.

import { LIMITS } from "../runtime/limits.ts";
import { memoize } from "../runtime/memoize.ts";
import { type AutosquashKind, readAutosquash } from "./message.ts";

const TICKET = String.raw`(?:[A-Z][A-Z0-9_]+-\d+|(?:[\w.-]+/[\w.-]+|[A-Z]+)?#\d+)`;
/** In brackets or before a colon, an id may be in lower case, or a bare number. */
const FENCED_TICKET = String.raw`(?:${TICKET}|[a-z][a-z0-9]+-\d+|\d+)`;
const TICKET_PREFIX = new RegExp(
  String.raw`^(?:(?:[[(](?:[a-z]+/)?${FENCED_TICKET}[\])]:? *|${FENCED_TICKET}: +|(?:[a-z]+/)?${TICKET},? +)(?:[-|] +)?)+`,
);

/** "Do not merge adjacent spans" describes a change. The warning stands alone, or is shouted. */
const NEVER_MERGE = [
  /(^|[[(]|[:,-] )(do[ _-]?not|don['’]?t|not for|never)[ _-]?(merge|commit|push|review|land|submit|ship)( (this|me|it|yet))*\s*($|[\]):!,.-])/i,
  /\b(DO[ _-]?NOT|DON['’]?T|NOT FOR)[ _-]?(MERGE|COMMIT|SUBMIT|PUSH|LAND|SHIP)\b|^DNM\b|\bDNM\W*$/,
  /\b(REVERT|DROP|REMOVE|DELETE)[ _-]?ME\b|\bNO[_-]?(MERGE|COMMIT)\b|^\W*(HACK|XXX|TEMP|TMP|DEBUG)[\]:!] *\S/,
  /(^|[[(]|[:,-] )(dnm|no-?merge|nocommit|(revert|drop|remove|delete)[ _-]?me|to[ -](be[ -])?(revert(ed)?|drop(ped)?))\s*($|[\]):!]|- )/i,
  /\b(revert|drop|remove|delete|undo)(ed|ped|d)?( (this|me|it))?( commit)? before (merg(e|ing)|landing)\W*($|[:,-] )/i,
  /^drop!(?!:)/i,
  /^(please )?(do[ _-]?not|don['’]?t) (merge|land|ship)( (this|me|it))? (yet|into (main|master)|until|please)\b/i,
  /\b(will|to be) revert(ed)?\b|(^|[[(])(local|testing|debug(ging)?) only\s*($|[\]):,-])/i,
];

const UNFINISHED = [
  /^\W*wip(?![\w-]|\.\w)|^wip-|[[(](wip|draft|tmp|temp)[\])]|[\s:,-]wip\W*$|^[\w./()-]+: wip\b|^(draft|tmp|temp|checkpoint)\s*(!|- )|^(draft|tmp|temp):|^\W*work[ -]in[ -]progress\b/i,
  // Oh My Zsh's gwip, gitmoji, GitButler and git stash.
  /^(--wip--|🚧|:construction:|GitButler (WIP|Workspace|Integration) Commit|index on \S+: [0-9a-f]{7})/,
];

/** Git reads none of these: "Fixup! x", "fixup!x", "f! x", "[squash] x", "SQUASHME: x", "fixup: x". */
const OTHER_FOLD_MARK =
  /^(?:(fixup|squash|amend|f|s)!(?!:)|[[(](fixup|squash)(?:[ _-]?me)?[\])]:?|(fixup|squash)[ _-]?me\b[:!]?|(fixup):) */i;

/** The subject as it was before a hook put "SHOP-12 ", "[SHOP-12] " or "#12: " in front of it. */
export function withoutTicketPrefix(subject: string): string {
  return subject.slice(TICKET_PREFIX.exec(subject.slice(0, LIMITS.subjectCharacters))?.[0].length ?? 0);
}

function bears(subject: string, marks: readonly RegExp[]): boolean {
  const opening = subject.slice(0, LIMITS.subjectCharacters);
  const bare = withoutTicketPrefix(opening);
  return marks.some((mark) => mark.test(opening) || (bare !== opening && mark.test(bare)));
}

/** Whether its author means the commit never to land. Folding it would lose the warning and keep the change. */
export const isDoNotMerge = memoize((subject): boolean => {
  return bears(subject, NEVER_MERGE);
});

/** The same warning in its body counts too. */
export function warnsAgainstMerging({ subject, message }: { subject: string; message: string }): boolean {
  return isDoNotMerge(subject) || /^\W{0,4}(DO[ _-]?NOT|DON['’]?T)[ _-]?(MERGE|LAND|SHIP)\b/m.test(message);
}

/** It calls itself a stopgap or a breaking change. Folding it may be right, but only its author can say. */
export function asksForCare(subject: string): boolean {
  return bears(subject, [/^\W{0,2}(hack|temp|temporar(y|ily)|workaround|experiment)\b/i, /^\w+(\([^)]*\))?!: /]);
}

export function isMarkedUnfinished(subject: string): boolean {
  return bears(subject, UNFINISHED);
}

/** `readAutosquash`, but also behind a ticket id and in spellings that git does not know. The target may be empty. */
export const readFoldMark = memoize((subject): { kind: AutosquashKind; target: string } | undefined => {
  const bare = withoutTicketPrefix(subject);
  const standard = readAutosquash(bare);
  if (standard) return standard;
  const [written, ...spellings] = OTHER_FOLD_MARK.exec(bare) ?? [];
  if (!written) return undefined;
  const initial = spellings.join("").toLowerCase()[0];
  return { kind: initial === "s" ? "squash" : initial === "a" ? "amend" : "fixup", target: bare.slice(written.length) };
});
