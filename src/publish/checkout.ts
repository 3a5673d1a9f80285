import * as z from "zod/mini";
import { changesBetween } from "../git/diffs.ts";
import { type GitResult, gitFailure } from "../git/git.ts";
import { watchSwitch } from "../git/half-switch.ts";
import {
  assumeUnchanged,
  findPhantomEdits,
  readMarks,
  removeMarks,
  restoreMarks,
  skipWorktreeFailure,
} from "../git/index-marks.ts";
import { findObstructions, listDeleted, withIgnoredContent } from "../git/obstructions.ts";
import { HEADS, headBranch, resolveCommit } from "../git/refs.ts";
import type { Repository } from "../git/repository.ts";
import {
  attachHead,
  dropStash,
  findStash,
  hasUncommittedWork,
  listUnrestored,
  pushStash,
  type Stash,
  tryApplyStash,
  tryDetach,
  trySwitch,
} from "../git/work-tree.ts";
import { Failure, refusal } from "../runtime/failure.ts";
import { uninterrupted } from "../runtime/interrupt.ts";
import type { Reporter } from "../runtime/reporter.ts";
import { commandLine, listOf } from "../runtime/words.ts";
import type { Session } from "../store/session.ts";
import { branchName, objectId, StoredFile } from "../store/stored-file.ts";
import { filesToKeep, keep } from "./kept-work.ts";
import { CHECKOUT_FILE } from "./unfinished.ts";

const recordSchema = z.object({
  workTree: z.string(),
  branch: branchName,
  /** A run that has nothing else to finish, and the commit that it detaches HEAD at. Any command can end this loan. */
  tidy: z.optional(z.object({ id: z.string(), detachedAt: objectId })),
  /** The stashes that hold the user's work, oldest first. A name is recorded before its stash is made. */
  stashes: z.array(z.string()),
  /** Set just before the oldest is applied, in case the run is killed before it is dropped. */
  applying: z.boolean(),
  /** Taken off the index so that a stash could be made. */
  marks: z.optional(z.object({ assumedUnchanged: z.array(z.string()), intendedToAdd: z.array(z.string()) })),
  /** Marked assume-unchanged by us, as git would not rebase otherwise. */
  phantoms: z.optional(z.array(z.string())),
});

type CheckoutRecord = z.infer<typeof recordSchema>;

/** The untracked files, ignored or not, that checking out `commit` would overwrite. No stash could bring them back there. */
export async function untrackedInTheWay({ git }: Repository, commit: string): Promise<string[]> {
  return findObstructions(git, await changesBetween(git, "HEAD", commit));
}

/**
 * Borrows the user's work tree and gives it back: same branch, same uncommitted work.
 * What is owed is on disk before each step, so that a later run can settle it after a kill.
 */
export class Checkout {
  private readonly session: Session;
  private readonly repo: Repository;
  private readonly reporter: Reporter;
  private readonly file: StoredFile<CheckoutRecord>;
  private record: CheckoutRecord | undefined;

  constructor(session: Session) {
    const { repo, reporter } = session;
    this.session = session;
    this.repo = repo;
    this.reporter = reporter;
    this.file = new StoredFile(repo, {
      name: CHECKOUT_FILE,
      version: 1,
      schema: recordSchema,
      recovery: "Delete the file, switch back to your branch, and look in `git stash list` for uncommitted work.",
    });
    this.record = this.file.read();
  }

  get isBorrowed(): boolean {
    return this.record !== undefined;
  }

  get stashName(): string | undefined {
    return this.record?.stashes[0];
  }

  refuseOtherWorkTree(): void {
    if (!this.record || this.record.workTree === this.repo.workTree) return;
    throw refusal(
      `An unfinished run belongs to the work tree at ${this.record.workTree}.`,
      `Run this command there. If that work tree is gone, delete ${this.file.path}.`,
    );
  }

  borrow(branch: string, tidy?: CheckoutRecord["tidy"]): void {
    if (!this.record) this.save({ workTree: this.repo.workTree, branch, tidy, stashes: [], applying: false });
  }

  /** Gives back what a killed tidy had borrowed, and says which run that was. */
  async recoverFromTidy(): Promise<string | undefined> {
    const { git } = this.repo;
    const { tidy } = this.record ?? {};
    if (!tidy) return undefined;
    this.refuseOtherWorkTree();
    const [current, head] = await Promise.all([headBranch(git), resolveCommit(git, "HEAD")]);
    // Where the user has gone since, or what they have committed there, is theirs.
    const failure = await this.giveBack({ stay: current !== undefined || head !== tidy.detachedAt });
    if (failure) throw failure;
    return tidy.id;
  }

  /** Puts the files at `commit`, off any branch, so that branches can move. Stashes only if changes are in the way. */
  moveTo(commit: string): Promise<void> {
    return this.stashingIfBlocked(commit, () => tryDetach(this.repo.git, commit));
  }

  /** Stashes all uncommitted work, as a rebase in this work tree needs. Says whether there was any. */
  async clear(): Promise<boolean> {
    const { git } = this.repo;
    if (!this.record) return false;
    const marks = await readMarks(git);
    this.save({ marks, ...this.record });
    await removeMarks(git, marks);
    await this.hidePhantomEdits();
    if (!(await hasUncommittedWork(git))) return false;
    // A stash brings deleted files back, over whatever has taken their place.
    const replaced = await findObstructions(git, await listDeleted(git));
    await this.keepFiles(await withIgnoredContent(git, replaced));
    const name = `ai-rebase ${new Date().toISOString()}`;
    this.save({ ...this.record, stashes: [...this.record.stashes, name] });
    await pushStash(git, name, { untracked: true });
    this.reporter.note(`Stashed your uncommitted work as "${name}".`);
    return true;
  }

  async hidePhantomEdits(): Promise<void> {
    const found = await findPhantomEdits(this.repo.git);
    if (!this.record || found.length === 0) return;
    this.save({ ...this.record, phantoms: [...(this.record.phantoms ?? []), ...found] });
    await assumeUnchanged(this.repo.git, found, true);
  }

  /** Returns to the branch and brings the work back. If that cannot be done, the stash is kept and a failure given. */
  async giveBack({ stay } = { stay: false }): Promise<Failure | undefined> {
    if (!this.record) return undefined;
    if (!stay) await this.returnTo(this.record.branch);
    const failure = await this.unstash(this.record);
    await assumeUnchanged(this.repo.git, this.record.phantoms ?? [], false);
    if (this.record.marks) await restoreMarks(this.repo.git, this.record.marks);
    this.file.remove();
    this.record = undefined;
    return failure;
  }

  private async returnTo(branch: string): Promise<void> {
    const { git } = this.repo;
    const [current, head, tip] = await Promise.all([
      headBranch(git),
      resolveCommit(git, "HEAD"),
      resolveCommit(git, HEADS + branch),
    ]);
    if (current === branch || tip === undefined) return;
    if (head === tip) return attachHead(git, branch);
    await this.keepFiles(await untrackedInTheWay(this.repo, tip));
    await this.stashingIfBlocked(tip, () => trySwitch(git, branch));
  }

  private keepFiles(paths: string[]): Promise<void> {
    return keep(this.session, filesToKeep(this.repo, paths, new Date()));
  }

  private async stashingIfBlocked(target: string, move: () => Promise<GitResult>): Promise<void> {
    const { git } = this.repo;
    const before = (await resolveCommit(git, "HEAD")) ?? target;
    for (let stashed = false; ; stashed = true) {
      const mend = await watchSwitch(git, before, target);
      const result = await move().catch(async (error: unknown) => {
        // Ctrl-C can end git with the files written and HEAD not yet moved.
        await uninterrupted(async () => mend({ arrived: (await resolveCommit(git, "HEAD")) !== before }));
        throw error;
      });
      if (result.code === 0) return;
      // A failing post-checkout hook sets the exit code, but only after the move is made.
      const arrived = (await resolveCommit(git, "HEAD")) !== before;
      const begun = await mend({ arrived });
      if (arrived) return;
      if (stashed || begun || !(await this.clear()))
        throw (await skipWorktreeFailure(git, result)) ?? gitFailure([], result, "The work tree could not be updated.");
    }
  }

  private async unstash(record: CheckoutRecord): Promise<Failure | undefined> {
    const { git } = this.repo;
    let failure: Failure | undefined;
    let isFirst = true;
    for (const name of record.stashes) {
      const stash = await findStash(git, name);
      if (!stash) continue;
      if (isFirst) failure = await this.applyOriginalWork(record, stash, name);
      else if (!failure && (await tryApplyStash(git, stash, { staging: false })).code === 0)
        await dropStash(git, stash);
      else this.reporter.warn(`More of your uncommitted work is in the stash "${name}".`);
      isFirst = false;
    }
    return failure;
  }

  private async applyOriginalWork(record: CheckoutRecord, stash: Stash, name: string): Promise<Failure | undefined> {
    const { git } = this.repo;
    const kept = `kept as ${stash.selector} ("${name}")`;
    if (record.applying && (await hasUncommittedWork(git))) {
      this.reporter.warn(`Your uncommitted work seems to be back already. To be safe, it is also ${kept}.`);
      return undefined;
    }
    this.save({ ...record, applying: true });
    const exact = await tryApplyStash(git, stash, { staging: true });
    if (exact.code === 0) {
      await dropStash(git, stash);
      this.reporter.note("Your uncommitted work is back.");
      return undefined;
    }
    const merged = (await hasUncommittedWork(git)) ? exact : await tryApplyStash(git, stash, { staging: false });
    // `git status` says nothing of these, so the usual advice would lose them.
    const [first, ...others] = await listUnrestored(git, stash);
    if (first !== undefined) {
      return new Failure(
        `Your untracked ${listOf([first, ...others])} could not be put back, as the branch now has that path. The stash is ${kept}.`,
        `Save each under another name, as with \`${commandLine("git", "show", `${stash.selector}^3:${first}`)}\`, and see \`git status\` before you drop the stash.`,
      );
    }
    return new Failure(
      merged.code === 0
        ? `Your uncommitted work is back, but what was staged could not be staged again. The stash is ${kept}.`
        : `Your uncommitted work does not apply cleanly any more. The stash is ${kept}.`,
      `See \`git status\` and settle it, then \`git stash drop ${stash.selector}\`.`,
    );
  }

  private save(record: CheckoutRecord): void {
    this.file.write(record);
    this.record = record;
  }
}
