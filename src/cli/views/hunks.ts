import { isMerge } from "../../git/commits.ts";
import { type Hunk, textOf } from "../../hunks/hunk.ts";
import { joinParts, patchOf } from "../../hunks/patch.ts";
import { wholeLabel } from "../../plan/plan.ts";
import { groupBy } from "../../runtime/collections.ts";
import { shortId } from "../../runtime/words.ts";
import type { HunkGroup } from "../hunk-listing.ts";
import { BLANK, clipped, type Line, type Style, styled } from "../text.ts";
import { commitSpans } from "./commit.ts";

const FIRST_LINE_LENGTH = 72;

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

/** The first changed line that says something. A hunk without lines has git's words for it. */
function firstLineOf(hunk: Hunk): string {
  const signed = (side: "added" | "removed", sign: string) => textOf(hunk, side).map((text) => sign + text.trim());
  const changed = [...signed("added", "+"), ...signed("removed", "-")];
  const line = changed.find((text) => /[\p{L}\p{N}]/u.test(text)) ?? changed[0] ?? patchOf(hunk).join(", ");
  const start = [...line.slice(0, 2 * FIRST_LINE_LENGTH + 2)];
  return start.length > FIRST_LINE_LENGTH ? `${start.slice(0, FIRST_LINE_LENGTH - 1).join("")}…` : line;
}

function countsOf({ added, removed }: Hunk) {
  return { added: added.length, removed: removed.length };
}

/** Each file is named once, and whole, as a plan may name it. */
function statLines({ hunks, prefix, writersOf }: HunkGroup, indent: number): Line[] {
  return [...groupBy(hunks, ({ diff }) => diff)].flatMap(([{ path, status }, own]): Line[] => [
    { indent, overflow: "keep", spans: [styled("bold", path), status === "modified" ? "" : ` (${status})`] },
    ...own.map((hunk): Line => {
      const { added, removed } = countsOf(hunk);
      const from = writersOf?.(hunk).map(({ id }) => shortId(id));
      const spans = [
        styled("yellow", prefix + hunk.label),
        " ",
        styled("green", `+${added}`),
        " ",
        styled("red", `-${removed}`),
        from ? styled("dim", ` from ${from.join(" ")}`) : "",
        `  ${firstLineOf(hunk)}`,
      ];
      return { indent: indent + 2, overflow: from ? "keep" : "clip", spans };
    }),
  ]);
}

export function listingView(groups: readonly HunkGroup[], { stat }: { stat: boolean }): Line[] {
  return groups.flatMap((group) => {
    const { kind, commit, hunks, prefix } = group;
    const body = (indent: number) => (stat ? statLines(group, indent) : hunkLines(hunks, prefix, indent));
    if (kind === "net") return body(0);
    const title = kind === "commit" ? commitSpans(commit) : [styled("yellow", "staged"), " All uncommitted work"];
    const none = clipped(2, styled("dim", isMerge(commit) ? "A merge has no hunks." : "It changes nothing."));
    return [clipped(0, ...title), ...(hunks.length > 0 ? body(2) : [none]), BLANK];
  });
}

function groupJson({ kind, commit, hunks, prefix, writersOf }: HunkGroup, stat: boolean): object[] {
  const describe = (hunk: Hunk) => ({
    id: prefix + hunk.label,
    file: hunk.diff.path,
    ...(stat ? { ...countsOf(hunk), first_line: firstLineOf(hunk) } : { patch: `${patchOf(hunk).join("\n")}\n` }),
    from: writersOf?.(hunk).map(({ id }) => id),
  });
  const owners = {
    commit: { commit: commit.id, subject: commit.subject },
    uncommitted: { commit: null, subject: null },
    net: {},
  };
  return [...groupBy(hunks, ({ label }) => wholeLabel(label)).values()].flatMap(([first, ...rest]) => {
    if (!first) return [];
    const parts = rest.length > 0 ? [first, ...rest].map(describe) : undefined;
    return { ...describe(joinParts([first, ...rest])), parts, ...owners[kind] };
  });
}

export function listingJson(groups: readonly HunkGroup[], { stat }: { stat: boolean }): object {
  return { hunks: groups.flatMap((group) => groupJson(group, stat)) };
}
