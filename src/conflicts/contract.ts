import type { Commit } from "../git/commits.ts";
import type { RebaseSite } from "../git/rebase.ts";
import type { UnmergedFile } from "../git/staging.ts";
import type { ConflictHunk, Labels } from "./text/hunks.ts";
import type { Answer } from "./text/rules.ts";

/** With more hard files than this, questions are no longer a help. */
export const MANY_HARD_FILES = 10;

/** One of the branches that a commit is replayed on top of. */
export interface Layer {
  label: string;
  tip: string;
  /** The version of it that the commit was written on. By default, their merge base. */
  since?: string | undefined;
}

/** A rebase that has stopped on conflicts. */
export interface Stop {
  site: RebaseSite;
  /** The user's commit that was being replayed. */
  commit: Commit;
  /** Git's "ours" and "theirs" swap in a rebase, so the sides go by branch and commit instead. */
  labels: Labels;
  /** From the base up to the branch's own earlier commits. */
  layers: Layer[];
}

export type Method = "rule" | "proposal" | "hand";

export interface ResolvedHunk {
  /** Where it starts in the resolved file. */
  line: number;
  method: Method;
  how: string;
}

/** A file's resolved hunks, and its content with them open and with them resolved. */
export interface Account {
  hunks: ResolvedHunk[];
  before: Buffer;
  after: Buffer;
}

export interface Content {
  mode: string;
  content: Buffer;
}

/** What to offer when a conflict comes again: answers for its hunks, or else the whole file or its deletion. */
export type Remembered = { answers: ReadonlyMap<ConflictHunk, Answer> } | { result: Content | undefined };

export interface Resolution {
  path: string;
  method: Method;
  how: string;
  /** It came from the user's own record or command, so it need not hold the commit's lines. */
  vouched?: boolean | undefined;
  hunks?: ResolvedHunk[] | undefined;
  /** Two blobs in the user's repository, whose diff is this resolution. */
  blobs?: string[] | undefined;
  /** Other hunks of the file stayed open. */
  partial?: boolean | undefined;
  /** A proposal that nobody said yes to, and that verification must therefore answer for. */
  unasked?: boolean | undefined;
}

export interface OpenConflict {
  path: string;
  /** What kind of conflict it is, if not one of lines. */
  problem?: string | undefined;
  /** Merges that were not applied, since nobody said yes. */
  proposals: { how: string; text: string; command?: string }[];
  /** Whose lines these are, where that is known more closely than for the whole stop. */
  sides?: Labels | undefined;
}

export interface ConflictOutcome {
  resolved: Resolution[];
  open: OpenConflict[];
  /** What was resolved in the files that stay open. */
  partial?: Resolution[];
  /** Proposals would settle some open file. */
  hasOffers?: boolean;
}

/** The texts are decoded, for display. */
export interface HunkQuestion {
  path: string;
  line: number;
  labels: Labels;
  ancestor: string;
  onto: string;
  replayed: string;
  proposal: { how: string; text: string } | undefined;
}

export type HunkChoice = "onto" | "replayed" | "proposal" | "edit" | "pause";

/** Exists only when there is a person to ask. */
export interface ConflictUi {
  askHunk(question: HunkQuestion): Promise<HunkChoice>;
  /** Gives the index of an option, or undefined to pause. */
  askFile(problem: string, options: readonly string[]): Promise<number | undefined>;
  confirmCommand(path: string, command: string): Promise<boolean>;
  edit(fileName: string, content: Buffer): Promise<Buffer>;
}

/** What to do with the paths of one conflict. */
export interface Settlement {
  /** A path with no content is deleted. */
  files: Map<string, Content | undefined>;
  method: Method;
  how: string;
  account?: Account | undefined;
  memo?: Remembered | undefined;
}

/** A conflict that stays open. */
export interface Unsettled extends OpenConflict {
  /** The file with those hunks filled in that could be. */
  partial?: { account: Account; method: Method; how: string } | undefined;
  memo?: Remembered | undefined;
  /** The file with every proposal taken, for --accept-verified. */
  offer?: Settlement | undefined;
}

export type Decision = Settlement | Unsettled;

/** The same for one conflict in the rehearsal and in the user's work tree. */
export function keyOf(stop: Stop, { path, ancestor, onto, replayed }: UnmergedFile): string {
  return JSON.stringify([stop.commit.id, path, ancestor, onto, replayed]);
}
