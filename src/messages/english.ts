import { CHORE_WORDS, CORRECTION_WORDS, FILLER_WORDS, REVIEW_WORDS, stem } from "./vocabulary.ts";

const VERBS = `
  accept add adapt adjust align allow annotate append apply assert assign avoid bind block break bring build bump call
  cancel cap capitalize catch change check clamp clarify clean clear close collapse collect combine compare compute
  configure connect consolidate convert copy correct count cover create declare decode dedupe deduplicate default defer
  define delay delete deprecate derive describe detect disable disallow display document don't downgrade drop emit enable
  encode enforce ensure escape exclude exit expand expect expire explain export expose extend extract fail fetch fill fix
  flatten flip fold force forward free gate generate get give group guard handle harden hide hoist honor honour ignore
  implement improve include increase indent initialize inline insert install introduce invert keep leave let limit load
  lock loosen lower make mark match mention merge migrate mock move narrow normalize note omit open optimize order
  organize override parse pass pin polish port prefer prepare preserve prevent print propagate protect provide prune
  pull push put quote raise read rearrange record reduce refuse refactor refresh regenerate register reject relax release rely
  remove rename render reorder reorganize rephrase replace report require reset resolve respect restore restrict
  restructure retry return reuse revert reword rework rewrite run sanitize save send separate set share shorten show
  shrink simplify skip sort specify speed split start stop store streamline strip support swap switch sync take tell
  test throw tidy tighten track treat trim truncate tune turn tweak unify unwrap update upgrade use validate verify wait
  warn widen wire wrap write`;

const OTHER_WORDS = `
  alias always api argument array attribute bad benchmark bound branch buffer button cache changelog class clearer
  color column command condition config const constant copyright coverage data date dead dep dependency description
  detail docstring duplicate early empty entry env event example exception faster feature field filter fixture flag
  folder function header helper icon id image index info input instead interface item key label layout leak length less
  level library license link list literal lockfile logic long loop macro map message method mode model module name never
  none null number only option package page param parameter parser path pointer private public query race readme
  reference request result right rule safe safer schema scope script section setup short shorter signature simple simpler
  size state string struct syntax table tag template text time timeout title unit url usage user util value variable
  version view way them they their there then than what which while when where cosmetic nope partial window without word`;

const PLAIN_VERBS: ReadonlySet<string> = new Set(VERBS.trim().split(/\s+/));
const PLAIN_WORDS: ReadonlySet<string> = new Set(OTHER_WORDS.trim().split(/\s+/));
const GRAMMAR: ReadonlySet<string> = new Set("the to of for with when and from that if not instead".split(" "));

/** Takes the ending off the word, which costs less at start-up than taking it off every word in the list. */
function hasFormOf(list: ReadonlySet<string>, word: string): boolean {
  const root = word.replace(/(ing|e[ds]|s)$/, "");
  const undoubled = root.at(-1) === root.at(-2) ? root.slice(0, -1) : root;
  return [word, root, `${root}e`, undoubled, `${root.slice(0, -1)}y`].some((form) => list.has(form));
}

/** A quick test that spares most English subjects the other languages. "Test" opens a German one as readily. */
export function isEvidentlyEnglish(words: readonly string[]): boolean {
  const [first = ""] = words;
  return (
    (first !== "test" && isPlainVerb(first)) || words.some((word) => GRAMMAR.has(word)) || words.every(passesForEnglish)
  );
}

export function isPlainVerb(word: string): boolean {
  return PLAIN_VERBS.has(word);
}

/** A word that points at nothing in particular. */
export function isGeneric(word: string): boolean {
  if (/^(v?\d+|[ -~]|([ -~])\2+)$/.test(word)) return true;
  const root = stem(word.replace(/-\w+$/, ""));
  return FILLER_WORDS.has(root) || CHORE_WORDS.has(root) || CORRECTION_WORDS.has(root) || REVIEW_WORDS.has(root);
}

/** Words of one or two letters are shared by too many languages to tell. */
export function opensInEnglish([first = ""]: readonly string[]): boolean {
  return first.length > 2 && (isGeneric(first) || hasFormOf(PLAIN_VERBS, first));
}

export function isEnglish(word: string): boolean {
  return isGeneric(word) || hasFormOf(PLAIN_VERBS, word) || hasFormOf(PLAIN_WORDS, word);
}

/** English by its ending, or a name from the code. */
export function passesForEnglish(word: string): boolean {
  return isEnglish(word) || /^[ -~]*([\d_./][ -~]*|ed|tions?|ments?|ly|ness|able|ity|ize|ify)$/.test(word);
}
