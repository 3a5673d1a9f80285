import type { Repository } from "../../git/repository.ts";
import { timeOf } from "../../publish/backups.ts";
import { Journal, type JournalRun } from "../../publish/journal.ts";

export interface LoggedRun {
  id: string;
  time: Date | undefined;
  command: JournalRun["command"];
  undone: boolean;
  /** A sync that waits for the user, or a run whose undo or redo was killed. */
  unfinished: boolean;
  branches: { name: string; from: string; to: string }[];
}

/** The runs that can be undone or redone, newest first. */
export function readLog(repo: Repository, pausedSync: string | undefined): LoggedRun[] {
  const journal = new Journal(repo);
  const unfinished = [journal.cutShort?.id, pausedSync];
  const entry = ({ id, command, moves }: JournalRun, undone: boolean) => ({
    id,
    time: timeOf(id),
    command,
    undone,
    unfinished: unfinished.includes(id),
    branches: moves.map(({ branch, from, to, left }) => ({ name: branch, from, to: left?.tip ?? to.at(-1) ?? from })),
  });
  return [
    ...journal.redoable.map((run) => entry(run, true)),
    ...journal.runs.toReversed().map((run) => entry(run, false)),
  ];
}
