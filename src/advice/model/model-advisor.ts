import { type History, scopeOf } from "../../branches/history.ts";
import { isMerge } from "../../git/commits.ts";
import { followPaths } from "../../git/diffs.ts";
import type { Git } from "../../git/git.ts";
import { BranchHunks } from "../../hunks/branch-hunks.ts";
import { learnHouseStyle } from "../../messages/house-style.ts";
import {
  closingsIn,
  ticketsIn,
  trailersOf,
  withoutInventedTrailers,
  withTickets,
  withTrailers,
} from "../../messages/trailers.ts";
import type { Prompt } from "../../model/client.ts";
import { fence } from "../../model/fence.ts";
import type { Model } from "../../model/model.ts";
import { REDACTED } from "../../model/secrets.ts";
import { gatePlan, lookUp } from "../../plan/gate.ts";
import type { ParsedPlan } from "../../plan/parse.ts";
import {
  commitsOf,
  type Edit,
  editsOf,
  finalTargets,
  type Phase,
  phaseOf,
  type Reword,
  type Skip,
} from "../../plan/plan.ts";
import { scopeFor } from "../../rewrite/workspace.ts";
import { groupBy } from "../../runtime/collections.ts";
import { required } from "../../runtime/failure.ts";
import { shortId } from "../../runtime/words.ts";
import type { Session } from "../../store/session.ts";
import type { Advice, Advisor, FixupRequest, HookRejection } from "../advisor.ts";
import { foldAsNamed } from "../offline/autosquash.ts";
import { findCertainties } from "../offline/offline-advisor.ts";
import { type CommitSummary, compileSummaries, withHunkNotes } from "./commit-summary.ts";
import { Consultation, type Question } from "./consult.ts";
import { describeLeftovers, findTies, noteHunks, type Tie } from "./facts.ts";
import type { GrantFiles } from "./file-requests.ts";
import { describeStyle, fixupInstructions, rewordInstructions } from "./instructions.ts";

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

/** Marks a fold that goes somewhere other than where the commit's lines came from. */
function weighedAgainst(ties: ReadonlyMap<string, readonly Tie[]>, edits: readonly Edit[]): Edit[] {
  const home = finalTargets(edits);
  return edits.map((edit) => {
    if (edit.kind !== "fold") return edit;
    const owners = ties.get(edit.commit)?.filter((tie) => tie.rewritesLines) ?? [];
    if (!owners[0] || owners.some((tie) => home(tie.commit) === home(edit.into))) return edit;
    return { ...edit, reason: `${edit.reason} (contradicts the evidence: it ${owners[0].description})`.trim() };
  });
}

export class ModelAdvisor implements Advisor {
  readonly name: string;
  private readonly context: ModelAdvisorContext;
  private readonly consultation: Consultation;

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
    const { history, staged } = request;
    const { ties, settled, ...question } = await this.fixupQuestion(request);
    const plans = await this.ask(question, history);
    const suggested = plans.flatMap((plan) => plan.edits).filter((edit) => phaseOf(edit) === "fixups");
    const { accepted, rejected } = gatePlan(suggested, await scopeFor(request, suggested));
    // What the author marked with fixup!, and what is known to cancel, is not the model's to decide.
    const isSettled = new Set(settled.flatMap(commitsOf));
    const isOpen = (id: string) => (staged ? id === history.at(-1)?.original.id : !isSettled.has(id));
    const judged = accepted.filter((edit) => commitsOf(edit).every(isOpen));
    return {
      edits: [...settled, ...weighedAgainst(ties, judged)],
      skipped: rejected,
      notes: plans.flatMap((plan) => plan.notes),
    };
  }

  async suggestRewords(history: History, unfolded: readonly Skip[]): Promise<Advice> {
    return this.askForRewords(await this.rewordQuestion(history, unfolded), history);
  }

  async reviseRewords(history: History, rejections: readonly HookRejection[]): Promise<Reword[]> {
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
    const revised = await this.askForRewords(
      { ...question, preface: [...question.preface, request], summaries },
      history,
    );
    return editsOf(revised.edits, "reword").filter(({ commit }) => summaries.some(({ id }) => id === commit));
  }

  private async askForRewords(question: Question, history: History): Promise<Advice> {
    const plans = await this.ask(question, history);
    const { accepted, rejected } = gatePlan(
      editsOf(
        plans.flatMap((plan) => plan.edits),
        "reword",
      ),
      scopeOf(history),
    );
    const advice: Advice = { edits: [], skipped: rejected, notes: plans.flatMap((plan) => plan.notes) };
    for (const { commit, original, folded } of history) {
      const reword = editsOf(accepted, "reword").find((candidate) => candidate.commit === original.id);
      if (!reword) continue;
      const sources = [commit, ...folded].map(({ message }) => message);
      if (reword.message.includes(REDACTED.slice(1, -1)) && !commit.message.includes(REDACTED.slice(1, -1))) {
        advice.skipped.push({
          commit: original.id,
          kind: "message",
          reason: "the new message has a redaction marker in it",
        });
        continue;
      }
      const [invented] = closingsIn(withoutInventedTrailers(reword.message, sources)).filter(
        ({ ticket }) => !ticketsIn(sources.join("\n")).includes(ticket),
      );
      if (invented) {
        advice.skipped.push({
          commit: original.id,
          kind: "message",
          reason: `the new message closes ${invented.ticket}, as no old one did`,
        });
        continue;
      }
      const honest = withTrailers(withoutInventedTrailers(reword.message, sources), trailersOf(commit.message));
      advice.edits.push({ ...reword, message: withTickets(honest, sources) });
    }
    return advice;
  }

  private async ask(question: Question, history: History): Promise<ParsedPlan[]> {
    const { git, model, grantFiles, base, session } = this.context;
    const current = new Map(history.map(({ original, commit }) => [original.id, commit.id]));
    const scope = scopeOf(history);
    const readable = { ...scope, ids: [...scope.ids, ...(base ? [base] : [])] };
    const findCommit = (written: string) => {
      const found = lookUp(readable, written);
      return "id" in found ? (current.get(found.id) ?? found.id) : undefined;
    };
    const plans = await this.consultation.ask(question, {
      git,
      redactor: model.redactor,
      grant: grantFiles,
      findCommit,
    });
    for (const { line, reason } of plans.flatMap((plan) => plan.problems)) {
      session.reporter.warn(`Dropped the entry on line ${line} of the model's reply: ${reason}.`);
    }
    return plans;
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

  private async fixupQuestion(
    request: FixupRequest,
  ): Promise<Question & { ties: Map<string, Tie[]>; settled: Edit[] }> {
    const { history, split, staged } = request;
    const { lines, commits, named, drops } = await findCertainties(this.context.session.repo.git, request);
    await lines.load(commits.keys());
    const { summaries, preface } = await this.gather(history, lines);
    const folds = [...named].map(([from, to]) =>
      foldAsNamed(required(commits[from], "a fixup"), required(commits[to], "its target")),
    );
    const settled = staged
      ? []
      : [...drops, ...folds.filter(({ commit }) => !drops.some((drop) => drop.commits.includes(commit)))];
    const ties = findTies(lines, commits);
    summaries.forEach((commitSummary, position) => {
      const edit = settled.find((each) => commitsOf(each).includes(commitSummary.id));
      const own = ties[position] ?? [];
      if (edit?.kind === "fold")
        commitSummary.remarks.push(`Already settled: its author marked it to be folded into ${shortId(edit.into)}.`);
      else if (edit)
        commitSummary.remarks.push(
          `Already settled: ${commitsOf(edit).map(shortId).join(" and ")} cancel, and are dropped.`,
        );
      else if (own.length > 0) commitSummary.remarks.push(`Evidence: ${own.map((tie) => tie.description).join("; ")}.`);
      commitSummary.related.push(...own.map((tie) => tie.commit));
      const isOpen = staged ? position === commits.length - 1 : position > 0 && !edit;
      if (!split || !isOpen) return;
      const byFile = groupBy(lines.hunksAt(position), ({ diff }) => diff);
      const diffs = lines.diffsAt(position);
      commitSummary.files = commitSummary.files.map((file, index) =>
        withHunkNotes(file, noteHunks(byFile.get(required(diffs[index], "a diff")) ?? [], commits)),
      );
    });
    const task = staged
      ? [`Only ${summaries.at(-1)?.label} is to be placed: it is the author's staged work. Leave what is new work.`]
      : [];
    return {
      wanted: "fixups",
      system: fixupInstructions({ split }),
      preface: [...preface, ...task],
      summaries,
      settled,
      ties: new Map(commits.map(({ id }, position) => [id, ties[position] ?? []])),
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
