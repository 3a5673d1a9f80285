import { cleanMessage } from "../messages/message.ts";
import { shortId } from "../runtime/words.ts";
import { commitsOf, type Drop, type Edit, type Fold, type Move, type Reword, type Skip } from "./plan.ts";

const SHORTEST_ID = 4;

/** The commits that a plan may name, oldest first. */
export interface Scope {
  ids: readonly string[];
  /** Other ids of the same commits, such as those they have after folding. */
  aliases?: ReadonlyMap<string, string>;
  /** The labels of the smallest parts of a commit's hunk; none if it has no such hunk. */
  partsOf?: (commit: string, label: string) => string[];
}

export interface Rejection extends Skip {
  line: number | undefined;
}

export interface Gated {
  accepted: Edit[];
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

/** Why one entry is turned down. */
class Fault extends Error {}

class Gate {
  private readonly scope: Scope;
  /** What earlier entries have spoken for: commits, hunks and messages. */
  private readonly claimed = new Set<string>();

  constructor(scope: Scope) {
    this.scope = scope;
  }

  pass(edit: Edit): Edit {
    switch (edit.kind) {
      case "fold":
        return this.fold(edit);
      case "move":
        return this.move(edit);
      case "drop":
        return this.drop(edit);
      case "reword":
        return this.reword(edit);
    }
  }

  private find(written: string, role = ""): string {
    const found = lookUp(this.scope, written);
    if ("fault" in found) throw new Fault(role + found.fault);
    return found.id;
  }

  private claim(keys: readonly string[], clashing: readonly string[] = []): void {
    const taken = [...keys, ...clashing].find((key) => this.claimed.has(key));
    const [, commit = "", hunk = ""] = /^(\w+)(\.\w+)?/.exec(taken ?? "") ?? [];
    if (taken) throw new Fault(`${shortId(commit)}${hunk} is repeated: an earlier entry names it`);
    for (const key of keys) this.claimed.add(key);
  }

  private target(commit: string, written: string): string {
    const into = this.find(written, "the target ");
    if (into === commit) throw new Fault(`${shortId(commit)} cannot be folded into itself`);
    if (this.scope.ids.indexOf(into) > this.scope.ids.indexOf(commit))
      throw new Fault(`the target ${shortId(into)} comes later; a commit folds only into an earlier one`);
    return into;
  }

  private fold({ kind, reason, ...written }: Fold): Fold {
    const commit = this.find(written.commit);
    const into = this.target(commit, written.into);
    this.claim([commit], [`${commit} in part`]);
    return { kind, commit, into, reason };
  }

  private move({ kind, reason, ...written }: Move): Move {
    const commit = this.find(written.commit);
    const into = this.target(commit, written.into);
    const hunks = [...new Set(written.hunks)];
    const parts = hunks.flatMap((label) => {
      const found = this.scope.partsOf?.(commit, label) ?? [];
      if (found.length === 0)
        throw new Fault(`${shortId(commit)} has no hunk ${label}; \`ai-rebase hunks\` lists them`);
      return found.map((part) => `${commit}.${part}`);
    });
    this.claim(parts, [commit]);
    this.claimed.add(`${commit} in part`);
    return { kind, commit, hunks, into, reason };
  }

  private drop({ kind, reason, ...written }: Drop): Drop {
    const named = new Set(written.commits.map((id) => this.find(id)));
    const commits = this.scope.ids.filter((id) => named.has(id));
    this.claim(
      commits,
      commits.map((commit) => `${commit} in part`),
    );
    return { kind, commits, reason };
  }

  private reword({ kind, reason, ...written }: Reword): Reword {
    const commit = this.find(written.commit);
    const message = cleanMessage(written.message);
    if (message === "") throw new Fault("the new message is empty");
    this.claim([`${commit} message`]);
    return { kind, commit, message, reason };
  }
}

/** Judges each entry alone, so that one bad entry never costs a good one. The rest come in the order of history. */
export function gatePlan(edits: readonly (Edit & { line?: number })[], scope: Scope): Gated {
  const gate = new Gate(scope);
  const accepted: Edit[] = [];
  const rejected: Rejection[] = [];
  for (const edit of edits) {
    try {
      accepted.push({ ...gate.pass(edit), ...(edit.likelihood !== undefined && { likelihood: edit.likelihood }) });
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      const [written = ""] = commitsOf(edit);
      const found = lookUp(scope, written);
      rejected.push({
        commit: "id" in found ? found.id : written,
        kind: "invalid",
        reason: error.message,
        line: edit.line,
      });
    }
  }
  const positions = new Map(scope.ids.map((id, position) => [id, position]));
  const positionOf = (edit: Edit) => positions.get(commitsOf(edit).at(-1) ?? "") ?? 0;
  return { accepted: accepted.sort((a, b) => positionOf(a) - positionOf(b)), rejected };
}
