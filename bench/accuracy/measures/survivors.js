/**
 * For each `{ date, subject }` before a rewrite, the commit that it became, or undefined if it is gone. A rewrite keeps
 * the author's date. Where several commits have one date, an unchanged subject has the first claim.
 */
export function findSurvivors(before, after) {
  const unclaimed = new Set(after);
  const claim = (isMatch) => {
    const match = [...unclaimed].find(isMatch);
    unclaimed.delete(match);
    return match;
  };
  return before
    .map(({ date, subject }) => claim((commit) => commit.date === date && commit.subject === subject))
    .map((same, index) => same ?? claim(({ date }) => date === before[index].date));
}
