import { isNewCommit } from "./plan.ts";
import type { Selectable } from "./selectors.ts";

const SHORTEST_ID = 4;

/** The commits that a plan may name, oldest first. */
export interface Scope {
  ids: readonly string[];
  /** Other ids of the same commits, such as those they have after folding. */
  aliases?: ReadonlyMap<string, string>;
  /** What other names, such as HEAD~2, stand for. */
  names?: ReadonlyMap<string, string>;
  /** The smallest parts of a commit's hunks. */
  hunksOf?: (commit: string) => readonly Selectable[];
}

type Lookup = { id: string } | { fault: string };

export function lookUp({ ids, aliases = new Map(), names }: Scope, written: string): Lookup {
  if (isNewCommit(written))
    return ids.includes(written) ? { id: written } : { fault: `no SPLIT makes a commit ${written}` };
  const named = names?.get(written);
  if (named) {
    const id = aliases.get(named) ?? named;
    return ids.includes(id) ? { id } : { fault: `${written} is not a commit in the range` };
  }
  const prefix = written.toLowerCase();
  if (prefix.length < SHORTEST_ID) return { fault: `${written} is too short to be a commit id` };
  const matches = new Set(ids.filter((id) => id.startsWith(prefix)));
  for (const [alias, id] of aliases) if (alias.startsWith(prefix)) matches.add(id);
  const [id] = matches;
  if (id === undefined) return { fault: `${written} is not a commit in the range` };
  return matches.size > 1 ? { fault: `${written} is ambiguous: it matches ${matches.size} commits` } : { id };
}
