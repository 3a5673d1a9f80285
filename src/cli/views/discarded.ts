import type { Discarded } from "../../messages/discarded.ts";
import { shortId } from "../../runtime/words.ts";
import { block, clipped, type Line, prose, styled } from "../text.ts";

export function discardedLines(discarded: readonly Discarded[]): Line[] {
  if (discarded.length === 0) return [];
  return [
    prose(2, styled("red", "Discarded"), styled("dim", ": no new message has this body text")),
    ...discarded.flatMap(({ commit, subject, text }) => [
      clipped(4, styled("yellow", shortId(commit)), ` ${subject}`),
      ...block(6, text, "wrap", styled("red", "- ")),
    ]),
  ];
}
