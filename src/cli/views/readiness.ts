import type { TidyResult } from "../../pipeline/contract.ts";
import { listRemaining } from "../../pipeline/remaining.ts";
import { unique } from "../../runtime/collections.ts";
import { count, listOf } from "../../runtime/words.ts";
import { BLANK, clipped, type Line, prose, styled } from "../text.ts";
import { commitSpans } from "./commit.ts";

const MOST_SHOWN = 8;

/** Whether `check` would pass the branch, and what remains. */
export function readinessView(result: TidyResult, { isPreview }: { isPreview: boolean }): Line[] {
  if (result.history.length === 0) return [];
  const remaining = listRemaining(result);
  const blocking = remaining.filter(({ isBlocking }) => isBlocking).length;
  const parents = unique(result.branch.frozen.values());
  const subject = isPreview ? "With these changes the branch would" : "The branch";
  const verdict = () => {
    if (blocking > 0)
      return [
        styled("yellow", `${subject} ${isPreview ? "not be" : "is not"} ready for review`),
        `: ${count(blocking, "commit")} to fix.`,
      ];
    if (remaining.length === 0 && result.offered.length > 0)
      return [
        styled(
          "yellow",
          `${subject} ${isPreview ? "pass" : "passes"} check, but more of your changes probably belong in it.`,
        ),
      ];
    if (remaining.length === 0) return [styled("green", `${subject} ${isPreview ? "be" : "is"} ready for review.`)];
    return [
      styled(
        "yellow",
        `${subject} ${isPreview ? "pass" : "passes"} check, but ${count(remaining.length, "commit needs", "commits need")} a look:`,
      ),
    ];
  };
  return [
    BLANK,
    prose(0, ...verdict()),
    ...remaining.slice(0, MOST_SHOWN).flatMap(({ entry, reason, subject }) => {
      const { id } = isPreview ? entry.original : entry.commit;
      return [clipped(2, ...commitSpans({ id, subject })), prose(4, styled("dim", reason))];
    }),
    ...(remaining.length > MOST_SHOWN ? [prose(2, `and ${remaining.length - MOST_SHOWN} more`)] : []),
    ...(parents.length > 0 ? [prose(0, `The commits of ${listOf(parents)} were not checked.`)] : []),
    ...(blocking > 0 && !isPreview ? [prose(0, "`ai-rebase check` says how to fix each.")] : []),
  ];
}
