import { readBranch } from "../../branches/branch.ts";
import { type Commit, isMerge, subjectOf } from "../../git/commits.ts";
import { readDiffs } from "../../git/diffs.ts";
import { hasHook } from "../../git/hooks.ts";
import { NOBODY } from "../../git/identity.ts";
import { createScratch } from "../../git/scratch.ts";
import type { Prompt } from "../../model/client.ts";
import type { ModelAccess } from "../../model/model.ts";
import { runCommitMsgHook } from "../../pipeline/commit-msg-hook.ts";
import type { RewriteOptions, TidyResult, TidyUi } from "../../pipeline/contract.ts";
import { type Prepared, prepare } from "../../pipeline/prepare.ts";
import { Rewriting } from "../../pipeline/rewriting.ts";
import type { ParsedPlan } from "../../plan/parse.ts";
import { parseWritten } from "../../plan/read-written.ts";
import { describeBreakage } from "../../rewrite/breakage.ts";
import type { Rehearsal } from "../../rewrite/rehearse.ts";
import { Failure, refusal } from "../../runtime/failure.ts";
import { lastLines } from "../../runtime/words.ts";
import type { Session } from "../../store/session.ts";
import { type Arrangement, arrange, joinNeighbours, type Part } from "./arrange.ts";
import type { Brief, ModelComposer } from "./model-composer.ts";
import { type NetChange, readNetChange, selectCommits } from "./net-change.ts";
import { creditParts, traceSources } from "./provenance.ts";
import { rehearseSeries } from "./rehearse.ts";
import { findTies } from "./ties.ts";
import { groupByFiles, readSeries } from "./written.ts";

export interface ComposeOptions extends RewriteOptions {
  commits: string | undefined;
  hint: string | undefined;
}

/** A series, rehearsed. `commits` are its parts as they would be, without one that is uncommitted. */
export interface ComposedSeries extends Arrangement {
  net: NetChange;
  commits: Commit[];
  rehearsal: Rehearsal;
}

export interface ComposeUi extends TidyUi {
  showSeries(series: ComposedSeries, notes: readonly string[]): void;
  reviewSeries(series: ComposedSeries): Promise<"apply" | "edit" | "decline">;
  /** Undefined where there is nobody to edit. It gives undefined if they empty the file. */
  editSeries: ((net: NetChange, parts: readonly Part[]) => Promise<Part[] | undefined>) | undefined;
}

export interface ComposeResult extends TidyResult {
  /** Undefined if there was nothing to compose, or the user said no. */
  series: ComposedSeries | undefined;
}

async function readBrief(
  { session, scratch, branch }: Omit<Prepared, "mailmap">,
  options: ComposeOptions,
  plan?: ParsedPlan,
): Promise<Brief | undefined> {
  const olds = await selectCommits(session.repo.git, branch, plan?.range ?? options.commits);
  if (plan?.range && options.commits) {
    const asked = await selectCommits(session.repo.git, branch, options.commits);
    if (asked[0] !== olds[0] || asked.length !== olds.length)
      throw refusal("The plan is for other commits than --commits names.", "Leave --commits out.");
  }
  if (olds.length === 0) return undefined;
  const [net, oldDiffs] = await Promise.all([
    readNetChange(scratch.git, branch, olds),
    readDiffs(scratch.git, olds.length > 1 ? olds.filter((old) => !isMerge(old)) : [], { context: 0 }),
  ]);
  return net.hunks.length > 0
    ? { net, oldDiffs, ties: findTies(net.hunks), sourcesOf: traceSources(olds, oldDiffs), hint: options.hint }
    : undefined;
}

/** Takes a grouping to a series that the hook and the checks accept. */
class Composing {
  private readonly prepared: Prepared;
  private readonly rewriting: Rewriting;
  private readonly brief: Brief;

  constructor(prepared: Prepared, rewriting: Rewriting, brief: Brief) {
    this.prepared = prepared;
    this.rewriting = rewriting;
    this.brief = brief;
  }

  /** A person's grouping stays as it is, and whatever is wrong with it is theirs to hear. */
  async fromPerson(parts: readonly Part[]): Promise<ComposedSeries> {
    const arranged = await arrange(this.prepared.scratch.git, this.brief.net, parts, undefined);
    this.refuseDepartures(parts, arranged);
    for (const breakage of arranged.breakages)
      this.prepared.session.reporter.warn(
        describeBreakage(`"${subjectOf(parts[breakage.place]?.message ?? "")}"`, breakage),
      );
    for (const { message } of parts.filter((part) => !arranged.parts.some((kept) => kept.message === part.message)))
      this.prepared.session.reporter.warn(
        `"${subjectOf(message)}" is left out, as an earlier commit cannot be made without its hunks.`,
      );
    return this.rehearse(arranged);
  }

  private refuseDepartures(parts: readonly Part[], { marks }: Arrangement): void {
    const { branch, options } = this.prepared;
    const leaving = parts.find(({ isUncommitted }) => isUncommitted)?.hunks ?? [];
    if (leaving.length > 0 && this.brief.net.olds.at(-1)?.id !== branch.ref.id)
      throw refusal(
        "UNCOMMIT needs the composed commits to end the branch, as the later ones keep their files.",
        "Compose up to HEAD, or use UNCOMMIT in a plan for `ai-rebase tidy`.",
      );
    const moved = marks.filter(({ hunk }) => options.exact || leaving.includes(hunk));
    if (moved.length > 0)
      throw refusal(
        `The plan cannot be applied as it is written. ${moved.map(({ hunk, reason }) => `Hunk ${hunk.label}: ${reason}.`).join(" ")}`,
        "Nothing was changed. Give those hunks to the same commit.",
      );
  }

  async fromModel(composer: ModelComposer): Promise<ComposedSeries> {
    const first = await this.arranged(await composer.compose());
    const series = await this.rehearse(first).catch(async (error: unknown) => {
      const wasRejected = error instanceof Failure && "rejected_message" in error.data;
      const revised = wasRejected && (await composer.revise(first.parts, error.message, error.output));
      if (!revised) throw error;
      return this.rehearse(await this.arranged(revised));
    });
    return this.untilAllPass(series, composer);
  }

  private async arranged({ parts, marks }: Arrangement): Promise<Arrangement> {
    const arranged = await arrange(this.prepared.scratch.git, this.brief.net, parts, this.brief.ties);
    return { parts: arranged.parts, marks: [...marks, ...arranged.marks] };
  }

  private async untilAllPass(first: ComposedSeries, composer: ModelComposer): Promise<ComposedSeries> {
    const { verifier } = this.rewriting;
    const { reporter } = this.prepared.session;
    // The last commit has the files that there were, so no grouping can fix a failure there.
    if (!verifier?.settings.each || (await verifier.firstFailure(first.commits.slice(-1)))) return first;
    let series = first;
    for (let mayAsk = true; ; mayAsk = false) {
      const failure = await verifier.firstFailure(series.commits);
      if (!failure) return series;
      const { index, output } = failure;
      const name = `Commit ${index + 1}, "${series.commits[index]?.subject}",`;
      const problem = `Commit ${index + 1} of your series fails the project's checks, though the whole change passes. The end of the output:`;
      const revised = mayAsk ? await composer.revise(series.parts, problem, output) : undefined;
      reporter.note(`${name} fails, so ${revised ? "the model regrouped the hunks" : "it is joined to the next"}.`);
      series = await this.rehearse(
        revised ? await this.arranged(revised) : { ...series, parts: joinNeighbours(series.net, series.parts, index) },
      );
    }
  }

  private async rehearse({ parts, marks }: Arrangement): Promise<ComposedSeries> {
    const { session, options, mailmap, branch } = this.prepared;
    const { net, sourcesOf } = this.brief;
    const committed = parts.filter(({ isUncommitted }) => !isUncommitted);
    let credits = creditParts(committed, net.olds, sourcesOf, mailmap);
    if (options.hooks && hasHook(session.repo, "commit-msg")) {
      const asRewords = credits.map(
        ({ message }, index) => ({ kind: "reword", commit: String(index), message, reason: "" }) as const,
      );
      const {
        passed,
        rejected: [rejected],
      } = await runCommitMsgHook(session, asRewords);
      if (rejected) {
        throw new Failure(
          `The commit-msg hook rejected the message "${subjectOf(rejected.message)}".`,
          "Edit it through --instruct --no-verify --save-plan, or skip hooks with --no-verify.",
          {
            output: lastLines(rejected.output, 15),
            data: { rejected_message: rejected.message },
          },
        );
      }
      credits = credits.map((credit, index) => ({ ...credit, message: passed[index]?.message ?? credit.message }));
    }
    const rehearsal = await session.reporter.during("Rehearsing", () =>
      rehearseSeries(this.rewriting.workspace(), net, parts, credits),
    );
    const start = branch.commits.findIndex(({ id }) => id === net.olds[0]?.id);
    return {
      net,
      parts,
      marks,
      rehearsal,
      commits: rehearsal.history.slice(start, start + committed.length).map(({ commit }) => commit),
    };
  }
}

/** Regroups a net change into a new series. The final tree stays as it is, but for what the user uncommits. */
export async function compose(session: Session, options: ComposeOptions, ui: ComposeUi): Promise<ComposeResult> {
  const { planFile, model } = options;
  const plan = planFile && parseWritten(planFile.bytes);
  const prepared = await prepare(session, options, ui, "stop");
  const rewriting = new Rewriting(prepared, "compose");
  const { result } = rewriting;
  const brief = await readBrief(prepared, options, plan);
  if (!brief) {
    session.reporter.note("Taken together, the commits change no file, so there is nothing to compose.");
    return { ...result, series: undefined };
  }
  const { net, ties } = brief;
  const composing = new Composing(prepared, rewriting, brief);
  const edited = async (parts: readonly Part[]) => {
    const written = await ui.editSeries?.(net, parts);
    return written && composing.fromPerson(written);
  };

  let series: ComposedSeries | undefined;
  let notes: string[] = [];
  if (plan) {
    result.advisor = "plan";
    series = await composing.fromPerson(readSeries(net, plan, planFile.name));
  } else if (model) {
    const composer = new (await import("./model-composer.ts")).ModelComposer(prepared, brief, model);
    series = await composing.fromModel(composer);
    [result.advisor, notes] = [composer.name, composer.notes];
    result.notes = notes.map((text) => ({ commit: net.squashed.id, text }));
  } else if (ui.editSeries) series = await edited(groupByFiles(net, ties));
  else {
    throw refusal(
      "Composing takes a model, a plan or a person at a terminal, and there is none.",
      "Set GEMINI_API_KEY or --provider, or group the output of `ai-rebase hunks --net` yourself and pass it with --plan.",
    );
  }

  while (series) {
    ui.showSeries(series, notes);
    await rewriting.warnAboutSharing(series.rehearsal);
    const answer = options.preview ? "apply" : await ui.reviewSeries(series);
    if (answer === "apply") break;
    series = answer === "edit" ? await edited(series.parts) : undefined;
  }
  if (series) await rewriting.apply(series.rehearsal);
  return { ...(await rewriting.finish()), series };
}

/** Exactly what the first request would send. */
export async function firstComposePrompt(
  session: Session,
  options: ComposeOptions,
  ui: TidyUi,
  access: ModelAccess,
): Promise<Prompt> {
  const branch = await readBranch(session.repo, { ...options, stack: "stop" });
  const prepared = { session, scratch: createScratch(session.repo, session.tempDir, NOBODY), branch, options, ui };
  const brief = await readBrief(prepared, options);
  if (!brief)
    throw refusal(`${branch.ref.name} changes nothing, so there is no request.`, "Name an upstream further back.");
  return new (await import("./model-composer.ts")).ModelComposer(prepared, brief, access).firstPrompt();
}
