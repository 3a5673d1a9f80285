import type { Commit } from "../git/commits.ts";
import type { NamedCommit } from "../git/refs.ts";

export type Level = "error" | "warning";

/** Every kind of finding, the gravest first, with the level that it has unless a setting gives another. */
export const DEFAULT_LEVELS = {
  secret: "error",
  markers: "error",
  cancelling: "error",
  correction: "error",
  wip: "error",
  broken: "warning",
  debris: "warning",
  rework: "warning",
  empty: "warning",
  merge: "warning",
  message: "warning",
} as const satisfies Record<string, Level>;

export type Kind = keyof typeof DEFAULT_LEVELS;

/** A finding, before the settings have had their say. */
export interface Problem {
  kind: Kind;
  commit: string;
  message: string;
  /** What puts it right, with the command in backticks. */
  hint: string;
  file?: string;
  line?: number;
  /** What a broken commit lacks. */
  name?: string;
}

/** The commits to be judged, parents first. */
export interface Range {
  commits: readonly Commit[];
  upstream: NamedCommit | undefined;
  /** Those that are a parent branch's, which only `--stack` rewrites. */
  frozen?: ReadonlyMap<string, string>;
  /** The branches that are about to move to these commits, which the journal cannot know yet. */
  rewrittenBranches?: readonly string[];
  /** The command that checks them out, if they are not. */
  way?: string | undefined;
}
