import { shortId } from "../base/words.ts";
import { cleanMessage } from "./message.ts";
import type { Fixup, Reword, Skip } from "./plan.ts";

const SHORTEST_ID = 4;

/** The commits that a plan may name, oldest first. */
export interface Scope {
  ids: readonly string[];
  /** Other ids of the same commits, such as those they have after folding. */
  aliases?: ReadonlyMap<string, string>;
}

export interface Rejection extends Skip {
  line: number | undefined;
}

export interface Gated<T> {
  accepted: T[];
  rejected: Rejection[];
}

type Lookup = { id: string } | { fault: string };

export function lookUp({ ids, aliases = new Map() }: Scope, written: string): Lookup {
  const prefix = written.toLowerCase();
  if (prefix.length < SHORTEST_ID) return { fault: `${written} is too short to be a commit id` };
  const matches = new Set(ids.filter((id) => id.startsWith(prefix)));
  for (const [alias, id] of aliases) if (alias.startsWith(prefix)) matches.add(id);
  const [id] = matches;
  if (id === undefined) return { fault: `${written} is not a commit in the range` };
  return matches.size > 1 ? { fault: `${written} is ambiguous: it matches ${matches.size} commits` } : { id };
}

/** Judges each entry alone, so that one bad entry never costs a good one. `check` gives the entry or its fault. */
function gate<T extends Skip>(
  entries: readonly (T & { line?: number })[],
  scope: Scope,
  check: (entry: T, commit: string) => T | string,
): Gated<T> {
  const accepted = new Map<string, T>();
  const rejected: Rejection[] = [];
  for (const entry of entries) {
    const found = lookUp(scope, entry.commit);
    const commit = "id" in found ? found.id : entry.commit;
    const repeat = accepted.has(commit) ? `${shortId(commit)} is repeated: an earlier entry names it` : undefined;
    const verdict = "fault" in found ? found.fault : (repeat ?? check(entry, commit));
    if (typeof verdict === "string") rejected.push({ commit, reason: verdict, line: entry.line });
    else accepted.set(commit, verdict);
  }
  return { accepted: scope.ids.flatMap((id) => accepted.get(id) ?? []), rejected };
}

export function gateFixups(fixups: readonly Fixup[], scope: Scope): Gated<Fixup> {
  return gate(fixups, scope, ({ into, reason }, commit) => {
    const target = lookUp(scope, into);
    if ("fault" in target) return `the target ${target.fault}`;
    if (target.id === commit) return `${shortId(commit)} cannot be folded into itself`;
    if (scope.ids.indexOf(target.id) > scope.ids.indexOf(commit)) {
      return `the target ${shortId(target.id)} comes later; a commit folds only into an earlier one`;
    }
    return { commit, into: target.id, reason };
  });
}

export function gateRewords(rewords: readonly Reword[], scope: Scope): Gated<Reword> {
  return gate(rewords, scope, (reword, commit) => {
    const message = cleanMessage(reword.message);
    return message === "" ? "the new message is empty" : { commit, message, reason: reword.reason };
  });
}
