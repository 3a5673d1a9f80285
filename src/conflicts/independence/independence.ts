// The one test that every unattended merge must pass: neither side's change bears on the other's.

import type { Language } from "../../syntax/language.ts";
import type { Node } from "../../syntax/node.ts";
import { SIDES, type Side, type Three } from "../tree/sides.ts";
import { findContact } from "./contact.ts";
import type { Edit } from "./edits.ts";
import { editsOf } from "./edits.ts";
import { findImplicitUse, findUnusedImport } from "./implicit.ts";
import type { OtherChanges } from "./other-uses.ts";
import { findUseAcrossFiles } from "./other-uses.ts";
import { findOverlap } from "./overlap.ts";
import { findRelatedSetting } from "./settings.ts";
import { findUse } from "./uses.ts";

export interface Evidence {
  path: string;
  language: Language;
  /** The file as each version has it. */
  whole: Three<Node>;
  /** The file with all that git merged, so that the versions differ only in the hunks to be applied. */
  contested: Three<Node>;
  others: OtherChanges;
}

/** One side's own edits of the conflicted file, held against the other's. Each side has both parts in turn. */
export interface Meeting {
  path: string;
  language: Language;
  changes: readonly Edit[];
  uses: readonly Edit[];
  /** The same, within the hunks. */
  contested: Pick<Meeting, "changes" | "uses">;
  roots: Record<"ancestor" | "changer" | "user", Node>;
  /** What the changer changed in other files, and what the user wrote there. */
  others: OtherChanges[Side];
}

/** Git takes two raises of a count for one change, though each side made its own for its own additions. */
function raisesCount({ before, after }: Edit): boolean {
  return /^\d+$/.test(before?.text ?? "") && Number(after?.text) === Number(before?.text) + 1;
}

function findInterference({ path, language, whole, contested, others }: Evidence): string | undefined {
  const [own, inHunks] = [editsOf(whole, language), editsOf(contested, language)];
  const raised = own.both.find(raisesCount);
  if (raised && SIDES.every((side) => own[side].some(({ after }) => after)))
    return `each side raises the same number to ${raised.after?.text}`;
  const meet = (changer: Side, user: Side): Meeting => ({
    path,
    language,
    changes: own[changer],
    uses: own[user],
    contested: { changes: inHunks[changer], uses: inHunks[user] },
    roots: { ancestor: whole.ancestor, changer: whole[changer], user: whole[user] },
    others: { changed: others[changer].changed, written: others[user].written },
  });
  const meetings = [meet("onto", "replayed"), meet("replayed", "onto")];
  for (const find of [findUse, findUseAcrossFiles, findImplicitUse, findContact, findRelatedSetting])
    for (const meeting of meetings) {
      const reason = find(meeting);
      if (reason) return reason;
    }
  return findUnusedImport(path, whole.onto, own);
}

/** Why the sides are not independent, in words for the user. Undefined if they are. */
export function findDependence(evidence: Evidence): string | undefined {
  // Prose is not run, and the merge itself keeps its paragraphs and releases in order.
  if (evidence.language.isProse) return undefined;
  return findOverlap(evidence.path, evidence.language, evidence.contested) ?? findInterference(evidence);
}
