// Makes the base's rename on the branch's own lines too. Every commit that has such a line gets the same edit, so the
// edit belongs to the commit that wrote it.
import { isUtf8 } from "node:buffer";
import { type Commit, readCommits } from "../../../git/commits.ts";
import { readDiffs } from "../../../git/diffs.ts";
import { type CommitSpec, type FileVersion, importCommits } from "../../../git/fast-import.ts";
import type { Git } from "../../../git/git.ts";
import { groupBy, unique } from "../../../runtime/collections.ts";
import { required } from "../../../runtime/failure.ts";
import { findMissing } from "../../../syntax/names/missing.ts";
import { applyRenaming, type Renaming } from "../../../syntax/names/renaming.ts";
import type { Broken, EditedLine } from "../state.ts";
import { BreakageSearch } from "./broken.ts";
import { findRenaming } from "./renames.ts";

export interface Edit {
  broken: Broken;
  renaming: Renaming;
}

export interface Fix {
  edits: Edit[];
  lines: EditedLine[];
  /** One for each commit of the move, with its tree but not yet its author or signature. */
  drafts: Commit[];
  /** What is still broken in the drafts. */
  left: Broken[];
}

/** Gives the edits that cannot be applied instead, if there are any. */
async function draft(git: Git, { move, finder }: BreakageSearch, edits: readonly Edit[]) {
  const byFile = groupBy(edits, ({ broken }) => broken.file);
  const comparisons = move.commits.map(({ id }) => ({ id, parents: [move.onto] }));
  const diffs = await readDiffs(git, comparisons, { context: 0, paths: [...byFile.keys()] });
  const commits = await readCommits(
    git,
    comparisons.map(({ id }) => id),
  );
  const specs: CommitSpec[] = [];
  const lines: EditedLine[] = [];
  for (const [position, { id, tree, subject }] of commits.entries()) {
    const files: [string, FileVersion][] = [];
    for (const { path, after, edits: hunks } of diffs.get(id) ?? []) {
      const due = byFile.get(path);
      if (!due || !after) continue;
      const content = await finder.blobs.fileOf(after.id).content();
      if (!isUtf8(content)) return { failed: due };
      const isOwn = (line: number) =>
        hunks.some(({ newStart, newCount }) => line > newStart && line <= newStart + newCount);
      let text = content.toString();
      for (const edit of due) {
        const edited = await applyRenaming(path, text, edit.renaming, isOwn);
        if (edited === undefined) return { failed: [edit] };
        text = edited;
      }
      const [old, edited] = [content.toString().split("\n"), text.split("\n")];
      const shown = new Set(lines.flatMap(({ file, before }) => (file === path ? before : [])));
      for (const [at, before] of old.entries()) {
        const now = edited[at] ?? "";
        if (now === before) continue;
        // What is shown must be all that changes, and no line of the base may.
        if (old.length !== edited.length || !isOwn(at + 1)) return { failed: due };
        if (!shown.has(before)) lines.push({ commit: { id, subject }, file: path, line: at + 1, before, after: now });
      }
      files.push([path, { mode: after.mode, content: () => Buffer.from(text) }]);
    }
    specs.push({ parents: [position === 0 ? move.onto : position - 1], tree, files });
  }
  return { lines, drafts: await readCommits(git, await importCommits(git, specs)) };
}

/** The files in which some draft lacks a name or file that its commit did not lack. */
async function findWorsened({ move, finder }: BreakageSearch, drafts: readonly Commit[], paths: string[]) {
  const worsened: string[] = [];
  for (const [index, { id }] of move.commits.entries()) {
    const before = await findMissing(finder.blobs.treeOf(id), paths);
    for (const { file, name } of await findMissing(finder.blobs.treeOf(drafts[index]?.id), paths))
      if (!before.some((each) => each.file === file && each.name === name)) worsened.push(file);
  }
  return worsened;
}

/** For a branch without merges. An edit is kept only if its file is left without a fault, and it brings none elsewhere. */
export async function findFix(git: Git, search: BreakageSearch, found: readonly Broken[]): Promise<Fix | undefined> {
  let edits: Edit[] = [];
  for (const broken of found) {
    const renaming = await findRenaming(git, search, broken);
    if (renaming) edits.push({ broken, renaming });
  }
  const isLike = (one: Broken) => (other: Broken) => one.file === other.file && one.name === other.name;
  while (edits.length > 0) {
    const drafted = await draft(git, search, edits);
    let failed = drafted.failed ?? [];
    if (drafted.drafts) {
      const { drafts, lines } = drafted;
      const commits = search.move.commits.map((turn, index) => ({
        ...turn,
        id: required(drafts[index], "a draft").id,
      }));
      const left = await new BreakageSearch(git, { ...search.move, commits }).run();
      const worsened = await findWorsened(search, drafts, unique(lines.map(({ file }) => file)));
      if (left.some((each) => !found.some(isLike(each)))) return undefined;
      const unsound = [...left.map(({ file }) => file), ...worsened];
      failed = edits.filter(({ broken }) => unsound.includes(broken.file));
      if (failed.length === 0) return { edits, lines, drafts, left };
    }
    edits = edits.filter((edit) => !failed.includes(edit));
  }
  return undefined;
}
