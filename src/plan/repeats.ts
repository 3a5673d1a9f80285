import type { ParsedPlan } from "./parse.ts";

type Entries = Pick<ParsedPlan, "edits" | "series" | "notes">;

function atMost<T>(copies: number, entries: readonly T[], essenceOf: (entry: T) => unknown): T[] {
  const seen = new Map<string, number>();
  return entries.filter((entry) => {
    const key = JSON.stringify(essenceOf(entry));
    const earlier = seen.get(key) ?? 0;
    seen.set(key, earlier + 1);
    return earlier < copies;
  });
}

/** The second copy of an entry is kept, to be reported as a repeat. A third would only cost time. */
export function withoutRepeats({ edits, series, notes }: Entries): Entries {
  return {
    edits: atMost(2, edits, (edit) => ({ ...edit, line: 0, reason: "" })),
    series: atMost(2, series, ({ hunks }) => hunks),
    notes: atMost(1, notes, ({ commit, text }) => [commit, text]),
  };
}
