import { refusal } from "../../runtime/failure.ts";
import { edit } from "../../workflows/edit/edit.ts";
import { type Context, EXIT, type ExitCode } from "../context.ts";
import { hasFullScreen } from "../editor.ts";
import { showScreen } from "../screen/screen.ts";
import { prose } from "../text.ts";
import { tidyUi } from "../tidy-ui.ts";
import { readinessView } from "../views/readiness.ts";
import { summaryView } from "../views/tidy.ts";
import { changesAnything, readRewriteOptions, rewriteJson } from "./rewrite.ts";

export async function editCommand(context: Context): Promise<ExitCode> {
  const { flags, session, terminal } = context;
  if (!terminal.interactive || !hasFullScreen())
    throw refusal(
      `\`ai-rebase edit\` needs a terminal${terminal.interactive ? " that can draw a full screen, and TERM is dumb" : ""}.`,
      "Without one, give each change with -e: `ai-rebase -e 'FIXUP: HEAD INTO HEAD~1' --yes`.",
    );
  const options = { ...readRewriteOptions(context), flatten: flags.flatten === true };
  const result = await edit(session, options, {
    ...tidyUi(context),
    editPlan: (editor, notice) => showScreen(context, editor, notice),
  });
  const { branch, backup, isKept } = result;
  if (branch.commits.length === 0) {
    const next = "Switch to the branch that you want to edit, or name an upstream further back.";
    terminal.show([
      prose(0, `Nothing to do: ${branch.ref.name} has no commits that ${branch.upstream?.name} lacks. ${next}`),
    ]);
  } else if (backup) terminal.show(summaryView(result));
  else
    terminal.show([
      prose(0, `Nothing was changed.${isKept ? " Your plan is kept: `ai-rebase edit` takes it up again." : ""}`),
    ]);
  if (changesAnything(result)) terminal.show(readinessView(result, { isPreview: !backup }));
  terminal.emit(rewriteJson(context, result));
  return EXIT.done;
}
