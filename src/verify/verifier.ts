import { join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import type { Commit } from "../git/commits.ts";
import { FullCheckout } from "../git/full-checkout.ts";
import type { Scratch } from "../git/scratch.ts";
import { listSubmodules } from "../git/submodules.ts";
import { Failure } from "../runtime/failure.ts";
import { count, lastLines, listOf, shortId } from "../runtime/words.ts";
import type { Cache } from "../store/cache.ts";
import { repositoryTag } from "../store/exclusive.ts";
import type { Session } from "../store/session.ts";
import type { Runner, RunResult } from "./runner.ts";
import { runInShell } from "./shell.ts";

const TAIL_LINES = 20;

export interface VerifySettings {
  command: string;
  each: boolean;
  image?: string | undefined;
  network?: string | undefined;
  timeoutSeconds: number;
}

export interface Trial {
  branch: string;
  commit: Commit;
  /** What it was made from. If one of these fails too, the failure is not ours. */
  baselines: { description: string; commit: Commit }[];
}

/** Lets the project's own checks judge a rewrite. */
export class Verifier {
  readonly settings: VerifySettings;
  private readonly session: Session;
  private readonly scratch: Scratch;
  private readonly cache: Cache;
  private readonly results = new Map<string, Promise<RunResult>>();
  private runner: Promise<Runner> | undefined;

  constructor(session: Session, scratch: Scratch, settings: VerifySettings, cache: Cache) {
    this.session = session;
    this.scratch = scratch;
    this.settings = settings;
    this.cache = cache;
  }

  /** Throws for the first subject that fails. `hint` says what the user can do then. */
  async verify(trials: readonly Trial[], hint: string): Promise<void> {
    if (trials.length === 0) return;
    const { reporter } = this.session;
    const known = this.results.size;
    this.runner ??= this.startRunner();
    const runner = await this.runner;
    await reporter.during(`Verifying with \`${this.settings.command}\``, async (relabel) => {
      for (let start = 0; start < trials.length; start += runner.parallelism) {
        const group = trials.slice(start, start + runner.parallelism);
        if (trials.length > 1) relabel(`Verifying commit ${start + 1} of ${trials.length}`);
        // Every container must be gone before a failure or Ctrl-C ends the run.
        await Promise.allSettled(group.map(({ commit }) => this.resultFor(runner, commit)));
        for (const subject of group) {
          const result = await this.resultFor(runner, subject.commit);
          if (!result.passed) throw await this.explain(runner, subject, result, hint);
        }
      }
    });
    if (this.results.size > known)
      reporter.note(`Verified: \`${this.settings.command}\` passes on ${count(trials.length, "commit")}.`);
  }

  /** The first of these commits that fails, and what it printed. */
  async firstFailure(commits: readonly Commit[]): Promise<{ index: number; output: string } | undefined> {
    this.runner ??= this.startRunner();
    const runner = await this.runner;
    return this.session.reporter.during(`Verifying with \`${this.settings.command}\``, async (relabel) => {
      for (const [index, commit] of commits.entries()) {
        if (commits.length > 1) relabel(`Verifying commit ${index + 1} of ${commits.length}`);
        const { passed, output } = await this.resultFor(runner, commit);
        if (!passed) return { index, output: stripVTControlCharacters(output) };
      }
      return undefined;
    });
  }

  private async startRunner(): Promise<Runner> {
    const { repo, reporter, tempDir } = this.session;
    const { command, image, network, timeoutSeconds } = this.settings;
    if (image !== undefined) {
      const { containerRunner } = await import("./container-runner.ts");
      const job = { repo, git: this.scratch.git, image, command, network, timeoutSeconds, tag: repositoryTag(repo) };
      return containerRunner(job, reporter);
    }
    const checkout = new FullCheckout(repo, this.scratch, join(tempDir, "verify"));
    const run = (commit: string) =>
      checkout.show(commit).then(() => runInShell(command, checkout.folder, timeoutSeconds));
    return { parallelism: 1, environmentId: "host", run };
  }

  /** Only a pass is remembered between runs: a failure may be the network's, or the machine's. */
  private resultFor(runner: Runner, { id, tree }: Commit): Promise<RunResult> {
    const key = ["verified", tree, this.settings.command, runner.environmentId];
    const run = async () => {
      if (this.cache.get(key)) return { passed: true, output: "", timedOut: false };
      const result = await runner.run(id);
      if (result.passed) this.cache.set(key, "passed");
      return result;
    };
    const result = this.results.get(tree) ?? run();
    this.results.set(tree, result);
    return result;
  }

  private async explain(runner: Runner, subject: Trial, result: RunResult, hint: string): Promise<Failure> {
    const { command, timeoutSeconds } = this.settings;
    const { branch, commit, baselines } = subject;
    let culprit: Trial["baselines"][number] | undefined;
    for (const baseline of baselines) {
      if (!culprit && !(await this.resultFor(runner, baseline.commit)).passed) culprit = baseline;
    }
    const verb = result.timedOut ? `timed out after ${count(timeoutSeconds, "second")}` : "failed";
    const old = baselines[0]?.commit;
    const origin = old ? ` (${old.subject === commit.subject ? "" : "made from "}${shortId(old.id)})` : "";
    const cause = culprit
      ? `It was already failing ${culprit.description}, so the rewrite is not the cause.`
      : "It passed before, so the rewrite caused this.";
    const submodules = culprit ? await listSubmodules(this.session.repo, this.scratch.git, commit.id) : [];
    const empty = submodules.flatMap(({ path, clone }) => (clone ? [] : path));
    const caveat =
      empty.length > 0
        ? ` It ran without ${listOf(empty)}; \`git submodule update --init --recursive\` fetches what is missing.`
        : "";
    return new Failure(`\`${command}\` ${verb} on ${branch} at "${commit.subject}"${origin}. ${cause}${caveat}`, hint, {
      kind: "unverified",
      output: lastLines(stripVTControlCharacters(result.output), TAIL_LINES),
      data: {
        verify: { branch, commit: baselines[0]?.commit.id ?? commit.id, already_failing: culprit !== undefined },
      },
    });
  }
}
