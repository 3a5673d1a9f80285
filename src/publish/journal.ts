import * as z from "zod/mini";
import type { Refs } from "../git/refs.ts";
import type { Repository } from "../git/repository.ts";
import { branchName, objectId, StoredFile } from "../store/stored-file.ts";
import { backupName, newBackupId } from "./backups.ts";

const RUNS_KEPT = 200;

const indexSchema = z.object({
  /** The trees of the index before the run, and of the work that it took in. */
  before: objectId,
  after: objectId,
  /** What `git add -N` had marked, which no tree records. */
  intendedToAdd: z.optional(z.array(z.string())),
  /** The run took lines out of the history, and left them in the files. */
  unstages: z.optional(z.boolean()),
  /** The work tree whose index is being changed, until the branch has moved too. */
  pendingIn: z.optional(z.string()),
});

const moveSchema = z.object({
  branch: branchName,
  from: objectId,
  /** Each tip that the run gave the branch, or was about to when it was killed. */
  to: z.array(objectId),
  fastForward: z.boolean(),
  /** The new commits hold resolutions or messages of the user's own. */
  byHand: z.optional(z.boolean()),
  /** The new commits took in staged work, so going back leaves the index and the files as they are. */
  staged: z.optional(z.boolean()),
  /** Present if the run staged some of that work itself. */
  index: z.optional(indexSchema),
  /** What an undo took the branch away from, and a redo returns to: its tip, and after an absorb the index's tree. */
  left: z.optional(z.object({ tip: objectId, index: z.optional(objectId) })),
});

const runSchema = z.object({
  /** Also the ending of the run's backup names. */
  id: z.string(),
  command: z.enum(["tidy", "sync", "absorb", "compose"]),
  moves: z.array(moveSchema),
});

const journalSchema = z.object({
  runs: z.array(runSchema),
  /** In the order of undoing. They can be redone only while `after` is the last of `runs`. */
  undone: z.optional(z.object({ after: z.optional(z.string()), runs: z.array(runSchema) })),
});

type JournalContent = z.infer<typeof journalSchema>;

export type JournalRun = z.infer<typeof runSchema>;
export type JournalMove = JournalRun["moves"][number];

/** Whether an undo has begun on it, and no redo has finished. */
export function wasLeft(run: JournalRun): boolean {
  return run.moves.some(({ left }) => left);
}

export function withoutPending(run: JournalRun): JournalRun {
  const settled = ({ index, ...move }: JournalMove) => ({
    ...move,
    index: index && { ...index, pendingIn: undefined },
  });
  return { ...run, moves: run.moves.map(settled) };
}

export function asDone(run: JournalRun): JournalRun {
  return { ...run, moves: run.moves.map((move) => ({ ...move, left: undefined })) };
}

/** Which branches each run moved. An entry is written before the move that it describes. */
export class Journal {
  private readonly file: StoredFile<JournalContent>;
  private content: JournalContent;

  constructor(repo: Repository) {
    this.file = new StoredFile(repo, {
      name: "journal.json",
      version: 2,
      schema: journalSchema,
      recovery: "Delete the file to go on. Earlier runs can then be reversed only from their backup branches.",
    });
    this.content = this.file.read() ?? { runs: [] };
  }

  /** Those that stand, oldest first. */
  get runs(): readonly JournalRun[] {
    return this.content.runs;
  }

  /** The next to redo is last. A new run hides them all; one that fails or is aborted, and so forgotten, does not. */
  get redoable(): readonly JournalRun[] {
    const { undone } = this.content;
    return undone && undone.after === this.runs.at(-1)?.id ? undone.runs : [];
  }

  /** The run whose undo or redo was killed. Only the branches can say which side it is on. */
  get cutShort(): JournalRun | undefined {
    return this.runs.slice(-1).find(wasLeft);
  }

  /** Something was undone, and a later run has taken its place. */
  get isRedoOvertaken(): boolean {
    return this.redoable.length < (this.content.undone?.runs.length ?? 0);
  }

  find(id: string): JournalRun | undefined {
    return this.runs.find((run) => run.id === id);
  }

  /** An id that no run has, and that no backup of these branches ends with. */
  newId(refs: Refs, branches: readonly string[]): string {
    const known = new Set([...this.runs, ...(this.content.undone?.runs ?? [])].map(({ id }) => id));
    const isTaken = (id: string) => known.has(id) || branches.some((branch) => refs.local(backupName(branch, id)));
    return newBackupId(new Date(), isTaken);
  }

  movesOf(branch: string): JournalMove[] {
    return this.runs.flatMap((run) => run.moves).filter((move) => move.branch === branch);
  }

  save(run: JournalRun): void {
    this.write({ ...this.content, runs: [...this.without(run.id).map(asDone), run].slice(-RUNS_KEPT) });
  }

  forget(id: string): void {
    this.write({ ...this.content, runs: this.without(id) });
  }

  /** Makes the last run the next to redo. */
  markUndone(run: JournalRun): void {
    this.writeBoth(this.without(run.id), [...this.redoable, run]);
  }

  /** Makes it the last run again. */
  markRedone(run: JournalRun): void {
    this.writeBoth(
      [...this.without(run.id), run],
      this.redoable.filter(({ id }) => id !== run.id),
    );
  }

  private without(id: string): JournalRun[] {
    return this.runs.filter((run) => run.id !== id);
  }

  private writeBoth(runs: JournalRun[], undone: JournalRun[]): void {
    this.write({ runs, undone: undone.length > 0 ? { after: runs.at(-1)?.id, runs: undone } : undefined });
  }

  private write(content: JournalContent): void {
    this.file.write(content);
    this.content = content;
  }
}
