import type { AbsorbOptions, AbsorbResult } from "../../workflows/absorb/absorb.ts";
import { BLANK, clipped, heading, type Line, prose, styled } from "../text.ts";
import { commitSpans } from "./commit.ts";
import { aftermathLines } from "./tidy.ts";

function nothingToTake({ all, paths }: AbsorbOptions): string {
  const where = paths.length > 0 ? " in those paths" : "";
  return all
    ? `Nothing to absorb: no tracked file has changed${where}.`
    : `Nothing is staged${where}. Use \`git add\`, or --all.`;
}

export function absorbView(result: AbsorbResult, options: AbsorbOptions): Line[] {
  const { staged, left, added, backup, onlyAdds } = result;
  if (!staged) return [prose(0, nothingToTake(options))];
  const kept = onlyAdds ? " No commit was rewritten, and no file changed." : " No file in the work tree changed.";
  return [
    ...(added.length > 0 ? heading(backup ? "Added on top" : "To add on top") : []),
    ...added.map(({ commit }) => clipped(2, ...(backup ? commitSpans(commit) : [commit.subject]))),
    ...(left.length > 0 ? heading(options.all || options.planFile ? "Left uncommitted" : "Left staged") : []),
    ...left.map(({ file, reason }) => prose(2, file, styled("dim", `: ${reason}`))),
    BLANK,
    ...(backup
      ? [
          prose(0, styled("green", onlyAdds ? "Committed." : "Absorbed."), kept),
          ...aftermathLines(result, { onlyAdds }),
          ...(options.fixup
            ? [prose(0, `To fold: ai-rebase${options.stack ? " --stack" : ""}, once the review is over`)]
            : []),
        ]
      : [prose(0, "Nothing was changed.")]),
  ];
}
