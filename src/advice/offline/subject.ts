import type { Commit } from "../../git/commits.ts";
import { bodyOf, readAutosquash } from "../../plan/message.ts";
import { withoutTrailers } from "../../plan/trailers.ts";
import { splitSubject } from "../house-style.ts";
import { CHORE_WORDS, CORRECTION_WORDS, FILLER_WORDS, REVIEW_WORDS, stem } from "./vocabulary.ts";

/**
 * What a message says about its commit.
 * - `throwaway`: it names no change at all ("wip", "Make the linter happy").
 * - `repeat`: an earlier commit has the same subject.
 * - `correction`: it names something being put right ("Fix mark_as_dm call"), which may be old code or new.
 * - `terse`: a few words and no explanation, which could be either.
 * - `deliberate`: a step in its own right.
 */
export type Tone = "throwaway" | "repeat" | "correction" | "terse" | "deliberate";

const LONGEST_TERSE_SUBJECT = 3;
const LONGEST_CORRECTION_SUBJECT = 6;
const LONGEST_ASIDE = 100;
const ANNOUNCES = /^(add|implement|introduc|creat|bump|releas|prepar|initial|refactor|document)/i;
const ANSWERS_REVIEW =
  /^(code )?review\b.{0,12}:|\b(address\w*|appl\w+|per|from|after|respond\w* to|incorporat\w+) (\S+ ){0,3}(review|feedback|suggestion|comments|remarks)/i;

function wordsOf(text: string): string[] {
  return (
    text
      .toLowerCase()
      .replace(/['’]/g, "")
      .match(/[\p{L}\p{N}_]+(?:[./][\p{L}\p{N}_]+)*/gu) ?? []
  );
}

function isGeneric(word: string): boolean {
  const root = stem(word);
  const lists = [FILLER_WORDS, CHORE_WORDS, CORRECTION_WORDS, REVIEW_WORDS];
  return /^(v?\d+|\p{ASCII}|(.)\2+)$/u.test(word) || lists.some((list) => list.has(root));
}

/** The words of a subject that point at something in particular. */
export function topicWords(subject: string): string[] {
  return wordsOf(subject).filter((word) => !isGeneric(word));
}

export function toneOf({ subject, message }: Commit): Tone {
  if (readAutosquash(subject) || /^(f|fixup|squash)\b[ :!-]/i.test(subject)) return "throwaway";
  const { prefix, summary } = splitSubject(subject);
  const words = wordsOf(summary);
  const topics = topicWords(summary.replace(/@[\w-]+|\w+['’]s\b/g, ""));
  const explained = bodyOf(withoutTrailers(message)).length > LONGEST_ASIDE;
  const corrects = words.some((word) => CORRECTION_WORDS.has(stem(word)));
  const answersReview = ANSWERS_REVIEW.test(subject);
  // "Add tests" has no topic either, but it announces new work.
  const announces = ANNOUNCES.test(summary) && !corrects && !answersReview;
  if (topics.length === 0 && !announces) {
    // Someone who took the trouble to name an area, or to explain, may be fixing old code.
    return explained || topicWords(prefix).length > 0 ? "correction" : "throwaway";
  }
  if (answersReview || /^(oops|whoops|forgot|missed|nit)\b/i.test(subject))
    return topics.length <= 2 && !explained ? "throwaway" : "correction";
  if (explained) return "deliberate";
  const editsOneFile = /^update \S*\w[./]\w\S*$/i.test(summary);
  const saysFix = corrects || (/^fix\b/i.test(prefix) && words.length <= LONGEST_CORRECTION_SUBJECT);
  if (editsOneFile || (saysFix && topics.length <= LONGEST_CORRECTION_SUBJECT)) return "correction";
  return words.length <= LONGEST_TERSE_SUBJECT && !announces ? "terse" : "deliberate";
}

/** The tone of a commit in the light of those before it. */
export function toneAmong(commit: Commit, earlier: readonly Commit[]): Tone {
  const tone = toneOf(commit);
  const bare = ({ subject }: Commit) =>
    subject.toLowerCase().replace(/[\s,(]+(again|more|cont'?d?|continued|part \d|\d)\W*$|\W+$/, "");
  const subject = bare(commit);
  // "Add step 2" after "Add step 1" is the next in a series.
  const isNextInSeries = (other: Commit) => other.subject !== commit.subject && / \d\W*$/.test(other.subject);
  const repeats = earlier.some(
    (other) => other.subject[0] === commit.subject[0] && bare(other) === subject && !isNextInSeries(other),
  );
  return repeats && tone !== "throwaway" ? "repeat" : tone;
}
