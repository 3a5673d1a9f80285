import { groupBy } from "../../runtime/collections.ts";
import { commandLine, count, listOf } from "../../runtime/words.ts";
import type { SyncState } from "../../workflows/sync/state.ts";
import { block, heading, type Line, prose, styled } from "../text.ts";

const MOST_FILES = 30;
const MOST_WAYS = 5;
const MOST_LINES = 8;

type ShownResolution = SyncState["resolutions"][number];

export function resolutionCounts({ resolutions }: SyncState): Record<"rule" | "proposal" | "hand", number> {
  const by = (method: string) => resolutions.filter((resolution) => resolution.method === method).length;
  return { rule: by("rule"), proposal: by("proposal"), hand: by("hand") };
}

function showCommand({ blobs }: ShownResolution): string | undefined {
  return blobs && commandLine("git", "diff", ...blobs.map((id) => id.slice(0, 12)));
}

export function resolutionsJson({ resolutions }: SyncState): object[] {
  return resolutions.map((resolution) => {
    const { path, commit, method, how, hunks = [], partial = false, unasked = false } = resolution;
    return { file: path, commit, method, how, hunks, show: showCommand(resolution) ?? null, partial, unasked };
  });
}

function fileLines(resolution: ShownResolution): Line[] {
  const { path, how, hunks = [], partial, unasked } = resolution;
  const ways = [...groupBy(hunks, (hunk) => hunk.how)];
  const remark = partial ? " (part of the file)" : unasked ? " (taken by --accept-verified)" : "";
  const command = showCommand(resolution);
  const places = ways.slice(0, MOST_WAYS).map(([way, group]) => {
    const numbers = group.map(({ line }) => String(line));
    return `${group.length > 1 ? "lines" : "line"} ${listOf(numbers, MOST_LINES)}${ways.length > 1 ? `: ${way}` : ""}`;
  });
  if (ways.length > MOST_WAYS) places.push(`and ${count(ways.length - MOST_WAYS, "more way")}, which --json lists`);
  return [
    prose(2, path, styled("dim", `: ${ways.length > 1 ? count(hunks.length, "hunk") : how}${remark}`)),
    ...places.map((place) => prose(4, styled("dim", place))),
    ...(command ? block(4, command, "keep", styled("dim", "show: ")) : []),
  ];
}

export function resolutionLines(state: SyncState): Line[] {
  const { resolutions } = state;
  const { rule, proposal, hand } = resolutionCounts(state);
  if (resolutions.length === 0) return [];
  return [
    ...heading(`Conflicts resolved: ${rule} by rule, ${proposal} by accepted proposal, ${hand} by hand`),
    // Every file is named, as a finished sync cannot be asked again. Past a screenful each gets one line.
    ...resolutions.flatMap((resolution, index) =>
      index < MOST_FILES
        ? fileLines(resolution)
        : block(2, `${showCommand(resolution) ?? resolution.how}`, "keep", `${resolution.path}: `),
    ),
  ];
}
