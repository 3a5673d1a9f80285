import type { ConflictOutcome, ConflictUi, Stop } from "../../../conflicts/contract.ts";
import type { Resolver } from "../../../conflicts/resolver.ts";
import type { Scratch } from "../../../git/scratch.ts";
import type { UnmergedFile } from "../../../git/staging.ts";
import type { ModelAccess } from "../../../model/model.ts";
import type { Session } from "../../../store/session.ts";
import { vetResolutions } from "../audit/stops.ts";
import type { Job, SyncState } from "../state.ts";
import { undisturbed } from "./meanwhile.ts";

export interface HandlerOptions {
  ui?: ConflictUi | undefined;
  model?: ModelAccess | undefined;
  predictOnly?: boolean;
}

/** Hands conflicts to the resolver, which is loaded at the first one, and keeps count of what was resolved how. */
export class ConflictHandler {
  /** The user has settled something at a prompt, so a paused work tree is not ours alone. */
  wasAnswered = false;
  private isInWorkTree = false;
  private readonly state: SyncState;
  private readonly load: () => Promise<Resolver>;
  private resolver: Promise<Resolver> | undefined;

  constructor(
    session: Session,
    scratch: Scratch,
    state: SyncState,
    { ui, model, predictOnly = false }: HandlerOptions,
  ) {
    this.state = state;
    const loadProposer = async (access: ModelAccess) => {
      const { Model } = await import("../../../model/model.ts");
      const { ModelProposer } = await import("../../../conflicts/model-proposals.ts");
      const revisions = [state.base.id, ...state.jobs.map((job) => job.from)];
      return new ModelProposer(new Model(access, session.repo, session.reporter, revisions), session.reporter);
    };
    this.load = async () => {
      const { Resolver } = await import("../../../conflicts/resolver.ts");
      return new Resolver(session, scratch, {
        ui: ui && this.listeningTo(session, ui),
        predictOnly,
        offersUnasked: state.options.acceptVerified === true,
        proposer: model && (await loadProposer(model)),
      });
    };
  }

  private listeningTo(session: Session, ui: ConflictUi): ConflictUi {
    const wait = <T>(ask: () => Promise<T>) => (this.isInWorkTree ? undisturbed(session, this.state, ask) : ask());
    const askHunk: ConflictUi["askHunk"] = async (question) => {
      const choice = await wait(() => ui.askHunk(question));
      this.wasAnswered ||= choice !== "pause";
      return choice;
    };
    return {
      askHunk,
      askFile: (problem, options) => wait(() => ui.askFile(problem, options)),
      confirmCommand: (path, command) => wait(() => ui.confirmCommand(path, command)),
      edit: (fileName, content) => wait(() => ui.edit(fileName, content)),
    };
  }

  readonly onConflict = async (
    stop: Stop,
    files: readonly UnmergedFile[],
    { takeOffers }: { takeOffers: boolean },
  ): Promise<ConflictOutcome> => {
    if (!this.state.options.resolve) return { resolved: [], open: files.map(({ path }) => ({ path, proposals: [] })) };
    this.isInWorkTree = stop.site.git.folder === this.state.workTree;
    this.resolver ??= this.load();
    const outcome = await vetResolutions(stop, files, await (await this.resolver).resolve(stop, files, takeOffers));
    this.record(stop, [...outcome.resolved, ...(outcome.partial ?? [])]);
    return outcome;
  };

  async finishGenerated(stop: Stop): Promise<void> {
    if (!this.state.options.resolve) return;
    this.isInWorkTree = true;
    this.resolver ??= this.load();
    this.record(stop, await (await this.resolver).finishGenerated(stop));
  }

  /** Counts and remembers the files that the user resolved in a pause. `met` has the sides of those that we know. */
  async recordByHand(stop: Stop, paths: readonly string[], met: readonly UnmergedFile[]): Promise<void> {
    const { state } = this;
    const commit = stop.commit.id;
    const manner = { method: "hand", how: "resolved by hand" } as const;
    const fresh = paths.filter(
      (path) => !state.resolutions.some((known) => known.commit === commit && known.path === path && !known.partial),
    );
    if (fresh.length === 0) return;
    this.resolver ??= this.load();
    const detailed = await (await this.resolver).takeStaged(
      stop,
      met.filter(({ path }) => fresh.includes(path)),
      manner,
    );
    const made = fresh.map((path) => ({ commit, path, ...manner, ...detailed.find((entry) => entry.path === path) }));
    state.resolutions = [...state.resolutions, ...made];
  }

  async rememberTaken({ commits }: Job): Promise<void> {
    (await this.resolver)?.rememberTaken(commits);
  }

  /** The last word on a file stands: a paused branch meets its conflicts twice. */
  private record({ commit }: Stop, resolved: ConflictOutcome["resolved"]): void {
    const paths = new Set(resolved.map(({ path }) => path));
    this.state.resolutions = [
      ...this.state.resolutions.filter((known) => known.commit !== commit.id || !paths.has(known.path)),
      ...resolved.map((resolution) => ({ commit: commit.id, ...resolution })),
    ];
  }
}
