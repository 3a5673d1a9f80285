import { type BranchUpdate, deleteBranches, Refs, updateBranches } from "../git/refs.ts";
import type { Repository } from "../git/repository.ts";
import { Failure } from "../runtime/failure.ts";
import { uninterrupted } from "../runtime/interrupt.ts";
import { backupName } from "./backups.ts";
import type { Journal, JournalMove, JournalRun } from "./journal.ts";
import { withoutPending } from "./journal.ts";
import { isIndexLost, keepIndex, restage } from "./restage.ts";

export interface BranchMove {
  branch: string;
  from: string;
  to: string;
  /** Loses nothing, so it needs no backup. */
  fastForward?: boolean;
  /** The new commits hold work that the user did during the run, so going back must keep them. */
  byHand?: boolean;
  /** They took in staged work. */
  staged?: boolean;
  index?: JournalMove["index"];
}

export async function createBackup({ git }: Repository, name: string, tip: string): Promise<void> {
  await updateBranches(git, [{ branch: name, from: undefined, to: tip }], "backup");
}

/** Takes branches back to where the journal has them: all or none, and only if each is still at `from`. */
export async function moveBack({ git }: Repository, moves: readonly BranchUpdate[]): Promise<void> {
  if (moves.length > 0) await updateBranches(git, moves, "undo");
}

/** Takes branches to an undone run's result again, in the same way. Backups that were deleted since come back. */
export async function moveForward({ git }: Repository, run: JournalRun, moves: readonly BranchUpdate[]): Promise<void> {
  if (moves.length === 0) return;
  const refs = await Refs.read(git);
  const backups = run.moves
    .filter(({ branch, fastForward }) => !fastForward && moves.some((move) => move.branch === branch))
    .map(({ branch, from }) => ({ branch: backupName(branch, run.id), from: undefined, to: from }))
    .filter(({ branch }) => !refs.local(branch));
  if (backups.length > 0) await updateBranches(git, backups, "backup");
  const staging = run.moves.find(({ index }) => index);
  const isRemade = staging && backups.some(({ branch }) => branch === backupName(staging.branch, run.id));
  if (isRemade && !(await isIndexLost(git, run))) await keepIndex(git, run);
  await updateBranches(git, moves, "redo");
}

/** The only way that a run moves a branch: backup, journal, index, then one compare-and-swap. */
export class Publisher {
  readonly id: string;
  private readonly repo: Repository;
  private readonly journal: Journal;
  private readonly command: JournalRun["command"];

  constructor(repo: Repository, journal: Journal, command: JournalRun["command"], id: string) {
    this.repo = repo;
    this.journal = journal;
    this.command = command;
    this.id = id;
  }

  /** Moves all the branches or none. A move to where the branch already is only backs it up and records it. */
  publish(moves: readonly BranchMove[]): Promise<void> {
    return uninterrupted(async () => {
      const before = this.journal.find(this.id);
      const known = new Set(before?.moves.map((move) => move.branch));
      const backups = await this.backUp(moves.filter((move) => !move.fastForward && !known.has(move.branch)));
      try {
        const run = this.record(moves);
        const stages = moves.some(({ index }) => index);
        if (stages) await keepIndex(this.repo.git, run);
        if (stages) await restage(this.repo.git, run, "forward");
        await updateBranches(this.repo.git, moves, this.command);
        if (stages) this.journal.save(withoutPending(run));
      } catch (error) {
        const refs = await Refs.read(this.repo.git);
        // Git may have been killed with its work done, and then the way back must stay.
        if (moves.some(({ branch, from, to }) => from !== to && refs.local(branch)?.id === to)) throw error;
        const run = this.journal.find(this.id);
        // If this fails too, the journal still tells the next run what to take back.
        if (run && moves.some(({ index }) => index)) await restage(this.repo.git, run, "back");
        await deleteBranches(this.repo.git, backups);
        if (before) this.journal.save(before);
        else if (this.journal.find(this.id)) this.journal.forget(this.id);
        throw movedMeanwhile(refs, moves) ?? error;
      }
    });
  }

  /** Notes in the journal where branches are going, or where git's own rebase took them. */
  record(moves: readonly BranchMove[]): JournalRun {
    const recorded = new Map(this.journal.find(this.id)?.moves.map((move) => [move.branch, move]));
    for (const { branch, from, to, fastForward = false, byHand = false, staged, index } of moves) {
      const earlier = recorded.get(branch) ?? { branch, from, to: [], fastForward, byHand, staged, index };
      recorded.set(branch, {
        ...earlier,
        byHand: byHand || earlier.byHand === true,
        to: to === earlier.from ? earlier.to : [...new Set([...earlier.to, to])],
      });
    }
    const run = { id: this.id, command: this.command, moves: [...recorded.values()] };
    this.journal.save(run);
    return run;
  }

  private async backUp(moves: readonly BranchMove[]): Promise<string[]> {
    if (moves.length === 0) return [];
    const backups = moves.map(({ branch, from }) => ({
      branch: backupName(branch, this.id),
      from: undefined,
      to: from,
    }));
    const checks = moves.map((move) => ({ ...move, to: move.from }));
    try {
      await updateBranches(this.repo.git, [...checks, ...backups], "backup");
    } catch (error) {
      const refs = await Refs.read(this.repo.git);
      // A run that was killed right after making its backups finds them when it goes on.
      const made = backups.every(({ branch, to }) => refs.local(branch)?.id === to);
      if (!made) throw movedMeanwhile(refs, moves) ?? error;
    }
    return backups.map(({ branch }) => branch);
  }
}

function movedMeanwhile(refs: Refs, moves: readonly BranchMove[]): Failure | undefined {
  const moved = moves.find(({ branch, from }) => refs.local(branch)?.id !== from);
  return (
    moved &&
    new Failure(
      `${moved.branch} moved while ai-rebase was working, so it was not rewritten.`,
      "Nothing was lost. Run the command again to take in the new commits.",
    )
  );
}
