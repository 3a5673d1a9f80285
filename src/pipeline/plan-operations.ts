// From a plan to a plan. Each operation is meant on the plan's result, and the plan that it gives is spelt afresh, so
// no entry builds on another. Whether the lines allow it is for the solver to say.

import { type History, straightRuns } from "../branches/history.ts";
import type { Edit, Plan, Reorder } from "../plan/plan.ts";
import { editsOf, finalTargets, isNewCommit, wholeLabel } from "../plan/plan.ts";
import { Series, WORK_TREE } from "../rewrite/series.ts";
import { groupBy } from "../runtime/collections.ts";

export const BY_HAND = "your choice";

/** The one label of a commit that has no hunks, so that it can be folded like any other. */
export const NO_HUNKS = "";

/** What the operations need to know of a branch. */
export interface Outline {
  history: History;
  /** The last commit is the user's staged work. */
  staged: boolean;
  /** Those of a commit's smallest parts. */
  labelsOf(commit: string): readonly string[];
}

export interface HunkName {
  commit: string;
  label: string;
}

interface Destination {
  into: string;
  reason: string;
  likelihood?: number | undefined;
}

/** What a plan comes to, whichever way it is spelt. */
interface Layout {
  /** For each commit, where the hunks go that leave it. */
  departures: Map<string, Map<string, Destination>>;
  order: string[];
  /** The commits that splits make, each with the one that it takes its author from. */
  made: Map<string, { message: string; source: string }>;
  /** Drops and rewords. */
  others: Edit[];
}

function orderOf({ history, staged }: Outline, plan: Plan): string[] {
  const series = new Series(history, plan, staged);
  return series.slots.slice(0, series.end).map(({ entry }) => entry.original.id);
}

function labelsIn(outline: Outline, commit: string): readonly string[] {
  const labels = outline.labelsOf(commit);
  return labels.length > 0 ? labels : [NO_HUNKS];
}

function depart({ departures }: Layout, { commit, label }: HunkName, destination: Destination): void {
  const own = departures.get(commit) ?? new Map<string, Destination>();
  if (destination.into === commit) own.delete(label);
  else own.set(label, destination);
  departures.set(commit, own);
}

function layoutOf(outline: Outline, plan: Plan): Layout {
  const layout: Layout = { departures: new Map(), order: orderOf(outline, plan), made: new Map(), others: [] };
  const finalTarget = finalTargets(plan);
  // A fold takes only the hunks that no other entry names.
  for (const edit of [...editsOf(plan, "fold"), ...plan.filter(({ kind }) => kind !== "fold")]) {
    if (edit.kind === "drop" || edit.kind === "reword") layout.others.push(edit);
    else if (edit.kind !== "order") {
      const { commit, reason, likelihood } = edit;
      const into = edit.kind === "uncommit" ? WORK_TREE : finalTarget(edit.into);
      const named = edit.kind === "fold" ? undefined : new Set(edit.hunks);
      for (const label of labelsIn(outline, commit))
        if (!named || named.has(label) || named.has(wholeLabel(label)))
          depart(layout, { commit, label }, { into, reason, likelihood });
      if (edit.kind === "split") layout.made.set(into, { message: edit.message, source: commit });
    }
  }
  return layout;
}

/** The fewest labels that name `some`. */
function spell(some: ReadonlySet<string>, all: readonly string[]): string[] {
  const divided = new Set(all.filter((label) => !some.has(label)).map(wholeLabel));
  const labels = all.filter((label) => some.has(label));
  return [...new Set(labels.map((label) => (divided.has(wholeLabel(label)) ? label : wholeLabel(label))))];
}

function hunkEdits(outline: Outline, { departures, made }: Layout): Edit[] {
  const givers = new Map<string, Set<string>>();
  for (const [commit, own] of departures)
    for (const [label, { into }] of own)
      if (label !== NO_HUNKS || !isNewCommit(into)) givers.set(into, (givers.get(into) ?? new Set()).add(commit));
  const splitSourceOf = (id: string) => {
    const [source, all] = [made.get(id)?.source, givers.get(id)];
    return source === undefined || all?.has(source) ? source : [...(all ?? [])].at(-1);
  };
  return outline.history.flatMap(({ original: { id: commit } }) => {
    const own = departures.get(commit);
    if (!own) return [];
    const all = labelsIn(outline, commit);
    const groups = [...groupBy(own, ([, { into }]) => into)].filter(([into]) => givers.has(into));
    const targets = groups.filter(([into]) => into !== WORK_TREE && splitSourceOf(into) !== commit);
    // Whatever is given to a folded commit would go on with it.
    const isFolded = own.size === all.length && targets.length === 1 && !givers.has(commit);
    return groups.map(([into, leaving]): Edit => {
      const hunks = spell(new Set(leaving.map(([label]) => label)), all);
      const { reason = BY_HAND, likelihood } = leaving.at(-1)?.[1] ?? {};
      const shared = { commit, reason, ...(likelihood !== undefined && { likelihood }) };
      if (into === WORK_TREE)
        return own.has(NO_HUNKS) ? { kind: "drop", commits: [commit], reason } : { kind: "uncommit", hunks, ...shared };
      if (splitSourceOf(into) === commit)
        return { kind: "split", hunks, into, message: made.get(into)?.message ?? "", ...shared };
      return isFolded || own.has(NO_HUNKS)
        ? { kind: "fold", into, ...shared }
        : { kind: "move", hunks, into, ...shared };
    });
  });
}

/** One for each straight run that is out of its natural order, as none may cross a merge. */
function orderEdits(outline: Outline, edits: Plan, wanted: readonly string[]): Reorder[] {
  const natural = orderOf(outline, edits);
  const known = new Set(natural);
  const order = wanted.filter((id) => known.has(id));
  const displaced = new Set(order.filter((id, place) => natural[place] !== id));
  if (displaced.size === 0) return [];
  const runs = straightRuns(outline.history.map(({ commit }) => commit));
  const current = new Map(outline.history.map(({ original, commit }) => [original.id, commit.id]));
  const sources = new Map(editsOf(edits, "split").map(({ into, commit }) => [into, commit]));
  const runOf = (id: string) => runs.get(current.get(sources.get(id) ?? id) ?? "");
  const isWithinRuns = order.every((id, place) => runOf(id) === runOf(natural[place] ?? ""));
  // A new commit that an order does not name would follow the one that it is split from.
  const named = order.filter((id) => displaced.has(id) || sources.has(id));
  return [...groupBy(named, (id) => isWithinRuns && runOf(id)).values()]
    .filter((commits) => commits.some((id) => displaced.has(id)))
    .map((commits) => ({ kind: "order", commits, reason: BY_HAND }));
}

function planOf(outline: Outline, layout: Layout): Plan {
  const edits = hunkEdits(outline, layout);
  const made = new Set(editsOf(edits, "split").map(({ into }) => into));
  const others = layout.others.filter(
    (edit) => edit.kind !== "reword" || !layout.made.has(edit.commit) || made.has(edit.commit),
  );
  return [...edits, ...orderEdits(outline, edits, layout.order), ...others];
}

/** `into` is a commit of the result, or `WORK_TREE`. Without one, each hunk goes back to its own commit. */
export function moveHunks(
  outline: Outline,
  plan: Plan,
  hunks: readonly HunkName[],
  into: string | undefined,
  why: Omit<Destination, "into"> = { reason: BY_HAND },
): Plan {
  const layout = layoutOf(outline, plan);
  for (const hunk of hunks)
    depart(layout, hunk, { reason: why.reason, likelihood: why.likelihood, into: into ?? hunk.commit });
  return planOf(outline, layout);
}

export function unusedName({ history }: Outline, plan: Plan): string {
  const taken = new Set([
    ...editsOf(plan, "split").map(({ into }) => into),
    ...history.map(({ original }) => original.id),
  ]);
  let number = 1;
  while (taken.has(`@new${number}`)) number++;
  return `@new${number}`;
}

export interface NewCommit {
  id: string;
  message: string;
  /** The commit of the result that it stands next to. */
  beside: string;
  side: "before" | "after";
}

export function splitOff(outline: Outline, plan: Plan, hunks: readonly HunkName[], made: NewCommit): Plan {
  const layout = layoutOf(outline, plan);
  for (const hunk of hunks) depart(layout, hunk, { into: made.id, reason: BY_HAND });
  layout.made.set(made.id, { message: made.message, source: made.beside });
  layout.order.splice(layout.order.indexOf(made.beside) + Number(made.side === "after"), 0, made.id);
  return planOf(outline, layout);
}

/** Exchanges two commits. With `overtake`, the later one goes just before the earlier, and those between stay after it. */
export function swapCommits(outline: Outline, plan: Plan, a: string, b: string, { overtake = false } = {}): Plan {
  const layout = layoutOf(outline, plan);
  const [early = 0, late = 0] = [a, b].map((id) => layout.order.indexOf(id)).sort((x, y) => x - y);
  const [first = "", last = ""] = [layout.order[early], layout.order[late]];
  const order = overtake
    ? layout.order.toSpliced(late, 1).toSpliced(early, 0, last)
    : layout.order.with(early, last).with(late, first);
  return planOf(outline, { ...layout, order });
}

/** Without a message, the commit has its own again. */
export function setMessage(plan: Plan, commit: string, message: string | undefined, reason = BY_HAND): Plan {
  const others = plan.filter((edit) => edit.kind !== "reword" || edit.commit !== commit);
  if (message === undefined) return others;
  if (!editsOf(plan, "split").some(({ into }) => into === commit))
    return [...others, { kind: "reword", commit, message, reason }];
  return others.map((edit) => (edit.kind === "split" && edit.into === commit ? { ...edit, message } : edit));
}

export function withoutDropOf(plan: Plan, commit: string): Plan {
  return plan.filter((edit) => edit.kind !== "drop" || !edit.commits.includes(commit));
}
