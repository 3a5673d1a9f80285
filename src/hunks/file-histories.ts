// Follows each file through a straight run of commits, across renames, and numbers each commit's hunks.

import type { FileDiff, FileState, LineChange } from "../git/diff-parser.ts";
import { required } from "../runtime/failure.ts";
import { foldersAbove } from "../runtime/files.ts";
import type { Hunk, WovenLine } from "./hunk.ts";

/** What one commit does to one file. */
export interface Revision {
  diff: FileDiff;
  hunks: Hunk[];
  /** The labels of the hunks that weaving is to cut into single lines. */
  cutByLine: ReadonlySet<string>;
}

/** One file, from where the run or the file begins to where either ends. */
export interface FileHistory {
  /** Undefined if the run creates it. */
  start: FileState | undefined;
  revisions: Revision[];
  /** Every version of it has lines. */
  isText: boolean;
  /** Every line that it ever had, in order, once it is woven. */
  lines: WovenLine[] | undefined;
}

function kindsOf(diff: FileDiff, isText: boolean): { kind: Hunk["kind"]; change?: LineChange | undefined }[] {
  const { before, after, edits } = diff;
  if (!before || !after) return [{ kind: before ? "delete" : "create", change: isText ? edits[0] : undefined }];
  const content = before.id === after.id ? [] : [{ kind: "content" as const }];
  return [
    ...(before.path === after.path ? [] : [{ kind: "rename" as const }]),
    ...(before.mode === after.mode ? [] : [{ kind: "mode" as const }]),
    ...(isText ? edits.map((change) => ({ kind: "lines" as const, change })) : content),
  ];
}

/** What a hunk needs of its own file, lines aside. */
function needsInFile(kind: Hunk["kind"], earlier: readonly Hunk[]): Hunk[] {
  if (kind === "delete") return [...earlier];
  const creation = earlier[0]?.kind === "create" ? earlier[0] : undefined;
  const previous = kind === "lines" ? undefined : earlier.findLast((hunk) => hunk.kind === kind);
  return [creation ?? [], previous ?? []].flat();
}

/** A path is free only once whatever was at it, above it or below it has gone. */
class FreedPaths {
  private readonly files = new Map<string, Hunk>();
  private readonly folders = new Map<string, Hunk[]>();

  free(path: string, hunk: Hunk): void {
    this.files.set(path, hunk);
    for (const folder of foldersAbove(path)) {
      const freers = this.folders.get(folder) ?? [];
      freers.push(hunk);
      this.folders.set(folder, freers);
    }
  }

  freersOf(path: string): Hunk[] {
    const above = [...foldersAbove(path), path].flatMap((step) => this.files.get(step) ?? []);
    return [...above, ...(this.folders.get(path) ?? [])];
  }
}

function findHistories(diffs: readonly (readonly FileDiff[])[]): Map<FileDiff, FileHistory> {
  const histories = new Map<FileDiff, FileHistory>();
  const byPath = new Map<string, FileHistory>();
  for (const files of diffs) {
    for (const diff of files) {
      const known = diff.before && byPath.get(diff.before.path);
      const history = known ?? { start: diff.before, revisions: [], isText: true, lines: undefined };
      history.isText &&= diff.kind === "text";
      histories.set(diff, history);
    }
    for (const { before } of files) if (before) byPath.delete(before.path);
    for (const diff of files) if (diff.after) byPath.set(diff.after.path, required(histories.get(diff), "a history"));
  }
  return histories;
}

export type LabelOf = (hunk: Pick<Hunk, "diff" | "kind" | "change">) => string;

interface FollowedCommit {
  position: number;
  diffs: readonly FileDiff[];
  cutByLine?: ReadonlySet<string> | undefined;
  /** Without it, the hunks count from 1. */
  labelOf?: LabelOf | undefined;
}

/** `commits` are a straight run, each with its position in the history. Gives the history of each diff. */
export function followFiles(commits: readonly FollowedCommit[]): Map<FileDiff, FileHistory> {
  const histories = findHistories(commits.map(({ diffs }) => diffs));
  const earlierIn = new Map<FileHistory, Hunk[]>();
  const freed = new FreedPaths();
  for (const { position, diffs, cutByLine = new Set<string>(), labelOf } of commits) {
    const all: Hunk[] = [];
    for (const diff of diffs) {
      const history = required(histories.get(diff), "a history");
      const earlier = earlierIn.get(history) ?? [];
      const hunks = kindsOf(diff, history.isText).map(({ kind, change }, index): Hunk => {
        const label = labelOf?.({ diff, kind, change }) ?? String(all.length + index + 1);
        return {
          kind,
          position,
          label,
          diff,
          change,
          removed: [],
          added: [],
          within: [],
          needs: needsInFile(kind, earlier),
        };
      });
      history.revisions.push({ diff, hunks, cutByLine });
      for (const hunk of hunks) {
        all.push(hunk);
        // Weaving may cut a hunk of lines, and says then what a deletion needs of those.
        if (hunk.kind !== "lines") earlier.push(hunk);
      }
      earlierIn.set(history, earlier);
    }
    for (const hunk of all)
      if (hunk.diff.before && /^(delete|rename)$/.test(hunk.kind)) freed.free(hunk.diff.before.path, hunk);
    for (const hunk of all)
      if (hunk.diff.after && /^(create|rename)$/.test(hunk.kind))
        hunk.needs = [...hunk.needs, ...freed.freersOf(hunk.diff.after.path).filter((other) => other !== hunk)];
    // Git shows a change of type, such as from a link to a file, as a deletion and a creation. Neither goes alone.
    for (const hunk of all.filter(({ kind }) => kind === "create"))
      hunk.needs.find((need) => need.kind === "delete" && need.position === position)?.needs.push(hunk);
  }
  return histories;
}
