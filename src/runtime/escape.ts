/** Control characters, and the marks that reorder text or break lines on screen. */
const UNSAFE = /[\p{Cc}\u202a-\u202e\u2066-\u2069\u2028\u2029]/gu;

function spell(character: string): string {
  const code = character.charCodeAt(0).toString(16);
  return code.length <= 2 ? `\\x${code.padStart(2, "0")}` : `\\u${code}`;
}

/** Spells out whatever a terminal would act on. Line breaks and tabs stay. */
export function escapeText(text: string): string {
  return text.replace(UNSAFE, (character) => ("\n\t".includes(character) ? character : spell(character)));
}

/** The same for text that must stay on one line, such as a file name. */
export function escapeLine(text: string): string {
  return escapeText(text).replaceAll("\n", "\\n");
}

/** JSON that is also harmless on a terminal. */
export function safeJson(value: object): string {
  return JSON.stringify(value).replace(UNSAFE, (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, "0")}`);
}
