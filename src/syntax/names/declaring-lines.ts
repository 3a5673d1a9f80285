// What a single line seems to declare. It errs towards too much, and says only where a grammar is worth loading.
import { wordSet } from "./contract.ts";

export interface Declared {
  name: string;
  /** Only its own file can use a `local`. An `import` may be passed on. A `field` is any other indented name. */
  kind: "function" | "other" | "field" | "import" | "local";
}

const KEYWORDS =
  wordSet(`_ and as async await break case catch class cls const continue def default defer do elif else enum
  except export false False final finally fn for from func function go if impl import in int interface let match mut new
  nil None not null or pass private protected pub public raise return self static str string struct switch this throw true
  True try assert package type use var void while with yield`);
/** The standard libraries have methods of these names, so a call says nothing of whose it is. */
const COMMON_METHODS = wordSet(`add append clear close copy count delete equals error extend filter find format get has
  index insert items join keys len length map next open pop push put read remove replace run send set size sort split
  start string update values write tostring foreach indexof startswith endswith isempty is_empty to_string`);
const STRING_OR_COMMENT = /(?<![fF])("(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*')|(^|\s)(\/\/|#\s|\/\*).*|^\s*\*\s.*/g;
const IMPORT = /^\s*(import\b|from \S+ import\b|(pub\S* )?use\s|export (type )?[{*]|module\.exports\b)|\brequire\(/;
const FUNCTIONS = [
  /\b(?:def|fn|function\*?|func(?: \([^)]*\))?)\s+(?:self\.)?([\w$]+)/,
  /^(?:export )?(?:const|let|var) ([\w$]+) = (?:async )?(?:function\b|[(<]|[\w$]+ =>)/,
];
/** Without a keyword, a function stands after its type or modifiers, or before its body or its result. */
const AFTER_TYPE =
  /^\s*(?!(?:return|new|await|throw|else|yield|case|if|for|while|switch|assert)\b)(?:[\w$<>[\]?.]+(?:, [\w<>[\]?]+)*[ *]+)+([\w$]+)(?:<.*>)?\(/;
const BEFORE_BODY = /^\s*#?([\w$]+)(?:<.*>)?\([^()'"]*\)(?:\s*\{|: | [\w(*[])/;
const BARE_FUNCTIONS: [RegExp, RegExp[]][] = [
  [/\.(pyi?|rs|rb)$/, []],
  [/\.go$/, [BEFORE_BODY]],
  [/\.[ch]$/, [AFTER_TYPE, /^(\w+)\(.*[^;]$/]],
  [/./, [AFTER_TYPE, BEFORE_BODY, /^\s+(constructor)\(/]],
];
const NAMED =
  /\b(?:class|type|interface|enum|struct|trait|record|mod|namespace|module|define|const|let|var|static)\s+(?:mut |class )?([\w$]+)/;
const MEMBER =
  /^\s*(?:(?:self|this|exports)\.([\w$]+)\s*(?::[^=]+)?=(?!=)|(?:pub\S*|public|private|protected|readonly|extern)\s[^=(:]*?([\w$]+)\s*[?!]?[:=;])/;
const LEADING = /^(\s*)([\w$]+)(?:\s*\??:(?!=)|\s*=(?!=)|,?\s*$|\s+[\w*[][\w*[\].{}]*\s*(?:=.*|`.*)?$)/;
const LOCALS =
  /(?<![\w$])[\w$]+(?=(?:, [\w$]+)*\s*(?::?=(?![=>])| in | of ))|(?<=\bas )\w+|(?<=^\s*[\w<>[\]]+[ *]+)\w+(?=;)/g;

/** For `mayDeclareWidely`: the lines on which any word may be declared, and the places where one is on the rest. */
const LISTS_NAMES = /^\s*(import|from|use|pub|extern|func)\b|^\t(\w+ )?"/;
const DECLARING_PLACES =
  /(?<=^ {0,4}|^\t|\b(?:def|fn|class|type|enum|struct|trait|mod|module|const|var|static|mut) |\bself\.)[\w$]+/g;

export const LONGEST_LINE = 400;

/** Without strings and comments, as far as one line shows. */
export function codeOf(line: string): string {
  return line.replace(STRING_OR_COMMENT, " ").trimEnd();
}

export function wordsOf(text: string): string[] {
  return text.match(/[A-Za-z_$\u00c0-\uffff][\w$\u00c0-\uffff]*/g)?.filter((word) => !KEYWORDS.has(word)) ?? [];
}

/** Whether a member of this name is unlikely to be a library's. */
export function isDistinctive(name: string, isOwnerNamed: boolean): boolean {
  return !COMMON_METHODS.has(name.toLowerCase()) && (isOwnerNamed || /[a-z\d][_A-Z]|^_/.test(name));
}

export function isDefinition(kind: Declared["kind"] | undefined): boolean {
  return kind === "function" || kind === "other" || kind === "field";
}

export function isImportLine(line: string): boolean {
  return (
    IMPORT.test(line) || /^\s*(#\s*include\b|(pub )?mod \w+;|(\w+ )?"[\w./-]+"\s*$)|\bfrom ["']|\bimport\(/.test(line)
  );
}

/** Their names, and not their types. */
function parametersOn(path: string, code: string): string {
  const list = code.slice(code.indexOf("(")).split(/\)\s*(?:\{|:|=>|->)|\{ /, 1)[0] ?? "";
  const name = /\.(java|[ch])$/.test(path) ? /(?<=[ *])\w+(?=[,)]|$)/g : /(?<=[(,] ?)[\w$]+/g;
  return list.match(name)?.join(" ") ?? "";
}

export const startsFunctionsWithKeyword = (path: string) => /\.(pyi?|rs|rb|go)$/.test(path);

/** A quick test before `declaredOn`: false if the line gives none of these names a kind other than `local`. */
export function mayDeclareWidely(path: string, line: string, names: ReadonlySet<string>): boolean {
  if (line.length > LONGEST_LINE) return false;
  const candidates =
    startsFunctionsWithKeyword(path) && !LISTS_NAMES.test(line) ? DECLARING_PLACES : /[\w$\u00c0-\uffff]+/g;
  return line.match(candidates)?.some((word) => names.has(word)) === true;
}

export function declaredOn(path: string, line: string): Declared[] {
  if (line.length > LONGEST_LINE) return [];
  const as = (kind: Declared["kind"], text?: string) => (text ? wordsOf(text).map((name) => ({ name, kind })) : []);
  const goImport = path.endsWith(".go") ? /^(?:import)?\s+(?:(\w+) )?"[^"]*?(\w+)(?:[/.]v\d+)?"\s*$/.exec(line) : null;
  if (goImport) return as("import", goImport[1] ?? goImport[2]);
  const code = codeOf(line);
  if (IMPORT.test(code)) return as("import", code.replace(/^\s*from \S+/, ""));
  const patterns = code.includes("(") ? (BARE_FUNCTIONS.find(([paths]) => paths.test(path))?.[1] ?? []) : [];
  for (const pattern of [...FUNCTIONS, ...patterns]) {
    const found = as("function", pattern.exec(code)?.[1]);
    if (found.length > 0) return [...found, ...as("local", parametersOn(path, code))];
  }
  const named = NAMED.exec(code);
  const member = MEMBER.exec(code);
  const leading = LEADING.exec(code);
  const isNested = /^\s+(const|let|var)\b/.test(code) && !path.endsWith(".rs");
  const isDeep = /^(\t{2}| {5})/.test(leading?.[1] ?? "");
  const found = [
    ...as(isNested ? "local" : "other", named?.[1]),
    ...as("field", /\benum [\w$]+ \{(.+)/.exec(code)?.[1]),
    ...as(/^\s/.test(code) ? "field" : "other", member?.[1] ?? member?.[2]),
    ...as(isDeep ? "local" : leading?.[1] ? "field" : "other", leading?.[2]),
  ];
  if (!/[=;]| (in|of|as) /.test(code)) return found;
  const locals = as("local", [...(code.match(LOCALS) ?? []), /\b(?:const|let) [{[(](.*?)=/.exec(code)?.[1]].join(" "));
  return [...found, ...locals.filter(({ name }) => !/^[A-Z]/.test(name) && !found.some((each) => each.name === name))];
}
