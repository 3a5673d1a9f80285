// Compiles a plan into wishes for the solver, and leaves out each edit that cannot be made. Git has not started yet.

import type { History } from "../branches/history.ts";
import type { Git } from "../git/git.ts";
import type { BranchHunks } from "../hunks/branch-hunks.ts";
import type { HunkDependency } from "../hunks/dependencies.ts";
import { findDependencies, together } from "../hunks/dependencies.ts";
import type { Hunk } from "../hunks/hunk.ts";
import { Placement } from "../hunks/placement.ts";
import type { Plan, Reorder } from "../plan/plan.ts";
import { commitsOf, editsOf } from "../plan/plan.ts";
import { unique } from "../runtime/collections.ts";
import { required } from "../runtime/failure.ts";
import { notAsPlanned } from "./audit.ts";
import type { Breakage } from "./breakage.ts";
import { BreakageFinder } from "./breakage.ts";
import { findLowerDrop, whyNotDropped } from "./drops.ts";
import { findObstacle } from "./obstacles.ts";
import type { Placed } from "./place.ts";
import { placeHunks } from "./place.ts";
import type { Hindrance, Refusal } from "./refusals.ts";
import { describeDependency, whyBent, whyUnmet } from "./refusals.ts";
import type { EditRequest, LineEdit, Rules } from "./requests.ts";
import { requestsFor } from "./requests.ts";
import { Series } from "./series.ts";
import type { Bounds } from "./solver.ts";

export interface Assignment extends Placed {
  series: Series;
  /** The requests that are met, if not always as far as they wanted. */
  requests: EditRequest[];
  /** The orders that change something. */
  orders: Reorder[];
  /** The edits that are left out, and those of a written plan that are made only in part. */
  skipped: Refusal[];
  /** What a person's own edits break. */
  breakages: Breakage[];
}

class Assigner {
  private readonly skipped: Refusal[] = [];
  private readonly lines: BranchHunks;
  private readonly history: History;
  private readonly rules: Rules;
  /** What the breakages so far have shown that hunks need. */
  private readonly learnt: HunkDependency[] = [];
  private readonly withinCommits = new Map<number, HunkDependency[]>();
  /** Drops whose hunks, which come to nothing, are applied earlier so that others can get past them. */
  private readonly lowered = new Map<LineEdit, number>();
  private edits: readonly LineEdit[];
  private series: Series;

  constructor(lines: BranchHunks, history: History, edits: readonly LineEdit[], rules: Rules) {
    this.lines = lines;
    this.history = history;
    this.rules = rules;
    this.edits = edits;
    this.series = new Series(history, edits, rules.staged);
  }

  async assign(finder: BreakageFinder): Promise<Assignment> {
    const { lines, rules } = this;
    for (;;) {
      const { series, edits } = this;
      if (this.refuseAny(edits, (edit) => [edit, findObstacle(edit, lines, series, rules)])) continue;
      await lines.load(edits.flatMap(commitsOf).map((id) => series.positionAt(series.find(id))));
      const requests = requestsFor(edits, lines, series, rules).map((each) => ({
        ...each,
        wanted: this.lowered.get(each.edit) ?? each.wanted,
      }));
      const placed = this.place(requests);
      const { placement } = placed;
      if (placed.conflicts.length > 0) {
        if (this.refuseOrderOver(placed.conflicts, placement)) continue;
        throw notAsPlanned("its hunks have no order");
      }
      const lower = findLowerDrop(requests, placement);
      if (lower) this.lowered.set(...lower);
      const whyNot = (request: EditRequest) =>
        request.edit.kind === "drop" ? whyNotDropped(lines, request, placement) : whyUnmet(request, placed, series);
      if (lower || this.refuseAny(requests, (request) => [request.edit, whyNot(request)])) continue;
      const breakages = edits.length > 0 ? await finder.find(placement, series.end) : [];
      if (this.learnFrom(breakages, requests, placement)) continue;
      if (
        !rules.asWritten &&
        this.refuseOrderOver(
          breakages.flatMap(({ dependencies }) => dependencies),
          placement,
        )
      )
        continue;
      for (const request of rules.asWritten ? requests : [])
        this.record(request.edit, whyBent(request, placed, series));
      return { ...placed, series, requests, orders: this.effectiveOrders(), skipped: this.skipped, breakages };
    }
  }

  private record(edit: LineEdit, why: Hindrance | undefined): boolean {
    if (why) this.skipped.push({ commit: required(commitsOf(edit).at(-1), "an edit's commit"), edit, ...why });
    return why !== undefined;
  }

  /** Leaves out the edits that `judge` objects to. Says whether there were any. */
  private refuseAny<T>(items: readonly T[], judge: (item: T) => [LineEdit, Hindrance | undefined]): boolean {
    const refused = new Set(items.map(judge).flatMap(([edit, why]) => (this.record(edit, why) ? edit : [])));
    if (refused.size === 0) return false;
    this.edits = this.edits.filter((edit) => !refused.has(edit));
    this.series = new Series(this.history, this.edits, this.rules.staged);
    this.lowered.clear();
    return true;
  }

  /** Leaves out the order that puts a hunk's commit before that of its need. */
  private refuseOrderOver(dependencies: readonly HunkDependency[], placement: Placement): boolean {
    const { series } = this;
    const blamed = dependencies.find(({ hunk, need }) => placement.originOf(need) > placement.originOf(hunk));
    const orders = editsOf(this.edits, "order");
    if (!blamed || orders.length === 0) return false;
    const ids = [blamed.hunk, blamed.need].map((hunk) => series.idAt(placement.originOf(hunk)));
    const order =
      orders.find(({ commits }) => ids.some((id) => commits.includes(id))) ?? required(orders[0], "an order");
    const reason = `that order is not possible, as ${describeDependency(blamed, series)}`;
    return this.refuseAny([order], (edit) => [edit, { kind: "blocked", reason, cause: blamed }]);
  }

  private effectiveOrders(): Reorder[] {
    const idsIn = ({ slots }: Series) => slots.map(({ entry }) => entry.original.id).join();
    const without = (order: Reorder) =>
      new Series(
        this.history,
        this.edits.filter((edit) => edit !== order),
        this.rules.staged,
      );
    return editsOf(this.edits, "order").filter((order) => idsIn(without(order)) !== idsIn(this.series));
  }

  private dependenciesOf({ edit, sources: [source = 0], hunks, isFirm, isWritten }: EditRequest): HunkDependency[] {
    if ((!this.rules.split && edit.kind !== "uncommit") || (this.rules.wholeFolds && edit.kind === "fold"))
      return together(hunks);
    if (isFirm || isWritten) return [];
    const position = this.series.positionAt(source);
    const known =
      this.withinCommits.get(position) ??
      findDependencies(this.series.hunksAt(source, this.lines)).map((each) => ({ ...each, pulls: true }));
    this.withinCommits.set(position, known);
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

  /** Takes on the dependencies that would fix a breakage, where they overrule nobody. Says whether there were any. */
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
  return new Assigner(lines, history, edits, rules).assign(BreakageFinder.of(git, lines));
}
