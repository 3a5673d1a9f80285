import type { NameRules } from "./contract.ts";
import { c } from "./languages/c.ts";
import { go } from "./languages/go.ts";
import { java } from "./languages/java.ts";
import { javascript } from "./languages/javascript.ts";
import { python } from "./languages/python.ts";
import { rust } from "./languages/rust.ts";

/** By the name of the file. Each also needs a grammar in ../parsers.ts. */
const RULES: [RegExp, NameRules][] = [
  [/\.[cm]?[jt]sx?$/, javascript],
  [/\.pyi?$/, python],
  [/\.go$/, go],
  [/\.rs$/, rust],
  [/\.java$/, java],
  [/\.[ch]$/, c],
];

export function rulesFor(path: string): NameRules | undefined {
  return RULES.find(([names]) => names.test(path))?.[1];
}
