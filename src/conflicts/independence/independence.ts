// The one test that every unattended merge must pass: neither side's change bears on the other's.
import type { Language } from "../../syntax/language.ts";
import type { Node } from "../../syntax/node.ts";
import type { Three } from "../tree/sides.ts";
import { findOverlap } from "./overlap.ts";
import { findUse, type OtherChanges } from "./uses.ts";

export interface Evidence {
  path: string;
  language: Language;
  /** The file as each version has it. */
  whole: Three<Node>;
  /** The file with all that git merged, so that the versions differ only in the hunks to be applied. */
  contested: Three<Node>;
  others: OtherChanges;
}

/** Why the sides are not independent, in words for the user. Undefined if they are. */
export function findDependence(evidence: Evidence): string | undefined {
  return findUse(evidence) ?? findOverlap(evidence.path, evidence.language, evidence.contested);
}
