// Reads from git what each side of a stopped rebase did outside a conflicted file.

import { posix } from "node:path";
import { isMerge } from "../../git/commits.ts";
import type { Git } from "../../git/git.ts";
import { readObjects } from "../../git/objects.ts";
import { memberOf } from "../../runtime/collections.ts";
import { definedName } from "../../syntax/declarations.ts";
import { isProse } from "../../syntax/entries.ts";
import type { Stop } from "../contract.ts";
import type { Side, Three } from "../tree/sides.ts";
import { aliasesIn } from "./aliases.ts";
import { isCode, isManifest, wordsOf } from "./kinds.ts";

/** Enough to reach from a changed parameter up to its function's name. */
const CONTEXT_LINES = 8;
const LONGEST_LINE = 1000;
const COMMENT = /^\s*(\/\/|\/\*|\* |# )/;

export interface WrittenFile {
  path: string;
  /** The lines that one side added, and the other did not. */
  text: string;
  /** Those lines and the ones around them. */
  context: string;
}

export type OtherFiles = Record<
  Side,
  {
    written: WrittenFile[];
    /** The files in which it may have changed something that the other's new lines in the conflicted file name. */
    sources: { path: string; before: string; after: string }[];
    /** The files that it added, deleted or moved, under each name that code may have for them. */
    paths: { path: string; name: string; isDeleted: boolean }[];
  }
>;

interface FileDiff {
  path: string;
  before: string;
  after: string;
  status: string;
  lines: string[];
}

export type SideDiffs = Record<Side, FileDiff[]>;

async function readDiff(git: Git, from: string, to: string): Promise<FileDiff[]> {
  const options = ["-r", "-z", "--raw", "-p", `-U${CONTEXT_LINES}`, "--no-renames", "--no-abbrev", "--diff-filter=ADM"];
  const output = (await git.bytes(["diff-tree", ...options, from, to, "--"])).toString("latin1");
  const end = output.indexOf("\0\0") + 1;
  const patches = output
    .slice(end + 1)
    .split(/(?:^|\n)diff --git /)
    .slice(1);
  return [...output.slice(0, end).matchAll(/:\d+ \d+ (\w+) (\w+) (\w)\0([^\0]*)\0/g)]
    .map(([, before = "", after = "", status = "", name = ""], index) => {
      const lines = patches[index]?.split("\n") ?? [];
      const body = lines.slice(lines.findIndex((line) => line.startsWith("@@")));
      const path = Buffer.from(name, "latin1").toString();
      return { path, before, after, status, lines: body.filter((line) => line.length <= LONGEST_LINE) };
    })
    .filter(({ path, status }) => (status === "D" || !isProse(path)) && !/\.(lock|sum|snap)$|-lock\./.test(path));
}

export async function readSideDiffs(git: Git, { ancestor, onto, replayed }: Three<string>): Promise<SideDiffs> {
  const [first, second] = await Promise.all([readDiff(git, ancestor, onto), readDiff(git, ancestor, replayed)]);
  // What both did alike is neither's own.
  const without = (own: FileDiff[], other: FileDiff[]) => {
    const alike = new Set(other.map(({ path, after }) => `${after} ${path}`));
    return own.filter(({ path, after }) => !alike.has(`${after} ${path}`));
  };
  return { onto: without(first, second), replayed: without(second, first) };
}

const diffsByStop = new WeakMap<Stop, Promise<SideDiffs>>();

async function diffsAt({ site: { git }, commit }: Stop): Promise<SideDiffs> {
  const replayed = isMerge(commit) ? "MERGE_HEAD" : commit.id;
  const ancestor = isMerge(commit) ? await git.query(["merge-base", "HEAD", replayed]) : commit.parents[0];
  return ancestor ? readSideDiffs(git, { ancestor, onto: "HEAD", replayed }) : { onto: [], replayed: [] };
}

export function sideDiffsAt(stop: Stop): Promise<SideDiffs> {
  const diffs = diffsByStop.get(stop) ?? diffsAt(stop);
  diffsByStop.set(stop, diffs);
  return diffs;
}

function marked({ lines }: FileDiff, mark: "+" | "-"): string[] {
  return lines.flatMap((line) => (line.startsWith(mark) && !COMMENT.test(line.slice(1)) ? line.slice(1) : []));
}

export function moduleName(path: string): string {
  const { name, dir } = posix.parse(path);
  return /^(index|mod|lib|__init__)$/.test(name) ? posix.basename(dir) : name;
}

/** The names that a diff may be about: those defined near its changes, and the keys or fields that it removes. */
function mayChange({ lines }: FileDiff, used: ReadonlySet<string>): boolean {
  return lines.some((line) => {
    const words = wordsOf(line);
    if (!words.some((word) => used.has(word))) return false;
    if (line.startsWith("@@") || (line.startsWith("-") && used.has(words[0] ?? ""))) return true;
    const name = definedName(line.slice(1)) ?? /([\w$]+)\($/.exec(line)?.[1];
    return used.has(name?.split(".").at(-1) ?? "");
  });
}

/** Whatever changed in such a file may be reached through the function that is called. */
function defines(text: string, called: ReadonlySet<string>): boolean {
  const opening = /^[ \t]*(?:[\w<>[\]*&,]+ |\(\w+ \*?\w+\) )+(\w+)(?=\(.*[{:(,]$|\(.*\) ?[{:]|\($| = (async )?\()/gm;
  return Array.from(text.matchAll(opening), ([, name = ""]) => name).some((name) => called.has(name));
}

function namesOfFile({ path, status }: FileDiff, isNear: boolean): string[] {
  if (status === "M") return [];
  const module = path.endsWith(".go") ? posix.dirname(path) : moduleName(path);
  // A new file can only take a name from something else, as a calendar.py does from the standard library.
  if (status === "A") return isNear && /\.(py|java)$/.test(path) ? [module] : [];
  return [...(isNear ? [module] : []), ...(isCode(path) ? [] : [posix.basename(path)])];
}

/** `versions` are those of the conflicted file. */
export async function readOtherFiles(
  git: Git,
  diffs: SideDiffs,
  path: string,
  versions: Three<Buffer>,
): Promise<OtherFiles> {
  const read = async (side: Side, other: Side): Promise<OtherFiles[Side]> => {
    const files = diffs[side].filter((file) => file.path !== path);
    if (files.length === 0) return { written: [], sources: [], paths: [] };
    const text = versions[other].toString();
    const theirs = new Map(diffs[other].map((file) => [file.path, file]));
    const written = files.map((file) => {
      const twin = theirs.get(file.path);
      const known = new Set([...marked(file, "-"), ...(twin ? marked(twin, "+") : [])].map((line) => line.trim()));
      const lines = marked(file, "+").filter((line) => !known.has(line.trim()));
      return { path: file.path, text: lines.join("\n"), context: file.lines.join("\n") };
    });
    const conflicted = theirs.get(path);
    const added = conflicted ? marked(conflicted, "+").join("\n") : text;
    const used = new Set(wordsOf(added));
    for (const { name, original } of aliasesIn(text)) if (used.has(name)) used.add(original);
    const called = new Set(added.match(/\b\w+(?=\()/g));
    const spelt = new Set(wordsOf(text));
    // A file is within reach if it is a neighbour, or if the conflicted file names it or its folder.
    const isInReach = (name: string) =>
      posix.dirname(name) === posix.dirname(path) ||
      isManifest(name) ||
      (posix.basename(name) === "conftest.py" && path.startsWith(name.replace(/[^/]*$/, ""))) ||
      [moduleName(name), posix.basename(posix.dirname(name))].some((part) => {
        const words = wordsOf(part);
        return words.length > 0 && words.every((word) => spelt.has(word));
      });
    const isNear = memberOf(files.filter((file) => isInReach(file.path)));
    const changed = files.filter((file) => file.status === "M" && (isNear(file) || mayChange(file, used)));
    const blobs = await readObjects(
      git,
      changed.flatMap(({ before, after }) => [before, after]),
    );
    const textAt = (index: number) => blobs[index]?.content.toString() ?? "";
    return {
      written,
      sources: changed.flatMap((file, index) => {
        const [before, after] = [textAt(2 * index), textAt(2 * index + 1)];
        const isImported = used.has(moduleName(file.path));
        const matters = mayChange(file, used) || (isCode(file.path) && (isImported || defines(after, called)));
        return matters ? { path: file.path, before, after } : [];
      }),
      paths: files.flatMap((file) =>
        namesOfFile(file, isNear(file)).map((name) => ({ path: file.path, name, isDeleted: file.status === "D" })),
      ),
    };
  };
  return { onto: await read("onto", "replayed"), replayed: await read("replayed", "onto") };
}
