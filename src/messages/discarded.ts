// The account of what a rewrite does to messages. It compares the old with the new, and knows nothing of the edits
// between them, so no kind of edit can lose text without its being listed.
import { breakingSubject, declaresBreaking } from "./breaking.ts";
import { bodyOf } from "./message.ts";
import { meaningOf, trailersOf, withoutTrailers } from "./trailers.ts";

interface Written {
  id: string;
  subject: string;
  message: string;
  /** The new message of the commit that stands for it, if one does. */
  successor?: string | undefined;
}

export interface Discarded {
  commit: string;
  subject: string;
  /** Its paragraphs and trailers that are in no new message. */
  text: string;
}

/** What git itself writes into a merge's message. */
const CONFLICT_LIST = /^(?:# ?)?Conflicts:(?:\n#?\t.*)+$/;

/** Wrapping, indenting and capitals do not change what is said. The spaces around keep a match to whole words. */
function wordsOf(text: string): string {
  return ` ${text.trim().toLowerCase().replace(/\s+/g, " ")} `;
}

/** What `olds` say below their subjects, or with a `!`, and none of `messages` does. */
export function findDiscarded(olds: readonly Written[], messages: readonly string[]): Discarded[] {
  const intact = new Set(messages);
  const changed = olds.filter(({ message }) => !intact.has(message));
  if (changed.length === 0) return [];
  const said = messages.map(wordsOf).join("\n");
  const trailers = new Set(messages.flatMap(trailersOf).map(meaningOf));
  return changed.flatMap(({ id, subject, message, successor }) => {
    const paragraphs = bodyOf(withoutTrailers(message))
      .split(/\n{2,}/)
      .filter((text) => text !== "" && !CONFLICT_LIST.test(text) && !said.includes(wordsOf(text)));
    const lostTrailers = trailersOf(message).filter(
      (trailer) =>
        !trailers.has(meaningOf(trailer)) && !messages.some((each) => `${each}\n`.includes(`\n${trailer}\n`)),
    );
    // Another commit's `!` does not stand in for this one's.
    const mark = breakingSubject(message) !== undefined && !declaresBreaking(successor ?? "") ? [subject] : [];
    const text = [...mark, ...paragraphs, lostTrailers.join("\n")].filter(Boolean).join("\n\n");
    return text === "" ? [] : { commit: id, subject, text };
  });
}
