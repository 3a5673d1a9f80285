// A file's text without strings and comments, for questions that are not worth a grammar.

export interface Code {
  path: string;
  language: "python" | "script" | "go";
  raw: string;
  /** Each string is `""`, followed by what it interpolates in square brackets. */
  text: string;
}

const QUOTED = /"(?:[^"\\\n]|\\[\s\S])*"|'(?:[^'\\\n]|\\[\s\S])*'/.source;
const COMMENT = /\/\/.*|\/\*[\s\S]*?\*\//.source;
const REGEX = /(?<=[(,=:!&|?] ?)\/(?:\[(?:[^\]\\\n]|\\.)*\]|\\.|[^/[\\\n])+\//.source;
const NOT_CODE = {
  python: new RegExp(`#.*|(?:\\b(?:r?f|fr))?(?:"""[\\s\\S]*?"""|'''[\\s\\S]*?'''|${QUOTED})`, "gi"),
  script: new RegExp(`${COMMENT}|${QUOTED}|\`(?:[^\`\\\\]|\\\\[\\s\\S])*\`|${REGEX}`, "g"),
  go: new RegExp(`${COMMENT}|${QUOTED}|\`[^\`]*\``, "g"),
};
const LANGUAGES: [RegExp, Code["language"]][] = [
  [/\.pyi?$/, "python"],
  [/\.[cm]?[jt]sx?$/, "script"],
  [/\.go$/, "go"],
];

function blank(text: string, language: Code["language"]): string {
  return text.replace(NOT_CODE[language], (found) => {
    if (/^(#|\/[/*])/.test(found)) return "";
    const interpolates = language === "python" ? /^\w/.test(found) : language === "script" && found[0] === "`";
    const parts = interpolates ? found.match(/(?<=\{).*(?=\})/s) : null;
    return parts ? `""[${parts[0].replace(/[{}\n]/g, " ")}]` : '""';
  });
}

/** Undefined for another language, or if brackets are left open, as when a string was misread. */
export function readCode(path: string, raw: string): Code | undefined {
  const language = LANGUAGES.find(([ending]) => ending.test(path))?.[1];
  if (!language) return undefined;
  const text = blank(raw.replace(/^\ufeff/, "").replaceAll("\r\n", "\n"), language);
  const count = (pattern: RegExp) => text.match(pattern)?.length ?? 0;
  return count(/\{/g) === count(/\}/g) ? { path, language, raw, text } : undefined;
}

export const literally = (name: string) => name.replaceAll("$", "\\$");

export interface Occurrence {
  at: number;
  line: string;
  /** The part of the line before it. */
  before: string;
}

/** Each place where a name stands as a whole word. */
export function occurrences({ text }: Pick<Code, "text">, name: string): Occurrence[] {
  const found: Occurrence[] = [];
  for (let at = text.indexOf(name); at >= 0 && name !== ""; at = text.indexOf(name, at + name.length)) {
    if (/[\w$]/.test((text[at - 1] ?? "") + (text[at + name.length] ?? ""))) continue;
    const [start, end] = [text.lastIndexOf("\n", at) + 1, text.indexOf("\n", at)];
    found.push({ at, line: text.slice(start, end < 0 ? undefined : end), before: text.slice(start, at) });
  }
  return found;
}
