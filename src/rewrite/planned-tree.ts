// The files that a commit would have with some choice of hunks, before git has written any of them.

import type { BlobReader } from "../git/blob-reader.ts";
import type { BranchHunks } from "../hunks/branch-hunks.ts";
import type { FileHistory } from "../hunks/file-histories.ts";
import type { Hunk } from "../hunks/hunk.ts";
import type { IsApplied } from "../hunks/placement.ts";
import type { Version } from "../hunks/versions.ts";
import { versionOf } from "../hunks/versions.ts";
import { unique } from "../runtime/collections.ts";
import type { Missing } from "../syntax/names/missing.ts";
import { findMissing, maySupply } from "../syntax/names/missing.ts";
import type { SourceTree } from "../syntax/names/source-tree.ts";
import { fileWith } from "../syntax/names/source-tree.ts";

/** What some files lack. It holds for any choice that agrees on the hunks which were looked at. */
interface Search {
  choices: [hunk: Hunk, isApplied: boolean][];
  missing: Missing[];
}

export class PlannedTrees {
  private readonly searches = new Map<string, Search[]>();
  private readonly blobs: BlobReader;
  private readonly base: SourceTree;
  private readonly byPath = new Map<string, FileHistory[]>();

  /** For the straight run that the commit at `position` is in. */
  constructor(blobs: BlobReader, lines: BranchHunks, position: number) {
    const run = [...lines.commits.keys()].filter((each) => lines.runAt(each) === lines.runAt(position));
    this.blobs = blobs;
    this.base = blobs.treeOf(lines.commitAt(run[0] ?? position).parents[0]);
    for (const diff of run.flatMap((each) => lines.diffsAt(each)))
      for (const path of unique([diff.oldPath, diff.path]))
        this.byPath.set(path, unique([...this.historiesAt(path), lines.fileHistoryOf({ diff })]));
  }

  private historiesAt(path: string): FileHistory[] {
    return this.byPath.get(path) ?? [];
  }

  /** The files of the run that may supply what is missing, or use it. */
  historiesBehind(missing: Missing): FileHistory[] {
    return unique([...this.byPath].flatMap(([path, histories]) => (maySupply(missing, path) ? histories : [])));
  }

  async findMissing(isApplied: IsApplied, paths: readonly string[]): Promise<Missing[]> {
    const earlier = this.searches.get(paths.join("\0")) ?? [];
    const known = earlier.findLast(({ choices }) => choices.every(([hunk, answer]) => isApplied(hunk) === answer));
    if (known) return known.missing;
    const choices = new Map<Hunk, boolean>();
    const recording: IsApplied = (hunk) => {
      const answer = isApplied(hunk);
      choices.set(hunk, answer);
      return answer;
    };
    const missing = await findMissing(this.with(recording), paths);
    this.searches.set(paths.join("\0"), [...earlier, { choices: [...choices], missing }]);
    return missing;
  }

  with(isApplied: IsApplied): SourceTree {
    const versionAt = (path: string, choice = isApplied) =>
      this.historiesAt(path)
        .map((history) => versionOf(history, choice))
        .find((version) => version && pathOf(version) === path);
    return {
      read: async (path) => {
        if (!this.byPath.has(path)) return this.base.read(path);
        const version = versionAt(path);
        if (!version) return undefined;
        return version.id ? this.blobs.fileOf(version.id) : fileWith(Buffer.from(version.text(), "latin1"));
      },
      list: async (folder) => {
        const prefix = folder === "" ? "" : `${folder}/`;
        // Only these hunks decide which files there are.
        const isPlaced: IsApplied = (hunk) => /^(create|delete|rename)$/.test(hunk.kind) && isApplied(hunk);
        const changed = [...this.byPath.keys()].filter((path) => path.startsWith(prefix) && versionAt(path, isPlaced));
        const kept = (await this.base.list(folder)).filter((name) => !this.byPath.has(prefix + name));
        return unique([...kept, ...changed.map((path) => path.slice(prefix.length).replace(/\/.*/s, "/"))]);
      },
    };
  }
}

export function pathOf({ path }: Version): string {
  return Buffer.from(path, "latin1").toString();
}
