import { labelsOf } from "../../plan/selectors.ts";
import { absorb } from "../../workflows/absorb/absorb.ts";
import { type Context, EXIT, type ExitCode, needsConfirmation } from "../context.ts";
import { tidyUi } from "../tidy-ui.ts";
import { absorbView } from "../views/absorb.ts";
import { readinessView } from "../views/readiness.ts";
import { changesAnything, linesMoved, readRewriteOptions, rewriteJson, rounded } from "./rewrite.ts";

export async function absorbCommand(context: Context): Promise<ExitCode> {
  const { flags, session, terminal } = context;
  const all = flags.all === true;
  const result = await absorb(session, { ...readRewriteOptions(context), all }, tidyUi(context, { staged: true }));
  const { staged, transfers, left } = result;
  const shared = rewriteJson(context, result);
  const isStaged = (id: string) => id === staged?.id;
  const json = {
    ...shared,
    fixups: [],
    moves: transfers.map(({ commit, into, hunks, reason, likelihood }) => ({
      commit: null,
      hunks: labelsOf(
        hunks,
        transfers.flatMap((each) => each.hunks),
      ).map((label) => `staged.${label}`),
      files: [...new Set(hunks.map(({ diff }) => diff.path))],
      lines: linesMoved(result, commit, into),
      into,
      reason,
      likelihood: rounded(likelihood),
    })),
    offered: shared.offered.map((offer) => ({
      ...offer,
      commit: null,
      hunks: offer.hunks?.map((id) => id.replace(/^\w+/, "staged")),
    })),
    drops: shared.drops.map((drop) => ({ ...drop, commits: drop.commits.filter((id) => !isStaged(id)) })),
    left,
  };
  if (changesAnything(result) && !result.backup && !flags.instruct) throw needsConfirmation(json);
  terminal.show(absorbView(result, { all }));
  if (result.backup) terminal.show(readinessView(result, { isPreview: false }));
  terminal.emit(json);
  return EXIT.done;
}
