import { cleanMessage } from "../messages/message.ts";
import { unique } from "../runtime/collections.ts";
import { shortId } from "../runtime/words.ts";
import type { Reorder, Split, Uncommit } from "./plan.ts";
import { commitsOf, type Drop, type Edit, editsOf, type Fold, type Move, type Reword, type Skip } from "./plan.ts";
import type { Scope } from "./scope.ts";
import { lookUp } from "./scope.ts";
import type { Selectable } from "./selectors.ts";
import { ALL, labelsOf, REST, select } from "./selectors.ts";

export interface Rejection extends Skip {
  line: number | undefined;
}

export interface Gated {
  accepted: Edit[];
  rejected: Rejection[];
}

/** Why one entry is turned down. */
class Fault extends Error {}

class Gate {
  private readonly scope: Scope;
  /** The commits that splits make, which other entries may name. */
  private readonly created: ReadonlySet<string>;
  /** What earlier entries have spoken for: commits, hunks, places and messages. */
  private readonly claimed = new Set<string>();
  private readonly targets = new Map<string, string>();
  private readonly splitMessages = new Map<string, string>();

  constructor(scope: Scope, created: ReadonlySet<string>) {
    this.scope = scope;
    this.created = created;
  }

  pass(edit: Edit): Edit[] {
    switch (edit.kind) {
      case "fold":
        return [this.fold(edit)];
      case "move":
        return this.move(edit);
      case "split":
        return [this.split(edit)];
      case "uncommit":
        return this.uncommit(edit);
      case "drop":
        return [this.drop(edit)];
      case "order":
        return [this.order(edit)];
      case "reword":
        return [this.reword(edit)];
    }
  }

  /** A commit that there is already. */
  private findOld(written: string, role = ""): string {
    if (this.created.has(written) && !this.scope.ids.includes(written))
      throw new Fault(`${written} is made by this plan, so give its hunks their places directly`);
    const found = lookUp(this.scope, written);
    if ("fault" in found) throw new Fault(role + found.fault);
    return found.id;
  }

  private find(written: string, role = ""): string {
    return this.created.has(written) ? written : this.findOld(written, role);
  }

  private claim(keys: readonly string[], clashing: readonly string[] = []): void {
    const taken = [...keys, ...clashing].find((key) => this.claimed.has(key));
    const [, commit = "", hunk = ""] = /^([@\w-]+)(\.\S+)?/.exec(taken ?? "") ?? [];
    if (taken) throw new Fault(`${shortId(commit)}${hunk} is repeated: an earlier entry names it`);
    for (const key of keys) this.claimed.add(key);
  }

  private target(commit: string, written: string): string {
    const into = this.find(written, "the target ");
    if (into === commit) throw new Fault(`${shortId(commit)} cannot be folded into itself`);
    return into;
  }

  /** Claims the hunks that selectors name, and gives their labels. */
  private take(commit: string, selectors: readonly string[], clashing: readonly string[]): string[] {
    const all = this.scope.hunksOf?.(commit) ?? [];
    const key = ({ label }: Selectable) => `${commit}.${label}`;
    const chosen = unique(
      selectors.flatMap((selector) => {
        if (selector === REST) return all.filter((hunk) => !this.claimed.has(key(hunk)));
        const found = select(all, selector);
        if (found.length > 0) return found;
        const what = selector.startsWith(":") ? `in ${selector.slice(1)}` : selector === ALL ? "at all" : selector;
        throw new Fault(`${shortId(commit)} has no hunk ${what}; \`ai-rebase hunks\` lists them`);
      }),
    );
    this.claim(chosen.map(key), clashing);
    this.claimed.add(`${commit} in part`);
    return labelsOf(chosen, all);
  }

  private fold({ kind, reason, ...written }: Fold): Fold {
    const commit = this.findOld(written.commit);
    const into = this.target(commit, written.into);
    for (let next = this.targets.get(into); next !== undefined; next = this.targets.get(next))
      if (next === commit) throw new Fault(`${shortId(commit)} and ${shortId(into)} are folded into each other`);
    this.claim([commit], [`${commit} moved`]);
    this.targets.set(commit, into);
    return { kind, commit, into, reason };
  }

  private move({ kind, reason, ...written }: Move): Move[] {
    const commit = this.findOld(written.commit);
    const into = this.target(commit, written.into);
    const hunks = this.take(commit, written.hunks, [commit]);
    this.claimed.add(`${commit} moved`);
    return hunks.length > 0 ? [{ kind, commit, hunks, into, reason }] : [];
  }

  /** Like an uncommit, it may take hunks from a commit whose others are folded. */
  private split({ kind, into, reason, ...written }: Split): Split {
    const commit = this.findOld(written.commit);
    const message = cleanMessage(written.message);
    if (message === "") throw new Fault("the new message is empty");
    if (this.scope.ids.includes(into) || (this.splitMessages.get(into) ?? message) !== message)
      throw new Fault(`another commit is named ${into} already`);
    const hunks = this.take(commit, written.hunks, [`${commit} dropped`]);
    if (hunks.length === 0) throw new Fault(`no hunk of ${shortId(commit)} is left for it`);
    this.splitMessages.set(into, message);
    return { kind, commit, hunks, into, message, reason };
  }

  private uncommit({ kind, reason, commit: written, hunks: selectors }: Uncommit): Uncommit[] {
    const has = (commit: string, selector: string) => select(this.scope.hunksOf?.(commit) ?? [], selector).length > 0;
    const unknown = written === "" && selectors.find((selector) => !this.scope.ids.some((id) => has(id, selector)));
    if (unknown) throw new Fault(`no commit of the branch changes ${unknown.slice(1)}`);
    return (written === "" ? this.scope.ids : [this.findOld(written)]).flatMap((commit) => {
      const own = written === "" ? selectors.filter((selector) => has(commit, selector)) : selectors;
      const hunks = own.length > 0 ? this.take(commit, own, [`${commit} dropped`]) : [];
      return hunks.length > 0 ? { kind, commit, hunks, reason } : [];
    });
  }

  private drop({ kind, reason, ...written }: Drop): Drop {
    const named = new Set(written.commits.map((id) => this.findOld(id)));
    const commits = this.scope.ids.filter((id) => named.has(id));
    this.claim(
      commits.flatMap((commit) => [commit, `${commit} dropped`]),
      commits.map((commit) => `${commit} in part`),
    );
    return { kind, commits, reason };
  }

  private order({ kind, reason, ...written }: Reorder): Reorder {
    const commits = written.commits.map((id) => this.find(id));
    const twice = commits.find((id, index) => commits.indexOf(id) < index);
    if (twice) throw new Fault(`${shortId(twice)} is in the order twice`);
    this.claim(commits.map((commit) => `${commit} place`));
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
export function gatePlan(edits: readonly (Edit & { line?: number })[], scope: Scope, most = Infinity): Gated {
  const gate = new Gate(scope, new Set(editsOf(edits, "split").map(({ into }) => into)));
  const passed = new Map<Edit, Edit[]>();
  const rejected: Rejection[] = [];
  const takesRest = (edit: Edit) => Number("hunks" in edit && edit.hunks.includes(REST));
  for (const edit of edits.toSorted((a, b) => takesRest(a) - takesRest(b))) {
    if (rejected.length >= most) break;
    try {
      const { likelihood } = edit;
      passed.set(
        edit,
        gate.pass(edit).map((each) => (likelihood === undefined ? each : { ...each, likelihood })),
      );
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
  const accepted = edits.flatMap((edit) => passed.get(edit) ?? []);
  return { accepted: accepted.sort((a, b) => positionOf(a) - positionOf(b)), rejected };
}
