// Gives each hunk its home. What can move where is settled here, before git starts.

import type { History } from "../branches/history.ts";
import { isMerge } from "../git/commits.ts";
import type { BranchHunks } from "../hunks/branch-hunks.ts";
import { findDependencies, type HunkDependency } from "../hunks/dependencies.ts";
import { type Hunk, hunksNamed, Placement } from "../hunks/hunk.ts";
import { readAutosquash } from "../messages/message.ts";
import { commitsOf, type Drop, type Fold, finalTargets, type Move, type Plan, type Skip } from "../plan/plan.ts";
import { groupBy } from "../runtime/collections.ts";
import { required } from "../runtime/failure.ts";
import { shortId } from "../runtime/words.ts";
import { changesBetween, changesNothingAt } from "./contents.ts";
import { findTear } from "./tears.ts";

export type LineEdit = Fold | Move | Drop;

export interface Rules {
  /** False keeps each commit's hunks together. */
  split: boolean;
  /** Keeps those of a fold together. A model that could have shared a commit out means it as one piece. */
  wholeFolds?: boolean;
  /** A person wrote the plan, so hunks that only seem to need each other go where it says. */
  asWritten: boolean;
  /** Commits that must stay as they are, each with the branch that it belongs to. */
  frozen: ReadonlyMap<string, string>;
}

/** An edit, as hunks and the position that it wants them in. */
export interface Request {
  edit: LineEdit;
  /** The positions of the commits that it takes from. */
  sources: number[];
  hunks: Hunk[];
  wanted: number;
  /** All the hunks go exactly there, or none moves. */
  isFirm: boolean;
  dependencies: HunkDependency[];
}

export interface Assignment {
  placement: Placement;
  /** The requests that are met, if not always as far back as they wanted. */
  requests: Request[];
  skipped: Skip[];
}

class Assigner {
  readonly skipped: Skip[] = [];
  private readonly lines: BranchHunks;
  private readonly history: History;
  private readonly rules: Rules;
  private readonly positions: Map<string, number>;
  /** Hunks that would break their file any earlier than this. */
  private readonly limits = new Map<Hunk, number>();
  /** Drops whose hunks, which come to nothing, are made earlier so that others can get past them. */
  private readonly lowered = new Map<LineEdit, number>();
  private edits: readonly LineEdit[];

  constructor(lines: BranchHunks, history: History, edits: readonly LineEdit[], rules: Rules) {
    this.lines = lines;
    this.history = history;
    this.rules = rules;
    this.positions = new Map(history.map(({ original }, position) => [original.id, position]));
    this.edits = edits;
  }

  async assign(): Promise<Assignment> {
    for (const edit of this.edits) this.refuse(edit, this.obstacleTo(edit));
    await this.lines.load(this.edits.flatMap(commitsOf).map((id) => this.at(id)));
    for (;;) {
      const finalTarget = finalTargets(this.edits);
      const requests = this.edits.map((edit) => this.requestFor(edit, finalTarget));
      const placement = this.place(requests);
      if (this.lowerDrops(requests, placement)) continue;
      const unmet = requests.filter((request) => this.refuse(request.edit, this.whyUnmet(request, placement)));
      if (unmet.length === 0 && !(await this.mendTear(requests, placement)))
        return { placement, requests, skipped: this.skipped };
    }
  }

  private at(id: string): number {
    return required(this.positions.get(id), "a commit's position");
  }

  private nameAt(position: number): string {
    return shortId(this.history[position]?.original.id ?? "");
  }

  private refuse(edit: LineEdit, why: Omit<Skip, "commit"> | undefined): boolean {
    if (!why) return false;
    this.skipped.push({ commit: required(commitsOf(edit).at(-1), "an edit's commit"), ...why });
    this.edits = this.edits.filter((other) => other !== edit);
    return true;
  }

  private obstacleTo(edit: LineEdit): Omit<Skip, "commit"> | undefined {
    const { lines, rules } = this;
    const ids = edit.kind === "drop" ? edit.commits : [edit.into, edit.commit];
    const [first = 0, ...others] = ids.map((id) => this.at(id));
    const doing =
      edit.kind === "drop" ? `dropping it with ${this.nameAt(first)}` : `folding it into ${this.nameAt(first)}`;
    if (commitsOf(edit).some((id) => isMerge(lines.commitAt(this.at(id)))))
      return { kind: "invalid", reason: "a merge is never folded" };
    if (others.some((position) => lines.runAt(position) !== lines.runAt(first))) {
      const between = lines.commits.slice(first, Math.max(...others));
      return between.some(isMerge)
        ? { kind: "merge", reason: `${doing} would cross a merge; \`ai-rebase tidy --flatten\` takes the merges out` }
        : { kind: "blocked", reason: `${doing} would cross a fork in the history` };
    }
    const owner = ids.map((id) => rules.frozen.get(id)).find(Boolean);
    if (owner) return { kind: "parent", reason: `${doing} would change the branch ${owner}; --stack does that` };
    if (edit.kind === "move" && !rules.split) return { kind: "blocked", reason: "--no-split moves only whole commits" };
    if (edit.kind === "drop" && ids.some((id) => lines.diffsAt(this.at(id)).length === 0))
      return { kind: "invalid", reason: "a commit that is empty on purpose is never dropped" };
    return undefined;
  }

  private readonly knownBonds = new Map<number, HunkDependency[]>();

  private bondsAt(position: number): HunkDependency[] {
    const dependencies = this.knownBonds.get(position) ?? findDependencies(this.lines.hunksAt(position));
    this.knownBonds.set(position, dependencies);
    return dependencies;
  }

  private requestFor(edit: LineEdit, finalTarget: (id: string) => string): Request {
    const sources = commitsOf(edit).map((id) => this.at(id));
    const [source = 0] = sources;
    const all = sources.flatMap((position) => this.lines.hunksAt(position));
    const hunks = edit.kind === "move" ? hunksNamed(all, edit.hunks) : all;
    const wanted = edit.kind === "drop" ? (this.lowered.get(edit) ?? source) : this.at(finalTarget(edit.into));
    const isFirm =
      edit.kind === "drop" ||
      (edit.kind === "fold" && readAutosquash(this.lines.commitAt(source).subject) !== undefined);
    let dependencies: HunkDependency[] = [];
    if (!this.rules.split || (this.rules.wholeFolds && edit.kind === "fold"))
      dependencies = hunks.map((hunk, index) => ({ hunk, need: hunks[(index + 1) % hunks.length] ?? hunk }));
    else if (!this.rules.asWritten && !isFirm) dependencies = this.bondsAt(source);
    return { edit, sources, hunks, wanted, isFirm, dependencies };
  }

  /** Each hunk goes as far back as it is wanted, or as what it needs allows. */
  private place(requests: readonly Request[]): Placement {
    const placement = new Placement();
    for (const { hunks, wanted } of requests)
      for (const hunk of hunks) placement.set(hunk, Math.max(wanted, this.limits.get(hunk) ?? 0));
    const dependencies = groupBy(new Set(requests.flatMap((request) => request.dependencies)), ({ hunk }) => hunk);
    for (let settled = false; !settled; ) {
      settled = true;
      for (const [hunk, home] of placement) {
        const floor = (dependencies.get(hunk) ?? []).reduce(
          (latest, { need }) => Math.max(latest, placement.of(need)),
          placement.floorOf(hunk),
        );
        if (floor <= home) continue;
        placement.set(hunk, floor);
        settled = false;
      }
    }
    return placement;
  }

  /** A correction to lines that a revert put back belongs where they first were. Says whether any drop made way. */
  private lowerDrops(requests: readonly Request[], placement: Placement): boolean {
    return requests.some(({ edit, hunks, wanted }) => {
      if (edit.kind !== "drop") return false;
      const own = new Set(hunks);
      const waiting = requests.filter(
        (other) => other.edit.kind !== "drop" && other.hunks.some(({ needs }) => needs.some((need) => own.has(need))),
      );
      const lowest = hunks
        .flatMap(({ needs }) => needs.filter((need) => !own.has(need)))
        .reduce(
          (floor, need) => Math.max(floor, placement.of(need)),
          Math.min(...waiting.map((other) => other.wanted)),
        );
      if (lowest < wanted) this.lowered.set(edit, lowest);
      return lowest < wanted;
    });
  }

  /** Whether a drop's hunks change nothing in any commit that they are made in or pass. */
  private cancels({ sources: [source = 0], hunks, wanted }: Request, placement: Placement): boolean {
    if (wanted === source) return changesNothingAt(this.lines, placement, wanted, hunks);
    const own = new Set(hunks);
    for (let position = wanted; position < source; position++) {
      const without = (hunk: Hunk) => hunk.position < source && placement.of(hunk) <= position;
      if (changesBetween(this.lines, hunks, without, (hunk) => own.has(hunk) || without(hunk)).size > 0) return false;
    }
    return true;
  }

  private whyUnmet(request: Request, placement: Placement): Omit<Skip, "commit"> | undefined {
    const { edit, sources, hunks, wanted, isFirm } = request;
    const late = hunks.find((hunk) => placement.of(hunk) > wanted);
    if (edit.kind === "drop") {
      const holdsOthers = [...placement].some(
        ([hunk, home]) => sources.includes(home) && !sources.includes(hunk.position),
      );
      if (late || holdsOthers)
        return { kind: "blocked", reason: "another commit builds on the lines that would be dropped" };
      const isRoot = sources.some((position) => this.lines.commitAt(position).parents.length === 0);
      if (!isRoot && this.cancels(request, placement)) return undefined;
      return {
        kind: "invalid",
        reason: isRoot ? "the first commit is never dropped" : "those commits do not cancel each other",
      };
    }
    const target = this.nameAt(wanted);
    if (late && isFirm) {
      const reason = `it names ${target}, but builds on lines that ${this.nameAt(placement.of(late))} wrote later in ${late.diff.path}`;
      return { kind: "blocked", reason };
    }
    const stays = hunks.length > 0 && hunks.every((hunk) => placement.of(hunk) === hunk.position);
    return stays
      ? { kind: "blocked", reason: `moving its lines to ${target} would break ${hunks[0]?.diff.path} there` }
      : undefined;
  }

  /** Holds back the hunks that leave a file broken in some commit. Says whether there were any. */
  private async mendTear(requests: readonly Request[], placement: Placement): Promise<boolean> {
    // Folding a commit whole is its author's business, whatever it does to the file.
    const judged = requests.filter(({ isFirm, edit }) => !isFirm && !(this.rules.asWritten && edit.kind === "fold"));
    const tear = await findTear(this.lines, placement, new Set(judged.flatMap(({ hunks }) => hunks)));
    for (const hunk of tear?.hunks ?? []) this.limits.set(hunk, tear?.until ?? 0);
    return tear !== undefined;
  }
}

/** An edit that cannot be made is left out alone, with the reason. */
export function assignHunks(lines: BranchHunks, history: History, plan: Plan, rules: Rules): Promise<Assignment> {
  return new Assigner(
    lines,
    history,
    plan.filter((edit) => edit.kind !== "reword"),
    rules,
  ).assign();
}
