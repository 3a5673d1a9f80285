import { existsSync, realpathSync, statSync } from "node:fs";
import { relative } from "node:path";
import { isNewCommit } from "../../plan/plan.ts";
import { labelsOf } from "../../plan/selectors.ts";
import { type AbsorbOptions, absorb } from "../../workflows/absorb/absorb.ts";
import { type Context, EXIT, type ExitCode, needsConfirmation } from "../context.ts";
import { planWriter } from "../plan-files.ts";
import { tidyUi } from "../tidy-ui.ts";
import { absorbView } from "../views/absorb.ts";
import { readinessView } from "../views/readiness.ts";
import { changesAnything, linesMoved, readRewriteOptions, rewriteJson, rounded } from "./rewrite.ts";

/** Where the plan's own file is, so that `staged.rest` does not commit it. */
function planPath({ flags, session }: Context): string | undefined {
  if (flags.plan === undefined || !existsSync(flags.plan) || !statSync(flags.plan).isFile()) return undefined;
  return relative(session.repo.workTree, realpathSync(flags.plan));
}

function readOptions(context: Context): AbsorbOptions {
  const { flags, paths, terminal } = context;
  const write = flags["save-plan"] === undefined ? undefined : planWriter(flags["save-plan"]);
  const savePlan = (text: string) => {
    write?.(text);
    terminal.note(`Saved the plan as ${flags["save-plan"]}.`);
  };
  return {
    ...readRewriteOptions(context),
    all: flags.all === true,
    paths,
    folder: process.cwd(),
    spared: planPath(context),
    into: flags.into,
    fixup: flags.fixup === true,
    savePlan: write && savePlan,
  };
}

export async function absorbCommand(context: Context): Promise<ExitCode> {
  const { flags, session, terminal } = context;
  const options = readOptions(context);
  const result = await absorb(session, options, tidyUi(context, { staged: true }));
  const { staged, transfers, left, added, backup } = result;
  const shared = rewriteJson(context, result);
  const isStaged = (id: string) => id === staged?.id;
  const byName = (id: string) => id.replace(/^\w+/, "staged");
  const everyHunk = [...transfers.flatMap(({ hunks }) => hunks), ...result.staying];
  const moves = transfers.filter(({ into }) => !isNewCommit(into));
  const json = {
    ...shared,
    fixups: [],
    moves: moves.map(({ commit, into, hunks, reason, likelihood }) => ({
      commit: null,
      hunks: labelsOf(hunks, everyHunk).map((label) => `staged.${label}`),
      files: [...new Set(hunks.map(({ diff }) => diff.path))],
      lines: linesMoved(result, commit, into),
      into,
      reason,
      likelihood: rounded(likelihood),
    })),
    offered: shared.offered.map((offer) => ({
      ...offer,
      commit: null,
      hunks: offer.hunks?.map(byName),
    })),
    drops: shared.drops.map((drop) => ({ ...drop, commits: drop.commits.filter((id) => !isStaged(id)) })),
    splits: shared.splits.map((split) => ({ ...split, commit: null, hunks: split.hunks.map(byName) })),
    skipped: result.skipped.map((skip) => ({ ...skip, commit: null })),
    added: added.map(({ commit, into }) => ({
      commit: backup ? commit.id : null,
      subject: commit.subject,
      into: into ?? null,
    })),
    left,
  };
  if (changesAnything(result) && !result.backup && !flags.instruct) throw needsConfirmation(json);
  terminal.show(absorbView(result, options));
  // Fixups are meant to stay until the review is over.
  if (backup && !options.fixup) terminal.show(readinessView(result, { isPreview: false }));
  terminal.emit(json);
  return EXIT.done;
}
