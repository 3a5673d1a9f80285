// The `!` of Conventional Commits, which release tools read as they read a BREAKING CHANGE footer.
import { intendedMessage } from "./message.ts";
import { isBreakingNote, trailersOf, withTrailers } from "./trailers.ts";

const MARKED = /^(?:[a-z]+(?:\([^)\n]*\))?!|BREAKING[ -]CHANGES?): +(\S.*)/i;
const MARKABLE = /^(?:feat|fix|docs|style|refactor|perf|test|build|ci|chore|revert)(?:\([^)\n]*\))?(?=: )/i;

/** What a subject such as "feat!: drop v1" says is breaking. */
export function breakingSubject(message: string): string | undefined {
  return MARKED.exec(intendedMessage(message).trimStart())?.[1]?.trimEnd();
}

export function declaresBreaking(message: string): boolean {
  return breakingSubject(message) !== undefined || trailersOf(message).some(isBreakingNote);
}

/** Carries the `!` of `olds` over: into the subject if that has a conventional type, and otherwise as a footer. */
export function withBreakingMark(message: string, olds: readonly string[]): string {
  const summaries = olds.flatMap((old) => breakingSubject(old) ?? []);
  if (summaries.length === 0) return message;
  if (MARKABLE.test(message)) return message.replace(MARKABLE, "$&!");
  if (declaresBreaking(message)) return message;
  return withTrailers(
    message,
    summaries.map((summary) => `BREAKING CHANGE: ${summary}`),
  );
}
