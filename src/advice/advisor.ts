import type { History } from "../branches/history.ts";
import type { BranchHunks } from "../hunks/branch-hunks.ts";
import { type Edit, type Note, type Plan, phaseOf, type Reword, type Skip } from "../plan/plan.ts";

/** Suggestions are not trusted: they have yet to pass the gate and a rehearsal. */
export interface Advice {
  edits: Edit[];
  /** Likely, but not sure enough for the level that was asked for. Any of them can be added to `edits`. */
  offered?: Edit[];
  /** Commits that the advisor looked at and left, with why. */
  skipped: Skip[];
  notes?: readonly Note[];
  /** Gives other advice in the light of what came of this, or undefined to stand by it. */
  revise?: ((objections: readonly Objection[]) => Promise<Advice | undefined>) | undefined;
}

/** Something wrong with the outcome for one commit, in a sentence that quotes nothing from the repository. */
export interface Objection {
  commit: string;
  text: string;
}

export interface HookRejection extends Reword {
  output: string;
}

export const FOLD_LEVELS = ["sure", "likely"] as const;

/** How sure a suggestion has to be, to be applied without being ticked. */
export type FoldLevel = (typeof FOLD_LEVELS)[number];

export interface FixupRequest {
  level: FoldLevel;
  history: History;
  lines(): Promise<BranchHunks>;
  /** False asks for whole commits only. */
  split: boolean;
  /** The last commit is the user's staged work, and nothing else is to move. */
  staged: boolean;
  /** Commits that must stay as they are, each with the branch that it belongs to. */
  frozen?: ReadonlyMap<string, string>;
}

export interface Advisor {
  readonly name: string;
  suggestFixups(request: FixupRequest): Promise<Advice>;
  /** `unfolded` is what the folding before it had to leave. */
  suggestRewords(history: History, unfolded: readonly Skip[]): Promise<Advice>;
  /** A second try at messages that the commit-msg hook turned down. */
  reviseRewords?(history: History, rejections: readonly HookRejection[]): Promise<Reword[]>;
}

export function planAdvisor(plan: Plan, notes: readonly Note[]): Advisor {
  return {
    name: "plan",
    suggestFixups: async () => ({ edits: plan.filter((edit) => phaseOf(edit) === "fixups"), skipped: [] }),
    suggestRewords: async () => ({ edits: plan.filter((edit) => phaseOf(edit) === "rewords"), skipped: [], notes }),
  };
}
