import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { isRegularFile, readBlob, writeBlob } from "../git/objects.ts";
import { replayRecorded } from "../git/rerere.ts";
import type { Scratch } from "../git/scratch.ts";
import {
  asCheckedOut,
  type IndexEntry,
  listUnmerged,
  readStaged,
  stageEntries,
  stagePaths,
  type UnmergedFile,
} from "../git/staging.ts";
import type { Session } from "../store/session.ts";
import { type Accounted, fileAccounts } from "./account.ts";
import {
  type ConflictOutcome,
  type ConflictUi,
  type Decision,
  keyOf,
  MANY_HARD_FILES,
  type Method,
  type Remembered,
  type Resolution,
  type Settlement,
  type Stop,
} from "./contract.ts";
import { GeneratedFiles } from "./generated-files.ts";
import { Memory } from "./memory.ts";
import type { ModelProposer } from "./model-proposals.ts";
import { readBack } from "./read-back.ts";
import { offerRecalledFile } from "./recalled-file.ts";
import { type Helpers, settleText } from "./settle-text.ts";
import { stageCompanions } from "./side-effects.ts";
import { type Triage, triage } from "./triage.ts";
import { settleWholeFile } from "./whole-file.ts";

export interface ResolverOptions {
  ui: ConflictUi | undefined;
  proposer: ModelProposer | undefined;
  /** A prediction runs no command. */
  predictOnly: boolean;
  offersUnasked: boolean;
}

function isSettled(decision: Decision | undefined): decision is Settlement {
  return decision !== undefined && "files" in decision;
}

/** Resolves what it can at a stopped rebase, and stages it. The rest stays unmerged. */
export class Resolver {
  private readonly session: Session;
  private readonly options: ResolverOptions;
  private readonly generated: GeneratedFiles;
  /** A branch that pauses is replayed again in the user's work tree, and no question is asked twice. */
  private readonly decisions = new Map<string, Decision>();
  private readonly memory: Memory;
  /** By commit, the offers that were taken. They are not worth remembering until they have passed. */
  private readonly taken = new Map<string, [UnmergedFile, Remembered][]>();

  constructor(session: Session, scratch: Scratch, options: ResolverOptions) {
    this.session = session;
    this.options = options;
    this.generated = new GeneratedFiles(session, scratch, options);
    this.memory = new Memory(session);
  }

  async resolve(stop: Stop, unmerged: readonly UnmergedFile[], takeOffers: boolean): Promise<ConflictOutcome> {
    const twoSided = unmerged.filter(({ onto, replayed }) => onto && replayed).map(({ path }) => path);
    const recorded = await replayRecorded(this.session.repo, stop.site, twoSided);
    await stagePaths(stop.site.git, recorded);
    const files = unmerged.filter(({ path }) => !recorded.includes(path));
    const generated = await this.decide(stop, files);
    const sources = files.filter((file) => !generated.includes(file));
    const outcome = await this.carryOut(stop, sources, takeOffers);
    // What a generated file should hold depends on whether the offers for its sources are taken.
    if (sources.some((file) => this.offerFor(stop, file))) this.generated.forget(stop, generated);
    const rest = await this.resolveGenerated(stop, generated, outcome.open.length > 0);
    const manner = { method: "rule", how: "as you resolved it before (rerere)" } as const;
    const replayed = await this.takeStaged(
      stop,
      unmerged.filter(({ path }) => recorded.includes(path)),
      manner,
    );
    return {
      ...outcome,
      resolved: [
        ...replayed.map((resolution) => ({ ...resolution, vouched: true })),
        ...outcome.resolved,
        ...rest.resolved,
      ],
      open: [...outcome.open, ...rest.open],
    };
  }

  /** Accounts for files that somebody else has resolved and staged, and remembers those done by hand. */
  async takeStaged(stop: Stop, files: readonly UnmergedFile[], manner: { method: Method; how: string }) {
    const entries: Accounted[] = [];
    for (const file of files) {
      const { account, memo } = await readBack(
        this.session,
        stop,
        file,
        await readStaged(stop.site.git, file.path),
        manner,
      );
      if (memo && manner.method === "hand") this.memory.remember(file, memo);
      entries.push({ path: file.path, ...manner, account });
    }
    return this.file(entries);
  }

  rememberTaken(commits: readonly string[]): void {
    for (const commit of commits) {
      for (const [file, memo] of this.taken.get(commit) ?? []) this.memory.remember(file, memo);
      this.taken.delete(commit);
    }
  }

  /** After a pause: regenerates the files that waited for the user to resolve their sources. */
  async finishGenerated(stop: Stop): Promise<ConflictOutcome["resolved"]> {
    const files = await listUnmerged(stop.site.git);
    if (!files.every((file) => this.generated.covers(file))) return [];
    const { resolved, open } = await this.resolveGenerated(stop, files, false);
    for (const { path, problem } of open) this.session.reporter.warn(`${path} is left to you: ${problem}.`);
    return resolved;
  }

  private offerFor(stop: Stop, file: UnmergedFile): Settlement | undefined {
    const decision = this.decisions.get(keyOf(stop, file));
    return isSettled(decision) ? undefined : decision?.offer;
  }

  /** A prediction writes nothing into the user's repository. */
  private file(entries: readonly Accounted[]): Promise<Resolution[]> {
    const bare = ({ account: _, ...resolution }: Accounted) => resolution;
    return fileAccounts(this.session, this.options.predictOnly ? entries.map(bare) : entries);
  }

  /** Decides on every file but those to be regenerated, which it gives back. */
  private async decide(stop: Stop, files: readonly UnmergedFile[]): Promise<UnmergedFile[]> {
    const hard: [UnmergedFile, Triage][] = [];
    const generated = files.filter((file) => this.generated.covers(file));
    for (const file of files) {
      if (generated.includes(file) || this.decisions.has(keyOf(stop, file))) continue;
      const sorted = await triage(this.session, stop, file);
      if (sorted.kind === "settled") this.decisions.set(keyOf(stop, file), sorted.settlement);
      else hard.push([file, sorted]);
    }
    const { session, memory } = this;
    const { offersUnasked } = this.options;
    let { ui, proposer } = this.options;
    if (hard.length > MANY_HARD_FILES) [ui, proposer] = [undefined, offersUnasked ? proposer : undefined];
    for (const [file, sorted] of hard) {
      if (this.decisions.has(keyOf(stop, file))) continue;
      const decision = await this.decideOn(stop, file, sorted, files, { session, memory, ui, proposer, offersUnasked });
      if (decision.memo) memory.remember(file, decision.memo);
      const covered = files.filter(
        (other) => other === file || (isSettled(decision) && decision.files.has(other.path)),
      );
      for (const other of covered) this.decisions.set(keyOf(stop, other), decision);
      // The run is going to pause, so the other files are better done in the user's own tools.
      if (!isSettled(decision) && !decision.offer && (ui || hard.length > MANY_HARD_FILES))
        [ui, proposer] = [undefined, undefined];
    }
    return generated;
  }

  private async decideOn(
    stop: Stop,
    file: UnmergedFile,
    sorted: Triage,
    all: readonly UnmergedFile[],
    helpers: Helpers,
  ): Promise<Decision> {
    const { path, onto } = file;
    if (sorted.kind === "generated")
      return { path, problem: "it is generated: regenerate it rather than merge it", proposals: [] };
    const recalled = this.memory.recallFile(file);
    const own = recalled && helpers.offersUnasked ? { ...helpers, ui: undefined, proposer: undefined } : helpers;
    const afresh = () =>
      sorted.kind === "text" ? settleText(sorted.textCase, stop, own) : settleWholeFile(file, all, stop, own.ui);
    if (!recalled) return afresh();
    const before = onto && isRegularFile(onto.mode) ? await readBlob(stop.site.git, onto.id) : Buffer.alloc(0);
    return offerRecalledFile(path, { ...recalled, before }, helpers, afresh);
  }

  private async resolveGenerated(
    stop: Stop,
    files: readonly UnmergedFile[],
    sourcesOpen: boolean,
  ): Promise<ConflictOutcome> {
    const generated = await this.generated.decide(stop, files, sourcesOpen);
    for (const { file, decision } of generated) this.decisions.set(keyOf(stop, file), decision);
    const { resolved, open } = await this.carryOut(stop, files, false);
    const companions = generated.flatMap((each) => each.companions);
    resolved.push(...(await this.file(await stageCompanions(stop.site.git, companions))));
    return { resolved: resolved.map((resolution) => ({ ...resolution, vouched: true })), open };
  }

  private async writeToWorkTree({ site: { git, gitDir } }: Stop, path: string, content: Buffer): Promise<void> {
    // The scratch repository converts nothing.
    const isScratch = gitDir !== this.session.repo.gitDir;
    writeFileSync(join(git.folder, path), isScratch ? content : await asCheckedOut(git, path, content));
  }

  private async carryOut(stop: Stop, files: readonly UnmergedFile[], takeOffers: boolean): Promise<ConflictOutcome> {
    const { git } = stop.site;
    const open: ConflictOutcome["open"] = [];
    const done: Accounted[] = [];
    const remembered: [UnmergedFile, Remembered][] = [];
    const entries = new Map<string, IndexEntry | undefined>();
    for (const file of files) {
      const { path } = file;
      const offer = takeOffers ? this.offerFor(stop, file) : undefined;
      const decision = offer ?? this.decisions.get(keyOf(stop, file)) ?? { path, proposals: [] };
      if (offer?.memo) remembered.push([file, offer.memo]);
      if (isSettled(decision)) {
        const { method, how, account } = decision;
        const kept = decision.files.get(path);
        entries.set(path, kept && { mode: kept.mode, id: await writeBlob(git, kept.content) });
        done.push({ path, method, how, account, ...(offer && { unasked: true }) });
      } else {
        const { problem, proposals, sides, partial } = decision;
        if (partial) await this.writeToWorkTree(stop, path, partial.account.after);
        if (partial && partial.account.hunks.length > 0) done.push({ path, ...partial, partial: true });
        open.push({ path, problem, proposals, sides });
      }
    }
    if (remembered.length > 0) this.taken.set(stop.commit.id, remembered);
    await stageEntries(git, entries);
    const filed = await this.file(done);
    return {
      resolved: filed.filter(({ partial }) => !partial),
      partial: filed.filter(({ partial }) => partial),
      open,
      hasOffers: !takeOffers && files.some((file) => this.offerFor(stop, file)),
    };
  }
}
