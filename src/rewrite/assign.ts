// Compiles a plan into wishes for the solver, and leaves out each edit that cannot be made. Git has not started yet.

import type { History } from "../branches/history.ts";
import type { Git } from "../git/git.ts";
import type { BranchHunks } from "../hunks/branch-hunks.ts";
import type { HunkDependency } from "../hunks/dependencies.ts";
import { findDependencies, together } from "../hunks/dependencies.ts";
import type { Hunk } from "../hunks/hunk.ts";
import { hunksNamed } from "../hunks/hunk.ts";
import { Placement } from "../hunks/placement.ts";
import { readAutosquash } from "../messages/message.ts";
import type { Drop, Fold, Move, Plan, Skip } from "../plan/plan.ts";
import { commitsOf, finalTargets } from "../plan/plan.ts";
import { unique } from "../runtime/collections.ts";
import { required } from "../runtime/failure.ts";
import { shortId } from "../runtime/words.ts";
import type { Breakage } from "./breakage.ts";
import { BreakageFinder } from "./breakage.ts";
import { changesBetween, changesNothingAt } from "./contents.ts";
import type { Obstacle } from "./obstacles.ts";
import { findObstacle } from "./obstacles.ts";
import type { Placed } from "./place.ts";
import { nameHolding, placeHunks } from "./place.ts";
import { Series } from "./series.ts";
import type { Bounds } from "./solver.ts";

export type LineEdit = Fold | Move | Drop;

export interface Rules {
  /** False keeps each commit's hunks together. */
  split: boolean;
  /** Keeps those of a fold together. A model that could have split a commit means it as one piece. */
  wholeFolds?: boolean;
  /** A person wrote the plan, so hunks go where it says even if a commit then lacks a name. */
  asWritten: boolean;
  /** Commits that must stay as they are, each with the branch that it belongs to. */
  frozen: ReadonlyMap<string, string>;
}

/** An edit, as hunks and the place that it wants them in. */
export interface EditRequest {
  edit: LineEdit;
  /** The places of the commits that it takes from. */
  sources: number[];
  hunks: Hunk[];
  wanted: number;
  /** All the hunks go exactly there, or none moves. */
  isFirm: boolean;
  /** A person asked for it, in a plan or with `fixup!`. */
  isWritten: boolean;
}

export interface Assignment extends Placed {
  series: Series;
  /** The requests that are met, if not always as far as they wanted. */
  requests: EditRequest[];
  skipped: Skip[];
  /** What a person's own edits break. */
  breakages: Breakage[];
}

class Assigner {
  private readonly skipped: Skip[] = [];
  private readonly lines: BranchHunks;
  private readonly series: Series;
  private readonly rules: Rules;
  /** What the breakages so far have shown that hunks need. */
  private readonly learnt: HunkDependency[] = [];
  private readonly withinCommits = new Map<number, HunkDependency[]>();
  /** Drops whose hunks, which come to nothing, are applied earlier so that others can get past them. */
  private readonly lowered = new Map<LineEdit, number>();
  private edits: readonly LineEdit[];

  constructor(lines: BranchHunks, series: Series, edits: readonly LineEdit[], rules: Rules) {
    this.lines = lines;
    this.series = series;
    this.rules = rules;
    this.edits = edits;
  }

  async assign(finder: BreakageFinder): Promise<Assignment> {
    const { lines, series } = this;
    for (const edit of this.edits) this.refuse(edit, findObstacle(edit, lines, series, this.rules));
    await lines.load(this.edits.flatMap(commitsOf).map((id) => series.positionAt(series.find(id))));
    for (;;) {
      const finalTarget = finalTargets(this.edits);
      const requests = this.edits.map((edit) => this.requestFor(edit, finalTarget));
      const placed = this.place(requests);
      if (this.lowerDrops(requests, placed.placement)) continue;
      if (requests.filter((request) => this.refuse(request.edit, this.whyUnmet(request, placed))).length > 0) continue;
      const breakages = requests.length > 0 ? await finder.find(placed.placement, series.slots.length) : [];
      if (!this.learnFrom(breakages, requests, placed.placement))
        return { ...placed, series, requests, skipped: this.skipped, breakages };
    }
  }

  private refuse(edit: LineEdit, why: Obstacle | undefined): boolean {
    if (!why) return false;
    this.skipped.push({ commit: required(commitsOf(edit).at(-1), "an edit's commit"), ...why });
    this.edits = this.edits.filter((other) => other !== edit);
    return true;
  }

  private hunksAt(place: number): Hunk[] {
    return this.lines.hunksAt(this.series.positionAt(place));
  }

  private requestFor(edit: LineEdit, finalTarget: (id: string) => string): EditRequest {
    const { series } = this;
    const sources = commitsOf(edit).map((id) => series.find(id));
    const [source = 0] = sources;
    const all = sources.flatMap((place) => this.hunksAt(place));
    const hunks = edit.kind === "move" ? hunksNamed(all, edit.hunks) : all;
    const wanted = edit.kind === "drop" ? (this.lowered.get(edit) ?? source) : series.find(finalTarget(edit.into));
    const isMarked = edit.kind === "fold" && readAutosquash(series.at(source).entry.commit.subject) !== undefined;
    return {
      edit,
      sources,
      hunks,
      wanted,
      isFirm: isMarked || edit.kind === "drop",
      isWritten: isMarked || this.rules.asWritten,
    };
  }

  private dependenciesOf({ edit, sources: [source = 0], hunks, isFirm, isWritten }: EditRequest): HunkDependency[] {
    if (!this.rules.split || (this.rules.wholeFolds && edit.kind === "fold")) return together(hunks);
    if (isFirm || isWritten) return [];
    const known =
      this.withinCommits.get(source) ??
      findDependencies(this.hunksAt(source)).map((each) => ({ ...each, pulls: true }));
    this.withinCommits.set(source, known);
    return known;
  }

  private place(requests: readonly EditRequest[]): Placed {
    const start = new Placement([], this.series);
    const wishes = new Map<Hunk, Bounds>();
    for (const { hunks, wanted } of requests)
      for (const hunk of hunks) {
        const own = start.originOf(hunk);
        wishes.set(hunk, { earliest: Math.min(wanted, own), wanted, latest: Math.max(wanted, own) });
      }
    // A definition may come along from a commit that is being taken apart anyway, and from no other.
    const corrections = new Set(
      requests.flatMap(({ isFirm, isWritten, sources }) => (isFirm || isWritten ? [] : sources)),
    );
    const learnt = this.learnt.map((each) => ({
      ...each,
      pulls: each.name !== undefined && corrections.has(start.originOf(each.need)),
    }));
    const foreseen = unique(requests.map((request) => this.dependenciesOf(request))).flat();
    return placeHunks(this.lines, start, wishes, [...learnt, ...foreseen]);
  }

  /** A correction to lines that a revert put back belongs where they first were. Says whether any drop made way. */
  private lowerDrops(requests: readonly EditRequest[], placement: Placement): boolean {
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

  /** Whether a drop's hunks change nothing in any commit that they are applied in or pass. */
  private cancels({ sources: [source = 0], hunks, wanted }: EditRequest, placement: Placement): boolean {
    if (wanted === source) return changesNothingAt(this.lines, placement, wanted, hunks);
    const own = new Set(hunks);
    for (let place = wanted; place < source; place++) {
      const without = (hunk: Hunk) => placement.originOf(hunk) < source && placement.of(hunk) <= place;
      if (changesBetween(this.lines, hunks, without, (hunk) => own.has(hunk) || without(hunk)).size > 0) return false;
    }
    return true;
  }

  private whyUnmet(request: EditRequest, placed: Placed): Obstacle | undefined {
    const { edit, sources, hunks, wanted, isFirm } = request;
    const { placement } = placed;
    const astray = hunks.find((hunk) => placement.of(hunk) !== wanted);
    const nameAt = (place: number) => shortId(this.series.idAt(place));
    if (edit.kind === "drop") {
      const holdsOthers = [...placement].some(
        ([hunk, place]) => sources.includes(place) && !sources.includes(placement.originOf(hunk)),
      );
      if (astray || holdsOthers)
        return { kind: "blocked", reason: "another commit builds on the lines that would be dropped" };
      return this.cancels(request, placement)
        ? undefined
        : { kind: "invalid", reason: "those commits do not cancel each other" };
    }
    if (!astray) return undefined;
    if (isFirm) {
      const reason = `it names ${nameAt(wanted)}, but builds on lines that ${nameAt(placement.of(astray))} wrote later in ${astray.diff.path}`;
      return { kind: "blocked", reason };
    }
    if (hunks.some((hunk) => placement.has(hunk))) return undefined;
    const name = nameHolding(hunks, placed);
    const reason = `moving its lines to ${nameAt(wanted)} would break ${astray.diff.path} there`;
    return { kind: "blocked", reason: name ? `${reason}, because of ${name}` : reason };
  }

  /** Takes on the dependencies that would mend a breakage, where they overrule nobody. Says whether there were any. */
  private learnFrom(breakages: readonly Breakage[], requests: readonly EditRequest[], placement: Placement): boolean {
    const requestOf = new Map(requests.flatMap((request) => request.hunks.map((hunk) => [hunk, request] as const)));
    const mayBend = (hunk: Hunk, { missing }: Breakage) => {
      const { edit, isWritten = false } = requestOf.get(hunk) ?? {};
      // A person may part a commit where no commit can be parted. To fold one whole is their business.
      return placement.has(hunk) && (!isWritten || (!missing && edit?.kind === "move"));
    };
    const found = breakages.flatMap((breakage) =>
      breakage.dependencies.filter(
        ({ hunk, need }) =>
          placement.originOf(hunk) >= placement.originOf(need) &&
          mayBend(placement.originOf(need) <= breakage.place ? need : hunk, breakage),
      ),
    );
    for (const dependency of found) this.learnt.push(dependency);
    return found.length > 0;
  }
}

/** An edit that cannot be made is left out alone, with the reason. */
export function assignHunks(
  git: Git,
  lines: BranchHunks,
  history: History,
  plan: Plan,
  rules: Rules,
): Promise<Assignment> {
  const edits = plan.filter((edit) => edit.kind !== "reword");
  return new Assigner(lines, new Series(history), edits, rules).assign(new BreakageFinder(git, lines));
}
