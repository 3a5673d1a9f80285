interface Reasoned {
  reason: string;
  /** How sure the offline advisor is of it, from 0 to 1. */
  likelihood?: number | undefined;
}

/** A whole commit goes into an earlier one. */
export interface Fold extends Reasoned {
  kind: "fold";
  commit: string;
  into: string;
}

/** Some of a commit's hunks do. Each is named by what follows the dot in its id. */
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

export type Edit = Fold | Move | Drop | Reword;

/** Plain data, whoever wrote it. Every id is that of an original commit. */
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
  return edit.kind === "drop" ? edit.commits : [edit.commit];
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

/** "2", for the part "2a". */
export function wholeLabel(label: string): string {
  return label.replace(/\D+$/, "");
}

/** Several steps' edits as one plan: no target is itself folded, and a commit has only its last message. */
export function asOnePlan(edits: Plan): Plan {
  const finalTarget = finalTargets(edits);
  const messages = new Map(editsOf(edits, "reword").map((reword) => [reword.commit, reword]));
  return edits.flatMap((edit): Edit[] => {
    if (edit.kind === "reword")
      return messages.get(edit.commit) === edit && finalTarget(edit.commit) === edit.commit ? [edit] : [];
    return [edit.kind === "drop" ? edit : { ...edit, into: finalTarget(edit.into) }];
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
