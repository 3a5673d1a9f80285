// The commands that findings recommend.

import type { FoldLevel } from "../advice/advisor.ts";
import { isMerge } from "../git/commits.ts";
import type { BranchHunks } from "../hunks/branch-hunks.ts";
import { type Hunk, textOf } from "../hunks/hunk.ts";
import { abbreviatorFor } from "../plan/format.ts";
import { labelsOf } from "../plan/selectors.ts";
import { groupBy } from "../runtime/collections.ts";
import { commandLine, shortId } from "../runtime/words.ts";
import type { Range } from "./contract.ts";

export class Hints {
  private readonly range: Range;
  private readonly lines: BranchHunks;

  constructor(range: Range, lines: BranchHunks) {
    this.range = range;
    this.lines = lines;
  }

  /** A tidy that may change the commit at `position`. */
  tidy(position: number, ...flags: string[]): string {
    const owner = this.ownerAt(position);
    if (owner && flags.includes("--flatten"))
      return `${commandLine("git", "switch", owner)} && ${this.command("tidy", flags)}`;
    return this.onBranch(this.tidyHere(position, flags));
  }

  flatten(position: number): string {
    return this.tidy(position, "--flatten", "--no-fixup", "--no-reword");
  }

  reword(position: number): string {
    return `Run \`${this.tidy(position)}\` in a terminal, and write a message when it asks.`;
  }

  fold(position: number, into: number, level: FoldLevel = "sure"): string {
    const flatten = this.crossesMerge(into, position) ? ["--flatten"] : [];
    return `Fold it with \`${this.tidy(into, ...flatten, ...(level === "sure" ? [] : ["--fold", level]))}\`.`;
  }

  /** For a commit that tidy would not fold by itself. */
  foldByPlan(position: number, into: number): string {
    if (this.crossesMerge(into, position)) return this.flattenFirst(into);
    return `Fold it with \`${this.plan(into, (name) => [`FIXUP: ${name(position)} INTO ${name(into)}`])}\`.`;
  }

  /** A one-line command that applies a plan. `write` is given the way to name a commit. */
  plan(first: number, write: (name: (position: number) => string) => string[]): string {
    const abbreviate = abbreviatorFor(this.lines.commits.map(({ id }) => id));
    const [entry = "", ...more] = write((position) => abbreviate(this.lines.commitAt(position).id));
    const print = more.length > 0 ? commandLine("printf", "%s\\n", entry, ...more) : commandLine("echo", entry);
    return this.onBranch(`${print} | ${this.tidyHere(first, ["--plan", "-", "--yes"])}`);
  }

  /** Makes it so that no commit has these lines, which the commit at `from` adds and those at `removers` remove. */
  async erase(from: number, removers: readonly number[], texts: ReadonlySet<string>): Promise<string> {
    const { lines } = this;
    if (removers.some((remover) => this.crossesMerge(from, remover))) return this.flattenFirst(from);
    await lines.load([from, ...removers], { all: true });
    const removesOne = (hunk: Hunk) => textOf(hunk, "removed").some((text) => texts.has(text.trim()));
    const command = this.move(removers.flatMap((remover) => lines.hunksAt(remover)).filter(removesOne), from);
    return `Take it out of history with \`${command}\`.`;
  }

  /** Gives a broken commit the later hunks that it needs. */
  supply(position: number, hunks: readonly Hunk[]): string {
    if (hunks.some((hunk) => this.crossesMerge(position, hunk.position))) return this.flattenFirst(position);
    return `Move what it needs into it with \`${this.move(hunks, position)}\`.`;
  }

  /** For a fault that no later commit puts right. */
  correct(position: number, file: string): string {
    const { way } = this.range;
    const absorb = this.command("absorb", this.ownerAt(position) ? ["--stack"] : []);
    return `${way ? `After \`${way}\`, correct` : "Correct"} the file, then run \`${commandLine("git", "add", "--", file)} && ${absorb}\`.`;
  }

  /** Takes a file out of the commit that added it, and leaves it on disk. */
  untrack(position: number, file: string): string {
    if (this.crossesMerge(position, this.lines.commits.length - 1)) return this.flattenFirst(position);
    const entry = `UNCOMMIT: :${/^[\w./-]+$/.test(file) ? file : JSON.stringify(file)}`;
    return `Take it out with \`${this.onBranch(this.tidyHere(position, ["-e", entry, "--yes"]))}\`. It stays on disk.`;
  }

  /** For a commit whose change is not meant to land. No plan can take a change away. */
  discard(position: number): string {
    const { id, parents } = this.lines.commitAt(position);
    if (parents.length === 0) return this.reword(position);
    const merges = this.lines.commits.slice(position).some(isMerge) ? ["--rebase-merges"] : [];
    const owner = this.ownerAt(position);
    const rebase = commandLine(
      "git",
      "rebase",
      ...merges,
      "--onto",
      `${shortId(id)}~`,
      shortId(id),
      ...(owner ? [owner] : []),
    );
    return `Take it out with \`${owner ? rebase : this.onBranch(rebase)}\`. If it is to stay, give it another subject.`;
  }

  /** For what the last commit still has. */
  edit(position: number, file: string): string {
    if (this.crossesMerge(position, this.lines.commits.length - 1)) return this.flattenFirst(position);
    const { way } = this.range;
    const absorb = `${commandLine("git", "add", "--", file)} && ${this.command("absorb", [])}`;
    return `${way ? `After \`${way}\`, resolve` : "Resolve"} the conflict in the file, run \`${absorb}\`, then check again.`;
  }

  private flattenFirst(position: number): string {
    return `Take the merges out with \`${this.flatten(position)}\`, then check again.`;
  }

  private move(hunks: readonly Hunk[], from: number): string {
    const { lines } = this;
    const moving = new Set(hunks);
    // A hunk goes no further back than those that it builds on, so they come along.
    for (const hunk of moving) for (const need of hunk.needs) if (need.position > from) moving.add(need);
    const shares = [...groupBy(moving, ({ position }) => position)].sort(([a], [b]) => a - b);
    return this.plan(from, (name) =>
      shares.map(([position, hunks]) => {
        const ids = labelsOf(hunks, lines.hunksAt(position)).map((label) => `${name(position)}.${label}`);
        return `MOVE: ${ids.join(" ")} INTO ${name(from)}`;
      }),
    );
  }

  private ownerAt(position: number): string | undefined {
    return this.range.frozen?.get(this.lines.commitAt(position).id);
  }

  private command(name: string, flags: readonly string[]): string {
    // Flattening needs a base, and the first commit is as far back as one can be.
    const start = flags.includes("--flatten") ? shortId(this.lines.commitAt(0).id) : "--root";
    return commandLine("ai-rebase", name, this.range.upstream?.name ?? start, ...flags);
  }

  private tidyHere(position: number, flags: readonly string[]): string {
    return this.command("tidy", this.ownerAt(position) ? [...flags, "--stack"] : flags);
  }

  private onBranch(command: string): string {
    return this.range.way ? `${this.range.way} && ${command}` : command;
  }

  private crossesMerge(first: number, last: number): boolean {
    const { lines } = this;
    return lines.runAt(first) !== lines.runAt(last) || isMerge(lines.commitAt(first));
  }
}
