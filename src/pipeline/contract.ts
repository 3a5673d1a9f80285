import type { FoldLevel } from "../advice/advisor.ts";
import type { GrantFiles } from "../advice/model/file-requests.ts";
import type { Branch } from "../branches/branch.ts";
import type { Entry, History } from "../branches/history.ts";
import type { Hunk } from "../hunks/hunk.ts";
import type { Finding } from "../inspect/findings.ts";
import type { ModelAccess } from "../model/model.ts";
import type { Edit, Fold, Note, Phase, Plan, Reword, Skip } from "../plan/plan.ts";
import type { Broken, Rehearsal, Transfer } from "../rewrite/rehearse.ts";
import type { Rules } from "../rewrite/requests.ts";
import type { Workspace } from "../rewrite/workspace.ts";
import type { Cache } from "../store/cache.ts";
import type { VerifySettings } from "../verify/verifier.ts";

export interface PlanFile {
  name: string;
  bytes: Buffer;
}

/** What every command that rewrites a branch in place is told. */
export interface RewriteOptions {
  upstream: string | undefined;
  root: boolean;
  /** The branches below and above are rewritten too. */
  stack: boolean;
  /** Rehearse and show, but change nothing. */
  preview: boolean;
  /** The user asked only to be shown, so a detached HEAD will do. */
  readOnly: boolean;
  level: FoldLevel;
  force: boolean;
  sign: boolean;
  hooks: boolean;
  planFile: PlanFile | undefined;
  /** That plan applies as written, or not at all. */
  exact: boolean;
  /** Undefined selects the offline advisor. */
  model: ModelAccess | undefined;
  instructions: readonly string[];
  verify: VerifySettings | undefined;
  cache: Cache;
}

export interface TidyOptions extends RewriteOptions {
  phases: readonly Phase[];
  split: boolean;
  flatten: boolean;
}

/** One phase, rehearsed and ready to be judged. */
export interface Proposal {
  phase: Phase;
  workspace: Workspace;
  rehearsal: Rehearsal;
  /** Likely, and not in the rehearsal. */
  offered: Edit[];
  /** The hunks of the staged work that it leaves uncommitted. */
  staying: Hunk[];
  skipped: Skip[];
  notes: Note[];
  /** Messages that the user wrote while editing the folds. They follow in a step of their own. */
  later: Reword[];
}

export interface AuthorQuestion {
  workspace: Workspace;
  entry: Entry;
  reason: string;
  /** The commits that it may be folded into. */
  targets: History;
  /** A message that they wrote, and the hook turned down. */
  draft: string | undefined;
  /** How many commits are still to be asked about, this one included. */
  left: number;
}

export type AuthorAnswer = Fold | Reword | "skip" | "stop";

export interface Reviewing {
  /** Those that a plan of the user's own is held to. */
  rules: Rules;
  /** The proposal is such a plan already. */
  isEdited: boolean;
}

export type ReviewAnswer =
  | { kind: "apply" }
  | { kind: "decline" }
  /** A part of the plan that was shown. */
  | { kind: "choose"; plan: Plan }
  | { kind: "edit"; plan: Plan };

export interface TidyUi {
  showBranch(branch: Branch): void;
  showProposal(proposal: Proposal): void;
  /** Only what moves. */
  showMoves(proposal: Proposal): void;
  review(proposal: Proposal, reviewing: Reviewing): Promise<ReviewAnswer>;
  showFlattening(before: History, after: History): void;
  confirmFlattening(): Promise<boolean>;
  /** For a plan that is taken as a whole or not at all. */
  confirmPlan(): Promise<boolean>;
  askAuthor(question: AuthorQuestion): Promise<AuthorAnswer>;
  /** These say no where there is nobody to ask. */
  offerToFinish(commits: number): Promise<boolean>;
  offerFlattening(): Promise<boolean>;
  offerToCarry(children: readonly string[]): Promise<boolean>;
  grantFiles: GrantFiles;
}

export interface TidyResult {
  branch: Branch;
  advisor: string;
  /** What was applied, or in a preview what would be. */
  plan: Edit[];
  /** Likely, and not applied. */
  offered: Edit[];
  transfers: Transfer[];
  uncommitted: Transfer[];
  broken: Broken[];
  emptied: string[];
  skipped: Skip[];
  notes: Note[];
  /** What `check` says of `history`. */
  findings: Finding[];
  /** The merges that were taken out. */
  flattened: string[];
  history: History;
  /** Where each branch that moved is now. */
  moved: Map<string, string>;
  backup: string | undefined;
  /** The arguments of the `git push` that would publish the result. */
  push?: string[] | undefined;
}
