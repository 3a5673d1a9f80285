import type { Commit } from "../git/commits.ts";
import { LIMITS } from "../runtime/limits.ts";
import { memoize } from "../runtime/memoize.ts";
import { splitSubject } from "./house-style.ts";
import { isDoNotMerge, isMarkedUnfinished, readFoldMark, withoutTicketPrefix } from "./marks.ts";
import { bodyOf } from "./message.ts";
import { read } from "./reading.ts";
import { withoutTrailers } from "./trailers.ts";

/**
 * What a message says about its commit.
 * - `throwaway`: it names no change at all ("wip", "Make the linter happy").
 * - `repeat`: an earlier commit has the same subject.
 * - `correction`: it names something being put right ("Fix mark_as_dm call"), which may be old code or new.
 * - `terse`: a few words and no explanation, which could be either.
 * - `deliberate`: a step in its own right, or a subject that cannot be read.
 */
export type Tone = "throwaway" | "repeat" | "correction" | "terse" | "deliberate";

const LONGEST_TERSE_SUBJECT = 3;
const LONGEST_CORRECTION_SUBJECT = 6;
const LONGEST_ASIDE = 100;
const ANNOUNCES = /^(add|implement|introduc|creat|bump|releas|prepar|initial|refactor|document)/i;
const NEW_WORK = /^(add|implement|introduc|creat|support|allow|enable|new)/i;
const ANSWERS_REVIEW =
  /^(code )?review\b.{0,12}:|\b(address\w*|appl\w+|per|from|after|respond\w* to|incorporat\w+) (\S+ ){0,3}(review|feedback|suggestion|comments|remarks)/i;

const REVIEW_FIXES =
  /\b(review(ers?)?|pr|mr|cr)('?s)? (feedback|comments?|fix(es|ups?)?|changes|suggestions?|nits?|remarks|findings)\b|\bas (requested|suggested|discussed)\b/i;
const CHECKER =
  "(lint(er|ers|ing)?|formatt(er|ing)|ci|fmt|rustfmt|gofmt|gofumpt|clippy|prettier|eslint|biome|flake8|pylint|mypy|pyright|pep8|ruff|rubocop|shellcheck|black|isort|clang-(format|tidy)|golint|golangci-lint|checkstyle|spotless|pre-commit|type ?check(er)?|tsc)";
/** The checker ends its clause, so that "Fix the CI badge" and "Run clippy on Windows" are not taken for this. */
const PLEASES_CHECKER = new RegExp(
  [
    String.raw`\b(appeas|satisf|placat|pacif|pleas|silenc)\w* (\S+ ){0,2}(${CHECKER}|compiler)\b`,
    String.raw`\b(${CHECKER}|compiler) (happy|happier)\b`,
    String.raw`\b${CHECKER} (fix(es|ups?)?|nits?|complaints?)\b`,
    String.raw`\b(fix|address|resolv)\w*:? (\S+ ){0,2}${CHECKER} (error|warning|issue|failure|violation|finding)s?\b`,
    String.raw`(^|\b(fix\w*|run|ran|appl\w+|cargo|go|format\w* with):? (the )?)${CHECKER}(\W*$|[,;] | and\b)`,
  ].join("|"),
  "i",
);
/** Spares most runs from compiling the long pattern above. */
const NAMES_CHECKER = new RegExp(String.raw`\b(${CHECKER}|compiler)\b`, "i");
const ONLY_WIP =
  /^\W*(tmp|temp|temporary|draft|checkpoint|savepoint|snapshot|unfinished|(save|saving|more|some|in) (progress|work)|progress)( (commit|save|work|changes|stuff))?[\W\d]*$/i;
const AGAIN = /[\s,(]+(again|more|cont'?d?|continued|part \d|\d)[\s.,:;!?)]*$|[\s.,:;!?)…。！]+$/;

/** All that is read of a subject: the time of several patterns here grows with the square of its length. */
function openingOf(subject: string): string {
  return subject.slice(0, LIMITS.subjectCharacters);
}

/** The words of a subject that point at something in particular. */
export function topicWords(subject: string): string[] {
  return read(openingOf(subject)).topics;
}

/** Whether the subject opens as one for new work does. */
export function announcesWork(subject: string): boolean {
  const { prefix, summary } = splitSubject(openingOf(subject));
  return NEW_WORK.test(summary) || /^feat/i.test(prefix);
}

/** "Update docs/usage.md" is what a forge's editor writes by default. */
export function namesOnlyAFile(subject: string): boolean {
  return /^update \S*\w[./]\w\S*$/i.test(splitSubject(openingOf(subject)).summary);
}

/** Whether the subject marks its commit as unfinished, or as not to be merged. */
export function isWip(whole: string): boolean {
  if (isMarkedUnfinished(whole) || isDoNotMerge(whole)) return true;
  const { summary } = splitSubject(withoutTicketPrefix(openingOf(whole)));
  if (ONLY_WIP.test(summary)) return true;
  const reading = read(summary);
  return reading.kind === "translated" && reading.unfinished;
}

/** Whether the subject says that it answers a review or pleases a checker, whatever else it says. */
export function answersReview({ subject }: Pick<Commit, "subject">): boolean {
  return isAnswerToReview(subject);
}

const isAnswerToReview = memoize((written): boolean => {
  const subject = withoutTicketPrefix(openingOf(written));
  const { summary } = splitSubject(subject);
  const pleasesChecker =
    NAMES_CHECKER.test(subject) && (PLEASES_CHECKER.test(subject) || PLEASES_CHECKER.test(summary));
  if (ANSWERS_REVIEW.test(subject) || pleasesChecker) return true;
  if (REVIEW_FIXES.test(subject) && !ANNOUNCES.test(summary)) return true;
  const reading = read(summary);
  if (reading.kind !== "translated") return false;
  const namesChecker = new RegExp(`^(${CHECKER}$|линт|лінт|リント|린트)`);
  return reading.answersReview || (reading.corrects && reading.words.some((word) => namesChecker.test(word)));
});

export function toneOf({ subject, message }: Commit): Tone {
  return tones(subject)(message);
}

const tones = memoize((subject) => memoize((message) => readTone(subject, message)));

function readTone(written: string, message: string): Tone {
  const subject = withoutTicketPrefix(written);
  if (readFoldMark(subject) || /^(f|fixup|squash)\b[ :!-]/i.test(subject)) return "throwaway";
  if (subject.length > LIMITS.subjectCharacters) return "deliberate";
  const { prefix, summary } = splitSubject(subject);
  const reading = read(summary);
  if (reading.kind === "unreadable") return "deliberate";
  const { words, corrects } = reading;
  const translated = reading.kind === "translated" ? reading : undefined;
  // An apostrophe marks an owner in English only.
  const impersonal = summary.replace(translated ? /@[\w-]+/g : /@[\w-]+|\w+['’]s\b/g, "");
  const topics = impersonal === summary ? reading.topics : topicWords(impersonal);
  const explained = bodyOf(withoutTrailers(message)).length > LONGEST_ASIDE;
  // "Add review comments" is a feature only if it says more.
  const replies = ANSWERS_REVIEW.test(subject) || (topics.length === 0 && REVIEW_FIXES.test(subject));
  // "Add tests" has no topic either, but it announces new work.
  const announces = (translated?.announces || ANNOUNCES.test(summary)) && !corrects && !replies;
  if (topics.length === 0 && !announces) {
    // Someone who took the trouble to name an area, or to explain, may be fixing old code.
    return explained || topicWords(prefix).length > 0 ? "correction" : "throwaway";
  }
  if (replies || /^(oops|whoops|forgot|missed|nit)\b/i.test(subject))
    return topics.length <= 2 && !explained ? "throwaway" : "correction";
  if (translated?.answersReview && !announces) return "correction";
  if (explained) return "deliberate";
  const saysFix = corrects || (/^fix\b/i.test(prefix) && words.length <= LONGEST_CORRECTION_SUBJECT);
  if (namesOnlyAFile(subject) || (saysFix && topics.length <= LONGEST_CORRECTION_SUBJECT)) return "correction";
  return words.length <= LONGEST_TERSE_SUBJECT && !announces && reading.kind !== "unsure" ? "terse" : "deliberate";
}

/** Whether the subject is a checkpoint's, or names no change. */
export function isVague(commit: Commit): boolean {
  return isWip(commit.subject) || toneOf(commit) === "throwaway";
}

/** The same for a subject and its repeats, such as "Fix the test again". */
export const withoutAgain = memoize((subject) =>
  subject.length > LIMITS.subjectCharacters ? subject : subject.toLowerCase().replace(AGAIN, ""),
);

/** The tone of a commit in the light of those before it. */
export function toneAmong(commit: Commit, earlier: readonly Commit[]): Tone {
  const tone = toneOf(commit);
  const subject = withoutAgain(commit.subject);
  // "Add step 2" after "Add step 1" is the next in a series.
  const isNextInSeries = (other: Commit) => other.subject !== commit.subject && / \d\W*$/.test(other.subject);
  const repeats = earlier.some(
    (other) =>
      other.subject[0] === commit.subject[0] && withoutAgain(other.subject) === subject && !isNextInSeries(other),
  );
  return repeats && tone !== "throwaway" ? "repeat" : tone;
}
