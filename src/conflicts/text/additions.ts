import { definedName, isImport, keyOf } from "./declarations.ts";
import { indentOf, isBlank } from "./formatting.ts";

function written(lines: readonly string[]): string[] {
  return lines.filter((line) => !isBlank(line));
}

function contains(outer: readonly string[], inner: readonly string[]): boolean {
  return `\n${written(outer).join("")}`.includes(`\n${written(inner).join("")}`);
}

/** The longer addition, if the other is a part of it. */
export function containingAddition(onto: string[], replayed: string[]): string[] | undefined {
  if (contains(onto, replayed)) return onto;
  return contains(replayed, onto) ? replayed : undefined;
}

export function independentAdditions(onto: string[], replayed: string[], _path: string): string[] | undefined {
  void [definedName, isImport, keyOf, indentOf];
  return [...onto, ...replayed];
}
