import { expect, test } from "vitest";
import { findMissing } from "../../../src/syntax/names/missing.ts";
import { fileWith } from "../../../src/syntax/names/source-tree.ts";

export function treeWith(files) {
  return {
    read: async (path) => (Object.hasOwn(files, path) ? fileWith(Buffer.from(files[path])) : undefined),
    list: async (folder) => {
      const start = folder === "" ? "" : `${folder}/`;
      const inside = Object.keys(files).filter((path) => path.startsWith(start));
      return [...new Set(inside.map((path) => path.slice(start.length).replace(/\/.*/, "/")))];
    },
  };
}

/** Each row has a title, some files, and what the first of them lacks: "x", "file ./x" or "unused x". */
export function testMissing(rows) {
  test.each(rows)("%s", async (_title, files, expected) => {
    const missing = await findMissing(treeWith(files), Object.keys(files).slice(0, 1));
    expect(missing.map(({ kind, name }) => (kind === "name" ? name : `${kind} ${name}`))).toEqual(expected);
  });
}
