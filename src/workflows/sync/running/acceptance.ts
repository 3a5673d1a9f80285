import { isMerge } from "../../../git/commits.ts";
import { picksToCome } from "../../../git/rebase.ts";
import { listUnmerged } from "../../../git/staging.ts";
import { Failure } from "../../../runtime/failure.ts";
import { listOf } from "../../../runtime/words.ts";
import type { Unaccepted } from "../contract.ts";
import type { Job, SyncState } from "../state.ts";
import { undisturbed } from "./meanwhile.ts";
import { type Blockage, type OnConflict, type Replay, replayRestInScratch } from "./replay.ts";
import type { RunContext } from "./run.ts";
import { trialsOf } from "./verify.ts";

const NO_REHEARSAL = "The rest of this rebase does more than apply plain commits, so it cannot be verified beforehand.";
const HELD = "The branch has not moved. Commit a fix and run `ai-rebase sync --continue`, or use --abort.";

/**
 * For --accept-verified. Proposals are first taken in the scratch repository only. They reach a branch or the user's
 * work tree once the finished branch has passed there, so going back is never more than forgetting a rehearsal.
 */
export class Acceptance {
  private readonly context: RunContext;
  private readonly state: SyncState;
  private readonly refusals = new Map<string, Unaccepted>();

  constructor(context: RunContext, state: SyncState) {
    this.context = context;
    this.state = state;
  }

  refusalFor(branch: string): Unaccepted | undefined {
    return this.refusals.get(branch);
  }

  inScratch(job: Job): OnConflict {
    return (stop, files) => this.context.handler.onConflict(stop, files, { takeOffers: this.isOpenTo(job) });
  }

  /** Tries the rest of the branch in private at the first proposal, and follows suit if that passes. */
  inWorkTree(replay: Omit<Replay, "onConflict">): OnConflict {
    const { handler, session } = this.context;
    let takeOffers = false;
    return async (stop, files) => {
      const outcome = await handler.onConflict(stop, files, { takeOffers });
      if (!outcome.hasOffers || !this.isOpenTo(replay.job)) return outcome;
      takeOffers = await undisturbed(session, this.state, () =>
        this.looksAhead({ ...replay, onConflict: this.inScratch(replay.job) }, stop),
      );
      return takeOffers ? handler.onConflict(stop, await listUnmerged(stop.site.git), { takeOffers }) : outcome;
    };
  }

  /** A rehearsal that stopped has no result to verify. */
  noteBlockage(job: Job, blockage: Blockage): void {
    if (this.isOpenTo(job) && this.tookProposals(job)) this.withdraw(job, unfinished(blockage));
  }

  /** Verifies the rehearsed branches that hold a proposal or sit on one. Gives false after taking some back. */
  async approve(finished: readonly Job[]): Promise<boolean> {
    for (const job of finished) {
      const taker = this.lineOf(job).find((below) => finished.includes(below) && this.tookProposals(below));
      const refusal = taker && (await this.findFailure(job));
      if (!taker || !refusal) continue;
      this.withdraw(taker, refusal);
      return false;
    }
    for (const job of finished) await this.context.handler.rememberTaken(job);
    return true;
  }

  /** The work tree should have come to the very tree that passed. If it has not, this one must pass too. */
  async confirm({ job, onto }: Replay, tip: string): Promise<void> {
    const { session, verifier, handler } = this.context;
    if (!this.tookProposals(job)) return;
    const trials = await this.trials(endingAt(job, onto, tip));
    await undisturbed(session, this.state, async () => verifier?.verify(trials, HELD));
    await handler.rememberTaken(job);
  }

  private isOpenTo(job: Job): boolean {
    const { acceptVerified, verify } = this.state.options;
    return acceptVerified === true && verify !== undefined && !this.refusals.has(job.name);
  }

  private tookProposals({ commits }: Job): boolean {
    return this.state.resolutions.some(({ commit, unasked }) => unasked && commits.includes(commit));
  }

  /** The job, and those that it sits on. */
  private lineOf(job: Job): Job[] {
    const parent = this.state.jobs.find(({ name }) => name === job.parent);
    return [job, ...(parent ? this.lineOf(parent) : [])];
  }

  private withdraw(taker: Job, refusal: Unaccepted): void {
    const { state } = this;
    this.refusals.set(taker.name, refusal);
    for (const job of state.jobs.filter((candidate) => this.lineOf(candidate).includes(taker))) {
      job.outcome = undefined;
      state.resolutions = state.resolutions.filter(({ commit }) => !job.commits.includes(commit));
    }
  }

  private trials(job: Job) {
    return trialsOf(this.context.scratch.git, [job], this.state.options.verify?.each === true);
  }

  private async findFailure(job: Job): Promise<Unaccepted | undefined> {
    try {
      await this.context.verifier?.verify(await this.trials(job), "");
      return undefined;
    } catch (error) {
      if (!(error instanceof Failure && error.kind === "unverified")) throw error;
      return { reason: `With them, ${error.message}`, output: error.output, ...error.data };
    }
  }

  private async looksAhead(replay: Replay, { site, commit }: Blockage["stop"]): Promise<boolean> {
    const { session, scratch } = this.context;
    const { job, onto } = replay;
    const rest = isMerge(commit) ? undefined : picksToCome(site);
    let refusal: Unaccepted | undefined = { reason: NO_REHEARSAL };
    if (rest) {
      const { resolutions } = this.state;
      const head = await site.git.text(["rev-parse", "HEAD"]);
      const blockage = await replayRestInScratch(session.repo, scratch, replay, head, [commit.id, ...rest]);
      this.state.resolutions = resolutions;
      const tip = await scratch.git.text(["rev-parse", "HEAD"]);
      refusal = blockage ? unfinished(blockage) : await this.findFailure(endingAt(job, onto, tip));
    }
    if (refusal) this.refusals.set(job.name, refusal);
    return !refusal;
  }
}

function endingAt(job: Job, onto: string, to: string): Job {
  return { ...job, outcome: { to, onto, commits: job.commits.length, rewrites: [], emptied: [], changed: [] } };
}

function unfinished({ stop, open }: Blockage): Unaccepted {
  const files = listOf(open.map(({ path }) => path));
  return { reason: `Even with them, "${stop.commit.subject}" conflicts in ${files}, so there is no result to verify.` };
}
