import type { NameRules } from "./contract.ts";
import { python } from "./languages/python.ts";

/** By the name of the file. Each also needs a grammar in ../parsers.ts. */
const RULES: [RegExp, NameRules][] = [[/\.pyi?$/, python]];

export function rulesFor(path: string): NameRules | undefined {
  return RULES.find(([names]) => names.test(path))?.[1];
}
