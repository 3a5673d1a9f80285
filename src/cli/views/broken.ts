// What a sync broke without a conflict, and the edits that fix it.
import { groupBy } from "../../runtime/collections.ts";
import { count } from "../../runtime/words.ts";
import type { Broken, EditedLine, SyncState } from "../../workflows/sync/state.ts";
import { block, clipped, heading, type Line, prose, styled } from "../text.ts";
import { commitSpans } from "./commit.ts";

const MOST_SHOWN = 20;

export interface BrokenBranch {
  branch: string;
  broken: readonly Broken[];
}

export function brokenBranches({ jobs }: SyncState): BrokenBranch[] {
  return jobs.map(({ name, outcome }) => ({ branch: name, broken: outcome?.broken ?? [] }));
}

function describe({ kind, name, changer }: Broken): string {
  const isBase = changer === "base";
  const gone = isBase ? "which is gone or has moved" : "which this commit removes or moves";
  return {
    name: `uses ${name}, ${gone}`,
    member: `uses ${name}, ${gone}`,
    file: `imports ${name.replace(/^mod /, "")}, ${gone}`,
    call: `calls ${name}, whose parameters ${isBase ? "have changed" : "this commit changes"}`,
    twice: `defines ${name}, which is now defined twice`,
    unused: `declares ${name}, which nothing uses now, so it does not compile`,
    syntax: "parsed on both sides, and no longer does",
  }[kind];
}

export function faultLines(broken: readonly Broken[]): Line[] {
  return [
    ...broken
      .slice(0, MOST_SHOWN)
      .flatMap((each) => [
        prose(4, styled("red", `${each.file}:${each.line}`), ` ${describe(each)}`),
        clipped(6, "in ", ...commitSpans(each.commit)),
        ...(each.by ? [clipped(6, "since ", ...commitSpans(each.by))] : []),
        ...(each.cure ? [prose(6, styled("yellow", `proposal: change ${each.cure.from} to ${each.cure.to}`))] : []),
      ]),
    ...(broken.length > MOST_SHOWN ? [prose(4, `And ${broken.length - MOST_SHOWN} more; --json lists them all.`)] : []),
  ];
}

export function brokenLines(branches: readonly BrokenBranch[], { isPreview }: { isPreview: boolean }): Line[] {
  const all = branches.flatMap(({ broken }) => broken);
  if (all.length === 0) return [];
  const how = `${isPreview ? "Sync" : "After `ai-rebase undo`, sync"} offers the proposals on a terminal, and takes them with --accept-verified if your check passes.`;
  return [
    ...heading(`${isPreview ? "Would break" : "Broken"} in ${count(all.length, "place")} that git does not see`),
    ...branches.flatMap(({ branch, broken }) =>
      broken.length > 0 ? [prose(2, styled("bold", branch)), ...faultLines(broken)] : [],
    ),
    ...(all.some(({ cure }) => cure) ? [prose(2, how)] : []),
  ];
}

export function editLines(lines: readonly EditedLine[]): Line[] {
  return [...groupBy(lines, ({ commit }) => commit.id).values()].flatMap((edits) =>
    edits.flatMap(({ commit, file, line, before, after }, index) => [
      ...(index === 0 ? [clipped(2, "in ", ...commitSpans(commit))] : []),
      prose(4, `${file}:${line}`),
      ...block(4, before.trim(), "keep", styled("red", "- ")),
      ...block(4, after.trim(), "keep", styled("green", "+ ")),
    ]),
  );
}

export function followedRenamesLines({ jobs }: SyncState): Line[] {
  const lines = jobs.flatMap(({ outcome }) => outcome?.cured ?? []);
  return lines.length > 0 ? [...heading("Followed the base's renames"), ...editLines(lines)] : [];
}

export function brokenJson(branches: readonly BrokenBranch[]): object[] {
  return branches.flatMap(({ branch, broken }) =>
    broken.map(({ commit, file, line, name, by, kind, cure }) => ({
      branch,
      commit: commit.id,
      file,
      line,
      name: kind === "syntax" ? null : name,
      by: by?.id ?? null,
      kind: kind === "member" ? "name" : kind,
      proposal: cure ?? null,
    })),
  );
}

export function editedLinesJson({ jobs }: SyncState): object[] {
  return jobs.flatMap(({ name, outcome }) =>
    (outcome?.cured ?? []).map((each) => ({ branch: name, ...each, commit: each.commit.id })),
  );
}
