// Where a file binds a name, read by its indentation and braces.
import { declaredOn, isImportLine } from "../declaring-lines.ts";
import { type Code, literally, occurrences } from "./code.ts";

export interface ImportStatement {
  specifier: string;
  /** The part that lists names. */
  names: string;
  /** It binds them for the whole file. */
  isAtTop: boolean;
}

const SCRIPT_IMPORT =
  /^[ \t]*(?:(?:import|export)\b(?<names>[^;'"=()]*?)\bfrom\s*|(?:const|let|var|import)\b(?<taken>[^;=]*)=\s*require\()['"](?<specifier>[^'"]+)/gm;

function isUnderTopCondition(text: string, at: number): boolean {
  const start = blockOf({ language: "python", text }, at + text.slice(at).search(/\S/));
  return /^\n?(if|try|else|except)\b/.test(text.slice(start, start + 8));
}

/** Of Python and scripts. */
export function importsOf({ language, raw, text }: Code): ImportStatement[] {
  if (language === "script")
    return Array.from(raw.matchAll(SCRIPT_IMPORT), ({ 0: whole, groups = {} }) => ({
      specifier: groups.specifier ?? "",
      names: groups.names ?? groups.taken ?? "",
      isAtTop: !/^(\s|export)/.test(whole),
    }));
  const statements = text.matchAll(/^([ \t]*)(?:from +(\S+) +)?import\b *(\([^)]*\)|(?:.*\\\n)*.*)/gm);
  return [...statements].flatMap(({ 1: indent, 2: from, 3: names = "", index }) =>
    (from ? [names] : names.split(",")).map((each) => ({
      specifier: from ?? /[\w.]+/.exec(each)?.[0] ?? "",
      names: each,
      isAtTop: indent === "" || isUnderTopCondition(text, index),
    })),
  );
}

export const lists = ({ names }: ImportStatement, name: string) => occurrences({ text: names }, name).length > 0;

export function importsAtTop(code: Code, name: string): boolean {
  const bound = new RegExp(`(?<![\\w$.])${literally(name)}(?![\\w$]|\\s+as\\b|\\s*:|[\\w.]*\\s+as\\b)`);
  return importsOf(code).some(({ names, isAtTop }) => isAtTop && bound.test(names));
}

/** With `isExported`, a script's definition counts only if it says so. */
export function definesAtTop({ language, text }: Code, name: string, isExported = false): boolean {
  const word = `${literally(name)}(?![\\w$])`;
  const start = `(?:export )${isExported ? "" : "?"}(?:declare |abstract |async )*`;
  const pattern = {
    python: `^(?:(?:async )?def |class )${word}|^${word}\\s*(?::.*)?=(?!=)`,
    script: `^${start}(?:const|let|var|function\\*?|class|type|interface|enum) ${word}`,
    go: `^(?:func|type|var|const) ${word}`,
  }[language];
  return new RegExp(pattern, "m").test(text);
}

/** Where the block starts that holds a place; -1 at the top. The braces of an import make no block. */
function blockOf({ language, text }: Pick<Code, "language" | "text">, at: number): number {
  if (language === "python") {
    const indent = text.slice(text.lastIndexOf("\n", at) + 1, at + 1).search(/\S/);
    const outer = new RegExp(`\\n[ \\t]{0,${Math.max(0, indent - 1)}}[^\\s)]`, "y");
    for (let start = at; indent > 0 && start > 0; ) {
      start = text.lastIndexOf("\n", start - 1);
      outer.lastIndex = Math.max(0, start);
      if (start < 0 || outer.test(text)) return Math.max(0, start);
    }
    return -1;
  }
  for (let [start, depth] = [at - 1, 0]; start >= 0; start--) {
    if (text[start] === "}") depth++;
    else if (text[start] === "{" && depth-- === 0)
      return /^import\b/.test(text.slice(text.lastIndexOf("\n", start) + 1, start)) ? -1 : start;
  }
  return -1;
}

/** The block of each definition of a name that has to be the only one there. A Go method's is its receiver's type. */
export function definingBlocks(code: Code, name: string): string[] {
  const { path, language } = code;
  return occurrences(code, name).flatMap(({ at, line, before }) => {
    if (language === "python") {
      const isConstant = /^[A-Z\d_]+$/.test(name) && before.trim() === "";
      return isConstant || /\b(def|class) +$/.test(before) ? String(blockOf(code, at)) : [];
    }
    const kind = declaredOn(path, line).find((each) => each.name === name)?.kind;
    const isListed = /^\s*(type |\w+ as )?$/.test(before) || isImportLine(line);
    const isVariable = /\b(const|let|var) ([\w$]+, )*$/.test(before);
    if (!isListed && !isVariable && (kind === undefined || (kind === "local" && language === "go"))) return [];
    if (kind === "local" && /[(,] ?$/.test(before) && !isVariable) return [];
    return /^func \((?:\w+ )?\*?(\w+)/.exec(before)?.[1] ?? String(blockOf(code, at));
  });
}

export interface Part {
  text: string;
  /** It is a function, and not of the name that was asked for. */
  isFunction: boolean;
}

/** The top-level statements that mention a name. Of a class, the members that do. */
export function partsWith(code: Code, name: string): Part[] {
  const split = (text: string, indent: string) => text.split(new RegExp(`\\n(?=${indent}[^\\s)\\]}>])`));
  const mention = (text: string) => text.includes(name) && occurrences({ text }, name).length > 0;
  return split(code.text, "")
    .filter(mention)
    .flatMap((text) => {
      const indent = /^(export |default |abstract )*class /.test(text) && /\n([ \t]+)\S/.exec(text)?.[1];
      return indent ? split(text, indent).filter(mention) : text;
    })
    .map((text) => {
      const [head = ""] = text.split("\n", 1);
      const [first] = declaredOn(code.path, head);
      const isCallback = /^[\w$.]+\(.*=> \{$/.test(head.trimEnd());
      return { text: text.trimEnd(), isFunction: isCallback || (first?.kind === "function" && first.name !== name) };
    });
}
