// Whether the base plainly renamed or moved what a commit lacks.
import { followPaths } from "../../../git/diffs.ts";
import type { Git } from "../../../git/git.ts";
import { codeOf, declaredOn, isDefinition, isImportLine } from "../../../syntax/names/declaring-lines.ts";
import { namesIn } from "../../../syntax/names/file-names.ts";
import { rulesFor } from "../../../syntax/names/languages.ts";
import { type Renaming, respell } from "../../../syntax/names/renaming.ts";
import type { Broken } from "../state.ts";
import type { BreakageSearch } from "./broken.ts";
import type { ChangedFile } from "./changed-words.ts";
import { moduleWords } from "./suspects.ts";

/** Leaves a gap for the name, but not in a string, or where it is another object's, as in `math.sin`. */
function without(name: string, line: string): string {
  const token = /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|`[^`]*`|(?<!\b(?:self|this))\.[\w$]+|[\w$]+/g;
  return line.replace(token, (word) => (word === name ? "\0" : word));
}

/** The lines of each definition of a name, from its decorators to where the indentation ends it. */
function definitionsOf(path: string, text: string, name: string): string[][] {
  const lines = text.split(/\r?\n/).filter((line) => line.trim() !== "");
  return lines.flatMap((head, at) => {
    const [declared] = head.includes(name) ? declaredOn(path, head) : [];
    if (declared?.name !== name || !isDefinition(declared.kind)) return [];
    const indent = head.search(/\S/);
    const isInside = (line: string) => line.search(/\S/) > indent || /^\s*([){]|#(if|el|endif))/.test(line);
    const end = lines.findIndex((line, index) => index > at && !isInside(line));
    const start = lines.findLastIndex((line, index) => index < at && !/^\s*@/.test(line)) + 1;
    const margin = new RegExp(`^\\s{0,${indent}}(export )?`);
    return [lines.slice(start, end < 0 ? undefined : end).map((line) => without(name, line.replace(margin, "")))];
  });
}

/** A one-line constant, a prototype or an empty class is like many that mean something else. */
function saysLittle(path: string, [head = "", ...rest]: readonly string[]): boolean {
  if (rest.some((line) => /\w/.test(line) && line.trim() !== "pass")) return false;
  return declaredOn(path, head.replaceAll("\0", "name"))[0]?.kind !== "function" || !/\{.*\w|=>|\breturn\b/.test(head);
}

/** Whether the base changed a use of one name to the other, and nothing else on that line. */
function changesUse(base: readonly ChangedFile[], from: string, to: string): boolean {
  return base.some((file) => {
    const uses = (sign: "+" | "-", name: string) =>
      file
        .lines(sign)
        .filter((line) => line.includes(name) && !isImportLine(line) && declaredOn(file.path, line)[0]?.name !== name)
        .map((line) => codeOf(line).replace(/[\w$]+/g, (word) => (word === name ? "\0" : word)))
        .filter((line) => line.includes("\0"));
    const added = new Set(uses("+", to));
    return uses("-", from).some((line) => added.has(line));
  });
}

/** The one new definition that is the old one but for its name, or but for its file. */
async function findSuccessor({ base, finder, move }: BreakageSearch, source: string, name: string) {
  const [old, ...overloads] = definitionsOf(source, (await finder.textOf(move.ancestor, source)) ?? "", name);
  if (!old || overloads.length > 0) return undefined;
  const successors: { path: string; name: string }[] = [];
  for (const { path, gained } of base.filter((file) => file.path === source || file.adds(name))) {
    const candidates = [...gained.keys()].filter((each) => (path === source) !== (each === name));
    const text = candidates.length > 0 ? ((await finder.textOf(move.onto, path)) ?? "") : "";
    for (const each of candidates)
      if (definitionsOf(path, text, each).some((added) => added.join("\n") === old.join("\n")))
        successors.push({ path, name: each });
  }
  const [successor] = successors;
  if (!successor || successors.length > 1) return undefined;
  const needsUse = successor.name !== name && saysLittle(source, old);
  return needsUse && !changesUse(base, name, successor.name) ? undefined : successor;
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
  const successor = !source || search.branchDefines(name) ? undefined : await findSuccessor(search, source, name);
  if (!successor || !source) return undefined;
  if (successor.name !== name) {
    const supplier = await finder.blobs.treeOf(move.ancestor).read(source);
    const { owner } =
      (supplier && (await namesIn(source, supplier)))?.definitions.find(
        (each) => each.name === name && each.scope !== "local",
      ) ?? {};
    const module = moduleWords(source).at(-1);
    return { kind: kind === "member" ? kind : "name", from: name, to: successor.name, owner, module };
  }
  const version = await finder.blobs.treeOf(commit.id).read(file);
  const imports = (version && (await namesIn(file, version)))?.imports;
  const from = imports?.find(({ members }) => members[0]?.name === name)?.specifier;
  const to = from && (await locate(from)) === source ? respell(from, file, source, successor.path) : undefined;
  return from && to ? { kind: "module", from, to, only: name } : undefined;
}
