import type { Commit } from "../../git/commits.ts";
import { bodyOf, readAutosquash } from "../../plan/message.ts";
import { withoutTrailers } from "../../plan/trailers.ts";
import { splitSubject } from "../house-style.ts";
import { CHORE_WORDS, CORRECTION_WORDS, FILLER_WORDS, REVIEW_WORDS, stem } from "./vocabulary.ts";

/**
 * What a message says about its commit.
 * - `throwaway`: it names no change at all ("wip", "Make the linter happy").
 * - `correction`: it names something being put right ("Fix mark_as_dm call"), which may be old code or new.
 * - `terse`: a few words and no explanation, which could be either.
 * - `deliberate`: a step in its own right.
 */
export type Tone = "throwaway" | "correction" | "terse" | "deliberate";

const LONGEST_TERSE_SUBJECT = 3;
const LONGEST_CORRECTION_SUBJECT = 6;
const LONGEST_ASIDE = 100;

export function wordsOf(text: string): string[] {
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

function sameSubject(a: string, b: string): boolean {
  const bare = (subject: string) => wordsOf(subject).filter((word) => !/^(again|more|contd?|continued)$/.test(word));
  return bare(a).join(" ") === bare(b).join(" ");
}

/** The latest earlier commit with the same subject. */
export function repeatedSubject(commit: Commit, earlier: readonly Commit[]): Commit | undefined {
  return earlier.findLast(({ subject }) => subject[0] === commit.subject[0] && sameSubject(subject, commit.subject));
}

export function toneOf({ subject, message }: Commit): Tone {
  if (readAutosquash(subject) || /^(f|fixup|squash)\b[ :!-]/i.test(subject)) return "throwaway";
  const { prefix, summary } = splitSubject(subject);
  const words = wordsOf(summary);
  const roots = words.map(stem);
  const topics = topicWords(summary.replace(/@[\w-]+|\w+['’]s\b/g, ""));
  const explained = bodyOf(withoutTrailers(message)).length > LONGEST_ASIDE;
  const corrects = roots.some((root) => CORRECTION_WORDS.has(root)) || /^fix\b/i.test(prefix);
  const answersReview = roots.some((root) => REVIEW_WORDS.has(root));
  // "Add tests" has no topic either, but it announces new work.
  const announces = /^(add|implement|introduc|creat|bump|releas|prepar|initial|refactor|document)/.test(words[0] ?? "");
  if (topics.length === 0 && (corrects || answersReview || !announces)) return explained ? "correction" : "throwaway";
  if (explained) return "deliberate";
  if (answersReview && corrects && topics.length <= 2) return "throwaway";
  if (/^(oops|whoops|forgot|missed)/.test(words[0] ?? "")) return "throwaway";
  const editsOneFile = /^update \S+$/i.test(summary) && /\w[./]\w/.test(summary);
  if (editsOneFile || (corrects && topics.length <= LONGEST_CORRECTION_SUBJECT)) return "correction";
  return words.length <= LONGEST_TERSE_SUBJECT && !announces ? "terse" : "deliberate";
}
