// A plan that is being edited: always one that solves exactly as it is written, with the way back to each before it.

import type { Advisor } from "../../advice/advisor.ts";
import type { Branch } from "../../branches/branch.ts";
import type { Hunk } from "../../hunks/hunk.ts";
import { readPlan } from "../../pipeline/written-plan.ts";
import { abbreviatorFor, formatPlan } from "../../plan/format.ts";
import { gatePlan } from "../../plan/gate.ts";
import { editsOf, isSamePlan, type Note, type Plan, type Reword, wholeLabel } from "../../plan/plan.ts";
import { parseWritten } from "../../plan/read-written.ts";
import type { Refusal } from "../../rewrite/refusals.ts";
import type { Rules } from "../../rewrite/requests.ts";
import { scopeFor, type Workspace, workspaceFor } from "../../rewrite/workspace.ts";
import { Failure, refusal, required } from "../../runtime/failure.ts";
import { shortId } from "../../runtime/words.ts";
import type { Session } from "../../store/session.ts";
import { Checker } from "./checker.ts";
import type { KeptPlan } from "./kept-plans.ts";
import { findOverreach } from "./overreach.ts";
import { type Row, rowsOf } from "./rows.ts";
import { finalPlan, planAsSolved, type SolvedPlan, solvePlan } from "./solved-plan.ts";

export interface EditorSetup {
  session: Session;
  branch: Branch;
  workspace: Workspace;
  rules: Rules;
  offered: Plan;
  /** What the advisor had to say of commits that it left. */
  notes: readonly Note[];
  advisor(): Promise<Advisor>;
  kept: KeptPlan | undefined;
  /** Whether the workspace is the branch without its merges, or could be made so. */
  merges: "flattened" | "can be flattened" | "stay";
}

export interface Refused {
  reason: string;
  refusal?: Refusal;
  /** The plan with each hunk as near as it can come. */
  nearest?: Plan;
}

export type Attempt = { solved: SolvedPlan } | Refused;

interface Version {
  plan: Plan;
  /** What led to it, such as "the fold of 77c01de". */
  step: string;
}

export class PlanEditor {
  readonly setup: EditorSetup;
  readonly checker: Checker;
  rows: Row[] = [];
  /** The rows leave out what each commit takes in. */
  isBrief = false;
  private workspace: Workspace;
  private current: SolvedPlan | undefined;
  private readonly versions: Version[] = [{ plan: [], step: "" }];
  private at = 0;
  private suggested: Plan = [];
  private saved: Plan | undefined;

  private constructor(setup: EditorSetup) {
    this.setup = setup;
    this.workspace = setup.workspace;
    this.checker = new Checker(setup.session.repo, setup.workspace, setup.rules, setup.branch.upstream);
  }

  static async open(setup: EditorSetup, suggested: Plan): Promise<PlanEditor> {
    const editor = new PlanEditor(setup);
    await editor.readAllHunks();
    const attempt = await editor.attemptNearest(suggested);
    if ("solved" in attempt && suggested.length > 0) editor.accept(attempt.solved, "the suggestions");
    else await editor.goTo(0);
    editor.suggested = editor.solved.plan;
    editor.saved = editor.suggested;
    return editor;
  }

  get solved(): SolvedPlan {
    return required(this.current, "a solved plan");
  }

  get plan(): Plan {
    return finalPlan(this.solved);
  }

  /** The user has made it something other than what was suggested. */
  get isEdited(): boolean {
    return !isSamePlan(this.solved.plan, this.suggested);
  }

  /** Solves a plan without taking it. It is refused if any hunk would end up elsewhere than it says. */
  async attempt(plan: Plan): Promise<Attempt> {
    const { accepted, rejected } = gatePlan(plan, await this.scopeOf(plan));
    if (rejected[0]) return { reason: rejected[0].reason };
    const solved = await solvePlan(this.workspace, accepted, this.setup.rules);
    const [first] = solved.assignment.skipped;
    if (first) return { reason: first.reason, refusal: first, nearest: planAsSolved(solved) };
    const reason = findOverreach(solved, this.setup.branch, this.setup.rules);
    return reason ? { reason } : { solved };
  }

  async attemptNearest(plan: Plan): Promise<Attempt> {
    const attempt = await this.attempt(plan);
    return "solved" in attempt || !attempt.nearest ? attempt : this.attempt(attempt.nearest);
  }

  accept(solved: SolvedPlan, step: string): void {
    this.versions.splice(++this.at, Infinity, { plan: solved.plan, step });
    this.show(solved);
  }

  switchBrevity(): void {
    this.isBrief = !this.isBrief;
    this.show(this.solved);
  }

  /** Says what was undone. */
  async undo(): Promise<string | undefined> {
    const { step } = required(this.versions[this.at], "a version");
    return (await this.goTo(this.at - 1)) ? step : undefined;
  }

  async redo(): Promise<string | undefined> {
    return (await this.goTo(this.at + 1)) ? this.versions[this.at]?.step : undefined;
  }

  /** Lets single lines of these hunks be named. False if the plan has parted one of them along other lines. */
  async cutIntoLines(hunks: readonly Hunk[]): Promise<boolean> {
    const { lines, assignment } = this.solved;
    const whole = hunks.filter(({ label, kind, change }) => change && kind !== "delete" && !label.includes("/"));
    const isParted = (hunk: Hunk) =>
      lines
        .hunksAt(hunk.position)
        .some(
          (other) =>
            wholeLabel(other.label) === wholeLabel(hunk.label) &&
            assignment.placement.of(other) !== assignment.placement.of(hunk),
        );
    if (whole.some(isParted)) return false;
    if (whole.length === 0) return true;
    await lines.cutIntoLines(whole.map(({ position, label }) => ({ position, label: wholeLabel(label) })));
    return this.goTo(this.at);
  }

  /** The plan in the grammar of plan files. */
  text({ forKeeping } = { forKeeping: false }): string {
    const { history } = this.workspace;
    const flatten = this.setup.merges === "flattened";
    const entries = new Map(history.map((entry) => [entry.original.id, entry]));
    const subjectOf = (id: string) => entries.get(id)?.commit.subject ?? "";
    const ids = [...entries.keys()];
    if (!forKeeping) return formatPlan(this.plan, { abbreviate: abbreviatorFor(ids), subjectOf, ids });
    // A tidy may have rewritten the commits already, and the next run knows only their new ids.
    const abbreviate = (id: string) => (flatten ? id : (entries.get(id)?.commit.id ?? id));
    return formatPlan(this.solved.plan, { abbreviate, subjectOf }, { flatten });
  }

  /** Takes a written plan. Its folds and moves may bend, as in a plan file; the result says whether any did. */
  async acceptText(content: Buffer, name: string, step: string): Promise<Refusal[]> {
    const { session, rules } = this.setup;
    const parsed = parseWritten(content);
    await this.scopeOf(parsed.edits);
    const plan = (await readPlan(session.repo.git, this.workspace, parsed, name, rules.staged)) ?? [];
    const written = await solvePlan(this.workspace, plan, rules).finally(() => this.goTo(this.at));
    const { skipped, requests } = written.assignment;
    const left = skipped.find(({ edit }) => !requests.some((request) => request.edit === edit));
    if (left) throw refusal(`${shortId(left.commit)}: ${left.reason}.`, "Change that entry, or leave it out.");
    const attempt = await this.attemptNearest(plan);
    if (!("solved" in attempt)) throw refusal(`${name} cannot be applied: ${attempt.reason}.`, "Change it.");
    if (!isSamePlan(attempt.solved.plan, this.solved.plan)) this.accept(attempt.solved, step);
    else this.show(attempt.solved);
    return skipped;
  }

  /** Takes up the plan that was left last time. Says how that went, if there was one. */
  async resume(): Promise<"resumed" | "unfit" | undefined> {
    const text = this.setup.kept?.read();
    if (text === undefined) return undefined;
    const content = Buffer.from(text);
    if (Boolean(parseWritten(content).flatten) !== (this.setup.merges === "flattened")) return "unfit";
    try {
      await this.acceptText(content, "The kept plan", "the plan from last time");
      this.saved = this.solved.plan;
      return "resumed";
    } catch (error) {
      if (error instanceof Failure && error.kind === "refused") return "unfit";
      throw error;
    }
  }

  /** Stores the plan for next time, if it has changed. */
  keep({ always } = { always: false }): void {
    if (!always && this.saved && isSamePlan(this.saved, this.solved.plan)) return;
    this.setup.kept?.write(this.isEdited ? this.text({ forKeeping: true }) : undefined);
    this.saved = this.solved.plan;
  }

  /** The advisor's message for a commit as the plan makes it, or why it has none. */
  async askForMessage(id: string): Promise<Reword | string> {
    const checked = await this.checker.checkNow(this.solved);
    const entry = checked?.history.find(({ original }) => original.id === id);
    if (!entry) return checked?.failure ?? "That commit could not be rehearsed.";
    const advisor = await this.setup.advisor();
    const [reword] = editsOf((await advisor.suggestRewords([entry], [])).edits, "reword");
    if (reword) return reword;
    return advisor.name === "offline"
      ? "No model is set, and the offline advisor has no better message."
      : "The model would leave this message as it is.";
  }

  private async readAllHunks(): Promise<void> {
    await (await this.workspace.lines()).load(this.workspace.history.keys(), { all: true });
  }

  /** A part such as 3a is gone once hunk 3 is cut into lines, so a plan that names one gets the hunks read afresh. */
  private async scopeOf(plan: Plan) {
    const { scratch, history, mailmap } = this.workspace;
    const lines = await this.workspace.lines();
    const isCutAway = (commit: string, label: string) =>
      /^\d+[a-z]/.test(label) &&
      history.some(
        ({ original }, position) =>
          original.id.startsWith(commit) &&
          lines.hunksAt(position).some((hunk) => hunk.label === `${Number.parseInt(label, 10)}/1`),
      );
    if (plan.some((edit) => "hunks" in edit && edit.hunks.some((label) => isCutAway(edit.commit, label)))) {
      this.workspace = workspaceFor(scratch, history, mailmap);
      await this.readAllHunks();
    }
    return scopeFor(this.workspace, plan);
  }

  private async goTo(at: number): Promise<boolean> {
    const version = this.versions[at];
    if (!version) return false;
    const { accepted } = gatePlan(version.plan, await this.scopeOf(version.plan));
    this.show(await solvePlan(this.workspace, accepted, this.setup.rules));
    this.at = at;
    return true;
  }

  private show(solved: SolvedPlan): void {
    this.current = solved;
    this.rows = rowsOf(solved, this.setup.offered).filter(({ kind }) => !this.isBrief || kind !== "moved");
  }
}
