// Splits one correction's hunks among the commits that it corrects, and says of each how sure that is.

import { groupBy, sum, unique } from "../../runtime/collections.ts";
import type { Ranked } from "./hunk-ranking.ts";
import { isFirmlyTied, tiesIn } from "./ties.ts";

/**
 * How much it takes to move a hunk.
 * - `correction`: its commit corrects something, so only what is clearly new work stays.
 * - `staged`: nobody said so, and a hunk moves only on evidence of its own.
 * - `all`: every hunk must have a target.
 */
export type Boldness = "correction" | "staged" | "all";

export interface RankedHunk {
  /** The same value for the hunks of one file. */
  file: unknown;
  size: number;
  ranking: readonly Ranked[];
}

export interface Placing {
  kind: "placed";
  option: Ranked;
  likelihood: number;
  isSure: boolean;
}

export type Share = Placing | { kind: "left"; why: "new-work" | "unclear" };

const SURE = 0.65;
/** Enough for a commit whose lines alone a hunk is put beside, and for offering a staged hunk. */
const LIKELY = 0.3;

/** Authors often name their last commit out of habit, and the fit has learnt that. Whose lines they are comes first. */
function findOwner(ranking: readonly Ranked[]): Ranked | undefined {
  return ranking.find(
    ({ features, likelihood }) =>
      features.rewrittenShare === 1 || (features.touches === 1 && features.changesBase === 0 && likelihood >= LIKELY),
  );
}

function shareAlone({ ranking }: RankedHunk, boldness: Boldness): Share {
  const owner = findOwner(ranking);
  const tied = ranking.filter(({ features }) => tiesIn(features).length > 0);
  const firm = tied.filter(({ features }) => isFirmlyTied(features));
  const option = owner ?? (boldness === "staged" ? firm[0] : undefined) ?? tied[0] ?? ranking[0];
  if (!option) return { kind: "left", why: "unclear" };
  const placed = (likelihood: number, isSure: boolean): Share => ({ kind: "placed", option, likelihood, isSure });
  if (boldness === "all") return placed(option.likelihood, true);
  if (owner) return placed(Math.max(SURE, option.likelihood), true);

  const { features, likelihood, belonging } = option;
  const why = features.isAddition > 0 ? "new-work" : "unclear";
  if (boldness === "staged") {
    if (firm.length === 0 && belonging * likelihood < LIKELY) return { kind: "left", why };
    return placed(belonging * likelihood, firm.length > 0 && likelihood >= SURE);
  }
  const hasNoPlace = tied.every((each) => tiesIn(each.features).every((tie) => tie === "sharesWords"));
  if (why === "new-work" && hasNoPlace) return { kind: "left", why };
  return tied.length > 0 ? placed(likelihood, likelihood >= SURE) : placed(belonging * likelihood, false);
}

interface Shared extends RankedHunk {
  share: Share;
}

const isSure = ({ share }: Shared) => share.kind === "placed" && share.isSure;
const targetsOf = (hunks: readonly Shared[]) =>
  unique(hunks.flatMap(({ share }) => (share.kind === "placed" ? share.option.target : [])));

/** A correction leaves no remnant for a doubtful hunk, where its sure hunks agree and are most of it. */
function followSiblings(hunks: readonly Shared[]): Share[] {
  const placed = hunks.filter(({ share }) => share.kind === "placed");
  const sure = placed.filter(isSure);
  const agreed = targetsOf(sure);
  const inFile = new Map([...groupBy(sure, ({ file }) => file)].map(([file, own]) => [file, targetsOf(own)]));
  const sizeOf = (some: readonly Shared[]) => sum(some.map(({ size }) => size));
  const hasRival = placed.some(
    ({ share }) =>
      share.kind === "placed" && !agreed.includes(share.option.target) && tiesIn(share.option.features).length > 0,
  );
  const isOutweighed = agreed.length === 1 && hasRival && sizeOf(sure) < sizeOf(placed) / 2;
  return hunks.map(({ share, ranking, file }) => {
    if (share.kind === "left") return share;
    if (isOutweighed) return { ...share, isSure: false };
    if (share.isSure) return share;
    const [only, ...others] = agreed.length === 1 ? agreed : (inFile.get(file) ?? []);
    const option = others.length === 0 ? ranking.find(({ target }) => target === only) : undefined;
    if (!option || (agreed.length > 1 && option !== share.option)) return share;
    return { kind: "placed", option, likelihood: Math.max(SURE, option.likelihood), isSure: true };
  });
}

/** A share for each hunk, in the order given. */
export function splitByTarget(hunks: readonly RankedHunk[], boldness: Boldness): Share[] {
  const alone = hunks.map((hunk) => ({ ...hunk, share: shareAlone(hunk, boldness) }));
  return boldness === "correction" ? followSiblings(alone) : alone.map(({ share }) => share);
}
