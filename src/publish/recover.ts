// Finishes or rolls back the one run that was killed while it had the index or HEAD in its hands.

import { isAncestor } from "../git/commits.ts";
import { deleteBranches, Refs } from "../git/refs.ts";
import type { Repository } from "../git/repository.ts";
import type { Session } from "../store/session.ts";
import { backupName } from "./backups.ts";
import { Checkout } from "./checkout.ts";
import type { JournalRun } from "./journal.ts";
import { Journal, withoutPending } from "./journal.ts";
import { restage } from "./restage.ts";
import { refuseUnfinishedRun } from "./unfinished.ts";

async function rollBack({ git }: Repository, journal: Journal, run: JournalRun, refs: Refs): Promise<void> {
  await restage(git, run, "back");
  const backups = run.moves.flatMap(({ branch, from }) => {
    const backup = refs.local(backupName(branch, run.id));
    return backup?.id === from && refs.local(branch)?.id === from && !backup.workTree ? backup.name : [];
  });
  await deleteBranches(git, backups);
  journal.forget(run.id);
}

async function wasPublished({ git }: Repository, refs: Refs, { moves }: JournalRun): Promise<boolean> {
  for (const { branch, from, to } of moves) {
    const tip = refs.local(branch)?.id;
    if (!tip || to.includes(tip) || !(await isAncestor(git, from, tip))) return true;
  }
  return false;
}

/** Says whether a run was rolled back, in which case an undo has no more to do. */
export async function recover(session: Session): Promise<boolean> {
  const { repo, reporter } = session;
  const journal = new Journal(repo);
  const last = journal.runs.at(-1);
  const isStaging = last?.moves.some(({ index }) => index?.pendingIn === repo.workTree);
  const id = (await new Checkout(session).recoverFromTidy()) ?? (isStaging ? last?.id : undefined);
  if (id === undefined) return false;
  const run = journal.find(id);
  const name = `The last ${run?.command ?? "tidy"} was cut short`;
  const refs = await Refs.read(repo.git);
  if (run && (await wasPublished(repo, refs, run))) {
    journal.save(withoutPending(run));
    reporter.warn(`${name} after its branches had moved, and is now finished.`);
    return false;
  }
  if (run) await rollBack(repo, journal, run, refs);
  reporter.warn(`${name} before it moved a branch, and has been rolled back.`);
  return true;
}

/** What every new run that may move a branch starts with. */
export async function recoverOrRefuse(session: Session): Promise<void> {
  const { repo } = session;
  await recover(session);
  refuseUnfinishedRun(repo);
  // An undo or redo of an absorb may have been killed with the branch back, and the index not yet.
  const { cutShort } = new Journal(repo);
  if (cutShort) await restage(repo.git, cutShort, "back");
}
