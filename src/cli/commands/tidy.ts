import { setImmediate } from "node:timers/promises";
import { untouchedHistory } from "../../branches/history.ts";
import { hasStaged } from "../../git/staging.ts";
import { isVague } from "../../messages/subject.ts";
import type { TidyOptions, TidyResult } from "../../pipeline/contract.ts";
import { asOnePlan, editsOf, type Phase } from "../../plan/plan.ts";
import { isOneRebase, manualSteps } from "../../workflows/tidy/manual-steps.ts";
import { firstPrompt, tidy } from "../../workflows/tidy/tidy.ts";
import { type Context, EXIT, type ExitCode, needsConfirmation } from "../context.ts";
import { planWriter } from "../plan-files.ts";
import { planText } from "../review.ts";
import { BLANK, prose } from "../text.ts";
import { tidyUi } from "../tidy-ui.ts";
import { manualView } from "../views/manual.ts";
import { readinessView } from "../views/readiness.ts";
import { summaryView } from "../views/tidy.ts";
import { changesAnything, printPrompt, readRewriteOptions, rewriteJson } from "./rewrite.ts";

function readOptions(context: Context): TidyOptions {
  const { flags } = context;
  const phases: Phase[] = [
    ...(flags["no-fixup"] ? [] : ["fixups" as const]),
    ...(flags["no-reword"] ? [] : ["rewords" as const]),
  ];
  return {
    ...readRewriteOptions(context),
    phases,
    split: !flags["no-split"],
    flatten: flags.flatten === true,
  };
}

/** Half of what is left, or more, is checkpoints. */
function isBeyondFolding({ history }: TidyResult): boolean {
  const vague = history.filter(({ commit }) => isVague(commit)).length;
  return vague > 0 && vague * 2 >= history.length && (vague > 1 || history.length === 1);
}

export async function tidyCommand(context: Context): Promise<ExitCode> {
  const { flags, session, settings, terminal } = context;
  const options = readOptions(context);
  if (flags["show-prompt"])
    return printPrompt(context, (access) => firstPrompt(session, options, tidyUi(context), access));
  const savePlan = flags["save-plan"] === undefined ? undefined : planWriter(flags["save-plan"]);
  const ui = tidyUi(context);
  let staging: Promise<boolean> | undefined;
  const showBranch: typeof ui.showBranch = (branch) => {
    ui.showBranch(branch);
    // Asked while git reads the diffs.
    if (context.tips.isDue("absorb"))
      staging = setImmediate().then(() => hasStaged(session.repo.git).catch(() => false));
    if (!options.planFile && settings.isOfflineByDefault)
      context.tips.give("offline", "No GEMINI_API_KEY is set, so the offline advisor runs.");
  };

  const result = await tidy(session, options, { ...ui, showBranch });
  const { branch, plan } = result;
  const json = rewriteJson(context, result);
  savePlan?.(planText(asOnePlan(plan), untouchedHistory(branch.commits), { flatten: result.flattened.length > 0 }));
  if (savePlan) terminal.note(`Saved the plan as ${flags["save-plan"]}.`);
  if (branch.commits.length === 0) {
    const next = "Switch to the branch that you want to tidy, or name an upstream further back.";
    terminal.show([
      prose(0, `Nothing to do: ${branch.ref.name} has no commits that ${branch.upstream?.name} lacks. ${next}`),
    ]);
  } else if (!changesAnything(result)) terminal.show([BLANK, prose(0, "Nothing was changed.")]);
  else if (result.backup) terminal.show(summaryView(result));
  else if (flags.instruct && !isOneRebase(result))
    terminal.show([
      BLANK,
      prose(
        0,
        `This takes more than one git rebase. To apply it, run the command again without ${flags["dry-run"] ? "--dry-run" : "--instruct"}.`,
      ),
    ]);
  else if (flags.instruct) terminal.show(manualView(await manualSteps(session.repo, result)));
  else throw needsConfirmation(json);
  if (branch.commits.length > 0)
    terminal.show(readinessView(result, { isPreview: !result.backup && changesAnything(result) }));
  if (result.backup && !options.verify && plan.length > editsOf(plan, "reword").length)
    context.suggestVerification("--verify-each --verify");
  if (isBeyondFolding(result))
    terminal.note("Too little here says what it does. `ai-rebase compose` regroups the change into a new series.");
  if (branch.commits.length > 0 && (await staging))
    context.tips.give("absorb", "You have staged changes: `ai-rebase absorb` folds them in too.");
  terminal.emit(json);
  return EXIT.done;
}
