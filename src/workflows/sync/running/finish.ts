import { Parents } from "../../../branches/parents.ts";
import { Refs } from "../../../git/refs.ts";
import { announceRewrites } from "../../../publish/notify.ts";
import { planRollback, rollBackRun } from "../../../publish/restore.ts";
import { Failure } from "../../../runtime/failure.ts";
import { uninterrupted } from "../../../runtime/interrupt.ts";
import type { Session } from "../../../store/session.ts";
import type { SyncResult, SyncUi } from "../contract.ts";
import { clearState, ontoOf, type SyncState } from "../state.ts";
import { pushBranches } from "./push.ts";
import type { RunContext } from "./run.ts";
import { warnAboutSideEffects } from "./side-effects.ts";
import { trialsOf } from "./verify.ts";

async function rememberParents({ repo }: Session, state: SyncState): Promise<void> {
  const parents = new Parents(repo);
  const refs = await Refs.read(repo.git);
  const records = state.jobs.flatMap((job) => {
    const { mergedAs } = job;
    const known = parents.of(job.name);
    const parent = job.parent ?? state.base.name;
    // A choice of the base may be under either of its names, so it is kept as it was made.
    if (job.parent === null && known?.chosen && !state.skipped.some(({ name }) => name === known.parent))
      return [{ ...known, mergedAs }];
    return [
      {
        branch: job.name,
        parent,
        tip: ontoOf(state, job),
        chosen: known?.chosen === true && known.parent === parent,
        mergedAs,
      },
    ];
  });
  parents.remember(records, (branch) => refs.local(branch) !== undefined);
}

/** The branches have moved by now, so a failure can only be offered an undo. */
async function verifyAfterPause(
  { session, scratch, journal, checkout, verifier }: RunContext,
  state: SyncState,
  ui: SyncUi,
) {
  if (!verifier || !state.usedWorkTree) return;
  try {
    const trials = await trialsOf(scratch.git, state.jobs, verifier.settings.each);
    await verifier.verify(
      trials,
      "The branches have moved, and nothing was pushed. Fix it, or go back with `ai-rebase undo`.",
    );
  } catch (error) {
    const run = journal.find(state.id);
    if (!(error instanceof Failure && error.kind === "unverified" && run && (await ui.offerUndo(error.message))))
      throw error;
    const stashFailure = await rollBackRun(session, checkout, await planRollback(session.repo, run, new Date()));
    journal.forget(run.id);
    throw stashFailure ?? new Failure(error.message, "The sync was undone.", error);
  }
}

/** Gives the work tree back, closes the run, then verifies and pushes as asked. */
export async function finishSync(context: RunContext, state: SyncState, ui: SyncUi): Promise<SyncResult> {
  const { session, checkout } = context;
  const stashFailure = await uninterrupted(async () => {
    const failure = await checkout.giveBack();
    await rememberParents(session, state);
    const rewrites = state.jobs.flatMap(({ outcome }) => outcome?.rewrites ?? []);
    clearState(session.repo);
    await announceRewrites(session.repo, rewrites, { hooks: state.options.hooks, tempDir: session.tempDir });
    return failure;
  });
  ui.showResult(state);
  if (stashFailure) throw stashFailure.withAftermath("The sync itself is done, and nothing was pushed.");
  await warnAboutSideEffects(session, context.scratch.git, state);
  await verifyAfterPause(context, state, ui);
  return { status: "complete", state, pushed: await pushBranches(session, state, ui) };
}
