import type { FileDiff, LineChange } from "../git/diff-parser.ts";

/** Who last wrote each line of one file. Lines that no commit of the branch wrote are holes in the arrays. */
export interface FileOwners {
  lines: (number | undefined)[];
  /** Who deleted lines just before this one. */
  gaps: (number | undefined)[];
  /** Who added the file, if the branch did. */
  creator: number | undefined;
  editors: Set<number>;
}

/** Undefined for lines that are to be nobody's. */
type OwnerOf = (edit: LineChange) => number | undefined;

function applyEdits(
  before: FileOwners,
  edits: readonly LineChange[],
  ownerOf: OwnerOf,
): Pick<FileOwners, "lines" | "gaps"> {
  const lines: FileOwners["lines"] = [];
  const gaps: FileOwners["gaps"] = [];
  let from = 0;
  const copyUntil = (end: number, shift: number) => {
    for (const last = Math.min(end, Math.max(before.lines.length, before.gaps.length)); from < last; from++) {
      if (before.lines[from] !== undefined) lines[from + shift] = before.lines[from];
      if (before.gaps[from] !== undefined) gaps[from + shift] ??= before.gaps[from];
    }
  };
  let shift = 0;
  for (const edit of edits) {
    const { oldStart, oldCount, newStart, newCount } = edit;
    const owner = ownerOf(edit);
    copyUntil(oldStart, shift);
    for (let line = newStart; line < newStart + newCount; line++) lines[line] = owner;
    if (newCount === 0) gaps[newStart] = owner;
    from = oldStart + oldCount;
    shift = newStart + newCount - from;
  }
  copyUntil(Infinity, shift);
  return { lines, gaps };
}

/** Follows line ownership through a series of commits, across renames, without running blame. */
export class LineOwners {
  private readonly files = new Map<string, FileOwners>();

  of(path: string): FileOwners | undefined {
    return this.files.get(path);
  }

  record(diffs: readonly FileDiff[], owner: number | undefined, ownerOf: OwnerOf = () => owner): void {
    const updated = diffs.map((diff): [string, FileOwners] => {
      const before = this.files.get(diff.oldPath) ?? { lines: [], gaps: [], creator: undefined, editors: new Set() };
      const owners = diff.edits.length > 0 ? diff.edits.map(ownerOf) : [owner];
      const creator = diff.status === "added" ? owners[0] : before.creator;
      for (const editor of owners) if (editor !== undefined) before.editors.add(editor);
      return [diff.path, { ...applyEdits(before, diff.edits, ownerOf), creator, editors: before.editors }];
    });
    for (const { oldPath } of diffs) this.files.delete(oldPath);
    for (const [path, owners] of updated) this.files.set(path, owners);
  }
}
