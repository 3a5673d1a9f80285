// Names by line patterns, for a language that has no rules. Without scopes, the whole file counts as one.
import { definedName, importedNames, isImport } from "../declarations.ts";
import type { Definition, FileNames, Use } from "./contract.ts";

const WORD = /[A-Za-z_][\w$]*/g;
const STRING_OR_COMMENT = /"[^"]*"|'[^']*'|(^|\s)(\/\/|#\s|--\s|\/?\*\s).*/g;
/** Not a member of something else, and either called or capitalised: another word may be a local of any form. */
const USE = /(?<![\w$@.:>])(?:[A-Z]\w*|[a-z_]\w*(?=\())/g;
const LONGEST_LINE = 400;

function declaredBy(line: string): string[] {
  const names = isImport(line) ? importedNames(line.trim()) : [definedName(line) ?? ""];
  return names.flatMap((name) => name.match(WORD)?.at(-1) ?? []);
}

export function namesByPatterns(text: string): FileNames {
  const definitions: Definition[] = [];
  const uses: Use[] = [];
  text.split("\n").forEach((written, index) => {
    if (written.length > LONGEST_LINE) return;
    const line = index + 1;
    const assigned = /^\s*(\w+)\s*=(?!=)/.exec(written)?.[1];
    const scope = /^\s/.test(written) ? "local" : "file";
    for (const name of assigned ? [assigned] : declaredBy(written)) definitions.push({ name, line, scope });
    if (isImport(written)) return;
    for (const name of written.replace(STRING_OR_COMMENT, "").match(USE) ?? []) uses.push({ name, line, members: [] });
  });
  const defined = new Set(definitions.map(({ name }) => name));
  return {
    definitions,
    exports: new Map(),
    imports: [],
    unbound: uses.filter(({ name }) => !defined.has(name)),
    memberUses: [],
    closedTypes: new Set(),
    enums: new Map(),
    unused: [],
    isOpen: true,
    hasErrors: false,
  };
}
