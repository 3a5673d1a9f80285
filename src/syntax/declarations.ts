// What a line of a diff declares, going by that line alone. A diff holds only fragments, which no grammar can parse.
const IMPORT =
  /^(import\s|from\s+\S+\s+import\s|#\s*include\b|(pub(\(\w+\))? )?(use|mod) [^=]*;|using [\w.]+;|require(_relative)?[ (]|extern crate |open [A-Z]|(const|let|var) .*= require\()/;
const MODIFIERS = String.raw`(?:(?:export|default|pub(?:\(\w+\))?|public|private|protected|static|async|unsafe|abstract|final|declare)\s+)*`;
const DEFINITIONS = [
  new RegExp(
    String.raw`^${MODIFIERS}(?:def|fn|function\*?|fun|class|trait|interface|type|module|message)\s+([\w.$?!]+)`,
  ),
  new RegExp(String.raw`^${MODIFIERS}(?:struct|enum)\s+(\w+)\s*(?:[{(<:]|$)`),
  new RegExp(String.raw`^${MODIFIERS}(?:const|let|var|val)\s+(?:mut\s+|rec\s+)?([\w$]+)(?:[\w ()]*=|\s*:(?!:)|;)`),
  /^func\s+(?:\(\w* ?\*?(\w+)\)\s*)?(\w+)/,
  /^(\w+)(?:, \w+)* := /,
  /^#\s*define\s+(\w+)/,
  /^(?:case\s+(.+?)\s*:|(default)\s*:)/,
  /^(USER|WORKDIR|CMD|ENTRYPOINT|HEALTHCHECK|STOPSIGNAL) /,
  // A variable or a field, after its type.
  /^(?!(?:return|throw|delete|goto|else|break|continue|await|yield|echo|print|export|local|package)\b)(?:\w[\w:<>*&[\],.]*\s+[*&]*){1,6}(\w+)(?:\[\w*\])?(?: = .*)?;$/,
  // A C function, or a method in a class.
  /^(?!(?:if|for|while|switch|catch|return|else|do|match|describe|it|test)\b)(?:[\w:<>*&[\],]+\s+\**){0,6}(\w+)\s*\([^;'"=]*\)(?:: [^{]+)?\s*\{$/,
];
const LONGEST_DECLARATION = 400;
const LONGEST_IMPORT = 10_000;
/** Finding where a name ends takes the square of the length of one of these. */
const LONG_RUN = /\w{400,}|\W{400,}/g;

export function isImport(line: string): boolean {
  return IMPORT.test(line.trim());
}

/** The names that an import brings into scope, or the whole line where the language does not say. */
export function importedNames(written: string): string[] {
  const line = written.replace(LONG_RUN, (run) => run.slice(0, LONGEST_DECLARATION));
  if (line.length > LONGEST_IMPORT) return [];
  const list =
    /^from\s+\S+\s+import\s+(.+)/.exec(line)?.[1] ??
    /^import\s+(?:type\s+)?(.+)\sfrom\s/.exec(line)?.[1] ??
    /^(?:pub\S* )?use .*?(\{.*\}|\w+( as \w+)?);/.exec(line)?.[1] ??
    /^(?:const|let|var) (.+?)=/.exec(line)?.[1];
  const names = list?.split(",").flatMap((item) => /([\w$]+)\W*$/.exec(item)?.[1] ?? []) ?? [];
  return names.length > 0 ? names.filter((name) => !/^(_|self)$/.test(name)) : [line.replace(/;$/, "")];
}

export function definedName(line: string): string | undefined {
  const text = line.trim();
  if (text.length > LONGEST_DECLARATION) return undefined;
  for (const pattern of DEFINITIONS) {
    const match = pattern.exec(text);
    if (match) return match.slice(1).filter(Boolean).join(".");
  }
  return undefined;
}
