import { BYTES_PER_TOKEN, estimateTokens, ModelError, type Prompt } from "../../model/client.ts";
import type { Model } from "../../model/model.ts";
import { type ParsedPlan, parsePlan } from "../../plan/parse.ts";
import { type Phase, phaseOf } from "../../plan/plan.ts";
import { unique } from "../../runtime/collections.ts";
import type { Reporter } from "../../runtime/reporter.ts";
import { count, listOf } from "../../runtime/words.ts";
import type { CommitSummary } from "./commit-summary.ts";
import { type FileSource, serveFiles } from "./file-requests.ts";
import { type Batch, fitIntoBatches } from "./fit.ts";

const FILE_ROUNDS = 2;
const MOST_SHRINKS = 3;
const SMALLEST_BUDGET = 1200;
/** The rest of the budget is kept for requested files and a repair. */
const FIRST_REQUEST_SHARE = 0.85;
const RESERVED_BYTES = 1500;

/** One thing to ask about a list of commits. */
export interface Question {
  wanted: Phase;
  system: string;
  /** Comes before the commits. */
  preface: string[];
  summaries: readonly CommitSummary[];
}

/** One request, and the answer to it. */
export interface Exchange extends Batch {
  prompt: Prompt;
  reply: string;
  plan: ParsedPlan;
}

/** How to tell whether a reply will do. Faults are in words for the model. */
export interface ParsedReply {
  isAnswer(plan: ParsedPlan): boolean;
  faultIn?(plan: ParsedPlan): string | undefined;
  /** Worth one request to repair it, but no reason to fail. */
  blemishIn?(plan: ParsedPlan): string | undefined;
}

function readingFor(wanted: Phase): ParsedReply {
  return {
    isAnswer: ({ edits, notes, noChanges, problems, fileRequests }) =>
      edits.some((edit) => phaseOf(edit) === wanted) ||
      (problems.length === 0 &&
        (noChanges || (notes.some(({ commit }) => commit) && edits.length + fileRequests.length === 0))),
  };
}

function interpret(
  reply: string,
  reading: ParsedReply,
  { isLast, mayAskForFiles }: Record<"isLast" | "mayAskForFiles", boolean>,
): ParsedPlan | string {
  const plan = parsePlan(reply);
  const [problem] = plan.problems;
  if (reading.isAnswer(plan)) {
    const fault = reading.faultIn?.(plan) ?? (isLast ? undefined : reading.blemishIn?.(plan));
    return fault ? `In your reply, ${fault}.` : { ...plan, fileRequests: [] };
  }
  if (plan.fileRequests.length > 0)
    return mayAskForFiles ? plan : "No more files can be sent; decide with what you have.";
  return problem
    ? `Line ${problem.line} of your reply is wrong: ${problem.reason}.`
    : "Your reply had no answer in it.";
}

/** Puts questions to a model within its budget: in batches, with files on request, and smaller if it must. */
export class Consultation {
  private readonly model: Model;
  private readonly reporter: Reporter;
  /** In tokens. It shrinks when the model says that a request was too long. */
  budget: number;
  private lastSent = 0;

  constructor(model: Model, reporter: Reporter) {
    this.model = model;
    this.reporter = reporter;
    this.budget = model.settings.tokenBudget;
  }

  /** The bytes that a first request may have. */
  get room(): number {
    return this.budget * BYTES_PER_TOKEN * FIRST_REQUEST_SHARE;
  }

  prepare({ wanted, system, preface, summaries }: Question): (Batch & { prompt: Prompt })[] {
    const room = this.room - Buffer.byteLength(system + preface.join(""));
    const batches = fitIntoBatches(summaries, Math.max(room, RESERVED_BYTES), wanted === "fixups");
    this.reportOmissions(summaries, batches);
    return batches.map((batch) => ({
      ...batch,
      prompt: { system, turns: [{ role: "user", text: [...preface, batch.text].join("\n\n") }] },
    }));
  }

  ask(question: Question, files: FileSource): Promise<Exchange[]> {
    return this.shrinkingIfNeeded(async () => {
      const exchanges: Exchange[] = [];
      for (const batch of this.prepare(question))
        exchanges.push({ ...batch, ...(await this.converse(batch.prompt, readingFor(question.wanted), files)) });
      return exchanges;
    });
  }

  /** Does `work` again with less room, whenever the model says that a request was too long. */
  async shrinkingIfNeeded<T>(work: () => Promise<T>): Promise<T> {
    for (let shrinks = 0; ; shrinks++) {
      try {
        return await work();
      } catch (error) {
        const remedy = error instanceof ModelError ? error.remedy : undefined;
        if (remedy?.kind !== "shrink" || shrinks === MOST_SHRINKS || this.budget === SMALLEST_BUDGET) throw error;
        const fits = Math.min(remedy.tokens ?? this.lastSent / 2, this.budget * 0.75);
        this.budget = Math.max(SMALLEST_BUDGET, Math.floor(fits));
        this.reporter.warn(
          `The request was too long for the model's context. Sending ${count(this.budget, "token")} at most.`,
        );
      }
    }
  }

  async converse(opening: Prompt, reading: ParsedReply, files: FileSource): Promise<Pick<Exchange, "plan" | "reply">> {
    this.lastSent = estimateTokens(opening);
    let prompt = opening;
    for (let round = 0; ; round++) {
      const { answer, reply } = await this.model.ask(prompt, (text, isLast) =>
        interpret(text, reading, { isLast, mayAskForFiles: round < FILE_ROUNDS }),
      );
      if (answer.fileRequests.length === 0) return { plan: answer, reply };
      const room = (this.budget - estimateTokens(prompt)) * BYTES_PER_TOKEN - RESERVED_BYTES;
      const served = await serveFiles(files, answer.fileRequests, room);
      const next =
        round + 1 < FILE_ROUNDS ? "Now give your answer." : "Now give your answer. No more files can be sent.";
      const turns = [
        { role: "model", text: await this.model.redactor.opening(reply, RESERVED_BYTES) },
        { role: "user", text: `${served}\n\n${next}` },
      ] as const;
      prompt = { ...prompt, turns: [...prompt.turns, ...turns] };
    }
  }

  private reportOmissions(summaries: readonly CommitSummary[], batches: readonly Batch[]): void {
    const files = summaries.flatMap((commitSummary) => commitSummary.files);
    const withheld = unique(files.flatMap(({ path, withheld }) => (withheld ? [`${path} (${withheld})`] : [])));
    const trimmed = unique(batches.flatMap((batch) => batch.trimmed));
    const notes = [
      withheld.length > 0 && `Left out, but for statistics: ${listOf(withheld)}.`,
      trimmed.length > 0 && `Trimmed to fit the budget: ${listOf(trimmed)}.`,
      batches.length > 1 && `The commits take ${batches.length} requests.`,
    ].filter(Boolean);
    if (notes.length > 0) this.reporter.note(notes.join(" "));
  }
}
