// Says why hunks are not where an edit wanted them.

import type { HunkDependency } from "../hunks/dependencies.ts";
import type { Hunk } from "../hunks/hunk.ts";
import { placeOf } from "../hunks/patch.ts";
import type { Skip } from "../plan/plan.ts";
import { unique } from "../runtime/collections.ts";
import { listOf, shortId } from "../runtime/words.ts";
import type { Placed } from "./place.ts";
import { nameHolding } from "./place.ts";
import type { EditRequest, LineEdit } from "./requests.ts";
import type { Series } from "./series.ts";

/** An edit that was left out, or made only in part. */
export interface Refusal extends Skip {
  edit: LineEdit;
  /** The two hunks in the way, if it is down to two. */
  cause?: HunkDependency | undefined;
}

export type Hindrance = Omit<Refusal, "commit" | "edit">;

export function describeDependency({ hunk, need }: HunkDependency, series: Series): string {
  const name = (each: Hunk) =>
    `${shortId(series.idAt(series.placeOf(each.position)))}.${each.label} (${placeOf(each)})`;
  return `${name(hunk)} needs ${name(need)}`;
}

/** The dependency that keeps some of a request's hunks away, and is not just on others of them. */
function findCause({ hunks }: EditRequest, { heldBy, pulledBy }: Placed): HunkDependency | undefined {
  const own = new Set(hunks);
  const causes = hunks.flatMap((hunk) => heldBy.get(hunk) ?? pulledBy.get(hunk) ?? []);
  return causes.find(({ hunk, need }) => !own.has(hunk) || !own.has(need)) ?? causes[0];
}

/** Why a request is not met at all. */
export function whyUnmet(request: EditRequest, placed: Placed, series: Series): Hindrance | undefined {
  const { edit, hunks, wanted, isFirm } = request;
  const { placement } = placed;
  const astray = hunks.find((hunk) => placement.of(hunk) !== wanted);
  if (!astray || (!isFirm && hunks.some((hunk) => placement.has(hunk)))) return undefined;
  const cause = findCause(request, placed);
  const objection = (reason: string): Hindrance => ({ kind: "blocked", reason, cause });
  const nameAt = (place: number) => shortId(series.idAt(place));
  const why = cause ? describeDependency(cause, series) : `${astray.diff.path} would break`;
  if (edit.kind === "split" || edit.kind === "uncommit") return objection(`those hunks cannot be taken out, as ${why}`);
  if (placement.of(astray) < wanted) return objection(`its lines cannot wait until ${nameAt(wanted)}, as ${why}`);
  if (isFirm)
    return objection(
      `it names ${nameAt(wanted)}, but builds on lines that ${nameAt(placement.of(astray))} wrote later in ${astray.diff.path}`,
    );
  const name = nameHolding(hunks, placed);
  return objection(
    `moving its lines to ${nameAt(wanted)} would break ${astray.diff.path} there${name ? `, because of ${name}` : ""}`,
  );
}

/** How a request that is met differs from what it asked. */
export function whyBent(request: EditRequest, placed: Placed, series: Series): Hindrance | undefined {
  const { hunks, wanted } = request;
  const astray = hunks.filter((hunk) => placed.placement.of(hunk) !== wanted);
  if (astray.length === 0) return undefined;
  const nameAt = (place: number) => shortId(series.idAt(place));
  const cause = findCause(request, placed);
  const [which, where] = [
    listOf(astray.map(({ label }) => label)),
    listOf(unique(astray.map((hunk) => nameAt(placed.placement.of(hunk))))),
  ];
  const why = cause ? `, as ${describeDependency(cause, series)}` : "";
  return { kind: "blocked", cause, reason: `its hunk ${which} ends up in ${where} and not in ${nameAt(wanted)}${why}` };
}
