// Commits that lack a name or a file, and the later hunks that put it right.
import { BlobReader } from "../git/blob-reader.ts";
import { isMerge } from "../git/commits.ts";
import { changedLines, type FileDiff } from "../git/diff-parser.ts";
import type { Git } from "../git/git.ts";
import { rulesFor } from "../syntax/names/languages.ts";
import { findMissing, type Missing, maySupply } from "../syntax/names/missing.ts";
import { isSourceFile, isTestData } from "../syntax/names/source-files.ts";
import type { SourceTree } from "../syntax/names/source-tree.ts";
import type { BranchHunks } from "./branch-hunks.ts";
import { findNameLinks } from "./name-links.ts";
import { findRemedy, type Remedy } from "./remedies.ts";
import type { AdditionCutter } from "./weave.ts";

export interface Lack {
  /** The commit that lacks what its parent did not. */
  position: number;
  missing: Missing;
  /** Undefined if the last commit lacks it too. */
  remedy: Remedy | undefined;
}

export interface BreakageOptions {
  /** Where a lack can be certain, parse every changed file, and not just those that the hunks' words point to. */
  everyFile?: boolean;
  /** For the files that have to be woven. */
  cutAddition?: AdditionCutter;
}

/** Keeps the search of a huge branch short. */
const MOST_SUSPECTS = 300;
const WHOLE_IMPORT = /\b(import|export|use)\b.*\*|#\s*include/;

/** A file to look at, and the names to ask about. Without names, all of them. */
interface Suspect {
  position: number;
  path: string;
  names: Set<string> | undefined;
}

/** Only a name on a changed line can go missing, unless a whole file's names come or go. */
function changedWords(diffs: readonly FileDiff[]): Set<string> | undefined {
  const sources = diffs.filter(({ path }) => isSourceFile(path));
  if (sources.some(({ linesNotKept, status }) => linesNotKept > 0 || status === "renamed")) return undefined;
  const removed = sources.flatMap((diff) => changedLines(diff, "-"));
  if (removed.some((line) => WHOLE_IMPORT.test(line))) return undefined;
  const added = sources.flatMap((diff) => changedLines(diff, "+"));
  const paths = sources.map(({ path }) => path);
  return new Set(
    [removed, added, paths]
      .flat()
      .join("\n")
      .match(/[\w$#\u0080-\uffff]+/g),
  );
}

function findSuspects(lines: BranchHunks, everyFile: boolean): Suspect[] {
  const suspects = new Map<string, Suspect>();
  const suspect = (position: number, path: string, name?: string) => {
    if (!isSourceFile(path) || isTestData(path)) return;
    const key = `${position} ${path}`;
    if (!suspects.has(key)) suspects.set(key, { position, path, names: name ? new Set() : words[position] });
    if (name) suspects.get(key)?.names?.add(name);
  };
  const words = everyFile ? lines.commits.map((_, position) => changedWords(lines.diffsAt(position))) : [];
  const hunks = lines.all;
  for (const { position, diff } of everyFile ? hunks : [])
    if (rulesFor(diff.path)?.findsCertainLacks) suspect(position, diff.path);
  for (const { name, definers, users } of findNameLinks(hunks, "added")) {
    const definedAt = definers.reduce((latest, { position }) => Math.max(latest, position), -1);
    for (const { position, diff } of users.filter((user) => user.position < definedAt))
      if (!definers.some((definer) => definer.position <= position && definer.diff.path === diff.path))
        suspect(position, diff.path, name);
  }
  for (const { name, definers, users } of findNameLinks(hunks, "removed"))
    for (const position of new Set(definers.map((definer) => definer.position)))
      for (const user of users) if (position < user.position) suspect(position, user.diff.oldPath, name);
  return [...suspects.values()].slice(0, MOST_SUSPECTS);
}

const isSame = (a: Missing, b: Missing) => a.kind === b.kind && a.name === b.name;

class LackFinder {
  private readonly lines: BranchHunks;
  private readonly reader: BlobReader;
  private readonly options: BreakageOptions;

  constructor(git: Git, lines: BranchHunks, options: BreakageOptions) {
    this.lines = lines;
    this.reader = new BlobReader(git);
    this.options = options;
  }

  async newlyMissing({ position, path, names }: Suspect): Promise<Missing[]> {
    const missing = await findMissing(this.treeAt(position), [path], names);
    if (missing.length === 0) return [];
    const oldPath = this.lines.diffsAt(position).find((diff) => diff.path === path)?.oldPath ?? path;
    const parent = this.reader.treeOf(this.lines.commitAt(position).parents[0]);
    const before = await findMissing(parent, [oldPath], new Set(missing.map(({ name }) => name)));
    return missing.filter((each) => !before.some((old) => isSame(old, each)));
  }

  /** The first later commit that does not lack it, and the path that the file has just before. */
  async findEnd(start: number, first: Missing): Promise<{ position: number; missing: Missing } | undefined> {
    const { lines } = this;
    let missing = first;
    for (let position = start + 1; position < lines.commits.length; position++) {
      const diffs = lines.diffsAt(position);
      const isElsewhere = lines.runAt(position) !== lines.runAt(position - 1) || isMerge(lines.commitAt(position));
      if (!isElsewhere && !diffs.some(({ path, oldPath }) => maySupply(missing, path) || oldPath === missing.file))
        continue;
      const path = diffs.find(({ oldPath }) => oldPath === missing.file)?.path ?? missing.file;
      const later = await findMissing(this.treeAt(position), [path], new Set([missing.name]));
      const still = later.find((each) => isSame(each, missing));
      if (!still) return { position, missing };
      missing = still;
    }
    return undefined;
  }

  async find(): Promise<Lack[]> {
    const { lines, options } = this;
    const traced = await Promise.all(
      findSuspects(lines, options.everyFile === true).map(async (suspect) => {
        const { position } = suspect;
        const trace = async (missing: Missing) => ({ position, missing, end: await this.findEnd(position, missing) });
        return Promise.all((await this.newlyMissing(suspect)).map(trace));
      }),
    );
    const breakages: Lack[] = [];
    for (const { position, missing, end } of traced.flat().sort((a, b) => a.position - b.position)) {
      if (end) await lines.load([position, end.position], options);
      const remedy = end && (await findRemedy(lines, this.reader, end.missing, position, end.position));
      if (remedy || (!end && options.everyFile && missing.confidence === "certain"))
        breakages.push({ position, missing, remedy });
    }
    return breakages;
  }

  private treeAt(position: number): SourceTree {
    return this.reader.treeOf(this.lines.commitAt(position).id);
  }
}

/**
 * Oldest first, once for each file that lacks something. Unless `everyFile` is set, nothing is parsed or read without
 * a suspicion, and only what has a remedy is reported.
 */
export function findBreakages(git: Git, lines: BranchHunks, options: BreakageOptions = {}): Promise<Lack[]> {
  return new LackFinder(git, lines, options).find();
}
