import leven from "leven";

/** "Did you mean …? " for the candidate closest to a mistyped word, or nothing when none is close. */
export function didYouMean(typed: string, candidates: readonly string[]): string {
  let best = { candidate: "", distance: Math.min(3, Math.ceil(typed.length / 2)) + 0.5 };
  for (const candidate of candidates) {
    const distance = leven(typed.toLowerCase(), candidate.toLowerCase());
    if (distance < best.distance) best = { candidate, distance };
  }
  return best.candidate ? `Did you mean ${best.candidate}? ` : "";
}
