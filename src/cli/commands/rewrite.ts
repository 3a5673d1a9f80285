import type { PlanFile } from "../../pipeline/contract.ts";
import { settledSkips } from "../../pipeline/remaining.ts";
import { commitsOf } from "../../plan/plan.ts";
import { unique } from "../../runtime/collections.ts";
import { EMPTIED } from "../views/plan.ts";

// What tidy and the commands like it share: their options, their JSON and their endings.

import { untouchedHistory } from "../../branches/history.ts";
import { sizeOf } from "../../hunks/hunk.ts";
import { type Prompt, plainText } from "../../model/client.ts";
import type { ModelAccess } from "../../model/model.ts";
import type { RewriteOptions, TidyResult } from "../../pipeline/contract.ts";
import { abbreviatorFor } from "../../plan/format.ts";
import { asOnePlan, editsOf } from "../../plan/plan.ts";
import { discardedBetween } from "../../rewrite/discarded.ts";
import { sum } from "../../runtime/collections.ts";
import { type Context, EXIT, type ExitCode } from "../context.ts";
import { readPlanFile } from "../plan-files.ts";

function readPlanFlags({ flags, pipedPlan }: Context): PlanFile | undefined {
  if (flags.entry) return { name: "-e", bytes: Buffer.from(flags.entry.join("\n")) };
  return flags.plan === undefined ? undefined : readPlanFile(flags.plan, pipedPlan);
}

export function readRewriteOptions(context: Context): RewriteOptions {
  const { flags, settings, terminal } = context;
  const preview = flags.instruct === true || !(flags.yes || terminal.interactive);
  const model = flags.plan || flags.entry || flags["show-prompt"] ? undefined : settings.model();
  return {
    ...context.rewriteOptions,
    upstream: context.operand,
    root: flags.root === true,
    stack: flags.stack === true,
    level: settings.foldLevel,
    preview,
    readOnly: flags.instruct === true || flags["show-prompt"] === true,
    planFile: readPlanFlags(context),
    exact: flags.exact === true || flags.entry !== undefined,
    model: model && context.accessTo(model),
    instructions: settings.instructions,
    verify: settings.verify({ configured: !preview }),
  };
}

export function changesAnything({ plan, flattened }: TidyResult): boolean {
  return plan.length + flattened.length > 0;
}

export function linesMoved({ transfers }: Pick<TidyResult, "transfers">, commit: string, into: string): number {
  return sum(
    transfers.filter((each) => each.commit === commit && each.into === into).flatMap(({ hunks }) => hunks.map(sizeOf)),
  );
}

export function rounded(likelihood: number | undefined): number | undefined {
  return likelihood === undefined ? undefined : Math.round(likelihood * 100) / 100;
}

export function rewriteJson({ usage }: Context, result: TidyResult) {
  const { branch, advisor, history, backup, moved } = result;
  const plan = asOnePlan(result.plan);
  const abbreviate = abbreviatorFor(branch.commits.map(({ id }) => id));
  const rewritten = history.flatMap(({ original, folded, commit, splitFrom }) =>
    [...(splitFrom ? [] : [original]), ...folded].flatMap((old) =>
      old.id === commit.id ? [] : { old: old.id, new: commit.id, subject: commit.subject },
    ),
  );
  return {
    status: backup ? "applied" : changesAnything(result) ? "suggested" : "unchanged",
    branch: branch.ref.name,
    upstream: branch.upstream?.name ?? null,
    base: branch.base ?? null,
    head: moved.get(branch.ref.name) ?? branch.ref.id,
    original_head: branch.ref.id,
    advisor,
    backup: backup ?? null,
    fixups: editsOf(plan, "fold").map(({ commit, into, reason, likelihood }) => ({
      commit,
      into,
      reason,
      likelihood: rounded(likelihood),
    })),
    moves: editsOf(plan, "move").map(({ commit, hunks, into, reason, likelihood }) => ({
      commit,
      hunks: hunks.map((label) => `${abbreviate(commit)}.${label}`),
      lines: linesMoved(result, commit, into),
      into,
      reason,
      likelihood: rounded(likelihood),
    })),
    offered: result.offered.map((edit) => ({
      commit: commitsOf(edit).at(-1),
      kind: edit.kind === "fold" ? "fixup" : edit.kind,
      hunks: "hunks" in edit ? edit.hunks.map((label) => `${abbreviate(edit.commit)}.${label}`) : undefined,
      into: "into" in edit ? edit.into : null,
      likelihood: rounded(edit.likelihood),
      reason: edit.reason,
    })),
    drops: [
      ...editsOf(plan, "drop").map(({ commits, reason }) => ({ commits, reason })),
      ...result.emptied.map((commit) => ({
        commits: [commit],
        reason: EMPTIED,
      })),
    ],
    splits: editsOf(plan, "split").map(({ commit, hunks, into, message, reason }) => ({
      commit,
      hunks: hunks.map((label) => `${abbreviate(commit)}.${label}`),
      name: into,
      new: (backup && history.find(({ original }) => original.id === into)?.commit.id) ?? null,
      message: message.trimEnd(),
      reason,
    })),
    orders: editsOf(plan, "order").map(({ commits, reason }) => ({ commits, reason })),
    uncommitted: result.uncommitted.map(({ commit, hunks, reason }) => ({
      commit,
      hunks: hunks.map(({ label }) => `${abbreviate(commit)}.${label}`),
      files: unique(hunks.map(({ diff }) => diff.path)),
      reason,
    })),
    broken: result.broken.map(({ commit, file, missing }) => ({
      commit,
      file,
      line: missing?.line ?? null,
      name: missing?.name ?? null,
    })),
    rewords: editsOf(plan, "reword").map(({ commit, message, reason }) => ({
      commit,
      message: message.trimEnd(),
      reason,
    })),
    flattened: result.flattened,
    discarded: discardedBetween(untouchedHistory(branch.commits), history),
    skipped: settledSkips(result),
    ready: result.findings.every(({ level }) => level !== "error"),
    findings: result.findings,
    notes: result.notes,
    rewritten: backup ? rewritten : [],
    branches: [...moved].map(([name, head]) => ({ name, head })),
    usage: {
      requests: usage.requests,
      cached: usage.cached,
      input_tokens: usage.inputTokens,
      output_tokens: usage.outputTokens,
    },
  };
}

export async function printPrompt(
  context: Context,
  firstPrompt: (access: ModelAccess) => Promise<Prompt>,
): Promise<ExitCode> {
  const { settings, terminal } = context;
  const { system, turns } = await firstPrompt(context.accessTo(settings.modelForPreview()));
  if (terminal.json) terminal.emit({ status: "prompt", system, turns });
  else terminal.print("prompt", plainText({ system, turns }));
  return EXIT.done;
}
