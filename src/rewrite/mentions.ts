// Finds the files that name a commit by an id which a rewrite takes off the branch. A file can know that id only if
// the branch changed it, so no other file is read, except the lists that `git blame` ignores.
import { readFileSync, statSync } from "node:fs";
import { homedir } from "node:os";
import { relative, resolve } from "node:path";
import { readSmallBlobs } from "../git/blobs.ts";
import { changedLines } from "../git/diff-parser.ts";
import { changesBetween, type Diffs, entryOf } from "../git/diffs.ts";
import type { Git } from "../git/git.ts";
import { isBinary, isRegularFile } from "../git/objects.ts";
import type { Repository } from "../git/repository.ts";
import { groupBy, unique } from "../runtime/collections.ts";
import { listOf, shortId } from "../runtime/words.ts";

const LARGEST_FILE = 8 * 1024 * 1024;
/** Fewer than seven digits would match by chance. `git describe` puts a g before them. */
const ID = /(?<![0-9a-z])g?([0-9a-f]{7,64})(?![0-9a-z])/gi;

export interface Mention {
  file: string;
  commit: string;
}

export interface Rewritten {
  /** The old ids. */
  ids: readonly string[];
  /** The branch's files are those that differ between these two. With no base, all are. */
  base: string | undefined;
  tip: string;
  /** Those of all the branch's commits, if they are at hand. They usually show that no file need be read. */
  diffs?: Diffs | undefined;
}

/** Gives, for any text, those of `ids` that it names in full or abbreviated. */
export function idFinder(ids: readonly string[]): (text: string) => string[] {
  const byStart = groupBy(ids, shortId);
  return (text) => {
    const named = new Set<string>();
    for (const [, digits = ""] of text.matchAll(ID)) {
      const written = digits.toLowerCase();
      for (const id of byStart.get(shortId(written)) ?? []) if (id.startsWith(written)) named.add(id);
    }
    return [...named];
  };
}

/** They are read from the work tree, as `git blame` reads them. */
function readIgnoreLists({ config, workTree }: Repository): [file: string, text: string][] {
  const paths = [".git-blame-ignore-revs", ...config.all("blame.ignoreRevsFile")].map((name) =>
    resolve(workTree, name.replace(/^:\(optional\)/, "").replace(/^~(?=\/)/, homedir)),
  );
  return unique(paths).flatMap((path) => {
    try {
      const stats = statSync(path);
      const isReadable = stats.isFile() && stats.size <= LARGEST_FILE;
      return isReadable ? [[relative(workTree, path), readFileSync(path, "latin1")]] : [];
    } catch {
      // Most repositories have no such list.
      return [];
    }
  });
}

async function* readChangedFiles(git: Git, { base, tip }: Rewritten): AsyncGenerator<[file: string, text: string]> {
  const from = base ?? (await git.text(["hash-object", "-t", "tree", "--stdin"], { input: "" }));
  const files = (await changesBetween(git, from, tip)).flatMap(({ path, after }) => {
    const entry = entryOf(after);
    return entry && isRegularFile(entry.mode) ? { path, id: entry.id } : [];
  });
  const byBlob = groupBy(files, ({ id }) => id);
  for await (const { id, content } of readSmallBlobs(git, [...byBlob.keys()], LARGEST_FILE))
    if (!isBinary(content)) for (const { path } of byBlob.get(id) ?? []) yield [path, content.toString("latin1")];
}

/** `git` must have the commits. */
export async function findMentions(repo: Repository, git: Git, rewritten: Rewritten): Promise<Mention[]> {
  const { ids, diffs } = rewritten;
  if (ids.length === 0) return [];
  const namedIn = idFinder(ids);
  const named = new Map<string, string[]>();
  const search = (file: string, text: string) =>
    named.set(file, unique([...(named.get(file) ?? []), ...namedIn(text)]));
  for (const [file, text] of readIgnoreLists(repo)) search(file, text);
  const mayBeNamed =
    !diffs ||
    [...diffs.values()]
      .flat()
      .some((diff) => diff.linesNotKept > 0 || diff.minified || namedIn(changedLines(diff, "+").join("\n")).length > 0);
  if (mayBeNamed) for await (const [file, text] of readChangedFiles(git, rewritten)) search(file, text);
  return [...named].flatMap(([file, commits]) => commits.map((commit) => ({ file, commit })));
}

/** One warning for each file. */
export function describeMentions(mentions: readonly Mention[]): string[] {
  return [...groupBy(mentions, ({ file }) => file)].map(([file, own]) => {
    const ids = listOf(own.map(({ commit }) => shortId(commit)));
    return `${file} names ${ids}, which this rewrite takes off the branch. Update the file afterwards.`;
  });
}
