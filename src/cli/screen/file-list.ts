// A diff as the list of its files, for choosing whole files and folders.

import { groupBy } from "../../runtime/collections.ts";
import { count } from "../../runtime/words.ts";
import type { Piece } from "../../workflows/edit/planned-diff.ts";
import { type Cell, look } from "./paint.ts";
import type { HunksMode } from "./state.ts";

const folderOf = (path: string) => path.slice(0, path.lastIndexOf("/") + 1);

/** With its subfolders, except at the top, where that would be everything. */
export function inFolderOf<T extends Pick<Piece, "path">>(pieces: readonly T[], path: string): T[] {
  const folder = folderOf(path);
  return pieces.filter((piece) => (folder === "" ? folderOf(piece.path) === "" : piece.path.startsWith(folder)));
}

/** One row a file, and the index of the one at the cursor. */
export function fileList({ diff, at, marked, byLine }: HunksMode): { cells: Cell[]; cursor: number } {
  const files = [...groupBy(diff.pieces, ({ file }) => file).values()];
  const cursor = files.findIndex(([first]) => first?.file === diff.pieces[at]?.file);
  const cells = files.map((pieces, index): Cell => {
    const taken = pieces.filter((piece) => marked.has(piece)).length;
    const size = count(pieces.length, byLine ? "line" : "hunk");
    return {
      parts: [index === cursor ? ">" : " ", taken > 0 ? look("yellow", "* ") : "  ", pieces[0]?.path ?? ""],
      right: [look("dim", taken > 0 && taken < pieces.length ? `${taken} of ${size}` : size)],
      isSelected: index === cursor,
    };
  });
  return { cells, cursor };
}
