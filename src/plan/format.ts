import { escapeLine } from "../base/escape.ts";
import { MESSAGE_DELIMITER } from "./parse.ts";
import type { Plan } from "./plan.ts";

export interface Naming {
  /** An unambiguous prefix of the id. */
  abbreviate(id: string): string;
  subjectOf(id: string): string;
}

const HEADER = `# An ai-rebase plan. Delete an entry to leave its commit as it is.
# Outside a message, lines that start with # are comments.`;

function reasonLines(reason: string): string[] {
  return reason ? [`REASON: ${escapeLine(reason)}`] : [];
}

/** The text that `parsePlan` reads back. */
export function formatPlan({ fixups, rewords }: Plan, { abbreviate, subjectOf }: Naming): string {
  const subject = (id: string) => escapeLine(subjectOf(id));
  const entries = [
    ...fixups.map(({ commit, into, reason }) => [
      `# "${subject(commit)}" into "${subject(into)}"`,
      `FIXUP: ${abbreviate(commit)} INTO ${abbreviate(into)}`,
      ...reasonLines(reason),
    ]),
    ...rewords.map(({ commit, message, reason }) => [
      `# was "${subject(commit)}"`,
      `REWORD: ${abbreviate(commit)}`,
      ...reasonLines(reason),
      "NEW_MESSAGE:",
      ...message
        .trimEnd()
        .split("\n")
        .map((line) => (MESSAGE_DELIMITER.test(line) ? line.replace(/\S/, "\\$&") : line)),
      "END_MESSAGE",
    ]),
  ];
  const body = entries.map((lines) => lines.join("\n")).join("\n\n") || "NO_CHANGES";
  return `${HEADER}\n\n${body}\n`;
}

/** The shortest length, from 7 up, at which all these ids differ. */
export function abbreviatorFor(ids: readonly string[]): (id: string) => string {
  let length = 7;
  while (length < 64 && new Set(ids.map((id) => id.slice(0, length))).size < ids.length) length++;
  return (id) => id.slice(0, length);
}
