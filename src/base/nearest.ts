function editDistance(a: string, b: string): number {
  let above = Array.from({ length: b.length + 1 }, (_, column) => column);
  for (let line = 0; line < a.length; line++) {
    const row = [line + 1];
    for (let column = 0; column < b.length; column++) {
      const substitute = (above[column] ?? 0) + (a[line] === b[column] ? 0 : 1);
      row.push(Math.min(substitute, (above[column + 1] ?? 0) + 1, (row[column] ?? 0) + 1));
    }
    above = row;
  }
  return above[b.length] ?? 0;
}

/** "Did you mean …? " for the candidate closest to a mistyped word, or nothing when none is close. */
export function didYouMean(typed: string, candidates: readonly string[]): string {
  let best = { candidate: "", distance: Math.min(3, Math.ceil(typed.length / 2)) + 0.5 };
  for (const candidate of candidates) {
    const distance = editDistance(typed.toLowerCase(), candidate.toLowerCase());
    if (distance < best.distance) best = { candidate, distance };
  }
  return best.candidate ? `Did you mean ${best.candidate}? ` : "";
}
