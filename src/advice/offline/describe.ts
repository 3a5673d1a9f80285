// Reasons, in words that quote no file, so that they may be shown to a model.
import { sum } from "../../runtime/collections.ts";
import { count, shortId } from "../../runtime/words.ts";
import type { Link } from "./evidence.ts";
import type { Target } from "./ranking.ts";
import type { Share } from "./splitting.ts";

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

/** The strongest evidence that any of these hunks has. */
export function describeShares(shares: readonly Share[], target: Target): string {
  const links = shares.flatMap((share) =>
    share.kind === "placed" && share.by === "evidence" ? share.placing.link : [],
  );
  const [first] = links;
  if (!first) return `goes with the lines that need it in ${shortId(target.commit.id)}`;
  const most = (field: keyof Link) => links.reduce((highest, link) => Math.max(highest, link[field]), 0);
  const strongest = Object.fromEntries(
    (Object.keys(first) as (keyof Link)[]).map((field) => [field, most(field)]),
  ) as Link;
  return describeLink({ ...strongest, rewrittenLines: sum(links.map((link) => link.rewrittenLines)) }, target);
}
