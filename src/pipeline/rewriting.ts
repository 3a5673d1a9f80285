import { type History, untouchedHistory } from "../branches/history.ts";
import { protectedBranches } from "../branches/protection.ts";
import { shortPush } from "../branches/push-hint.ts";
import { readRemoteState } from "../branches/remote-state.ts";
import { refuseDuringOperation } from "../git/operations.ts";
import type { Ref } from "../git/refs.ts";
import { keepCommits } from "../git/scratch.ts";
import { backupName } from "../publish/backups.ts";
import { Journal, type JournalRun } from "../publish/journal.ts";
import { refuseNewCheckouts } from "../publish/meanwhile.ts";
import { announceRewrites, type Rewrite } from "../publish/notify.ts";
import { type BranchMove, Publisher } from "../publish/publisher.ts";
import type { Rehearsal } from "../rewrite/rehearse.ts";
import { sealCommits, signingWriter, wantsSignatures } from "../rewrite/seal.ts";
import { type Workspace, workspaceFor } from "../rewrite/workspace.ts";
import { refusal, required } from "../runtime/failure.ts";
import { uninterrupted } from "../runtime/interrupt.ts";
import { Verifier } from "../verify/verifier.ts";
import { carryChildren } from "./carry.ts";
import { ClosingCheck } from "./closing-check.ts";
import type { TidyResult } from "./contract.ts";
import { warnAboutHolders } from "./holders.ts";
import type { Prepared } from "./prepare.ts";
import { stillOffered } from "./remaining.ts";
import { replacements, trialsOf } from "./replacements.ts";
import { warnAboutStaleIds } from "./stale-ids.ts";
import { publishTakingFilesAlong } from "./take-files-along.ts";
import { planUnstaging } from "./uncommit.ts";

const VERIFY_HINT = "Fix the failure, or go ahead without checks: --no-verify. No branch was moved for this step.";

/** Called just before a rewrite that takes in uncommitted work is published. Gives the staging that it needs. */
export type TakeStaged = (own: BranchMove) => Promise<BranchMove["index"]>;

/** One command's rewriting of a branch or stack, step by step. All its steps share one backup and one undo. */
export class Rewriting {
  readonly result: TidyResult;
  readonly verifier: Verifier | undefined;
  private readonly prepared: Prepared;
  private readonly command: JournalRun["command"];
  private readonly journal: Journal | undefined;
  /** The children that move in the same transaction as the branch. An absorb has one step, so it can take them along. */
  private readonly followers: readonly Ref[];
  private readonly warned = new Set<string>();
  /** Where each branch is, or in a preview would be. */
  private readonly tips: Map<string, string>;
  private readonly closingCheck: ClosingCheck;
  private publisher: Publisher | undefined;

  constructor(prepared: Prepared, command: JournalRun["command"]) {
    const { session, scratch, branch, options } = prepared;
    this.prepared = prepared;
    this.command = command;
    this.closingCheck = new ClosingCheck(prepared);
    this.followers = command === "absorb" && options.stack ? branch.children.map(({ ref }) => ref) : [];
    this.journal = options.preview ? undefined : new Journal(session.repo);
    this.verifier = options.verify && new Verifier(session, scratch, options.verify, options.cache);
    this.tips = new Map(branch.tips.map(({ name, id }) => [name, id]));
    const history = untouchedHistory(branch.commits);
    const nothing = {
      plan: [],
      offered: [],
      transfers: [],
      uncommitted: [],
      broken: [],
      emptied: [],
      skipped: [],
      notes: [],
      findings: [],
      flattened: [],
      backup: undefined,
    };
    this.result = { branch, advisor: "offline", history, moved: new Map(), ...nothing };
  }

  workspace(history = this.result.history): Workspace {
    const workspace = workspaceFor(this.prepared.scratch, history, this.prepared.mailmap);
    return { ...workspace, foresee: (readExpected) => this.closingCheck.lookAhead(readExpected) };
  }

  /** Warns, once each, about other branches that hold, and files that name, commits which a rehearsal replaces. */
  async warnAboutSharing(rehearsal: Rehearsal): Promise<void> {
    const { session, branch } = this.prepared;
    await warnAboutStaleIds(this.prepared, rehearsal.history, this.result.notes);
    const replaced = replacements(this.result.history, rehearsal.history).map(({ old }) => old.original);
    const isToldOrMoving = (ref: Ref) => this.followers.includes(ref) || this.warned.has(ref.fullName);
    for (const { fullName } of await warnAboutHolders(session, branch, replaced, isToldOrMoving))
      this.warned.add(fullName);
  }

  /** Verifies a rehearsal and, unless this is a preview, moves the branches to it. */
  async apply(rehearsal: Rehearsal, takeStaged?: TakeStaged): Promise<void> {
    const { result, verifier } = this;
    const { session, branch, options } = this.prepared;
    const before = result.history;
    const uncommits = rehearsal.uncommitted.length > 0;
    if (uncommits && branch.commits.at(-1)?.id !== branch.ref.id)
      throw refusal(
        `What is uncommitted has to end up in your files, and ${branch.ref.name} is not the top of the stack.`,
        "Switch to the top branch, or leave --stack out.",
      );
    await verifier?.verify(trialsOf(branch.ref.name, before, rehearsal.history, verifier.settings.each), VERIFY_HINT);
    const history = this.journal ? await this.signed(before, rehearsal.history) : rehearsal.history;
    const finalIds = new Map(rehearsal.history.map(({ commit }, at) => [commit.id, history[at]?.commit.id]));
    const moves = [...this.tips].flatMap(([name, from]) => {
      const end = rehearsal.ends.get(from) ?? from;
      const to = finalIds.get(end) ?? end;
      return from === to ? [] : [{ branch: name, from, to }];
    });
    this.warnAboutEmptied(moves);
    const carried =
      this.followers.length > 0 ? await this.carry(new Map(moves.map((m) => [m.branch, m.to]))) : undefined;
    await this.move(
      [...moves, ...(carried?.moves ?? [])],
      uncommits ? (own) => planUnstaging(this.prepared, own) : takeStaged,
    );
    result.history = history;
    result.plan.push(...rehearsal.plan);
    result.offered = stillOffered(result.offered, rehearsal);
    result.transfers.push(...rehearsal.transfers);
    result.uncommitted.push(...rehearsal.uncommitted);
    result.broken.push(...rehearsal.broken);
    result.flattened.push(...rehearsal.flattened);
    result.emptied.push(...rehearsal.emptied);
    if (!this.journal) return;
    const rewrites = replacements(before, history).flatMap(({ old, successor }): Rewrite[] =>
      successor ? [[old.commit.id, successor.commit.id]] : [],
    );
    rewrites.push(...(carried?.rewrites ?? []));
    await uninterrupted(() =>
      announceRewrites(session.repo, rewrites, { hooks: options.hooks, tempDir: session.tempDir }),
    );
  }

  /** Has `check` look at the branch as it is now. */
  async examine(): Promise<void> {
    this.result.findings = await this.closingCheck.findingsFor(this.result.history);
  }

  /** Offers to bring the children along, and says how to push. */
  async finish(): Promise<TidyResult> {
    const { result, journal } = this;
    const { session, branch, ui, options } = this.prepared;
    const { repo, reporter } = session;
    await this.examine();
    if (!journal || !result.backup) return result;
    const children = branch.children.map(({ ref }) => ref.name);
    if (children.length > this.followers.length && (options.stack || (await ui.offerToCarry(children)))) {
      const { moves, rewrites } = await this.carry(result.moved);
      await this.move(moves);
      await announceRewrites(repo, rewrites, { hooks: options.hooks, tempDir: session.tempDir });
    }
    const remote = await readRemoteState(repo, journal, branch.refs, branch.ref, {
      bases: protectedBranches(repo, branch.refs),
      fetched: [],
    });
    if (remote?.divergence)
      reporter.warn(`${remote.divergence.message} The push below will be refused until you take those commits in.`);
    return { ...result, push: remote && shortPush(repo.config, branch.refs, remote.push) };
  }

  private async carry(moved: ReadonlyMap<string, string>) {
    const carried = await carryChildren(this.prepared, moved);
    await this.verifier?.verify(carried.trials, VERIFY_HINT);
    return carried;
  }

  private warnAboutEmptied(moves: readonly BranchMove[]): void {
    const { session, branch } = this.prepared;
    const ends = new Map([...this.tips, ...moves.map(({ branch: name, to }) => [name, to] as const)]);
    let below = branch.base;
    for (const [name, end] of ends) {
      if (end === below && end !== this.tips.get(name))
        session.reporter.warn(`This leaves ${name} with no commit of its own.`);
      below = end;
    }
  }

  private async signed(before: History, history: History): Promise<History> {
    const { session, scratch, options } = this.prepared;
    if (!wantsSignatures(session.repo, options)) return history;
    const old = new Set(before.map(({ commit }) => commit.id));
    const sealings = history.map(({ commit }) => ({ commit, raw: commit.raw, force: !old.has(commit.id) }));
    const signed = await sealCommits(scratch, sealings, signingWriter(session.repo, scratch));
    return history.map((entry, index) => ({ ...entry, commit: required(signed[index], "a signed commit") }));
  }

  private async move(moves: readonly BranchMove[], takeStaged?: TakeStaged): Promise<void> {
    const { session, scratch, branch } = this.prepared;
    const { repo } = session;
    const { journal, result } = this;
    if (journal && moves.length > 0) {
      const names = [...branch.tips, ...branch.children.map(({ ref }) => ref)].map(({ name }) => name);
      // Going back over a change to the index starts from the tip before it, so such a step is a run of its own.
      if (takeStaged) this.publisher = undefined;
      this.publisher ??= new Publisher(repo, journal, this.command, journal.newId(branch.refs, names));
      await keepCommits(
        repo,
        scratch,
        moves.map(({ to }) => to),
        moves.map(({ from }) => from),
      );
      await refuseDuringOperation(repo);
      const own = moves.find((move) => move.branch === branch.ref.name);
      // A lone branch keeps its files, so it does not matter who has it checked out.
      if (takeStaged || branch.tips.length > 1 || !own) await refuseNewCheckouts(repo, branch.refs, moves);
      const index = own && (await takeStaged?.(own));
      if (takeStaged)
        await this.publisher.publish(moves.map((move) => (move === own ? { ...move, staged: true, index } : move)));
      else if (own && branch.tips.length > 1) await publishTakingFilesAlong(session, this.publisher, moves, own);
      else await this.publisher.publish(moves);
      for (const { branch: name, to } of moves) result.moved.set(name, to);
      result.backup = backupName(
        result.moved.has(branch.ref.name) ? branch.ref.name : (moves[0]?.branch ?? ""),
        this.publisher.id,
      );
    }
    for (const { branch: name, to } of moves) this.tips.set(name, to);
  }
}
