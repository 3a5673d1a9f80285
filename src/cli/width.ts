import { eastAsianWidth } from "get-east-asian-width";

const ASCII = /^[ -~]*$/;

/** The segmenter copies its whole input for each character that it finds. */
const PIECE = 256;

/** Made only when needed, as it takes a while. */
let segmenter: Intl.Segmenter | undefined;

/** What a reader takes for single characters: a letter with its accents, or an emoji of several parts. */
export function charactersOf(text: string): string[] {
  if (ASCII.test(text)) return text.split("");
  segmenter ??= new Intl.Segmenter();
  const characters: string[] = [];
  for (let at = 0; at < text.length; ) {
    // A piece ends on a whole code point, and its last character, which may go on, opens the next.
    const end = at + PIECE + Number((text.codePointAt(at + PIECE - 1) ?? 0) > 0xffff);
    const found = Array.from(segmenter.segment(text.slice(at, end)), ({ segment }) => segment);
    if (end < text.length && found.length > 1) found.pop();
    characters.push(...found);
    at += found.join("").length;
  }
  return characters;
}

/** The columns that one such character takes in a terminal. */
export function columnsOf(character: string): number {
  if (ASCII.test(character)) return character.length;
  if (/\p{Emoji_Presentation}|\ufe0f/u.test(character)) return 2;
  return /^[\p{Mark}\p{Default_Ignorable_Code_Point}]/u.test(character)
    ? 0
    : eastAsianWidth(character.codePointAt(0) ?? 0);
}

export function widthOf(text: string): number {
  return ASCII.test(text)
    ? text.length
    : charactersOf(text).reduce((total, character) => total + columnsOf(character), 0);
}
