import { join } from "node:path";
import { isRebasing, leaveRebase } from "../../../git/rebase.ts";
import { resolveCommit } from "../../../git/refs.ts";
import { keepCommits, type Scratch } from "../../../git/scratch.ts";
import { takeSnapshot } from "../../../git/snapshot.ts";
import { listUnmerged } from "../../../git/staging.ts";
import type { Checkout } from "../../../publish/checkout.ts";
import type { Journal } from "../../../publish/journal.ts";
import { Publisher } from "../../../publish/publisher.ts";
import { signingWriter, wantsSignatures } from "../../../rewrite/seal.ts";
import { required } from "../../../runtime/failure.ts";
import { uninterrupted } from "../../../runtime/interrupt.ts";
import type { Session } from "../../../store/session.ts";
import type { Verifier } from "../../../verify/verifier.ts";
import type { Pause, SyncUi } from "../contract.ts";
import { reviewNames, reviewTakenIn, whilePreparingNames } from "../names/review.ts";
import { findRebasedTip } from "../pausing/finished-rebase.ts";
import { refuseToOverwriteIgnored } from "../pausing/ignored-files.ts";
import { locateConflicts } from "../pausing/paused-files.ts";
import {
  type Job,
  type JobOutcome,
  knownId,
  ontoOf,
  pausedJob,
  pendingJobs,
  type SyncState,
  stateFile,
} from "../state.ts";
import { Acceptance } from "./acceptance.ts";
import type { ConflictHandler } from "./conflict-handler.ts";
import { land } from "./land.ts";
import { undisturbed } from "./meanwhile.ts";
import { concludeReplay } from "./outcome.ts";
import { type Blockage, driveRebase, goOn, type Replay, replayIn, replayInScratch } from "./replay.ts";
import { takeResolutions } from "./resume.ts";
import { verifyRehearsed } from "./verify.ts";

export interface RunContext {
  session: Session;
  scratch: Scratch;
  journal: Journal;
  checkout: Checkout;
  handler: ConflictHandler;
  verifier: Verifier | undefined;
  confirmFix: SyncUi["confirmFix"];
}

/** Works through a sync's jobs. Each step is on disk before it is taken, so any later run can pick it up. */
export class SyncRun {
  private readonly context: RunContext;
  private readonly state: SyncState;
  private readonly publisher: Publisher;
  private readonly acceptance: Acceptance;

  constructor(context: RunContext, state: SyncState) {
    this.context = context;
    this.state = state;
    this.publisher = new Publisher(context.session.repo, context.journal, "sync", state.id);
    this.acceptance = new Acceptance(context, state);
  }

  /** Goes on until every branch has moved, or one waits for the user. */
  async advance(): Promise<Pause | undefined> {
    const { session, checkout } = this.context;
    let blockage = this.state.inWorkTree && (await this.resumeInWorkTree());
    while (!blockage) {
      await reviewTakenIn(this.context, this.state);
      const blocked = await (checkout.isBorrowed && pendingJobs(this.state).length > 0
        ? undisturbed(session, this.state, () => this.rehearse())
        : this.rehearse());
      await land(this.context, this.state, this.publisher, blocked?.job);
      if (!blocked) return undefined;
      blockage = await this.rebaseInWorkTree(blocked);
    }
    return this.pause(blockage);
  }

  private save(): void {
    stateFile(this.context.session.repo).write(this.state);
  }

  private replayOf(job: Job, onto: string): Replay {
    const replay = { state: this.state, job, onto };
    return { ...replay, onConflict: this.acceptance.inWorkTree(replay) };
  }

  private conclude(replay: Replay, result: { tip: string; byHand: boolean }) {
    const { session, scratch } = this.context;
    const signs = wantsSignatures(session.repo, this.state.options);
    return concludeReplay(scratch, replay, result, signs ? signingWriter(session.repo, scratch) : undefined);
  }

  /** Replays in private all that does not depend on an open conflict. Gives the first branch that has one. */
  private async rehearse(): Promise<Replay | undefined> {
    const { session, scratch, verifier } = this.context;
    const pending = pendingJobs(this.state);
    let blocked: Replay | undefined;
    let finished: Job[];
    do {
      blocked = await this.replayPending();
      finished = pending.filter(({ outcome }) => outcome);
    } while (!(await this.acceptance.approve(finished)));
    if (verifier && !this.state.usedWorkTree) await verifyRehearsed(scratch.git, verifier, finished);
    const tips = finished.flatMap(({ outcome }) => outcome?.to ?? []);
    if (tips.length > 0) await keepCommits(session.repo, scratch, tips, [this.state.base.id]);
    return blocked;
  }

  private async replayPending(): Promise<Replay | undefined> {
    const { session, scratch } = this.context;
    let blocked: Replay | undefined;
    for (const job of pendingJobs(this.state)) {
      const onto = ontoOf(this.state, job);
      if (!onto) continue;
      const replay = { state: this.state, job, onto, onConflict: this.acceptance.inScratch(job) };
      await whilePreparingNames(session, scratch, replay, async () => {
        const blockage = await replayInScratch(session.repo, scratch, replay);
        if (blockage) {
          this.acceptance.noteBlockage(job, blockage);
          blocked ??= this.replayOf(job, onto);
        } else {
          const outcome = await this.conclude(replay, { tip: "HEAD", byHand: false });
          job.outcome = await reviewNames(this.context, this.state, job, outcome);
        }
      });
    }
    return blocked;
  }

  /** An ordinary git rebase, so that the user's editor and merge tool work on it. */
  private async rebaseInWorkTree(replay: Replay): Promise<Blockage | undefined> {
    const { session, scratch, checkout } = this.context;
    const { job, onto } = replay;
    await this.publisher.publish([{ branch: job.name, from: job.from, to: job.from }]);
    this.state.inWorkTree = { branch: job.name, onto, files: [] };
    this.state.usedWorkTree = true;
    this.save();
    // Git's rebase would overwrite ignored files on its way there, and this does not.
    await checkout.moveTo(onto);
    await checkout.hidePhantomEdits();
    await refuseToOverwriteIgnored(session.repo, scratch, job, onto);
    return this.afterDriving(replay, await replayIn(session.repo, replay, join(session.tempDir, "editors"), job.name));
  }

  private async resumeInWorkTree(): Promise<Blockage | undefined> {
    const { session, scratch } = this.context;
    const { repo } = session;
    const { onto } = required(this.state.inWorkTree, "the paused branch");
    const replay = this.replayOf(required(pausedJob(this.state), "the paused job"), onto);
    if (!isRebasing(repo)) return this.adopt(replay);
    const blockage = await takeResolutions(this.context, replay);
    if (blockage) return blockage;
    await refuseToOverwriteIgnored(repo, scratch, replay.job, onto);
    this.save();
    return this.afterDriving(replay, await driveRebase(repo, replay, await goOn(repo, replay)));
  }

  /** Notes how a new pause looks, or takes the finished commits from git before it can move the branch. */
  private async afterDriving(replay: Replay, blockage: Blockage | undefined): Promise<Blockage | undefined> {
    const { session, handler } = this.context;
    const { repo, tempDir } = session;
    if (blockage) {
      const conflicts = blockage.open.map(({ path }) => path);
      const left = handler.wasAnswered ? undefined : { ...(await takeSnapshot(repo, tempDir)), conflicts };
      this.state.inWorkTree = { ...required(this.state.inWorkTree, "the paused branch"), left };
      return blockage;
    }
    const tip = required(await resolveCommit(repo.git, "HEAD"), "the rebased tip");
    await this.acceptance.confirm(replay, tip).catch((error: unknown) => {
      // The next run must know that these commits hold proposals.
      this.save();
      throw error;
    });
    return uninterrupted(async () => {
      await this.takeIn(replay, tip);
      this.save();
      await leaveRebase(repo);
      return this.release();
    });
  }

  /** For a rebase that the user ended with git. If they aborted it, the job is simply pending again. */
  private adopt(replay: Replay): Promise<undefined> {
    const { job, onto } = replay;
    return uninterrupted(async () => {
      const rebased = await findRebasedTip(this.context.session.repo, job, onto);
      if (rebased) {
        this.publisher.record([{ branch: job.name, from: job.from, to: rebased.finishedAt, byHand: true }]);
        // Git has told the hooks and moved the notes.
        job.outcome = { ...(await this.takeIn(replay, rebased.tip)), reached: rebased.tip, rewrites: [] };
      }
      return this.release();
    });
  }

  private async takeIn(replay: Replay, tip: string): Promise<JobOutcome> {
    const { session, scratch } = this.context;
    const outcome = await this.conclude(replay, { tip, byHand: true });
    if (outcome.to !== tip) await keepCommits(session.repo, scratch, [outcome.to], [replay.onto]);
    replay.job.outcome = outcome;
    return outcome;
  }

  private release(): undefined {
    this.state.inWorkTree = undefined;
    this.save();
  }

  private async pause({ stop, open }: Blockage): Promise<Pause> {
    const paused = required(this.state.inWorkTree, "the paused branch");
    const { git } = stop.site;
    const met = (paused.commit === stop.commit.id && paused.met) || {
      head: await git.text(["rev-parse", "HEAD"]),
      files: await listUnmerged(git),
    };
    this.state.inWorkTree = { ...paused, commit: stop.commit.id, files: open.map(({ path }) => path), met };
    this.save();
    const conflicts = await locateConflicts(stop, open);
    return {
      branch: paused.branch,
      commit: { ...stop.commit, id: knownId(required(pausedJob(this.state), "the paused job"), stop.commit.id) },
      labels: stop.labels,
      conflicts,
      unaccepted: this.acceptance.refusalFor(paused.branch),
      stash: this.context.checkout.stashName,
    };
  }
}
