import { asPlanned, type History, scopeOf } from "../../branches/history.ts";
import { isMerge } from "../../git/commits.ts";
import { followPaths } from "../../git/diffs.ts";
import type { Git } from "../../git/git.ts";
import { BranchHunks } from "../../hunks/branch-hunks.ts";
import { learnHouseStyle } from "../../messages/house-style.ts";
import type { Prompt } from "../../model/client.ts";
import { fence } from "../../model/fence.ts";
import type { Model } from "../../model/model.ts";
import { editsOf, type Phase, type Reword, type Skip } from "../../plan/plan.ts";
import { lookUp } from "../../plan/scope.ts";
import { shortId } from "../../runtime/words.ts";
import type { Session } from "../../store/session.ts";
import type { Advice, Advisor, FixupRequest, HookRejection, Objection } from "../advisor.ts";
import { correctionLikelihoods } from "../offline/correction-likelihood.ts";
import { type CommitSummary, compileSummaries } from "./commit-summary.ts";
import { Consultation, type Exchange, type Question } from "./consult.ts";
import { describeLeftovers, findTies } from "./facts.ts";
import type { GrantFiles } from "./file-requests.ts";
import { annotate, type FixupFacts, readFixups } from "./fixups.ts";
import { followUp } from "./follow-up.ts";
import { describeStyle, fixupInstructions, rewordInstructions } from "./instructions.ts";
import { readRewords } from "./rewords.ts";
import { findSettled, isDropped, nothingSettled } from "./settled.ts";

export interface ModelAdvisorContext {
  session: Session;
  model: Model;
  /** Reads rehearsed commits too. */
  git: Git;
  base: string | undefined;
  upstream: string | undefined;
  /** The team's extra rules for messages. */
  instructions: readonly string[];
  grantFiles: GrantFiles;
}

export class ModelAdvisor implements Advisor {
  readonly name: string;
  private readonly context: ModelAdvisorContext;
  private readonly consultation: Consultation;
  /** The phases that have had their one further turn. */
  private readonly revised = new Set<Phase>();

  constructor(context: ModelAdvisorContext) {
    this.name = context.model.settings.provider;
    this.context = context;
    this.consultation = new Consultation(context.model, context.session.reporter);
  }

  /** Exactly what the first request would send. */
  async firstPrompt(request: FixupRequest, wanted: Phase): Promise<Prompt | undefined> {
    const question =
      wanted === "fixups" ? await this.fixupQuestion(request) : await this.rewordQuestion(request.history);
    const [first] = this.consultation.prepare(question);
    return first && this.context.model.redactor.pass(first.prompt);
  }

  async suggestFixups(request: FixupRequest): Promise<Advice> {
    const { facts, ...question } = await this.fixupQuestion(request);
    return this.advise(question, request.history, (exchanges) => readFixups(exchanges, facts));
  }

  async suggestRewords(history: History, unfolded: readonly Skip[]): Promise<Advice> {
    const question = await this.rewordQuestion(history, unfolded);
    return this.advise(question, history, async (exchanges) => readRewords(exchanges, history));
  }

  async reviseRewords(history: History, rejections: readonly HookRejection[]): Promise<Reword[]> {
    this.revised.add("rewords");
    const question = await this.rewordQuestion(history);
    const { redactor } = this.context.model;
    const summaries: CommitSummary[] = [];
    for (const commitSummary of question.summaries) {
      const rejection = rejections.find(({ commit }) => commit === commitSummary.id);
      if (!rejection) continue;
      const output = await redactor.programOutput(this.context.git, rejection.output);
      const verdict = `Your message:\n${rejection.message}\nThe hook's output:\n${output}`;
      summaries.push({
        ...commitSummary,
        remarks: [...commitSummary.remarks, fence(await redactor.opening(verdict, 4000))],
      });
    }
    const request =
      "The repository's commit-msg hook rejected your messages for these commits. Write ones that pass it.";
    const exchanges = await this.ask({ ...question, preface: [...question.preface, request], summaries }, history);
    const { edits } = readRewords(exchanges, history);
    return editsOf(edits, "reword").filter(({ commit }) => summaries.some(({ id }) => id === commit));
  }

  private async advise(
    question: Question,
    history: History,
    read: (exchanges: readonly Exchange[]) => Promise<Advice>,
  ): Promise<Advice> {
    const exchanges = await this.ask(question, history);
    const revise = async (objections: readonly Objection[]) => {
      if (this.revised.has(question.wanted)) return undefined;
      this.revised.add(question.wanted);
      const { budget } = this.consultation;
      const amended = await followUp(this.context.model, budget, exchanges, objections, scopeOf(history));
      return amended && read(amended);
    };
    return { ...(await read(exchanges)), revise };
  }

  private async ask(question: Question, history: History): Promise<Exchange[]> {
    const { git, model, grantFiles, base, session } = this.context;
    const current = new Map(history.map(({ original, commit }) => [original.id, commit.id]));
    const scope = scopeOf(history);
    const readable = { ...scope, ids: [...scope.ids, ...(base ? [base] : [])] };
    const findCommit = (written: string) => {
      const found = lookUp(readable, written);
      return "id" in found ? (current.get(found.id) ?? found.id) : undefined;
    };
    const exchanges = await this.consultation.ask(question, {
      git,
      redactor: model.redactor,
      grant: grantFiles,
      findCommit,
    });
    for (const { line, reason } of exchanges.flatMap(({ plan }) => plan.problems)) {
      session.reporter.warn(`Dropped the entry on line ${line} of the model's reply: ${reason}.`);
    }
    return exchanges;
  }

  private async gather(history: History, lines: BranchHunks) {
    const { session, model, git, base } = this.context;
    for (const { commit } of history.filter((entry) => isMerge(entry.commit)))
      for (const parent of commit.parents) model.redactor.files.learnRenames(await followPaths(git, parent, commit.id));
    return {
      summaries: await compileSummaries(session.repo, git, model.redactor, history, lines.diffs),
      preface: base ? [`The branch starts from ${shortId(base)}, which is not part of it.`] : [],
    };
  }

  private async fixupQuestion(request: FixupRequest): Promise<Question & { facts: FixupFacts }> {
    const { history, split, staged } = request;
    const { session, git } = this.context;
    const [lines, commits] = [await request.lines(), asPlanned(history)];
    await lines.load(commits.keys());
    const settled = staged ? nothingSettled() : await findSettled(session.repo.git, git, request);
    const ties = findTies(lines, commits, (id) => !isDropped(settled, id));
    // The commits as their author left them: the dates of a flattened branch would pass for polish.
    const written = { commits: history.map(({ original }) => original), diffsAt: (at: number) => lines.diffsAt(at) };
    const likelihoods = staged ? [] : correctionLikelihoods(written);
    const facts = { request, lines, commits, settled, ties, likelihoods };
    const { summaries, preface } = await this.gather(history, lines);
    const task = staged
      ? [`Only ${summaries.at(-1)?.label} is to be placed: it is the author's staged work. Leave what is new work.`]
      : [];
    return {
      wanted: "fixups",
      system: fixupInstructions({ split, staged }),
      preface: [...preface, ...task],
      summaries: annotate(summaries, facts),
      facts,
    };
  }

  private async rewordQuestion(history: History, unfolded: readonly Skip[] = []): Promise<Question> {
    const { git, upstream, instructions } = this.context;
    const lines = await BranchHunks.read(
      git,
      history.map(({ commit }) => commit),
    );
    const [{ summaries, preface }, style] = await Promise.all([
      this.gather(history, lines),
      learnHouseStyle(git, upstream),
    ]);
    for (const [position, entry] of history.entries())
      summaries[position]?.remarks.push(...describeLeftovers(entry, unfolded));
    return {
      wanted: "rewords",
      system: rewordInstructions(instructions),
      preface: [await describeStyle(style, this.context.model.redactor), ...preface],
      summaries,
    };
  }
}
