interface Reasoned {
  reason: string;
  /** How sure the offline advisor is of it, from 0 to 1. */
  likelihood?: number | undefined;
}

/** A whole commit goes into another. */
export interface Fold extends Reasoned {
  kind: "fold";
  commit: string;
  into: string;
}

/** Some of a commit's hunks do. Each is named by what follows the dot in its id, or before the gate by a selector. */
export interface Move extends Reasoned {
  kind: "move";
  commit: string;
  hunks: string[];
  into: string;
}

/** Commits that together change nothing, oldest first. */
export interface Drop extends Reasoned {
  kind: "drop";
  commits: string[];
}

/** These commits fill the places that they hold now, in this order. */
export interface Reorder extends Reasoned {
  kind: "order";
  commits: string[];
}

/** Some hunks become a new commit, right after the one that they leave. Several splits may make one commit. */
export interface Split extends Reasoned {
  kind: "split";
  commit: string;
  hunks: string[];
  /** The new commit's id in the plan, such as "@codec". */
  into: string;
  message: string;
}

/** Some hunks leave the history, and stay in the work tree. */
export interface Uncommit extends Reasoned {
  kind: "uncommit";
  /** Before the gate, "" stands for every commit. */
  commit: string;
  hunks: string[];
}

export interface Reword extends Reasoned {
  kind: "reword";
  commit: string;
  message: string;
}

/** A warning for the author. It changes nothing. */
export interface Note {
  commit: string;
  text: string;
}

export type Edit = Fold | Move | Drop | Reorder | Split | Uncommit | Reword;

/** Plain data, whoever wrote it. Every id is that of an original commit, or names one that a split makes. */
export type Plan = readonly Edit[];

/** Phase 1 changes which commit has which lines, and phase 2 the messages. */
export type Phase = "fixups" | "rewords";

export type SkipKind =
  /** The entry names something that is not there, or cannot be. */
  | "invalid"
  /** It reads like a correction, but its place is not clear. */
  | "unclear"
  | "new-work"
  /** It would cross a merge, which --flatten would take out. */
  | "merge"
  /** It would change a commit of the parent branch, which takes --stack. */
  | "parent"
  /** Its lines cannot go where they belong. */
  | "blocked"
  /** Its message needs writing, or was turned down. */
  | "message";

/** A commit that was left as it is, and why. */
export interface Skip {
  commit: string;
  kind: SkipKind;
  reason: string;
}

export function editsOf<Kind extends Edit["kind"], T extends Edit>(
  plan: readonly T[],
  kind: Kind,
): Extract<T, { kind: Kind }>[] {
  return plan.filter((edit): edit is Extract<T, { kind: Kind }> => edit.kind === kind);
}

export function phaseOf({ kind }: Edit): Phase {
  return kind === "reword" ? "rewords" : "fixups";
}

/** The commits that an edit changes or takes away, its target aside. */
export function commitsOf(edit: Edit): string[] {
  return "commits" in edit ? edit.commits : [edit.commit];
}

/** Gives, for any commit, the one that it ends up in: itself, unless it is folded. */
export function finalTargets(plan: Plan): (commit: string) => string {
  const targets = new Map(editsOf(plan, "fold").map(({ commit, into }) => [commit, into]));
  return (commit) => {
    let into = commit;
    for (let next = targets.get(into); next !== undefined; next = targets.get(into)) into = next;
    return into;
  };
}

export function isNewCommit(id: string): boolean {
  return id.startsWith("@") && /^@[\w-]+$/.test(id);
}

/** "2", for the part "2a" or the line "2/5". */
export function wholeLabel(label: string): string {
  return label.replace(/([a-z]+|\/\d+)$/, "");
}

/** Several steps' edits as one plan: no target is itself folded, and a commit has only its last message. */
export function asOnePlan(edits: Plan): Plan {
  const finalTarget = finalTargets(edits);
  const messages = new Map(editsOf(edits, "reword").map((reword) => [reword.commit, reword]));
  return edits.flatMap((edit): Edit[] => {
    if (edit.kind === "reword")
      return messages.get(edit.commit) === edit && finalTarget(edit.commit) === edit.commit ? [edit] : [];
    return ["into" in edit ? { ...edit, into: finalTarget(edit.into) } : edit];
  });
}

/** Whether two plans do the same, whatever their reasons and the order of their entries. */
export function isSamePlan(a: Plan, b: Plan): boolean {
  const gist = (plan: Plan) =>
    plan
      .map(({ reason: _reason, likelihood: _likelihood, ...rest }) => JSON.stringify(Object.entries(rest).sort()))
      .sort()
      .join();
  return gist(a) === gist(b);
}
