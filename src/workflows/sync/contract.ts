import type { ConflictUi, OpenConflict } from "../../conflicts/contract.ts";
import type { Labels } from "../../conflicts/text/hunks.ts";
import type { ModelAccess } from "../../model/model.ts";
import type { Cache } from "../../store/cache.ts";
import type { VerifySettings } from "../../verify/verifier.ts";
import type { SyncPlan } from "./planning/plan.ts";
import type { Broken, EditedLine, SyncState } from "./state.ts";

export type MergeHandling = "keep" | "flatten";

export interface SyncOptions {
  base: string | undefined;
  parent: string | undefined;
  fetch: boolean;
  /** Nothing will be moved, so a detached HEAD will do. */
  readOnly?: boolean;
  force: boolean;
  /** Undefined asks. */
  push: boolean | undefined;
  /** Undefined asks. */
  merges: MergeHandling | undefined;
  resolve: boolean;
  /** Take proposals unasked, provided that `verify` then passes. */
  acceptVerified: boolean;
  sign: boolean;
  hooks: boolean;
  model: ModelAccess | undefined;
  verify: VerifySettings | undefined;
  cache: Cache;
}

export interface SyncUi {
  showPlan(plan: SyncPlan): void;
  confirm(plan: SyncPlan): Promise<boolean>;
  askAboutMerges(branch: string): Promise<MergeHandling>;
  showResult(state: SyncState): void;
  /** `despite` names the broken branches that made a push which was asked for wait for another yes. */
  confirmPush(pushes: readonly string[][], despite: readonly string[]): Promise<boolean>;
  /** Undefined if nobody can be asked. */
  confirmFix:
    | ((branch: string, broken: readonly Broken[], lines: readonly EditedLine[]) => Promise<boolean>)
    | undefined;
  /** After a verification that failed too late to stop the branches from moving. */
  offerUndo(problem: string): Promise<boolean>;
  conflicts: ConflictUi | undefined;
}

/** Why --accept-verified left a branch's proposals to the user. */
export interface Unaccepted {
  reason: string;
  /** The end of what the failing command printed. */
  output?: string | undefined;
}

export interface Pause {
  branch: string;
  commit: { id: string; subject: string };
  labels: Labels;
  conflicts: (OpenConflict & { lines: number[] })[];
  unaccepted: Unaccepted | undefined;
  /** Where the user's uncommitted work is meanwhile. */
  stash: string | undefined;
}

export type SyncResult =
  | { status: "complete"; state: SyncState; pushed: string[] }
  | { status: "conflict"; state: SyncState; pause: Pause }
  | { status: "declined" };
