// Reasons, in words that quote no file, so that they may be shown to a model.
import { groupBy, sum } from "../../runtime/collections.ts";
import { count, shortId } from "../../runtime/words.ts";
import type { Link } from "./evidence.ts";
import type { Target } from "./ranking.ts";
import type { Tie } from "./ties.ts";

export const LEFT_BECAUSE = {
  untied: "it reads like a correction, but too little ties it to an earlier commit",
  unclear: "has no clear place in an earlier commit",
  "new-work": "is new work, whatever the subject says",
};

export function describeLink(link: Link, { commit }: Pick<Target, "commit">): string {
  const id = shortId(commit.id);
  if (link.rewrittenLines > 0) return `rewrites ${count(link.rewrittenLines, "line")} added by ${id}`;
  if (link.touchingEdits > 0) return `edits right beside lines changed by ${id}`;
  if (link.nearness > 0) return `edits near lines changed by ${id}`;
  if (link.sharedFiles > 0) return `shares ${count(link.sharedFiles, "file")} with ${id}`;
  if (link.pairedFiles > 0) return `edits the test or source that goes with a file of ${id}`;
  if (link.coinedNames > 0) return `uses ${count(Math.ceil(link.coinedNames), "name")} introduced by ${id}`;
  return link.names + link.mentions + link.subjectWords > 0 ? `shares rare words with ${id}` : `comes soon after ${id}`;
}

/** What ties one hunk to its target. */
export interface Grounds {
  /** The strongest first. */
  ties: readonly Tie[];
  rewrittenLines: number;
}

const PHRASES: Record<Tie, (id: string, lines: number) => string> = {
  rewrites: (id, lines) => `rewrites ${count(lines, "line")} added by ${id}`,
  supplies: (id) => `defines or imports a name used by ${id}`,
  removesOrphan: (id) => `removes a name whose use was removed by ${id}`,
  adjoins: (id) => `edits right beside lines changed by ${id}`,
  inItsFile: (id) => `edits a file added by ${id}`,
  redoes: (id) => `changes again what was changed by ${id}`,
  addsPairedFile: (id) => `adds the test or source that goes with a file of ${id}`,
  usesDefinition: (id) => `uses a name introduced by ${id}`,
  namedBySibling: (id) => `changes the same name as a correction of ${id}`,
  near: (id) => `edits near lines changed by ${id}`,
  pairedFile: (id) => `edits the test or source that goes with a file of ${id}`,
  coinedNames: (id) => `shares a rare name with ${id}`,
  sharesFile: (id) => `shares a file with ${id}`,
  sharesWords: (id) => `shares rare words with ${id}`,
};

const MOST_CLAUSES = 2;

/** One reason if it is true of every hunk. Otherwise each part of it says how many hunks it speaks for. */
export function describeHunks(hunks: readonly Grounds[], { commit }: Pick<Target, "commit">): string {
  const id = shortId(commit.id);
  const lines = sum(hunks.map(({ rewrittenLines }) => rewrittenLines));
  const strengths = Object.keys(PHRASES) as Tie[];
  const byTie = groupBy(hunks, ({ ties }) => ties[0]);
  const clauses = strengths.filter((tie) => byTie.has(tie)).slice(0, MOST_CLAUSES);
  const [first] = clauses;
  if (!first) return `has no tie of its own, and ${id} is its likeliest place`;
  if (byTie.size === 1) return PHRASES[first](id, lines);
  const sizes = clauses.map((tie) => byTie.get(tie)?.length ?? 0);
  const parts = clauses.map((tie, index) => `${PHRASES[tie](id, lines)} (${count(sizes[index] ?? 0, "hunk")})`);
  const rest = hunks.length - sum(sizes);
  return [...parts, ...(rest > 0 ? [`takes ${count(rest, "other hunk")} along`] : [])].join("; ");
}
