import { isUtf8 } from "node:buffer";
import type { History } from "../../branches/history.ts";
import { type Commit, isMerge } from "../../git/commits.ts";
import { isPlainVerb } from "../../messages/english.ts";
import { areaOf, type HouseStyle, splitSubject } from "../../messages/house-style.ts";
import { readFoldMark } from "../../messages/marks.ts";
import { bodyOf } from "../../messages/message.ts";
import { isWip, namesOnlyAFile, toneOf, topicWords } from "../../messages/subject.ts";
import { withoutTrailers } from "../../messages/trailers.ts";
import { shareOf } from "../../runtime/collections.ts";
import type { Advice } from "../advisor.ts";

/** The share of upstream commits from which a habit counts as a rule. */
const RULE = 0.9;
const LONGEST_SUBJECT = 72;

/** Such as "Add tests". More words than that may say enough, even if each is a common one. */
const VERB_AND_NOUN = /^\S+( (some|more))? \S{4,}$/;
const CAPITALISED = /^\p{Lu}[\p{Ll}']+( |$)/u;

interface SubjectRule {
  reason: string;
  apply(subject: string, style: HouseStyle): string;
  /** Whether a subject that `apply` leaves alone is still at odds with the rule. */
  isBrokenBy?(subject: string, style: HouseStyle): boolean;
}

function recase(subject: string, word: RegExp, change: (letter: string) => string): string {
  const { prefix, summary } = splitSubject(subject);
  return word.test(summary) ? prefix + summary.replace(/^./u, change) : subject;
}

/** Lowering a name would change it, so only what is surely an ordinary word is lowered. */
function startsWithCommonWord(subject: string, style: HouseStyle): boolean {
  const firstWord = (text: string) => splitSubject(text).summary.split(" ", 1)[0] ?? "";
  const word = firstWord(subject).toLowerCase();
  return isPlainVerb(word) || style.subjects.some((known) => firstWord(known) === word);
}

/** Upstream gives it a capital in mid-sentence too, or it qualifies a noun, as in "Postgres backend". */
function startsWithName(summary: string, style: HouseStyle): boolean {
  const [word = ""] = summary.split(" ", 1);
  const qualifies = /^\S+ (support|integration|backend|driver|provider|plugin|compatibility)\b/.test(summary);
  return qualifies || style.subjects.some((known) => splitSubject(known).summary.split(" ").includes(word, 1));
}

/** What follows an `area: ` has a habit of its own: upstream may write "Add paging" and "Cleanup: use nil". */
function wantsCapital(subject: string, { capitalShare, subjects }: HouseStyle): boolean {
  if (capitalShare < RULE) return false;
  if (areaOf(subject) === undefined) return true;
  const prefixed = subjects.filter((known) => areaOf(known) !== undefined);
  return prefixed.length > 0 && shareOf(prefixed, (known) => /^\p{Lu}/u.test(splitSubject(known).summary)) >= RULE;
}

function lacksPrefix(subject: string, style: HouseStyle): boolean {
  return style.areaShare >= RULE && areaOf(subject) === undefined;
}

const SUBJECT_RULES: SubjectRule[] = [
  {
    reason: "writes the prefix as upstream does",
    apply(subject, { areaShare, areas }) {
      const [written, bracketed, bare, scope = ""] =
        /^(?:\[([\w./-]+)\]:?|([\w./-]+)(\([^)]*\))? ?:(?![:/])) */.exec(subject) ?? [];
      const name = bracketed ?? bare ?? "";
      const area = areas.includes(name) ? name : areas.find((known) => known.toLowerCase() === name.toLowerCase());
      return written && area && areaShare >= RULE ? `${area}${scope}: ${subject.slice(written.length)}` : subject;
    },
    isBrokenBy: (subject) => /^\[[\w./-]+\]/.test(subject),
  },
  {
    reason: "upstream subjects start with a capital",
    apply: (subject, style) =>
      wantsCapital(subject, style)
        ? recase(subject, /^(re-)?\p{Ll}[\p{Ll}']*( |$)/u, (letter) => letter.toUpperCase())
        : subject,
  },
  {
    reason: "upstream subjects start in lower case",
    apply: (subject, style) =>
      style.lowerCaseShare >= RULE && !lacksPrefix(subject, style) && startsWithCommonWord(subject, style)
        ? recase(subject, CAPITALISED, (letter) => letter.toLowerCase())
        : subject,
    isBrokenBy(subject, style) {
      const { summary } = splitSubject(subject);
      // One that lacks its prefix is listed for rewording anyway.
      return CAPITALISED.test(summary) && !lacksPrefix(subject, style) && !startsWithName(summary, style);
    },
  },
  {
    reason: "upstream subjects have no final period",
    apply: (subject, style) => (style.periodShare <= 1 - RULE ? subject.replace(/(?<!\.|\betc)\.$/, "") : subject),
  },
  {
    reason: "upstream subjects end with a period",
    apply: (subject, style) => (style.periodShare >= RULE ? subject.replace(/[\p{L}\d)`"']$/u, "$&.") : subject),
    isBrokenBy: (subject) => !/[.?!…。]$/.test(subject),
  },
];

/** A first line that runs on in lower case is one wrapped sentence, not a subject and a body. */
function isWrapped({ message }: Commit): boolean {
  return /^.*[^.\n]\n\p{Ll}/u.test(message.trim());
}

/** With no declared encoding its text is a guess, which must not be written back. */
function isRewritable({ raw }: Commit): boolean {
  return raw.encoding !== undefined || isUtf8(raw.message);
}

interface Draft {
  commit: Commit;
  subject: string;
  reasons: string[];
}

/** A rule restyles every subject that breaks it or none, since half a branch in each style is worse than either. */
function applyToAllOrNone(rule: SubjectRule, drafts: readonly Draft[], style: HouseStyle): readonly Draft[] {
  const restyled = drafts.map((draft) => {
    const subject = rule.apply(draft.subject, style);
    return subject === draft.subject ? draft : { ...draft, subject, reasons: [...draft.reasons, rule.reason] };
  });
  if (restyled.every((draft, index) => draft === drafts[index])) return drafts;
  const isLeftBehind = (draft: Draft, index: number) =>
    draft === drafts[index] ? rule.isBrokenBy?.(draft.subject, style) : !isRewritable(draft.commit);
  return restyled.some(isLeftBehind) ? drafts : restyled;
}

function restyleSubjects(commits: readonly Commit[], style: HouseStyle | undefined): Map<Commit, Draft> {
  let drafts: readonly Draft[] = commits.map((commit) => ({ commit, subject: commit.subject, reasons: [] }));
  if (style) for (const rule of SUBJECT_RULES) drafts = applyToAllOrNone(rule, drafts, style);
  return new Map(drafts.map((draft) => [draft.commit, draft]));
}

function finish({ commit, subject, reasons }: Draft): { message: string; reason: string } | undefined {
  if (!isRewritable(commit)) return undefined;
  const [, ...rest] = commit.message.trim().split("\n");
  const lacksBlankLine = Boolean(rest[0]?.trim());
  const reason = [...reasons, ...(lacksBlankLine ? ["a blank line belongs after the subject"] : [])].join("; ");
  return reason
    ? { message: `${[subject, ...(lacksBlankLine ? [""] : []), ...rest].join("\n")}\n`, reason }
    : undefined;
}

/** A fault that only someone who understands the change can fix. */
function faultInMeaning(commit: Commit): string | undefined {
  if (readFoldMark(commit.subject)) return "it was meant to be folded";
  if (toneOf(commit) === "throwaway") return "the subject does not say what changed";
  if (isWip(commit.subject)) return "the subject marks the work as unfinished";
  return isWrapped(commit) ? "the subject runs over several lines" : undefined;
}

/** A file's name has a folder or an ending in letters, and is no product such as "Node.js". */
const FILE_NAME = /\/\S*$| (?!\p{Lu}\p{Ll}+\.js$)\S*\.\p{Ll}+$/u;

/** Why a well-formed subject still tells a reader of the log nothing. */
function faultInContent({ subject, message, parents }: Commit, earlier: readonly Commit[]): string | undefined {
  if (earlier.some((other) => other.subject === subject)) return "an earlier commit has the same subject";
  if (namesOnlyAFile(subject) && FILE_NAME.test(subject)) return "the subject only names a file";
  // A repository's first commit may well be "Add files".
  const isBare =
    parents.length > 0 &&
    VERB_AND_NOUN.test(splitSubject(subject).summary) &&
    topicWords(subject).length === 0 &&
    bodyOf(withoutTrailers(message)) === "";
  return isBare ? "the subject does not say what it is about" : undefined;
}

function faultInForm(subject: string, style: HouseStyle | undefined): string | undefined {
  if (subject.length > Math.max(LONGEST_SUBJECT, style?.subjectWidth ?? 0)) return "the subject is too long";
  if (style && lacksPrefix(subject, style)) {
    return `upstream subjects have a prefix, such as "${style.areas[0]}:"`;
  }
  return undefined;
}

/** Makes only the changes that are certain, and lists the messages that need more. It invents no meaning. */
export function suggestRestyling(history: History, style: HouseStyle | undefined): Advice {
  const advice: Advice = { edits: [], skipped: [] };
  const written = history.filter(({ commit }) => !isMerge(commit) && !/^(Revert|Reapply) "/.test(commit.subject));
  const meanings = new Map(written.map(({ commit }) => [commit, faultInMeaning(commit)]));
  const drafts = restyleSubjects(
    [...meanings.keys()].filter((commit) => !meanings.get(commit)),
    style,
  );
  const commits = [...meanings.keys()];
  for (const [index, { commit, original }] of written.entries()) {
    const draft = drafts.get(commit);
    const restyled = draft && finish(draft);
    const fault = draft
      ? (faultInContent(commit, commits.slice(0, index)) ?? faultInForm(draft.subject, style))
      : meanings.get(commit);
    if (restyled) advice.edits.push({ kind: "reword", commit: original.id, ...restyled });
    if (fault)
      advice.skipped.push({ commit: original.id, kind: "message", reason: `needs a person or a model: ${fault}` });
  }
  return advice;
}
