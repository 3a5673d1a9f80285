import { unique } from "../../runtime/collections.ts";

/** From this share of words in common, two additions are two tellings of one change. */
const ALIKE = 0.8;
const FEWEST_WORDS_TO_COMPARE = 8;

export function areAlike(a: readonly string[], b: readonly string[]): boolean {
  const [first = [], second = []] = [a, b].map((lines) => unique(lines.join(" ").match(/\w+/g) ?? []));
  const shared = first.length + second.length - new Set([...first, ...second]).size;
  return shared >= FEWEST_WORDS_TO_COMPARE && (2 * shared) / (first.length + second.length) >= ALIKE;
}
