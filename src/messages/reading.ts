import { memoize } from "../runtime/memoize.ts";
import { isEnglish, isEvidentlyEnglish, isGeneric, opensInEnglish, passesForEnglish } from "./english.ts";
import type { Role } from "./languages.ts";
import { type Lexicon, lexiconsFor, type Term } from "./lexicon.ts";
import { CORRECTION_WORDS, stem } from "./vocabulary.ts";
import { isAsciiText, wordsOf } from "./words.ts";

/** The language of a whole message is told from how it starts. */
const WORDS_SAMPLED = 16;
const FURTHEST_REPLY = 4;

/** `unsure` is plain ASCII with little English in it: jargon, or a language that is not known. */
export type SubjectReading = { words: string[]; topics: string[]; corrects: boolean } & (
  | { kind: "english" | "unsure" | "unreadable" }
  | { kind: "translated"; announces: boolean; answersReview: boolean; unfinished: boolean }
);

const saysCorrection = (word: string) => CORRECTION_WORDS.has(stem(word));

/** The language that knows most of the text. Grammar alone proves nothing. */
function likeliestLexicon(words: readonly string[]): Lexicon | undefined {
  const text = words.join(" ");
  let best: Lexicon | undefined;
  let most = 0;
  for (const lexicon of lexiconsFor(words)) {
    const known = lexicon.read(words).filter(({ role }) => role);
    if (!known.some(({ word, role }) => role !== "filler" && !passesForEnglish(word))) continue;
    const letters = known.map(({ word }) => word).join("").length;
    // A long English sentence may hold a word that looks foreign.
    const isChance =
      isAsciiText(text) && (known.length < words.length / 4 || words.filter(isEnglish).length > known.length + 1);
    if (letters > most && !isChance) [best, most] = [lexicon, letters];
  }
  return best;
}

function repliesToReview(terms: readonly Term[], lexicon: Lexicon): boolean {
  const ordered = lexicon.postpositions ? terms.toReversed() : terms;
  return ordered.some(
    ({ word, role }, index) =>
      (role === "review" || /^(reviews?|feedback|pr|mr|cr)$/.test(word)) &&
      ordered.slice(Math.max(0, index - FURTHEST_REPLY), index).some((term) => term.role === "reply"),
  );
}

function translate(words: readonly string[], lexicon: Lexicon): SubjectReading {
  const terms = lexicon.read(words);
  const has = (role: Role) => terms.some((term) => term.role === role);
  const topics = terms.filter(({ word, role }) => !role && !isGeneric(word)).map(({ word }) => word);
  const corrects = has("correction") || words.some(saysCorrection);
  const namesReview = has("review") || words.includes("review");
  return {
    kind: "translated",
    words: terms.map(({ word }) => word),
    topics,
    corrects,
    announces: has("announce"),
    answersReview:
      repliesToReview(terms, lexicon) || (namesReview && topics.length === 0 && (corrects || has("reply"))),
    unfinished: has("wip") && topics.length === 0 && !has("announce") && !corrects,
  };
}

export const read = memoize((text): SubjectReading => {
  const words = wordsOf(text);
  const sample = words.slice(0, WORDS_SAMPLED);
  const foreign = sample.filter((word) => !isAsciiText(word)).length;
  const isPlainlyEnglish = foreign === 0 && isEvidentlyEnglish(sample);
  const lexicon = isPlainlyEnglish ? undefined : likeliestLexicon(sample);
  if (lexicon) return translate(words, lexicon);
  const found = { words, topics: words.filter((word) => !isGeneric(word)), corrects: words.some(saysCorrection) };
  if (isPlainlyEnglish || (foreign === 0 && opensInEnglish(sample))) return { kind: "english", ...found };
  const english = sample.filter((word) => word.length > 2 && isEnglish(word)).length;
  if (foreign > 0) return { kind: english >= foreign ? "english" : "unreadable", ...found };
  return { kind: english > sample.length / 2 ? "english" : "unsure", ...found };
});
