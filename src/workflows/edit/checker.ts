// `check` needs real commits, so a plan is rehearsed for it in the background, while keys are answered.

import type { Branch } from "../../branches/branch.ts";
import type { History } from "../../branches/history.ts";
import type { Repository } from "../../git/repository.ts";
import { type Finding, findProblems } from "../../inspect/findings.ts";
import { gatePlan } from "../../plan/gate.ts";
import { hunkToCut } from "../../plan/selectors.ts";
import { rehearse } from "../../rewrite/rehearse.ts";
import type { Rules } from "../../rewrite/requests.ts";
import { scopeFor, type Workspace, workspaceFor } from "../../rewrite/workspace.ts";
import { groupBy } from "../../runtime/collections.ts";
import { asFailure } from "../../runtime/failure.ts";
import { finalPlan, type PlannedCommit, type SolvedPlan } from "./solved-plan.ts";

/** A run of keys is checked once, after the last of them. */
const PAUSE_MS = 200;

export interface Checked {
  solved: SolvedPlan;
  history: History;
  /** By the ids that the plan knows the commits by. */
  findings: ReadonlyMap<string, Finding[]>;
  /** Why the plan could not be rehearsed. */
  failure?: string;
}

export class Checker {
  /** It may be of an earlier plan. */
  latest: Checked | undefined;
  onChecked = () => {};
  private readonly repo: Repository;
  private readonly workspace: Workspace;
  private readonly rules: Rules;
  private readonly upstream: Branch["upstream"];
  private commitsChecked = new Map<string, PlannedCommit>();
  private timer: NodeJS.Timeout | undefined;
  /** The scratch repository holds one rebase at a time. */
  private queue: Promise<unknown> = Promise.resolve();
  private wanted: SolvedPlan | undefined;

  constructor(repo: Repository, workspace: Workspace, rules: Rules, upstream: Branch["upstream"]) {
    this.repo = repo;
    // Hunks of its own, as the screen may cut its hunks into lines meanwhile.
    this.workspace = workspaceFor(workspace.scratch, workspace.history, workspace.mailmap);
    this.rules = rules;
    this.upstream = upstream;
  }

  checkSoon(solved: SolvedPlan): void {
    clearTimeout(this.timer);
    this.wanted = solved;
    if (this.latest?.solved !== solved)
      this.timer = setTimeout(() => this.checkNow(solved), this.latest ? PAUSE_MS : 0);
  }

  async checkNow(solved: SolvedPlan): Promise<Checked | undefined> {
    clearTimeout(this.timer);
    this.wanted = solved;
    this.queue = this.queue.then(async () => {
      if (this.wanted !== solved || this.latest?.solved === solved) return;
      this.latest = await this.check(solved).catch(
        (error): Checked => ({ solved, history: [], findings: new Map(), failure: asFailure(error).message }),
      );
      this.commitsChecked = new Map(solved.commits.map((commit) => [commit.id, commit]));
      this.onChecked();
    });
    await this.queue;
    return this.latest;
  }

  /** Resolves once the scratch repository is free. */
  async stop(): Promise<void> {
    clearTimeout(this.timer);
    this.wanted = undefined;
    await this.queue;
  }

  /** Until a new plan is checked, a commit that it leaves alone keeps the findings that it had. */
  findingsOn(commit: PlannedCommit): readonly Finding[] {
    const then = this.commitsChecked.get(commit.id);
    const findings = this.latest?.findings.get(commit.id) ?? [];
    if (then === commit) return findings;
    const isAlike = then?.message === commit.message && then.hunks.length === commit.hunks.length;
    // What it lacks depends on the other commits too.
    return isAlike ? findings.filter(({ kind }) => kind !== "broken") : [];
  }

  private async check(solved: SolvedPlan): Promise<Checked> {
    const { rules, upstream } = this;
    const plan = finalPlan(solved);
    const { scratch, history: old, mailmap } = this.workspace;
    // A cut into lines lasts, and would hide the parts that another plan may name.
    const cuts = plan.some((edit) => "hunks" in edit && edit.hunks.some(hunkToCut));
    const workspace = cuts ? workspaceFor(scratch, old, mailmap) : this.workspace;
    const { history } = await rehearse(workspace, gatePlan(plan, await scopeFor(workspace, plan)).accepted, rules);
    const staged = rules.staged ? workspace.history.at(-1)?.original : undefined;
    const own = history.filter(({ original }) => !rules.frozen.has(original.id) && original !== staged);
    const commits = own.map(({ commit }) => commit);
    const found = await findProblems(this.repo, workspace.scratch.git, { commits, upstream }, { parseEveryFile: true });
    const planned = new Map(own.map(({ commit, original }) => [commit.id, original.id]));
    const inPlanTerms = (text: string) =>
      text.replace(/\b[0-9a-f]{7,12}\b/g, (id) => {
        const name = planned.get(commits.find((commit) => commit.id.startsWith(id))?.id ?? "") ?? id;
        return name.startsWith("@") ? name : name.slice(0, id.length);
      });
    const findings = found.map((finding) => ({ ...finding, message: inPlanTerms(finding.message) }));
    return { solved, history, findings: groupBy(findings, ({ commit }) => planned.get(commit) ?? "") };
  }
}
