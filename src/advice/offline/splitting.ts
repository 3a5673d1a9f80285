// Shares one correction's hunks out among the commits that it corrects.

import { declarationsIn } from "../../hunks/dependencies.ts";
import { type Hunk, textOf } from "../../hunks/hunk.ts";
import type { Placement } from "../../hunks/placement.ts";
import { unique } from "../../runtime/collections.ts";
import type { Weighed } from "./evidence.ts";
import { type Placing, rankHunks } from "./hunk-ranking.ts";
import type { Candidate } from "./ranking.ts";
import { isTied } from "./verdict.ts";

/**
 * How much it takes to move a hunk.
 * - `correction`: its author said that it corrects something, so only what is clearly new work stays.
 * - `staged`: nobody said so, and a hunk moves only on evidence of its own file or its own words.
 * - `all`: every hunk must have a home.
 */
export type Boldness = "correction" | "staged" | "all";

export type Share =
  { kind: "placed"; placing: Placing; by: "evidence" | "siblings" } | { kind: "left"; why: "new-work" | "unclear" };

/** An addition this long, with no tie to any commit, is work of its own. */
const NEW_WORK_LINES = 20;
/** Below this likelihood, the best target is only a guess. */
const LIKELY = 0.25;
/** Where its siblings go to several places, a hunk has to be surer of its own. */
const LIKELY_AMONG_SEVERAL = 0.4;

/** A hunk that touches no line of its target has to be surer. */
const SURE = 0.5;

function isNewWork(hunk: Hunk): boolean {
  const added = (hunk.change?.newCount ?? 0) - (hunk.change?.oldCount ?? 0);
  return added > NEW_WORK_LINES || (hunk.kind === "create" && declarationsIn(textOf(hunk, "added")).length > 0);
}

function shareAlone(hunk: Hunk, [best, ...others]: readonly Placing[], boldness: Boldness): Share | undefined {
  if (!best) return { kind: "left", why: "unclear" };
  if (boldness === "all") return { kind: "placed", placing: best, by: "evidence" };
  const isEvident = ({ link }: Placing) =>
    hunk.kind === "create" && isNewWork(hunk) ? link.pairedFiles + link.coinedNames > 0 : isTied(link);
  if (![best, ...others].some(isEvident)) return isNewWork(hunk) ? { kind: "left", why: "new-work" } : undefined;
  const isSure = best.link.touchingEdits > 0 ? best.likelihood >= LIKELY : best.likelihood >= SURE && isEvident(best);
  return isSure ? { kind: "placed", placing: best, by: "evidence" } : undefined;
}

/** Follows the other hunks of its file or, failing those, of the commit, if they all go to one place. */
function followSiblings(
  hunk: Hunk,
  ranking: readonly Placing[],
  placed: readonly (readonly [Hunk, Placing])[],
  boldness: Boldness,
): Share {
  const inFile = placed.filter(([other]) => other.diff === hunk.diff);
  const siblings = inFile.length > 0 || boldness === "staged" ? inFile : placed;
  const targets = unique(siblings.map(([, { target }]) => target));
  const placing = ranking.find(({ target }) => targets.includes(target));
  const [best] = ranking;
  if (placing && targets.length === 1) return { kind: "placed", placing, by: "siblings" };
  const isLikely =
    best &&
    ranking.some(({ link }) => isTied(link)) &&
    best.likelihood >= (targets.length > 1 ? LIKELY_AMONG_SEVERAL : LIKELY);
  return isLikely && (boldness !== "staged" || isTied(best.link))
    ? { kind: "placed", placing: best, by: "evidence" }
    : { kind: "left", why: "unclear" };
}

export function splitByTarget(
  weighed: readonly Weighed[],
  candidates: readonly Candidate[],
  placement: Placement,
  boldness: Boldness,
): Map<Hunk, Share> {
  const rankings = rankHunks(weighed, candidates, placement);
  const alone = new Map([...rankings].map(([hunk, ranking]) => [hunk, shareAlone(hunk, ranking, boldness)]));
  const placed = [...alone].flatMap(([hunk, share]) =>
    share?.kind === "placed" ? [[hunk, share.placing] as const] : [],
  );
  return new Map(
    [...alone].map(([hunk, share]) => [
      hunk,
      share ?? followSiblings(hunk, rankings.get(hunk) ?? [], placed, boldness),
    ]),
  );
}
