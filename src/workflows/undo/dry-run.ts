// What an undo or a redo would do, worked out without writing to the repository.

import { NOBODY } from "../../git/identity.ts";
import { refuseDuringOperation } from "../../git/operations.ts";
import type { Repository } from "../../git/repository.ts";
import { createScratch, withUserSettings } from "../../git/scratch.ts";
import { Journal } from "../../publish/journal.ts";
import { planRollback } from "../../publish/restore.ts";
import { refuseUnfinishedRun } from "../../publish/unfinished.ts";
import { refusal } from "../../runtime/failure.ts";
import { readIfPresent } from "../../runtime/files.ts";
import type { Session } from "../../store/session.ts";
import { writeAtomically } from "../../store/stored-file.ts";
import type { UndoStep } from "./preview.ts";
import { planRedo } from "./redo.ts";
import { refuseUnmerged } from "./unmerged.ts";

/** The objects that git writes are thrown away when the run ends. */
export function withPrivateObjects(session: Session): Session {
  const { repo, tempDir } = session;
  return { ...session, repo: { ...repo, git: withUserSettings(repo, createScratch(repo, tempDir, NOBODY)) } };
}

/** What is recorded in it goes away with the session. */
export function copyOfJournal({ repo, tempDir }: Session): Journal {
  const name = "ai-rebase/journal.json";
  const text = readIfPresent(repo.commonDir, name);
  if (text !== undefined) writeAtomically(`${tempDir}/${name}`, text);
  return new Journal({ ...repo, commonDir: tempDir });
}

/** What recovery would leave to be done cannot be told without doing it. */
async function settledJournal(repo: Repository): Promise<Journal> {
  refuseUnfinishedRun(repo);
  await refuseDuringOperation(repo);
  const journal = new Journal(repo);
  if (journal.runs.at(-1)?.moves.some(({ index }) => index?.pendingIn === repo.workTree))
    throw refusal("The last run has not finished with your index.", "If it was cut short, run `ai-rebase undo`.");
  return journal;
}

export async function dryUndo({ repo }: Session): Promise<UndoStep> {
  const run = (await settledJournal(repo)).runs.at(-1);
  const plan = await refuseUnmerged(repo.git, await planRollback(repo, run, new Date()));
  return { ...plan, run, status: plan.reversals.length > 0 ? "previewed" : "unchanged" };
}

export async function dryRedo({ repo }: Session): Promise<UndoStep & { overtaken: boolean }> {
  const journal = await settledJournal(repo);
  const run = journal.cutShort ?? journal.redoable.at(-1);
  const plan = await refuseUnmerged(repo.git, await planRedo(repo, run, new Date()));
  return { ...plan, run, overtaken: journal.isRedoOvertaken, status: run ? "previewed" : "unchanged" };
}
