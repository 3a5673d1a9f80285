import type { Hunk } from "../../hunks/hunk.ts";
import { patchOf } from "../../hunks/patch.ts";
import { type Line, type Style, styled } from "../text.ts";

const STYLES: Record<string, Style> = { "+": "green", "-": "red" };

/** `prefix` goes before each hunk's label, to make its id. */
export function hunkLines(hunks: readonly Hunk[], prefix: string, indent: number): Line[] {
  return hunks.flatMap((hunk): Line[] => [
    { indent, overflow: "keep", spans: [styled("yellow", prefix + hunk.label), " ", styled("bold", hunk.diff.path)] },
    ...patchOf(hunk).map(
      (text): Line => ({
        indent,
        overflow: "keep",
        spans: [styled(STYLES[text.charAt(0)] ?? "cyan", text.replace(/\r$/, ""))],
      }),
    ),
  ]);
}
