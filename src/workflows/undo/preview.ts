import { listCommits, readCommits } from "../../git/commits.ts";
import type { Git } from "../../git/git.ts";
import type { JournalRun } from "../../publish/journal.ts";
import type { Reversal, Rollback } from "../../publish/restore.ts";

/** Of each side of each branch. A sync can bring in thousands of the base's commits. */
const MOST_COMMITS = 5;

export type RunName = Pick<JournalRun, "id" | "command">;

export type ConfirmStep = (run: RunName, plan: Rollback) => Promise<boolean>;

/** One undo or redo. `run` is undefined if there was none to take. */
export interface UndoStep extends Rollback {
  status: "moved" | "unchanged" | "declined" | "previewed";
  run: RunName | undefined;
}

export interface CommitList {
  total: number;
  /** The newest few, oldest first. */
  newest: { id: string; subject: string }[];
}

export interface BranchPreview extends Reversal {
  leaving: CommitList;
  arriving: CommitList;
}

async function sideOf(git: Git, selection: readonly string[]): Promise<CommitList> {
  const ids = await listCommits(git, selection);
  return { total: ids.length, newest: ids.length > 0 ? await readCommits(git, ids.slice(-MOST_COMMITS)) : [] };
}

/** The commits that each branch would lose and get. */
export async function previewBranches(git: Git, reversals: readonly Reversal[]): Promise<BranchPreview[]> {
  const previews: BranchPreview[] = [];
  for (const reversal of reversals) {
    const { from, to } = reversal;
    const [leaving, arriving] = await Promise.all([
      from ? sideOf(git, [from, `^${to}`]) : { total: 0, newest: [] },
      sideOf(git, from ? [to, `^${from}`] : ["--max-count=1", to]),
    ]);
    previews.push({ ...reversal, leaving, arriving });
  }
  return previews;
}
