import { type HumanLanguage, LANGUAGES, ROLES, type Role } from "./languages.ts";
import { isAsciiText, isUnspaced } from "./words.ts";

const LONGEST_ENDING = 5;
const SHORTEST_STEM = 4;
/** The segmenter cuts a term that it does not know into as many pieces as this. */
const MOST_PIECES = 4;

export interface Term {
  word: string;
  role: Role | undefined;
}

function unaccented(text: string): string {
  if (isAsciiText(text)) return text;
  const plain: Record<string, string> = { ß: "ss", ł: "l", ı: "i", đ: "d" };
  return text
    .normalize("NFD")
    .replace(/[\u0300-\u036f]/g, "")
    .normalize()
    .replace(/[ßłıđ]/g, (letter) => plain[letter] ?? letter);
}

/** The general words of one language other than English. */
export class Lexicon {
  readonly postpositions: boolean;
  private readonly elision: RegExp | undefined;
  private readonly glues: boolean;
  private readonly roles = new Map<string, Role>();

  constructor(language: HumanLanguage) {
    this.postpositions = language.postpositions === true;
    this.elision = language.elision;
    this.glues = language.script === "han" || language.script === "hangul";
    for (const role of ROLES) for (const word of unaccented(language[role]).split(" ")) this.roles.set(word, role);
  }

  read(words: readonly string[]): Term[] {
    const terms: Term[] = [];
    for (let start = 0; start < words.length; ) {
      let size = isUnspaced(words[start] ?? "") ? Math.min(MOST_PIECES, words.length - start) : 1;
      const joined = () => words.slice(start, start + size).join("");
      while (size > 1 && !this.roles.has(joined())) size--;
      const word = joined();
      const parts = this.glues ? this.unglue(word) : undefined;
      terms.push(...(parts ?? [{ word, role: this.roleOf(unaccented(word)) }]));
      start += size;
    }
    return terms;
  }

  private roleOf(word: string): Role | undefined {
    let role = this.roles.get(word);
    for (let cut = 0; !role && cut <= LONGEST_ENDING && cut < word.length; cut++) {
      role = this.roles.get(`${word.slice(0, word.length - cut)}*`);
    }
    return role ?? (this.elision?.test(word) ? this.roleOf(word.replace(this.elision, "")) : undefined);
  }

  /** The known terms that make up all of `word`. One character alone may start any word, so it cannot lead. */
  private unglue(word: string, shortest = 2): Term[] | undefined {
    if (word === "") return [];
    for (let size = Math.min(word.length, LONGEST_ENDING + 2); size >= shortest; size--) {
      const role = this.roles.get(word.slice(0, size));
      const rest = role && this.unglue(word.slice(size), 1);
      if (rest) return [{ word: word.slice(0, size), role }, ...rest];
    }
    return undefined;
  }
}

const built = new Map<HumanLanguage, Lexicon>();

function scriptOf(text: string): HumanLanguage["script"] {
  if (isAsciiText(text)) return "latin";
  if (/[\uac00-\ud7af]/.test(text)) return "hangul";
  if (/[\u3040-\u30ff\u3400-\u9fff]/.test(text)) return "han";
  return /[\u0400-\u04ff]/.test(text) ? "cyrillic" : "latin";
}

/** Whether a telling word of the language starts as one of these does. It needs no table to be built. */
function mayKnow(language: HumanLanguage, words: readonly string[]): boolean {
  const telling = ` ${ROLES.map((role) => (role === "filler" ? "" : language[role])).join(" ")} `;
  return words.some((word) =>
    telling.includes(word.length < SHORTEST_STEM ? ` ${word} ` : ` ${word.slice(0, SHORTEST_STEM)}`),
  );
}

/** The languages that `words` may be in. Each is built when first asked for. */
export function lexiconsFor(words: readonly string[]): Lexicon[] {
  const text = words.join(" ");
  const script = scriptOf(text);
  const isAscii = isAsciiText(text);
  return Object.values(LANGUAGES)
    .filter((language) => language.script === script && (!isAscii || mayKnow(language, words)))
    .map((language) => {
      const lexicon = built.get(language) ?? new Lexicon(language);
      built.set(language, lexicon);
      return lexicon;
    });
}
