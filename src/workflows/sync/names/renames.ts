// Whether the base plainly renamed or moved what a commit lacks.
import { followPaths } from "../../../git/diffs.ts";
import type { Git } from "../../../git/git.ts";
import { unique } from "../../../runtime/collections.ts";
import { declaredOn } from "../../../syntax/names/declaring-lines.ts";
import { namesIn } from "../../../syntax/names/file-names.ts";
import { rulesFor } from "../../../syntax/names/languages.ts";
import { type Renaming, respell } from "../../../syntax/names/renaming.ts";
import type { Broken } from "../state.ts";
import type { BreakageSearch } from "./broken.ts";
import type { ChangedFile } from "./changed-words.ts";

interface Definition {
  name: string;
  path: string;
  /** With a gap for the name. */
  head: string;
  body: string[];
}

/** Those whose first line has this sign, with as much of the body as the hunk shows. */
function definitionsIn(
  { path, hunks }: ChangedFile,
  sign: "+" | "-",
  names: ReadonlyMap<string, unknown>,
): Definition[] {
  const indentOf = (line: string) => line.slice(1).search(/\S/);
  return hunks.flatMap((hunk) => {
    const side = hunk.filter((line) => (line[0] === sign || line[0] === " ") && indentOf(line) >= 0);
    return side.flatMap((line, at) => {
      const [declared] = line[0] === sign ? declaredOn(path, line.slice(1)) : [];
      if (!declared || declared.kind === "import" || !names.has(declared.name)) return [];
      const { name } = declared;
      const blank = (text: string) =>
        text
          .slice(1)
          .trim()
          .replace(/[\w$]+/g, (word) => (word === name ? "\0" : word));
      const end = side.findIndex(
        (each, index) => index > at && indentOf(each) <= indentOf(line) && !/^.\s*[){]/.test(each),
      );
      const body = side.slice(at + 1, end < 0 ? undefined : end).map(blank);
      return { name, path, head: blank(line).replace(/^export /, ""), body: body.filter((each) => /\w/.test(each)) };
    });
  });
}

function isSame(old: Definition, added: Definition): boolean {
  const kept = old.body.filter((line) => added.body.includes(line));
  return old.head === added.head && kept.length * 2 >= old.body.length && (kept.length > 0 || added.body.length === 0);
}

/** The one new definition that has the old one's first line, and most of its body. */
export function findSuccessor(base: readonly ChangedFile[], source: string | undefined, name: string) {
  const old = base.flatMap((file) => (file.path === source ? definitionsIn(file, "-", new Map([[name, true]])) : []));
  const successors = base
    .filter(({ path, words }) => path === source || words.gained.has(name))
    .flatMap((file) => definitionsIn(file, "+", file.words.gained))
    .filter((added) => (added.path === source) !== (added.name === name) && old.some((each) => isSame(each, added)));
  return unique(successors.map((each) => `${each.path} ${each.name}`)).length === 1 ? successors[0] : undefined;
}

export async function findRenaming(git: Git, search: BreakageSearch, broken: Broken): Promise<Renaming | undefined> {
  const { kind, name, file, source, commit, changer } = broken;
  const { move, finder } = search;
  const rules = rulesFor(file);
  const old = move.commits.find(({ id }) => id === commit.id)?.old;
  if (!rules || !old || changer !== "base" || !/^(name|member|file)$/.test(kind)) return undefined;
  const oldPath = await search.pathIn(old, commit.id, file);
  const locate = async (specifier: string) =>
    (await rules.locate(specifier, oldPath, finder.blobs.treeOf(old)))?.files[0];
  if (kind === "file") {
    const target = await locate(name);
    const to =
      target && respell(name, file, target, (await followPaths(git, move.ancestor, move.onto)).get(target) ?? target);
    return to && to !== name ? { kind: "module", from: name, to } : undefined;
  }
  const successor = search.branchDefines(name) ? undefined : findSuccessor(search.base, source, name);
  if (!successor || !source) return undefined;
  if (successor.name !== name) return { kind: kind === "member" ? kind : "name", from: name, to: successor.name };
  const version = await finder.blobs.treeOf(commit.id).read(file);
  const imports = (version && (await namesIn(file, version)))?.imports;
  const from = imports?.find(({ members }) => members[0]?.name === name)?.specifier;
  const to = from && (await locate(from)) === source ? respell(from, file, source, successor.path) : undefined;
  return from && to ? { kind: "module", from, to, only: name } : undefined;
}
