import { findProtected } from "../../branches/protection.ts";
import { isMerge, type Person } from "../../git/commits.ts";
import { NOBODY, readCommitter } from "../../git/identity.ts";
import { refuseDuringOperation } from "../../git/operations.ts";
import { createScratch, keepCommits, type Scratch } from "../../git/scratch.ts";
import { Checkout } from "../../publish/checkout.ts";
import { Journal } from "../../publish/journal.ts";
import { askPreRebaseHook } from "../../publish/notify.ts";
import { recoverOrRefuse } from "../../publish/recover.ts";
import { refuseUnfinishedRun, refuseUnfinishedSync } from "../../publish/unfinished.ts";
import { asFailure, refusal } from "../../runtime/failure.ts";
import type { Session } from "../../store/session.ts";
import { Verifier } from "../../verify/verifier.ts";
import { type Prediction, predictConflicts } from "./check.ts";
import type { SyncOptions, SyncResult, SyncUi } from "./contract.ts";
import { abortSync, requireState } from "./pausing/abort.ts";
import { ownsRebase } from "./pausing/finished-rebase.ts";
import { rememberPausedWork } from "./pausing/remember.ts";
import { renumberPausedHunks } from "./pausing/renumber.ts";
import { setAsideChangedBranches } from "./pausing/set-aside.ts";
import { flattenJobs } from "./planning/flattening.ts";
import { initialState } from "./planning/jobs.ts";
import { mergesOldVersion } from "./planning/old-parents.ts";
import { planSync, type SyncPlan, toRebase } from "./planning/plan.ts";
import type { BranchPlan } from "./planning/plan-branch.ts";
import { planPushes } from "./planning/pushes.ts";
import { ConflictHandler } from "./running/conflict-handler.ts";
import { finishSync } from "./running/finish.ts";
import { WorkTreeChanged } from "./running/meanwhile.ts";
import { type RunContext, SyncRun } from "./running/run.ts";
import { type SyncState, stateFile } from "./state.ts";

function requireVerification({ acceptVerified, verify }: SyncState["options"]): void {
  if (!acceptVerified || verify) return;
  throw refusal(
    "--accept-verified needs a command to run.",
    "Add --verify COMMAND, or set `git config ai-rebase.verify`.",
  );
}

/** Plans, shows the plan, and gathers the reasons not to go on that --force overrides. */
async function survey(session: Session, committer: Person, options: SyncOptions, ui: SyncUi) {
  const { repo } = session;
  const journal = new Journal(repo);
  const scratch = createScratch(repo, session.tempDir, committer);
  const plan = await planSync(session, scratch.git, options);
  const pushes = await planPushes(session, scratch.git, journal, plan, options);
  const rewritten = toRebase(plan).flatMap(({ commits }) => commits);
  const objections = [await findProtected(repo, plan.refs, rewritten), ...pushes.objections];
  ui.showPlan(plan);
  return {
    scratch,
    journal,
    plan,
    pushes,
    objections: objections.flatMap((objection) => objection ?? []),
  };
}

/** For --dry-run and --check, which change no branch and no file. */
export async function previewSync(
  session: Session,
  options: SyncOptions,
  ui: SyncUi,
  { check }: { check: boolean },
): Promise<{ plan: SyncPlan; predictions: Prediction[] }> {
  requireVerification(options);
  refuseUnfinishedRun(session.repo);
  await refuseDuringOperation(session.repo);
  const { scratch, plan, objections } = await survey(session, NOBODY, { ...options, readOnly: true }, ui);
  for (const { message, hint } of options.force ? [] : objections)
    session.reporter.warn(`A sync would be refused. ${message} ${hint}`);
  const identity = { id: "", workTree: session.repo.workTree };
  const state = initialState(plan, identity, options, () => ({ keepMerges: options.merges === "keep" }));
  if (check) await flattenJobs(session.repo, scratch, state);
  return { plan, predictions: check ? await predictConflicts(session, scratch, state) : [] };
}

async function carryOut(
  session: Session,
  scratch: Scratch,
  journal: Journal,
  state: SyncState,
  options: SyncOptions,
  ui: SyncUi,
): Promise<SyncResult> {
  const { verify } = state.options;
  const context: RunContext = {
    session,
    scratch,
    journal,
    checkout: new Checkout(session),
    handler: new ConflictHandler(session, scratch, state, { ui: ui.conflicts, model: options.model }),
    confirmFix: ui.confirmFix,
    verifier: verify && new Verifier(session, scratch, verify, options.cache),
  };
  const isFresh = stateFile(session.repo).read() === undefined;
  const pause = await new SyncRun(context, state).advance().catch(async (error: unknown) => {
    if (!isFresh || error instanceof WorkTreeChanged) throw error;
    // Nobody has put any work into this run yet, so the kindest state to leave is the one it began in.
    if (stateFile(session.repo).read() === undefined) throw error;
    await abortSync(session, state).catch(() => {
      throw asFailure(error).withAftermath("Then run `ai-rebase sync --continue` or `ai-rebase sync --abort`.");
    });
    throw error;
  });
  return pause ? { status: "conflict", state, pause } : finishSync(context, state, ui);
}

export async function continueSync(session: Session, options: SyncOptions, ui: SyncUi): Promise<SyncResult> {
  const { repo } = session;
  const state = requireState(repo);
  await ownsRebase(repo, state);
  await setAsideChangedBranches(repo, state);
  const kept = state.options;
  state.options = {
    push: options.push ?? kept.push,
    resolve: options.resolve && kept.resolve,
    acceptVerified: options.hooks && (options.acceptVerified || kept.acceptVerified),
    sign: options.sign && kept.sign,
    hooks: options.hooks && kept.hooks,
    verify: options.hooks ? (kept.verify ?? options.verify) : undefined,
  };
  requireVerification(state.options);
  await rememberPausedWork(session, state, { aborting: false });
  await renumberPausedHunks(repo.git, state);
  const scratch = createScratch(repo, session.tempDir, await readCommitter(repo.git));
  return carryOut(session, scratch, new Journal(repo), state, options, ui);
}

/** Plan, confirm, rehearse, verify, back up, publish; and pause in the work tree for what stays in conflict. */
export async function sync(session: Session, options: SyncOptions, ui: SyncUi): Promise<SyncResult> {
  const { repo, reporter } = session;
  requireVerification(options);
  const unfinished = stateFile(repo).read();
  if (unfinished && !unfinished.usedWorkTree) {
    reporter.note("The last sync was cut short. Putting everything back first.");
    await abortSync(session, requireState(repo));
  }
  refuseUnfinishedSync(repo);
  await refuseDuringOperation(repo);
  await recoverOrRefuse(session);
  const { scratch, journal, plan, pushes, objections } = await survey(
    session,
    await readCommitter(repo.git),
    options,
    ui,
  );
  if (objections[0] && !options.force) throw objections[0];

  const moving = toRebase(plan);
  const keeping = new Set<BranchPlan>();
  for (const branch of moving.filter(({ commits }) => commits.some(isMerge))) {
    if ((options.merges ?? (await ui.askAboutMerges(branch.name))) !== "keep") continue;
    if (await mergesOldVersion(repo.git, branch, plan.base.id)) {
      const parent = branch.parent?.name ?? plan.base.name;
      reporter.warn(
        `${branch.name} will be flattened (its merge commits taken out), as they would bring back old commits of ${parent}.`,
      );
    } else keeping.add(branch);
  }
  if ((moving.length > 0 || plan.base.fastForward) && !(await ui.confirm(plan))) return { status: "declined" };
  for (const { name, parent } of options.hooks ? moving : [])
    await askPreRebaseHook(repo, [parent?.name ?? plan.base.name, name]);

  const identity = {
    id: journal.newId(
      plan.refs,
      moving.map(({ name }) => name),
    ),
    workTree: repo.workTree,
  };
  const state = initialState(plan, identity, options, (branch) => {
    const remote = pushes.remotes.get(branch);
    return {
      keepMerges: keeping.has(branch),
      remote: remote && { id: remote.id, push: remote.push },
      mergedAs: pushes.merged.get(branch),
    };
  });
  const flattened = await flattenJobs(repo, scratch, state);
  // A pause replays them in the user's work tree.
  if (flattened.length > 0) await keepCommits(repo, scratch, flattened, [plan.base.id]);
  return carryOut(session, scratch, journal, state, options, ui);
}
