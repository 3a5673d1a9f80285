// What a replay broke without a conflict: the faults that a commit has, and neither its old self nor the new base.
import { followPaths } from "../../../git/diffs.ts";
import type { Git } from "../../../git/git.ts";
import { hasOwnMergeDriver, readAttributes } from "../../../git/staging.ts";
import { groupBy, unique } from "../../../runtime/collections.ts";
import { isDefinition } from "../../../syntax/names/declaring-lines.ts";
import { isSourceFile } from "../../../syntax/names/source-files.ts";
import { languageOf } from "../../../syntax/parsers.ts";
import type { Broken } from "../state.ts";
import { readBaseDiff } from "./base-diff.ts";
import { findCause } from "./cause.ts";
import type { ChangedFile } from "./changed-words.ts";
import { Clearing } from "./clearing.ts";
import { type Fault, FaultFinder } from "./faults.ts";
import type { Move } from "./move.ts";
import { mayBreakSyntax } from "./nearness.ts";
import { readChangedFiles } from "./patches.ts";
import { findSuspects, narrow, type Suspect } from "./suspects.ts";

type Turn = Move["commits"][number];

const defines = (file: ChangedFile, name: string) => isDefinition(file.gains(name));

export class BreakageSearch {
  readonly finder: FaultFinder;
  private readonly git: Git;
  readonly move: Move;
  private readonly renames = new Map<string, Promise<Map<string, string>>>();
  /** The base's net change, once `run` has read it. */
  base: ChangedFile[] = [];
  private own: ChangedFile[] = [];

  constructor(git: Git, move: Move) {
    this.git = git;
    this.move = move;
    this.finder = new FaultFinder(git, move);
  }

  /** Each fault once, at the first commit that has it. */
  async run(): Promise<Broken[]> {
    const { ancestor, onto, commits, overlap, changesSource } = this.move;
    if (commits.length === 0 || ancestor === onto) return [];
    const shared = overlap.filter((path) => languageOf(path) && !languageOf(path)?.isProse);
    // Only source files have names, and only a file that both sides changed can have been merged into bad syntax.
    if (changesSource === false && shared.length === 0) return [];
    const [own, attributes] = await Promise.all([
      readChangedFiles(
        this.git,
        ["diff-tree", "--stdin", "-r", "--always"],
        [],
        commits.map(({ id }) => `${id}\n`).join(""),
      ),
      readAttributes(this.git, ["merge"], shared.filter(isSourceFile)),
    ]);
    this.own = [...own.values()].flat();
    this.base = await readBaseDiff(this.git, ancestor, onto, unique(this.own.map(({ path }) => path)));
    const fragile = shared.filter((path) => hasOwnMergeDriver(attributes.get(path)) || this.isFragile(path));
    const concerned = narrow(this.base, this.own);
    const clearing = new Clearing(this.finder.blobs);
    const suspected = commits.map(({ id }) => findSuspects(concerned, own.get(id) ?? []));
    const remaining = await Promise.all(
      commits.map(({ id, old }, index) =>
        clearing.remaining(suspected[index] ?? [], { merged: id, base: onto, branch: old }),
      ),
    );
    const found = new Map<string, Broken>();
    for (const [index, turn] of commits.entries()) {
      const files = own.get(turn.id) ?? [];
      const note = async (file: string, fault: Fault) => {
        const suspects = fault.kind === "syntax" ? [] : (suspected[index] ?? []).filter((each) => each.file === file);
        const key = `${file}\0${fault.kind.replace("member", "name")}\0${fault.name}`;
        if (!found.has(key)) found.set(key, await this.describe(turn, file, fault, suspects));
      };
      for (const [file, suspects] of groupBy(remaining[index] ?? [], (suspect) => suspect.file))
        for (const fault of await this.newFaults(turn, file, suspects, files)) await note(file, fault);
      for (const { path } of files)
        if (fragile.includes(path) && (await this.stoppedParsing(turn, path)))
          await note(path, { kind: "syntax", name: "", line: await this.firstNewLine(turn.id, path) });
    }
    return [...found.values()];
  }

  branchDefines(name: string): boolean {
    return this.own.some((file) => defines(file, name));
  }

  /** The faults among these suspects that neither side had. `own` is the commit's diff. */
  private async newFaults(
    turn: Turn,
    file: string,
    suspects: readonly Suspect[],
    own: readonly ChangedFile[],
  ): Promise<Fault[]> {
    const { ancestor, onto } = this.move;
    const keyOf = ({ kind, name, variant }: Fault) => `${kind} ${name} ${variant}`;
    const isDeclaredAnew = (name: string) => [...this.base, ...own].some((each) => defines(each, name));
    let faults = await this.finder.faultsIn(turn.id, file, suspects);
    faults = faults.filter(({ name, isDoubtful }) => !isDoubtful || !isDeclaredAnew(name));
    for (const side of [turn.old, onto]) {
      if (faults.length === 0) break;
      const had = await this.finder.faultsIn(side, await this.pathIn(side, turn.id, file), suspects);
      faults = faults.filter((fault) => !had.some((each) => keyOf(each) === keyOf(fault)));
    }
    for (const suspect of suspects) {
      const changes = suspect.changer === "base" ? this.base : own;
      const isSettled = faults.some(({ name }) => name === suspect.name);
      if (suspect.kind !== "member" || isSettled || changes.some((each) => each.uses(suspect.name))) continue;
      const changer = suspect.changer === "base" ? onto : turn.old;
      faults.push(...(await this.finder.findLostMember(suspect, { ancestor, changer, merged: turn.id })));
    }
    if (faults.length < 2) return faults;
    // Of two definitions, the branch's comes first.
    const lines = (await this.finder.textOf(turn.id, file))?.split(/\r?\n/) ?? [];
    const isBases = ({ kind, line }: Fault) => Number(kind === "twice" && this.baseWrote(file, lines, line));
    return faults.sort((a, b) => isBases(a) - isBases(b));
  }

  /** Goes by the next line too, as two definitions may start alike. */
  private baseWrote(file: string, lines: readonly string[], line: number): boolean {
    const written = this.base.find(({ path }) => path === file)?.lines("+") ?? [];
    return written.some((text, at) => text === lines[line - 1] && (written[at + 1] ?? lines[line]) === lines[line]);
  }

  /** Whether the syntax of a shared file is worth checking. That of a data file costs no grammar. */
  private isFragile(path: string): boolean {
    if (!isSourceFile(path) || this.move.resolved.includes(path)) return true;
    const theirs = this.base.find((file) => file.path === path);
    const own = this.own.filter((file) => file.path === path);
    return theirs !== undefined && mayBreakSyntax(own, theirs);
  }

  private async stoppedParsing({ id, old }: Turn, path: string): Promise<boolean> {
    if ((await this.finder.parses(id, path)) !== false) return false;
    return (await this.finder.parses(old, path)) === true && (await this.finder.parses(this.move.onto, path)) === true;
  }

  private async firstNewLine(commit: string, path: string): Promise<number> {
    const read = async (id: string) => (await this.finder.textOf(id, path))?.split("\n") ?? [];
    const [before, after] = await Promise.all([read(this.move.onto), read(commit)]);
    return after.findIndex((line, at) => line !== before[at]) + 1 || after.length;
  }

  /** What a file of the merged commit is called on one side. */
  async pathIn(side: string, merged: string, path: string): Promise<string> {
    if (await this.finder.blobs.treeOf(side).read(path)) return path;
    const renames = this.renames.get(side + merged) ?? followPaths(this.git, merged, side);
    this.renames.set(side + merged, renames);
    return (await renames).get(path) ?? path;
  }

  private lostKind(path: string, name: string) {
    const file = this.base.find((each) => each.path === path);
    return file?.hunks.some((hunk) => hunk.includes(name)) ? file.lost.get(name) : undefined;
  }

  private async describe(
    turn: Turn,
    file: string,
    { kind, name, line }: Fault,
    all: readonly Suspect[],
  ): Promise<Broken> {
    const alike = all.filter((suspect) => suspect.kind === kind);
    const named = alike.filter((suspect) =>
      kind === "file" ? name.replace(/\W/g, "-").includes(suspect.name) : suspect.name === name,
    );
    const suspects = [named, alike, all].find((some) => some.length > 0) ?? [];
    const changer = suspects[0]?.changer ?? "base";
    const sources =
      changer === "base" ? suspects.filter((each) => each.changer === changer).map(({ source }) => source) : [];
    // An import that went may only have followed the definition, as in a parent branch that took a fix.
    if (kind === "name" && sources.includes(file) && this.lostKind(file, name) === "import")
      sources.push(...this.base.flatMap(({ path }) => (isDefinition(this.lostKind(path, name)) ? path : [])));
    const fault = { kind, name, file, line, changer };
    const cause = await findCause(this.git, this.move, fault, sources.length > 0 ? unique(sources) : [file]);
    return { ...fault, commit: { id: turn.id, subject: turn.subject }, ...cause };
  }
}
