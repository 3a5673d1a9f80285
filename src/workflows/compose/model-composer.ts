import { Consultation, type ParsedReply } from "../../advice/model/consult.ts";
import type { FileSource } from "../../advice/model/file-requests.ts";
import { describeStyle } from "../../advice/model/instructions.ts";
import { isMerge, subjectOf } from "../../git/commits.ts";
import { type Diffs, readDiffs, recentSizes } from "../../git/diffs.ts";
import { type Hunk, sizeOf } from "../../hunks/hunk.ts";
import { learnHouseStyle } from "../../messages/house-style.ts";
import { cleanMessage } from "../../messages/message.ts";
import { closingsIn, ticketsIn, withoutInventedTrailers } from "../../messages/trailers.ts";
import { BYTES_PER_TOKEN, estimateTokens, type Prompt } from "../../model/client.ts";
import { fence } from "../../model/fence.ts";
import { Model, type ModelAccess } from "../../model/model.ts";
import { REDACTED } from "../../model/secrets.ts";
import type { Prepared } from "../../pipeline/prepare.ts";
import type { ParsedPlan } from "../../plan/parse.ts";
import { lookUp } from "../../plan/scope.ts";
import { describeFaults, groupLabels, withRanges } from "../../plan/series.ts";
import { sum } from "../../runtime/collections.ts";
import { count, shortId } from "../../runtime/words.ts";
import type { Arrangement, Part } from "./arrange.ts";
import { type Excerpt, type ExcerptBatch, fitExcerpts, prepareExcerpts } from "./excerpts.ts";
import { describeGranularity } from "./granularity.ts";
import { composeInstructions } from "./instructions.ts";
import type { NetChange } from "./net-change.ts";
import type { SourcesOf } from "./provenance.ts";
import type { Ties } from "./ties.ts";
import { partsFrom } from "./written.ts";

/** Of a request's budget: for the old messages, and for the series so far. */
const MESSAGES_SHARE = 0.15;
const SERIES_SHARE = 0.1;

export interface Brief {
  net: NetChange;
  ties: Ties;
  oldDiffs: Diffs;
  sourcesOf: SourcesOf;
  hint: string | undefined;
}

/** Adds one batch's commits to the series. One that has an earlier one's subject is that commit. */
function mergeInto(series: Part[], parts: readonly Part[]): void {
  let next = series.length;
  const known = [...series];
  for (const part of parts) {
    const same = known.find(({ message }) => subjectOf(message) === subjectOf(part.message));
    if (same) same.hunks.push(...part.hunks);
    else series.splice(next, 0, part);
    next = series.indexOf(same ?? part) + 1;
  }
}

export class ModelComposer {
  readonly name: string;
  readonly notes: string[] = [];
  private readonly prepared: Omit<Prepared, "mailmap">;
  private readonly brief: Brief;
  private readonly model: Model;
  private readonly consultation: Consultation;
  /** The request, if the whole change went in one. */
  private whole: { prompt: Prompt; hunks: Hunk[] } | undefined;

  constructor(prepared: Omit<Prepared, "mailmap">, brief: Brief, access: ModelAccess) {
    const { session, branch } = prepared;
    this.name = access.settings.provider;
    this.prepared = prepared;
    this.brief = brief;
    this.model = new Model(
      access,
      session.repo,
      session.reporter,
      [branch.ref.id, branch.upstream?.id ?? [], branch.base ?? []].flat(),
    );
    this.consultation = new Consultation(this.model, session.reporter);
    this.model.redactor.files.learnFrom(brief.oldDiffs);
  }

  async firstPrompt(): Promise<Prompt> {
    const { batches, promptFor } = await this.layOut(await this.excerpts());
    return this.model.redactor.pass(await promptFor(batches[0] ?? { hunks: [], text: "" }, []));
  }

  async compose(): Promise<Arrangement> {
    const excerpts = await this.excerpts();
    return this.consultation.shrinkingIfNeeded(async () => {
      const { batches, promptFor } = await this.layOut(excerpts);
      if (batches.length > 1) this.prepared.session.reporter.note(`The change takes ${batches.length} requests.`);
      const series: Arrangement = { parts: [], marks: [] };
      for (const batch of batches) {
        const prompt = await promptFor(batch, series.parts);
        const { parts, marks } = await this.ask(prompt, batch.hunks);
        mergeInto(series.parts, parts);
        series.marks.push(...marks);
        this.whole = batches.length === 1 ? { prompt, hunks: batch.hunks } : undefined;
      }
      return series;
    });
  }

  /** Tells the model what went wrong with a series. Undefined if the change is too large to be sent again at once. */
  async revise(parts: readonly Part[], problem: string, output: string): Promise<Arrangement | undefined> {
    if (!this.whole) return undefined;
    const { prompt, hunks } = this.whole;
    const { redactor, settings } = this.model;
    const shown = new Set(hunks);
    const blocks = parts.map((part) => {
      const labels = withRanges(part.hunks.flatMap((hunk) => (shown.has(hunk) ? hunk.label : [])));
      return `COMMIT: ${labels.join(" ")}\nNEW_MESSAGE:\n${part.message.trim()}\nEND_MESSAGE`;
    });
    const said = fence(await redactor.programOutput(this.prepared.scratch.git, output));
    const turns = [
      { role: "model", text: blocks.join("\n") },
      { role: "user", text: `${problem}\n${said}\nAnswer with the whole series again, corrected.` },
    ] as const;
    const revision = { ...prompt, turns: [...prompt.turns, ...turns] };
    return estimateTokens(revision) > settings.tokenBudget ? undefined : this.ask(revision, hunks);
  }

  private async ask(prompt: Prompt, hunks: readonly Hunk[]): Promise<Arrangement> {
    const { net } = this.brief;
    const group = ({ series }: ParsedPlan) =>
      groupLabels(
        series,
        net.hunks.map(({ label }) => label),
        hunks.map(({ label }) => label),
      );
    const reading: ParsedReply = {
      isAnswer: ({ series }) => series.length > 0,
      faultIn: (plan) => plan.series.flatMap(({ message }) => this.faultInMessage(message) ?? [])[0],
      blemishIn: (plan) => describeFaults(group(plan), 60),
    };
    const { plan } = await this.consultation.converse(prompt, reading, this.fileSource());
    const { groups, repeated } = group(plan);
    this.notes.push(...plan.notes.map(({ commit, text }) => `${commit} ${text}`.trim()));
    const olds = net.olds.map(({ message }) => message);
    return {
      parts: partsFrom(net, plan, groups).map((part) => ({
        ...part,
        message: withoutInventedTrailers(part.message, olds),
      })),
      marks: hunks
        .filter(({ label }) => repeated.includes(label))
        .map((hunk) => ({ hunk, reason: "it was given to several commits, and stays in the first" })),
    };
  }

  private faultInMessage(message: string): string | undefined {
    const olds = this.brief.net.olds.map((old) => old.message);
    const known = olds.join("\n");
    const marker = REDACTED.slice(1, -1);
    if (cleanMessage(message) === "") return "a commit has no message";
    if (message.includes(marker) && !known.includes(marker)) return "a message has a redaction marker in it";
    const invented = closingsIn(withoutInventedTrailers(message, olds)).find(
      ({ ticket }) => !ticketsIn(known).includes(ticket),
    );
    return invented && `a message closes ${invented.ticket}, as no old one did`;
  }

  private fileSource(): FileSource {
    const { scratch, ui } = this.prepared;
    const { olds, squashed } = this.brief.net;
    const findCommit = (written: string) => {
      const found = lookUp({ ids: [...olds.map(({ id }) => id), ...squashed.parents] }, written);
      return "id" in found ? found.id : undefined;
    };
    return { git: scratch.git, redactor: this.model.redactor, grant: ui.grantFiles, findCommit };
  }

  private async excerpts(): Promise<Excerpt[]> {
    const { session, scratch, branch } = this.prepared;
    const { net, ties, sourcesOf } = this.brief;
    // A private file may have been renamed outside of --commits.
    const others = branch.commits.filter((commit) => !isMerge(commit) && !net.olds.includes(commit));
    this.model.redactor.files.learnFrom(await readDiffs(scratch.git, others, { context: 0 }));
    const origins = (hunk: Hunk) =>
      net.olds.length > 1 ? [...sourcesOf(hunk).keys()].map((old) => net.olds.indexOf(old) + 1) : [];
    return prepareExcerpts({ repo: session.repo, git: scratch.git, redactor: this.model.redactor }, net, ties, origins);
  }

  private async preface(): Promise<string[]> {
    const { scratch, branch } = this.prepared;
    const { net, ties, hint } = this.brief;
    const { redactor } = this.model;
    const upstream = branch.upstream?.id;
    const [style, sizes] = await Promise.all([
      learnHouseStyle(scratch.git, upstream),
      upstream ? recentSizes(scratch.git, upstream) : [],
    ]);
    const longest = (this.consultation.room * MESSAGES_SHARE) / net.olds.length;
    const messages = await Promise.all(
      net.olds.map(async ({ message }, index) => `${index + 1}. ${await redactor.opening(message.trim(), longest)}`),
    );
    const [before] = net.squashed.parents;
    return [
      await describeStyle(style, redactor),
      describeGranularity(sizes, sum(net.hunks.map(sizeOf))),
      `The change goes from ${before ? shortId(before) : "nothing"} to ${shortId(net.olds.at(-1)?.id ?? "")}. It was made as ${count(net.olds.length, "commit")}, with these messages:\n${fence(messages.join("\n"))}`,
      ties.manifests.size > 0 && "Lock files follow their manifests by themselves, so their hunks are not listed.",
      hint !== undefined && `The author wants it cut like this, which comes before the advice above: ${hint}`,
    ].flatMap((text) => text || []);
  }

  private async layOut(excerpts: readonly Excerpt[]) {
    const system = composeInstructions(this.prepared.options.instructions);
    const preface = await this.preface();
    const { room } = this.consultation;
    const batches = fitExcerpts(
      excerpts,
      Math.max(500 * BYTES_PER_TOKEN, room * (1 - SERIES_SHARE) - Buffer.byteLength(system + preface.join(""))),
    );
    const promptFor = async (batch: ExcerptBatch, series: readonly Part[]): Promise<Prompt> => {
      const subjects = await this.model.redactor.opening(
        series.map(({ message }) => subjectOf(message)).join("\n"),
        room * SERIES_SHARE,
      );
      const part = [
        batches.length > 1 &&
          `The change is large, and this is part ${batches.indexOf(batch) + 1} of ${batches.length}. Place only the hunks below.`,
        series.length > 0 &&
          `The commits so far are listed here, oldest first. To add hunks to one, give its exact subject as the message.\n${fence(subjects)}`,
      ].flatMap((text) => text || []);
      return { system, turns: [{ role: "user", text: [...preface, ...part, "The hunks:", batch.text].join("\n\n") }] };
    };
    return { batches, promptFor };
  }
}
