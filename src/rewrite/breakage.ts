// The invariant: a rewritten commit parses, and lacks no name or file, unless the old commits were no better. It is
// checked on the outcome, and each breach comes with the dependencies that would have prevented it.

import { BlobReader } from "../git/blob-reader.ts";
import type { Git } from "../git/git.ts";
import type { BranchHunks } from "../hunks/branch-hunks.ts";
import type { HunkDependency } from "../hunks/dependencies.ts";
import { bracketsOpenedBy } from "../hunks/dependencies.ts";
import type { FileHistory } from "../hunks/file-histories.ts";
import type { Hunk } from "../hunks/hunk.ts";
import { findImplied } from "../hunks/implied.ts";
import type { NameLink } from "../hunks/name-links.ts";
import { findNameLinks } from "../hunks/name-links.ts";
import type { IsApplied, Placement } from "../hunks/placement.ts";
import { versionOf } from "../hunks/versions.ts";
import { groupBy, sum, unique } from "../runtime/collections.ts";
import type { Missing } from "../syntax/names/missing.ts";
import { hasBrackets, parses } from "../syntax/parsers.ts";
import { blameMissing, blameOrder } from "./blame-breakage.ts";
import { PlannedTrees, pathOf } from "./planned-tree.ts";

export interface Breakage {
  place: number;
  file: string;
  /** Undefined if the file does not parse. */
  missing: Missing | undefined;
  dependencies: HunkDependency[];
}

interface Suspect {
  place: number;
  history: FileHistory;
}

function hunksOf({ revisions }: FileHistory): Hunk[] {
  return revisions.flatMap(({ hunks }) => hunks);
}

const finders = new WeakMap<BranchHunks, BreakageFinder>();

export class BreakageFinder {
  private readonly lines: BranchHunks;
  private readonly blobs: BlobReader;
  private readonly trees = new Map<string | undefined, PlannedTrees>();
  private readonly parsing = new Map<string, Promise<boolean | undefined>>();
  private links: NameLink[] | undefined;
  private implied: HunkDependency[] | undefined;

  private generation: number | undefined;

  private constructor(git: Git, lines: BranchHunks) {
    this.lines = lines;
    this.blobs = new BlobReader(git);
  }

  /** One plan differs little from the one before, so all plans for the same hunks share what has been learnt. */
  static of(git: Git, lines: BranchHunks): BreakageFinder {
    const finder = finders.get(lines) ?? new BreakageFinder(git, lines);
    finders.set(lines, finder);
    return finder;
  }

  /** The first breakage of each file. Places from `end` on are no commits. */
  async find(placement: Placement, end: number): Promise<Breakage[]> {
    if (this.generation !== this.lines.generation) {
      this.generation = this.lines.generation;
      this.links = undefined;
      this.trees.clear();
    }
    const suspects = [...this.newVersions(placement), ...this.crossedNames(placement)].filter(
      ({ place }) => place < end,
    );
    const breakages: Breakage[] = [];
    for (const [history, own] of groupBy(suspects, (suspect) => suspect.history)) {
      for (const place of unique(own.map((suspect) => suspect.place)).sort((a, b) => a - b)) {
        const found = await this.examine({ history, place }, placement);
        breakages.push(...found);
        if (found.length > 0) break;
      }
    }
    const implied = this.brokenImplied(placement).filter(({ place }) => place < end);
    return [...breakages, ...implied].sort((a, b) => a.place - b.place);
  }

  private brokenImplied(placement: Placement): Breakage[] {
    this.implied ??= findImplied(this.lines);
    const broken = this.implied.filter(({ hunk, need }) => placement.of(hunk) < placement.of(need));
    return [...groupBy(broken, ({ name }) => name)].flatMap(([name = "", dependencies]) =>
      dependencies.slice(0, 1).map(({ hunk }): Breakage => {
        const [file, line] = [hunk.diff.path, (hunk.change?.newStart ?? 0) + 1];
        const missing = { kind: "name", confidence: "likely", file, line, name, sources: [] } satisfies Missing;
        return { place: placement.of(hunk), file, missing, dependencies };
      }),
    );
  }

  /** Where a file gets a content that no old commit had. */
  private newVersions(placement: Placement): Suspect[] {
    const woven = unique(this.lines.all.map((hunk) => this.lines.fileHistoryOf(hunk))).filter(({ lines }) => lines);
    return woven.flatMap((history) =>
      unique(hunksOf(history).map((hunk) => placement.of(hunk))).flatMap((place) => {
        const version = versionOf(history, placement.appliedAt(place));
        return version && !version.id ? { history, place } : [];
      }),
    );
  }

  /** Where old contents meet in a new order, and the words of one suggest that it needs the other. */
  private crossedNames(placement: Placement): Suspect[] {
    const { lines } = this;
    const overtakes = (hunk: Hunk, need: Hunk) =>
      need.position <= hunk.position && placement.of(need) > placement.of(hunk);
    this.links ??= [...findNameLinks(lines.all, "added"), ...findNameLinks(lines.all, "removed")];
    return this.links.flatMap(({ side, definers, users }) =>
      users.flatMap((user) => {
        const early =
          side === "added"
            ? definers.some((definer) => overtakes(user, definer))
              ? [user]
              : []
            : definers.filter((definer) => overtakes(definer, user));
        return early.map((hunk) => ({ history: lines.fileHistoryOf(user), place: placement.of(hunk) }));
      }),
    );
  }

  private async examine({ history, place }: Suspect, placement: Placement): Promise<Breakage[]> {
    const isApplied = placement.appliedAt(place);
    const version = versionOf(history, isApplied);
    const hunks = hunksOf(history);
    const [first] = hunks;
    if (!version || !first) return [];
    const file = pathOf(version);
    const position = placement.order.positionAt(place);
    const asCommitted: IsApplied = (hunk) => hunk.position <= position;
    if (!version.id && (await this.breaksSyntax(history, isApplied, asCommitted)))
      return [{ place, file, missing: undefined, dependencies: blameOrder(hunks, placement, place) }];

    const trees = this.treesAround(first.position);
    let missing = await trees.findMissing(isApplied, [file]);
    const paths = unique(history.revisions.flatMap(({ diff }) => [diff.oldPath, diff.path]));
    for (const baseline of [asCommitted, () => true, () => false]) {
      const known = missing.length > 0 ? await trees.findMissing(baseline, paths) : [];
      missing = missing.filter(({ kind, name }) => !known.some((old) => old.kind === kind && old.name === name));
    }
    const breakages: Breakage[] = [];
    for (const each of missing) {
      const involved = trees.historiesBehind(each).flatMap(hunksOf);
      const blamed = await blameMissing(each, involved, isApplied, this.blobs);
      const dependencies = blamed.length > 0 ? blamed : blameOrder(unique([...hunks, ...involved]), placement, place);
      breakages.push({
        place,
        file: each.file,
        missing: each,
        dependencies: dependencies.map((dependency) => ({ ...dependency, name: each.name })),
      });
    }
    return breakages;
  }

  private async breaksSyntax(history: FileHistory, isApplied: IsApplied, asCommitted: IsApplied): Promise<boolean> {
    const counted = hunksOf(history).filter(({ diff }) => hasBrackets(diff.path));
    const opened = counted.map((hunk) => [hunk, bracketsOpenedBy(hunk)] as const);
    const balanceWith = (choice: IsApplied) => sum(opened.map(([hunk, amount]) => (choice(hunk) ? amount : 0)));
    const balance = balanceWith(isApplied);
    if (balance !== 0 && !counted.some(({ position }) => balanceWith((hunk) => hunk.position <= position) === balance))
      return true;
    return (await this.parses(history, isApplied)) === false && (await this.parses(history, asCommitted)) === true;
  }

  private async parses(history: FileHistory, isApplied: IsApplied): Promise<boolean | undefined> {
    const version = versionOf(history, isApplied);
    if (!version) return undefined;
    const key =
      hunksOf(history)
        .filter(isApplied)
        .map(({ position, label }) => `${position}.${label}`)
        .join() + version.path;
    const verdict = this.parsing.get(key) ?? parses(version.path, version.text);
    this.parsing.set(key, verdict);
    return verdict;
  }

  private treesAround(position: number): PlannedTrees {
    const run = this.lines.runAt(position);
    const trees = this.trees.get(run) ?? new PlannedTrees(this.blobs, this.lines, position);
    this.trees.set(run, trees);
    return trees;
  }
}

export function describeBreakage(commit: string, { file, missing }: Pick<Breakage, "file" | "missing">): string {
  if (!missing) return `${file} will not parse in ${commit}.`;
  const fault = missing.kind === "unused" ? `have no use for ${missing.name}` : `lack ${missing.name}`;
  return `${commit} will ${fault}, which ${file}:${missing.line} ${missing.kind === "unused" ? "imports" : "needs"}.`;
}
