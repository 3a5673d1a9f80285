import { untouchedHistory } from "../../branches/history.ts";
import type { Hunk } from "../../hunks/hunk.ts";
import { placeOf } from "../../hunks/patch.ts";
import { bodyOf } from "../../messages/message.ts";
import { discardedBetween } from "../../rewrite/discarded.ts";
import { groupBy, sum } from "../../runtime/collections.ts";
import { required } from "../../runtime/failure.ts";
import { count } from "../../runtime/words.ts";
import type { ComposedSeries } from "../../workflows/compose/compose.ts";
import { block, clipped, heading, type Line, prose, styled } from "../text.ts";
import { discardedLines } from "./discarded.ts";
import { hunkLines } from "./hunks.ts";

const FILES_SHOWN = 6;

function fileLines(hunks: readonly Hunk[]): Line[] {
  const files = [...groupBy(hunks, ({ diff }) => diff.path)];
  const lines = files.map(([path, own]) => {
    const total = (side: "newCount" | "oldCount") => sum(own.map(({ change }) => change?.[side] ?? 0));
    return clipped(
      5,
      styled("green", `+${total("newCount")}`.padEnd(5)),
      styled("red", `-${total("oldCount")}`.padEnd(5)),
      path,
    );
  });
  const hidden = files.length - FILES_SHOWN;
  return hidden > 1
    ? [...lines.slice(0, FILES_SHOWN), prose(5, styled("dim", `and ${count(hidden, "more file")}`))]
    : lines;
}

export function seriesView(
  { net, parts, commits, marks, rehearsal }: ComposedSeries,
  notes: readonly string[],
  { diff }: { diff: boolean },
): Line[] {
  return [
    ...heading(`The new series: ${count(commits.length, "commit")} in place of ${net.olds.length}`),
    ...parts.flatMap(({ hunks, isUncommitted }, index) => {
      if (isUncommitted)
        return [
          prose(2, styled("red", "Uncommitted"), styled("dim", ": these leave the history, and stay in your files")),
          ...(diff ? hunkLines(hunks, "", 5) : fileLines(hunks)),
        ];
      const { subject, message } = required(commits[index], "a composed commit");
      const marked = marks.filter(({ hunk }) => hunks.includes(hunk));
      return [
        prose(1, styled("yellow", `${index + 1}.`.padStart(3)), " ", styled("bold", subject)),
        ...(bodyOf(message) ? block(5, bodyOf(message), "wrap") : []),
        ...(diff ? hunkLines(hunks, "", 5) : fileLines(hunks)),
        ...marked
          .slice(0, FILES_SHOWN)
          .map(({ hunk, reason }) => prose(5, styled("cyan", "check "), `${placeOf(hunk)}: ${reason}`)),
        ...(marked.length > FILES_SHOWN
          ? [prose(5, styled("cyan", "check "), `${marked.length - FILES_SHOWN} more, which --json lists`)]
          : []),
      ];
    }),
    ...discardedLines(discardedBetween(untouchedHistory(net.olds), rehearsal.history)),
    ...notes.map((text) => prose(2, styled("cyan", "note  "), text)),
  ];
}
