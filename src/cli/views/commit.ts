import { shortId } from "../../runtime/words.ts";
import { type Span, styled } from "../text.ts";

export function commitSpans({ id, subject }: { id: string; subject: string }): Span[] {
  return [styled("yellow", shortId(id)), ` ${subject || "(no message)"}`];
}
