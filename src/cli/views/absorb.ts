import type { AbsorbResult } from "../../workflows/absorb/absorb.ts";
import { BLANK, heading, type Line, prose, styled } from "../text.ts";
import { aftermathLines } from "./tidy.ts";

export function absorbView(result: AbsorbResult, { all }: { all: boolean }): Line[] {
  const { staged, left, backup } = result;
  if (!staged)
    return [
      prose(0, all ? "Nothing to absorb: no tracked file has changed." : "Nothing is staged. Use `git add`, or --all."),
    ];
  return [
    ...(left.length > 0 ? heading(all ? "Left uncommitted" : "Left staged") : []),
    ...left.map(({ file, reason }) => prose(2, file, styled("dim", `: ${reason}`))),
    BLANK,
    ...(backup
      ? [prose(0, styled("green", "Absorbed."), " No file in the work tree changed."), ...aftermathLines(result)]
      : [prose(0, "Nothing was changed.")]),
  ];
}
