/** The parents of each commit that the base lacks. */
export type Graph = ReadonlyMap<string, readonly string[]>;

export interface StraightLine {
  /** Oldest first. */
  ids: string[];
  /** The commit that they sit on: `stop`, or else one that the base has. */
  start: string;
}

/** The commits from `tip` down to `stop` or the base. Undefined if a merge or a root is on the way. */
export function straightLine(graph: Graph, tip: string, stop?: string): StraightLine | undefined {
  const ids: string[] = [];
  let start = tip;
  while (start !== stop && graph.has(start)) {
    const [parent, second] = graph.get(start) ?? [];
    if (!parent || second) return undefined;
    ids.push(start);
    start = parent;
  }
  return { ids: ids.reverse(), start };
}
