import { parseWritten } from "../../plan/read-written.ts";
import { labelsOf } from "../../plan/selectors.ts";
import { unique } from "../../runtime/collections.ts";
import { type ComposeUi, compose, firstComposePrompt } from "../../workflows/compose/compose.ts";
import { formatSeries, readSeries } from "../../workflows/compose/written.ts";
import { type Context, EXIT, type ExitCode, needsConfirmation } from "../context.ts";
import { editUntilValid } from "../editor.ts";
import { planWriter } from "../plan-files.ts";
import { select } from "../prompts.ts";
import { BLANK, prose } from "../text.ts";
import { tidyUi } from "../tidy-ui.ts";
import { seriesView } from "../views/compose.ts";
import { readinessView } from "../views/readiness.ts";
import { summaryView } from "../views/tidy.ts";
import { printPrompt, readRewriteOptions, rewriteJson } from "./rewrite.ts";

function composeUi(context: Context): ComposeUi {
  const { terminal, flags } = context;
  const name = "The edited series";
  const editSeries: ComposeUi["editSeries"] = (net, parts) =>
    editUntilValid(context, formatSeries(net, parts), (content) => {
      const parsed = parseWritten(content);
      return parsed.series.length + parsed.problems.length > 0 ? readSeries(net, parsed, name) : undefined;
    });
  const choices = [
    { label: "Yes, apply it", value: "apply" },
    { label: "No, leave the branch as it is", value: "decline" },
    { label: "Edit in your editor", value: "edit" },
  ] as const;
  return {
    ...tidyUi(context),
    showSeries: (series, notes) => terminal.show(seriesView(series, notes, { diff: flags.diff === true })),
    reviewSeries: async () => (flags.yes ? "apply" : select("Use this series?", choices)),
    editSeries: terminal.interactive ? editSeries : undefined,
  };
}

export async function composeCommand(context: Context): Promise<ExitCode> {
  const { flags, session, terminal } = context;
  const options = { ...readRewriteOptions(context), commits: flags.commits, hint: flags.hint };
  const ui = composeUi(context);
  if (flags["show-prompt"]) return printPrompt(context, (access) => firstComposePrompt(session, options, ui, access));
  const savePlan = flags["save-plan"] === undefined ? undefined : planWriter(flags["save-plan"]);
  const result = await compose(session, options, ui);
  const { series, backup } = result;
  const json = {
    ...rewriteJson(context, result),
    status: backup ? "applied" : series ? "suggested" : "unchanged",
    commits:
      series?.parts.slice(0, series.commits.length).map(({ hunks }, index) => ({
        hunks: labelsOf(hunks, series.net.hunks),
        message: series.commits[index]?.message.trimEnd(),
      })) ?? [],
    uncommitted: result.uncommitted.map(({ hunks, reason }) => ({
      commit: null,
      hunks: labelsOf(hunks, series?.net.hunks ?? hunks),
      files: unique(hunks.map(({ diff }) => diff.path)),
      reason,
    })),
    marked: series?.marks.map(({ hunk, reason }) => ({ hunk: hunk.label, file: hunk.diff.path, reason })) ?? [],
  };
  if (series && savePlan) {
    savePlan(formatSeries(series.net, series.parts));
    terminal.note(`Saved the plan as ${flags["save-plan"]}.`);
  }
  if (series && options.preview && !flags.instruct) throw needsConfirmation(json);
  terminal.show(backup ? summaryView(result) : [BLANK, prose(0, "Nothing was changed.")]);
  if (backup) terminal.show(readinessView(result, { isPreview: false }));
  if (backup && !options.verify) context.suggestVerification("--verify-each --verify");
  terminal.emit(json);
  return EXIT.done;
}
